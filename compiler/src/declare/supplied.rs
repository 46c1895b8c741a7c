//! The methods and constructors that the language gives to a class that does not write them.

use czvm_bytecode::CONSTRUCTOR;

use super::families;
use super::fields::fields;
use super::tables::*;
use crate::model::*;

/// Adds to `methods`, which are those that the class writes.
pub(super) fn complete(world: &World, class: ClassId, methods: &mut Vec<Method>) {
    let mut supplier = Supplier { world, class, methods };
    match world.class(class).kind {
        ClassKind::Class => supplier.complete_class(),
        ClassKind::Enum => supplier.complete_enum(),
        ClassKind::Record => supplier.complete_record(),
        ClassKind::Interface | ClassKind::Module | ClassKind::Block | ClassKind::Package => {}
    }
}

pub(super) fn has_same_parameters(
    world: &World,
    first: &[Parameter],
    second: &[Parameter],
) -> bool {
    let erased = |parameter: &Parameter| world.erase_parameter(&parameter.ty);
    first.len() == second.len() && first.iter().map(erased).eq(second.iter().map(erased))
}

fn parameter(name: impl Into<Name>, ty: Type) -> Parameter {
    Parameter { name: name.into(), ty, specializer: None }
}

struct Supplier<'a> {
    world: &'a World,
    class: ClassId,
    methods: &'a mut Vec<Method>,
}

impl Supplier<'_> {
    fn method(
        &self,
        name: &str,
        parameters: Vec<Parameter>,
        result: Type,
        body: BodyKind,
    ) -> Method {
        Method {
            name: name.into(),
            owner: self.class,
            receiver: Some(self.world.own_type(self.class)),
            span: self.world.class(self.class).span,
            access: Access::Public,
            is_final: false,
            is_varargs: false,
            role: Role::Original,
            type_parameters: Vec::new(),
            parameters,
            result,
            body,
            syntax: None,
        }
    }

    fn constructor(&self, access: Access, parameters: Vec<Parameter>, body: BodyKind) -> Method {
        let role = Role::Constructor { is_virtual: false };
        Method { access, role, ..self.method(CONSTRUCTOR, parameters, Type::Void, body) }
    }

    fn written_like(&mut self, method: &Method) -> Option<&mut Method> {
        self.methods.iter_mut().find(|written| {
            written.name == method.name
                && written.role != Role::Case
                && has_same_parameters(self.world, &written.parameters, &method.parameters)
        })
    }

    fn add_unless_written(&mut self, method: Method) {
        if self.written_like(&method).is_none() {
            self.methods.push(method);
        }
    }

    fn add_default_constructor(&mut self, access: Access) {
        if !self.methods.iter().any(Method::is_constructor) {
            self.methods.push(self.constructor(access, Vec::new(), BodyKind::Forwarding));
        }
    }

    fn complete_class(&mut self) {
        let (world, header) = (self.world, self.world.header(self.class));
        // An overriding layer inherits every constructor from the layers that it overrides.
        let is_overriding = !header.overridden.is_empty();
        let above = header.overridden.iter().chain(&header.parents);
        for constructor in above.flat_map(|parent| virtual_constructors(world, parent.class)) {
            let inherited = self.inherited(world.method(constructor));
            match self.written_like(&inherited) {
                Some(written) => written.role = inherited.role,
                None if is_overriding => {}
                None => self.methods.push(inherited),
            }
        }
        if !is_overriding
            && !matches!(info(world, self.class).origin, ClassOrigin::Anonymous { .. })
        {
            self.add_default_constructor(world.class(self.class).access);
        }
    }

    fn inherited(&self, constructor: &Method) -> Method {
        let view = self.world.view_from(self.class, constructor.owner);
        let seen =
            |older: &Parameter| parameter(older.name.clone(), view.apply(self.world, &older.ty));
        let parameters = constructor.parameters.iter().map(seen).collect();
        Method {
            role: constructor.role.clone(),
            is_varargs: constructor.is_varargs,
            type_parameters: constructor.type_parameters.clone(),
            ..self.constructor(constructor.access, parameters, BodyKind::Forwarding)
        }
    }

    fn complete_enum(&mut self) {
        self.add_default_constructor(Access::Private);
        let own = Type::plain(self.class);
        let name = parameter("name", self.world.known_type(Known::String));
        let values =
            self.method("values", Vec::new(), Type::array_of(own.clone()), BodyKind::EnumValues);
        let value_of = self.method("valueOf", vec![name], own, BodyKind::EnumValueOf);
        let as_static = |method| Method { receiver: None, role: Role::Direct, ..method };
        self.methods.extend([values, value_of].map(as_static));
    }

    fn complete_record(&mut self) {
        let (world, record) = (self.world, self.world.class(self.class));
        let written = record.syntax.iter().flat_map(|syntax| &syntax.record_components);
        let is_varargs = written.last().is_some_and(|last| last.is_varargs);
        let canonical = self.constructor(
            record.access,
            components(world, self.class),
            BodyKind::CanonicalConstructor,
        );
        self.add_unless_written(Method { is_varargs, ..canonical });
        for &component in &fields(world, self.class).record_components {
            let (field, ty) = (world.field(component), world.field_type(component).clone());
            let accessor =
                self.method(&field.name, Vec::new(), ty, BodyKind::RecordAccessor(component));
            self.add_unless_written(Method { span: field.span, ..accessor });
        }
        let other = vec![parameter("other", world.object())];
        for (name, parameters, result, body) in [
            ("equals", other, Type::BOOLEAN, BodyKind::RecordEquals),
            ("hashCode", Vec::new(), Type::INT, BodyKind::RecordHashCode),
            ("toString", Vec::new(), world.known_type(Known::String), BodyKind::RecordToString),
        ] {
            self.add_unless_written(self.method(name, parameters, result, body));
        }
    }
}

/// A record's components, as the parameters of its canonical constructor.
pub(super) fn components(world: &World, record: ClassId) -> Vec<Parameter> {
    let as_parameter =
        |&field| parameter(world.field(field).name.clone(), world.field_type(field).clone());
    fields(world, record).record_components.iter().map(as_parameter).collect()
}

fn virtual_constructors(world: &World, class: ClassId) -> Vec<MethodId> {
    // The library has none, and asking would load the members of `Object` for every class.
    if world.module_of(class).is_library {
        return Vec::new();
    }
    let layers = families::dispatch_order(world, class);
    let all = layers.iter().flat_map(|&layer| world.members(layer).constructors.borrow().clone());
    all.filter(|&found| world.method(found).role == Role::Constructor { is_virtual: true })
        .collect()
}

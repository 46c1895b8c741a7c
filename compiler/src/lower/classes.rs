//! Classes: their place in the hierarchy, their fields and their methods.

use czvm_bytecode::{self as bytecode, ClassName, MethodRef, limits};
use hashbrown::{HashMap, HashSet};

use super::Unit;
use super::closures::hidden_field;
use super::function::{Function, method_with};
use super::library;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{BodyKind, ClassId, ClassKind, ClassType, MethodId, Nesting, Role};
use crate::source::Span;
use crate::typed::{CheckedClass, CheckedMethod};
use crate::{compose, declare};

impl Unit<'_> {
    pub fn class(&self, checked: &CheckedClass) -> bytecode::Class {
        let mut class = self.class_without_initializer(checked);
        class.methods.extend(self.class_initializer(checked));
        class
    }

    pub fn class_without_initializer(&self, checked: &CheckedClass) -> bytecode::Class {
        let (world, class) = (self.world, checked.class);
        let (symbol, header) = (world.class(class), world.header(class));
        let names = |types: &[ClassType]| self.names(types.iter().map(|ty| ty.class));
        let member =
            |member| (world.class(member).simple_name.clone(), world.class(member).name.clone());
        bytecode::Class {
            name: symbol.name.clone(),
            simple_name: symbol.simple_name.clone(),
            kind: self.kind(class),
            parents: self.names(header.overridden.iter().chain(&header.parents).map(|ty| ty.class)),
            interfaces: names(&header.interfaces),
            requires: names(&header.requires),
            layer: self.layer(class),
            members: declare::virtual_members(world, class).into_iter().map(member).collect(),
            fields: self.fields(class),
            methods: self.methods(checked),
            declarations: compose::declarations(world, class),
        }
    }

    /// The classes' names in order, each once.
    pub fn names(&self, classes: impl Iterator<Item = ClassId>) -> Vec<ClassName> {
        let mut seen = HashSet::new();
        let distinct = classes.filter(|&class| seen.insert(class));
        distinct.map(|class| self.world.class(class).name.clone()).collect()
    }

    fn kind(&self, class: ClassId) -> bytecode::ClassKind {
        let symbol = self.world.class(class);
        // Even a final virtual class has an implicit subclass in each derived family.
        let is_virtual = matches!(symbol.nesting, Nesting::Virtual(_));
        let has_constant_bodies = || {
            let mut locals = self.captures.classes.iter();
            locals.any(|local| local.class != class && self.world.is_subclass(local.class, class))
        };
        match symbol.kind {
            ClassKind::Interface => bytecode::ClassKind::Interface,
            ClassKind::Module | ClassKind::Block | ClassKind::Package => {
                bytecode::ClassKind::Abstract
            }
            _ if compose::is_abstract(self.world, class) => bytecode::ClassKind::Abstract,
            ClassKind::Enum if has_constant_bodies() => bytecode::ClassKind::Concrete,
            _ if symbol.is_final && !is_virtual => bytecode::ClassKind::Final,
            _ => bytecode::ClassKind::Concrete,
        }
    }

    fn layer(&self, class: ClassId) -> Option<bytecode::Layer> {
        let Nesting::Virtual(container) = self.world.class(class).nesting else { return None };
        Some(bytecode::Layer {
            container: self.world.class(container).name.clone(),
            order: self.names(declare::dispatch_order(self.world, class).iter().copied()),
            overrides: !self.world.header(class).overridden.is_empty(),
        })
    }

    fn fields(&self, class: ClassId) -> Vec<bytecode::Field> {
        let declared = self.world.members(class).fields.iter().map(|&field| {
            let symbol = self.world.field(field);
            let (name, ty) = (symbol.name.clone(), self.references.field(field).ty.clone());
            bytecode::Field { name, ty, is_static: symbol.is_static, is_final: symbol.is_final }
        });
        let mut fields: Vec<_> = declared.collect();
        fields.extend(self.hidden_fields(class).iter().map(|(_, field)| hidden_field(field)));
        if self.world.class(class).kind == ClassKind::Enum {
            let constants = hidden_field(&self.constants_field(class));
            fields.push(bytecode::Field { is_static: true, ..constants });
        }
        fields
    }

    fn methods(&self, class: &CheckedClass) -> Vec<bytecode::Method> {
        let world = self.world;
        let constructors =
            class.methods.iter().filter(|it| world.method(it.method).is_constructor());
        let mut methods: Vec<_> = constructors.map(|it| self.constructor(class, it)).collect();
        if !world.header(class.class).overridden.is_empty() {
            methods.push(self.layer_initializer(class));
        }
        let bodies: HashMap<_, _> = class.methods.iter().map(|it| (it.method, it)).collect();
        let declared = world.members(class.class).methods.iter();
        methods.extend(
            declared.filter_map(|method| self.method(*method, bodies.get(method).copied())),
        );
        methods
    }

    /// A method that is abstract, or only points to another's body, has no code.
    fn method(
        &self,
        method: MethodId,
        checked: Option<&CheckedMethod>,
    ) -> Option<bytecode::Method> {
        let symbol = self.world.method(method);
        if matches!(symbol.role, Role::Implied(_)) {
            return None;
        }
        let signature = MethodRef::clone(&self.references.method(method));
        self.check_parameter_count(&signature, symbol.span);
        match symbol.body {
            BodyKind::Abstract => return None,
            BodyKind::Native => return Some(method_with(signature, bytecode::Body::Native)),
            _ => {}
        }
        let mut function = Function::new(self, signature, symbol.span);
        if let Some(receiver) = &symbol.receiver {
            function.bind_receiver(receiver.class);
        }
        if let Some(checked) = checked {
            function.bind_parameters(&checked.parameters);
            function.block(&checked.body);
            function.code.span = checked.end;
        } else {
            function.supplied_body(symbol.owner, symbol.body);
        }
        Some(function.finish())
    }

    /// A class with nothing to initialise has no initialiser, and so costs nothing on first use.
    fn class_initializer(&self, checked: &CheckedClass) -> Option<bytecode::Method> {
        let symbol = self.world.class(checked.class);
        let signature = library::function(&symbol.name, bytecode::CLASS_INITIALIZER, &[], None);
        let mut function = Function::new(self, signature, symbol.span);
        let constant_count = self.world.members(checked.class).enum_constants.len();
        let (constants, rest) = checked.static_initializers.split_at(constant_count);
        function.block(constants);
        if symbol.kind == ClassKind::Enum {
            function.gather_enum_constants(checked.class);
        }
        function.block(rest);
        (!function.code.is_empty()).then(|| function.finish())
    }

    pub fn check_parameter_count(&self, signature: &MethodRef, span: Span) {
        let (count, limit) = (signature.parameters.len(), limits::PARAMETERS);
        if count > limit {
            let message = format!(
                "this takes {count} parameters and captured values, and the limit is {limit}"
            );
            self.world.report(Diagnostic::new(Code::Limit, span, message));
        }
    }
}

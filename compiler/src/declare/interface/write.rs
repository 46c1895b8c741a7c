//! Writes a checked module's symbols.

use czvm_bytecode::interface::*;
use czvm_bytecode::{self as bytecode, FormatError};
use czvm_dispatch::IdMap;

use super::codes::write_constant;
use super::dependencies;
use crate::declare::tables::*;
use crate::declare::{self, families};
use crate::model::*;
use crate::source::Language;
use crate::{check, compose};

/// The interface of `module`, which was lowered to `code`.
pub fn write(
    world: &World,
    module: ModuleId,
    code: &[bytecode::Class],
) -> Result<Vec<u8>, FormatError> {
    let mut writer = Writer::new(world);
    let mut classes: Vec<ClassRecord> =
        declare::classes_of(world, module).into_iter().map(|class| writer.class(class)).collect();
    let mut written = 0;
    while let Some(&local) = writer.local_classes.get(written) {
        classes.push(writer.class(local));
        written += 1;
    }
    let dependencies = Section::new(&dependencies::record(&mut writer, module, code));
    let is_java = world.module(module).language == Language::Java;
    ModuleRecord { is_java, references: writer.references, classes, dependencies }.encode()
}

fn related_classes(world: &World, id: ClassId) -> Vec<ClassId> {
    let class = world.class(id);
    match class.kind {
        ClassKind::Package => families::virtual_members(world, id),
        ClassKind::Block => {
            Vec::from_iter(declare::block_owner(world, id).map(|owner| owner.class))
        }
        _ if class.is_sealed => declare::permitted_subclasses(world, id),
        _ => Vec::new(),
    }
}

pub(super) struct Writer<'a> {
    pub world: &'a World,
    pub references: Vec<Reference>,
    indices: IdMap<ClassId, ClassRef>,
    /// The local classes that have been named, each after the class around it.
    local_classes: Vec<ClassId>,
    /// The type variables that a type may name here.
    variables: Vec<TypeVariableId>,
}

impl<'a> Writer<'a> {
    pub fn new(world: &'a World) -> Self {
        let (references, indices, local_classes, variables) = Default::default();
        Writer { world, references, indices, local_classes, variables }
    }

    pub fn reference(&mut self, class: ClassId) -> ClassRef {
        if let Some(&known) = self.indices.get(&class) {
            return known;
        }
        let world = self.world;
        let reference = ClassRef(self.references.len() as u32);
        let module = Some(world.module_of(class)).filter(|module| !module.is_library);
        let module = module.map(|module| module.name.clone());
        self.references.push(Reference { class: world.class(class).name.clone(), module });
        self.indices.insert(class, reference);
        if info(world, class).is_local {
            world.enclosing_class(class).map(|outer| self.reference(outer));
            self.local_classes.push(class);
            for member in families::member_classes(world, class) {
                self.reference(member);
            }
        }
        reference
    }

    fn references(&mut self, classes: impl IntoIterator<Item = ClassId>) -> Vec<ClassRef> {
        classes.into_iter().map(|class| self.reference(class)).collect()
    }

    fn class(&mut self, id: ClassId) -> ClassRecord {
        let world = self.world;
        let (class, members) = (world.class(id), world.members(id));
        let fields: Vec<_> = members.fields.iter().map(|&field| self.field(field)).collect();
        let constructors = members.constructors.borrow();
        let methods: Vec<_> =
            constructors.iter().chain(&members.methods).map(|&id| self.method(id)).collect();
        let name = |&variable| world.type_variable(variable).name.clone();
        ClassRecord {
            name: class.name.clone(),
            simple_name: class.simple_name.clone(),
            kind: class.kind.into(),
            nesting: self.nesting(class.nesting),
            access: class.access.into(),
            is_abstract: families::is_written_abstract(world, id),
            is_final: class.is_final,
            is_sealed: class.is_sealed,
            type_parameters: own_type_parameters(class).iter().map(name).collect(),
            header: Section::new(&self.header(id, related_classes(world, id))),
            fields: Section::new(&fields),
            methods: Section::new(&methods),
        }
    }

    pub fn nesting(&mut self, nesting: Nesting) -> Option<(NestingKind, ClassRef)> {
        let (kind, outer) = match nesting {
            Nesting::TopLevel => return None,
            Nesting::Static(outer) => (NestingKind::Static, outer),
            Nesting::Inner(outer) => (NestingKind::Inner, outer),
            Nesting::Virtual(outer) => (NestingKind::Virtual, outer),
            Nesting::Local { outer, .. } => (NestingKind::Local, outer),
        };
        Some((kind, self.reference(outer)))
    }

    pub fn enter_class(&mut self, class: ClassId) {
        self.variables.clone_from(&self.world.class(class).type_parameters);
    }

    pub fn header(&mut self, id: ClassId, related: Vec<ClassId>) -> HeaderRecord {
        let world = self.world;
        let (class, header) = (world.class(id), world.header(id));
        self.enter_class(id);
        let clauses = [
            (Clause::Overrides, &header.overridden),
            (Clause::Extends, &header.parents),
            (Clause::Implements, &header.interfaces),
            (Clause::Requires, &header.requires),
        ];
        let supertypes =
            clauses.into_iter().flat_map(|(clause, list)| list.iter().map(move |ty| (clause, ty)));
        let bounds = own_type_parameters(class).iter().map(|&variable| world.upper_bound(variable));
        let super_calls = class.dynamic_super_calls.borrow();
        HeaderRecord {
            supertypes: supertypes.map(|(clause, ty)| (clause, self.class_type(ty))).collect(),
            bounds: bounds.map(|bound| self.ty(bound)).collect(),
            related: self.references(related),
            dynamic_super_calls: super_calls
                .iter()
                .map(|&(to, path)| self.super_call(to, path))
                .collect(),
        }
    }

    fn super_call(&mut self, required: ClassId, path: MethodId) -> SuperCallRecord {
        let method = self.world.method(path);
        SuperCallRecord {
            required: self.reference(required),
            path: self.reference(method.owner),
            name: method.name.clone(),
            parameters: compose::path_ref(self.world, path).selector.parameters,
        }
    }

    pub fn field(&mut self, id: FieldId) -> FieldRecord {
        let world = self.world;
        let field = world.field(id);
        let members = world.members(field.owner);
        let is_among = |fields: &[FieldId]| fields.binary_search(&id).is_ok();
        let role = match (is_among(&members.enum_constants), is_among(&members.record_components)) {
            (true, _) => FieldRole::EnumConstant,
            (_, true) => FieldRole::RecordComponent,
            _ => FieldRole::Plain,
        };
        self.enter_class(field.owner);
        FieldRecord {
            name: field.name.clone(),
            role,
            access: field.access.into(),
            is_static: field.is_static,
            is_final: field.is_final,
            is_stable: field.is_stable,
            has_initializer: field.has_initializer,
            ty: self.ty(world.field_type(id)),
            constant: check::constant_of(world, id).map(write_constant),
        }
    }

    pub fn method(&mut self, id: MethodId) -> MethodRecord {
        let world = self.world;
        let method = world.method(id);
        self.enter_class(method.holder());
        self.variables.extend(&method.type_parameters);
        let type_parameters = method.type_parameters.iter().map(|&variable| {
            (world.type_variable(variable).name.clone(), self.ty(world.upper_bound(variable)))
        });
        MethodRecord {
            type_parameters: type_parameters.collect(),
            name: method.name.clone(),
            receiver: match &method.receiver {
                None => Receiver::None,
                Some(receiver) if receiver.class == method.owner => Receiver::Owner,
                Some(receiver) => Receiver::External(self.class_type(receiver)),
            },
            access: method.access.into(),
            is_abstract: method.is_abstract(),
            is_final: method.is_final,
            is_varargs: method.is_varargs,
            role: match &method.role {
                Role::Direct => MethodRole::Direct,
                &Role::Constructor { is_virtual } => MethodRole::Constructor { is_virtual },
                Role::Original | Role::Implied(_) => MethodRole::Original,
                Role::BranchOverride(targets) => {
                    MethodRole::BranchOverride(self.references(targets.clone()))
                }
                Role::Case => MethodRole::Case,
            },

            parameters: method
                .parameters
                .iter()
                .map(|parameter| self.parameter(parameter))
                .collect(),
            result: self.ty(&method.result),
        }
    }

    fn parameter(&mut self, parameter: &Parameter) -> ParameterRecord {
        ParameterRecord {
            name: parameter.name.clone(),
            ty: self.ty(&parameter.ty),
            specializer: parameter.specializer.as_ref().map(|class| self.class_type(class)),
        }
    }

    pub fn class_type(&mut self, ty: &ClassType) -> EncodedType {
        self.ty(&ty.clone().into())
    }

    fn ty(&mut self, ty: &Type) -> EncodedType {
        let mut tokens = Vec::new();
        self.push_type(ty, &mut tokens);
        EncodedType(tokens)
    }

    /// An inferred type may name a captured wildcard or a passing value, which others cannot.
    fn is_nameable(&self, ty: &Type) -> bool {
        match ty {
            Type::Variable(variable) => self.variables.contains(variable),
            Type::Dependent(path) => {
                let mut step = &path.step;
                while let PathStep::Field(object, _) = step {
                    step = &object.step;
                }
                !matches!(step, PathStep::Local(_) | PathStep::Unnamed(_))
            }
            Type::Prefix(prefix) => self.is_nameable(&prefix.of),
            Type::Member(member) => self.is_nameable(&member.container),
            Type::Exact(inner) => self.is_nameable(inner),
            Type::Hole(hole) => hole.solved().is_some_and(|solution| self.is_nameable(&solution)),
            Type::Error | Type::Null => false,
            _ => true,
        }
    }

    fn push_type(&mut self, ty: &Type, tokens: &mut Vec<Token>) {
        let (token, parts): (Token, &[Type]) = match ty {
            _ if !self.is_nameable(ty) => return self.push_type(&self.widened(ty), tokens),
            Type::Hole(_) | Type::Error | Type::Null => {
                return self.push_type(&self.world.resolved(ty), tokens);
            }
            Type::Class(class) => return self.push_class(class, tokens),
            Type::Void => (Token::Void, &[]),
            Type::Primitive(primitive) => (Token::Primitive(*primitive), &[]),
            Type::Array(element) => (Token::Array, std::slice::from_ref(element)),
            Type::Variable(variable) => {
                let index = self.variables.iter().rposition(|known| known == variable);
                (Token::Variable(index.unwrap_or_default() as u32), &[])
            }
            Type::Wildcard(Wildcard::Extends(bound)) => {
                (Token::WildcardExtends, std::slice::from_ref(bound))
            }
            Type::Wildcard(Wildcard::Super(bound)) if self.is_nameable(bound) => {
                (Token::WildcardSuper, std::slice::from_ref(bound))
            }
            Type::Wildcard(_) => (Token::Wildcard, &[]),
            Type::Intersection(parts) => (Token::Intersection(parts.len() as u32), parts),
            Type::Exact(inner) => (Token::Exact, std::slice::from_ref(inner)),
            Type::Dependent(path) => (self.path(path), &[]),
            Type::Prefix(prefix) => {
                tokens.push(Token::Prefix);
                self.push_type(&prefix.of, tokens);
                return self.push_class(&prefix.bound, tokens);
            }
            Type::Member(member) => {
                tokens.push(Token::Member);
                self.push_type(&member.container, tokens);
                return self.push_class(&member.bound, tokens);
            }
        };
        tokens.push(token);
        parts.iter().for_each(|part| self.push_type(part, tokens));
    }

    fn widened(&self, ty: &Type) -> Type {
        match self.world.erasure(ty) {
            Type::Error | Type::Null => self.world.object(),
            erased => erased,
        }
    }

    fn push_class(&mut self, ty: &ClassType, tokens: &mut Vec<Token>) {
        let class = self.reference(ty.class);
        tokens.push(if ty.arguments.is_empty() {
            Token::Class(class)
        } else {
            Token::Applied(class)
        });
        for argument in ty.arguments.iter() {
            if !self.is_nameable(argument) {
                tokens.push(Token::WildcardExtends);
            }
            self.push_type(argument, tokens);
        }
    }

    fn path(&mut self, mut path: &FinalPath) -> Token {
        let mut fields = Vec::new();
        let root = loop {
            match &path.step {
                PathStep::Field(object, field) => {
                    fields.insert(0, self.field_name(*field));
                    path = object;
                }
                PathStep::This(class) => break PathRoot::This(self.reference(*class)),
                PathStep::Parameter(index) => break PathRoot::Parameter(*index as u32),
                PathStep::Static(field) => break PathRoot::Static(self.field_name(*field)),
                PathStep::Local(_) | PathStep::Unnamed(_) => {
                    unreachable!("such a path is not nameable")
                }
            }
        };
        Token::Dependent(Box::new(PathRecord { root, fields }))
    }

    fn field_name(&mut self, field: FieldId) -> FieldName {
        let field = self.world.field(field);
        FieldName(self.reference(field.owner), field.name.clone())
    }
}

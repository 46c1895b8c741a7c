//! The methods and constructors of a class, and their signatures.

use std::rc::Rc;

use czvm_bytecode::CONSTRUCTOR;

use super::bases::head_class;
use super::fields::fields;
use super::scopes::signature_scope;
use super::tables::*;
use super::types::{Resolver, Site};
use super::{bounds, enter, interface, receivers, supplied};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::syntax::ast::{self, MethodKind, Modifier};

pub fn resolve_members(world: &World, class: ClassId) -> Members {
    let fields = fields(world, class);
    let mut members = Members {
        fields: fields.in_order.clone(),
        field_by_name: fields.by_name.clone(),
        enum_constants: fields.enum_constants.clone(),
        record_components: fields.record_components.clone(),
        ..Members::default()
    };
    let added = exclusively(
        world,
        class,
        |flags| &mut flags.members,
        || add_methods(world, class, &mut members),
    );
    if added.is_none() {
        let Class { simple_name, span, .. } = world.class(class);
        let message =
            format!("a signature in `{simple_name}` names a variable whose type depends on it");
        let error = Diagnostic::new(Code::TypeMismatch, *span, message);
        durably(world, class, || {
            world.report(error.help("write the variable's type instead of `var`"))
        });
    }
    members
}

pub(super) fn add_method(world: &World, members: &mut Members, method: Method) {
    let id = world.add_method(method);
    let method = world.method(id);
    if method.is_constructor() {
        members.constructors.get_mut().push(id);
    } else {
        members.methods.push(id);
        members.methods_by_name.entry(method.name.clone()).or_default().push(id);
    }
}

fn add_methods(world: &World, class: ClassId, members: &mut Members) {
    let origin = &info(world, class).origin;
    let written: Vec<&Rc<ast::MethodDecl>> = match origin {
        ClassOrigin::Compiled { module, index } => {
            let methods = interface::read_methods(world, class, module, *index);
            return methods.into_iter().for_each(|method| add_method(world, members, method));
        }
        ClassOrigin::Block(block) => block.cases.iter().collect(),
        ClassOrigin::Module(syntax) => (syntax.items.iter())
            .filter_map(|item| {
                if let ast::Item::Function(function) = item { Some(function) } else { None }
            })
            .collect(),
        _ => (origin.syntax().into_iter().flat_map(|syntax| &syntax.members))
            .filter_map(
                |member| if let ast::Member::Method(method) = member { Some(method) } else { None },
            )
            .collect(),
    };
    let methods = written.into_iter().filter_map(|syntax| declare_method(world, class, syntax));
    let mut methods: Vec<Method> = methods.collect();
    supplied::complete(world, class, &mut methods);
    methods.into_iter().for_each(|method| add_method(world, members, method));
}

/// The class on which a `method` block adds its method.
pub fn block_owner(world: &World, block: ClassId) -> Option<ClassType> {
    let owner = match &info(world, block).origin {
        ClassOrigin::Block(syntax) => head_class(world, block, &syntax.owner),
        ClassOrigin::Compiled { module, index } => {
            interface::read_related(world, module, *index).pop()
        }
        _ => None,
    };
    owner.map(|owner| world.own_type(owner))
}

/// Absent for an external case whose class is unknown.
fn declare_method(world: &World, owner: ClassId, syntax: &Rc<ast::MethodDecl>) -> Option<Method> {
    let written_variables = receivers::unaliased_type_parameters(syntax);
    let names = written_variables.iter().map(|parameter| parameter.name.name.clone());
    let type_parameters: Vec<_> = names.map(|name| enter::new_type_variable(world, name)).collect();
    let is_constructor = !matches!(syntax.kind, MethodKind::Method { .. });
    let is_static = world.class(owner).kind == ClassKind::Module
        || syntax.modifiers.has(Modifier::Static) && !is_constructor;
    let receiver = match &syntax.receiver {
        Some(written) => Some(receivers::case_receiver(world, owner, syntax, written)?),
        None => (!is_static).then(|| world.own_type(owner)),
    };
    let holder = receiver.as_ref().map(|receiver| receiver.class);
    let scope = signature_scope(world, owner, holder, Some(syntax), &type_parameters);
    let mut signature = Signature { world, owner, scope };
    for (index, &variable) in type_parameters.iter().enumerate() {
        let bound = bounds::written_bound(&signature.resolver(), &written_variables, index);
        world.type_variable(variable).upper.get_or_init(|| bound);
    }
    let written_parameters = match (&syntax.kind, &world.class(owner).syntax) {
        (MethodKind::CompactConstructor, Some(record)) => &record.record_components,
        _ => &syntax.parameters,
    };
    let parameters = signature.parameters(written_parameters);
    let (name, result) = match &syntax.kind {
        MethodKind::Method { return_type } => {
            (syntax.name.name.clone(), signature.resolver().resolve(return_type))
        }
        _ => (CONSTRUCTOR.into(), Type::Void),
    };
    let access = match world.class(owner) {
        class if is_constructor && class.kind == ClassKind::Enum => Access::Private,
        class => {
            enter::access_of(world, class.module, &syntax.modifiers, world.is_interface(owner))
        }
    };
    let role = if is_constructor {
        Role::Constructor { is_virtual: syntax.modifiers.has(Modifier::Virtual) }
    } else {
        let is_direct = (is_static || access == Access::Private) && syntax.receiver.is_none();
        signature.role(syntax, &parameters, is_direct)
    };
    Some(Method {
        name,
        owner,
        receiver,
        span: syntax.name.span,
        access,
        is_final: syntax.modifiers.has(Modifier::Final),
        is_varargs: written_parameters.last().is_some_and(|last| last.is_varargs),
        role,
        type_parameters,
        parameters,
        result,
        body: body_kind(syntax),
        syntax: Some(syntax.clone()),
    })
}

fn body_kind(syntax: &ast::MethodDecl) -> BodyKind {
    match syntax.body {
        Some(_) => BodyKind::Written,
        None if syntax.modifiers.has(Modifier::Native) => BodyKind::Native,
        None => BodyKind::Abstract,
    }
}

/// Reads a signature from left to right: each parameter is in scope for what follows it.
pub(super) struct Signature<'a> {
    pub world: &'a World,
    pub owner: ClassId,
    pub scope: Scope,
}

impl Signature<'_> {
    fn resolver(&self) -> Resolver<'_> {
        Resolver { world: self.world, scope: &self.scope, site: Site::Member(self.owner) }
    }

    pub fn parameters(&mut self, written: &[ast::Parameter]) -> Vec<Parameter> {
        let declare = |(index, written): (usize, &ast::Parameter)| {
            let resolver = self.resolver();
            let ty = resolver.resolve(&written.ty);
            let specializer = written.specializer.as_ref();
            let specializer =
                specializer.map(|it| resolver.resolve_class(it, Code::BadSpecializer));
            let parameter = Parameter {
                name: written.binding.name.name.clone(),
                ty: if specializer == Some(None) { Type::Error } else { ty },
                specializer: specializer.flatten(),
            };
            let is_stable = written.binding.is_final || !written.binding.reassigned.get();
            self.scope = self.scope.with(Frame::Parameter {
                index,
                parameter: parameter.clone(),
                is_stable,
            });
            parameter
        };
        written.iter().enumerate().map(declare).collect()
    }

    fn role(&self, syntax: &ast::MethodDecl, parameters: &[Parameter], is_direct: bool) -> Role {
        let resolver = self.resolver();
        let targets = syntax.overrides.iter();
        let targets =
            targets.filter_map(|target| resolver.resolve_class(target, Code::BadOverrideTarget));
        let targets: Vec<ClassId> = targets.map(|target| target.class).collect();
        if parameters.iter().any(|parameter| parameter.specializer.is_some()) {
            Role::Case
        } else if is_direct {
            Role::Direct
        } else if targets.is_empty() || targets.contains(&self.owner) || syntax.receiver.is_some() {
            Role::Original
        } else {
            Role::BranchOverride(targets)
        }
    }
}

//! The scopes in which the parts of a declaration are read.

use super::receivers::with_aliases;
use super::tables::*;
use crate::model::*;
use crate::syntax::ast::MethodDecl;

/// The scope of a class's body.
pub fn class_scope(world: &World, class: ClassId) -> Scope {
    let scope = info(world, class).scope.get_or_init(|| match world.class(class).kind {
        ClassKind::Module | ClassKind::Block | ClassKind::Package => {
            Scope::of_module(world.class(class).module)
        }
        _ => surroundings(world, class).with(Frame::Class(class)),
    });
    scope.clone()
}

/// The scope of a class's clauses and bounds, which see its type parameters but not its members.
pub(super) fn header_scope(world: &World, class: ClassId) -> Scope {
    with_type_parameters(surroundings(world, class), &world.class(class).type_parameters)
}

fn surroundings(world: &World, id: ClassId) -> Scope {
    let class = world.class(id);
    match (&info(world, id).origin, class.nesting) {
        (ClassOrigin::Local { scope, .. }, _) => {
            let scope = scope.with(Frame::LocalClass(id));
            if class.kind == ClassKind::Class { scope } else { scope.with(Frame::Static) }
        }
        (ClassOrigin::Anonymous { scope, .. }, _) => scope.clone(),
        (_, Nesting::Inner(outer)) => class_scope(world, outer),
        (_, Nesting::Static(outer) | Nesting::Virtual(outer))
            if world.class(outer).kind != ClassKind::Package =>
        {
            class_scope(world, outer).with(Frame::Static)
        }
        _ => Scope::of_module(class.module),
    }
}

/// The scope of a method's body, without its parameters.
pub fn method_scope(world: &World, method: MethodId) -> Scope {
    let method = world.method(method);
    let holder = method.receiver.as_ref().map(|receiver| receiver.class);
    signature_scope(world, method.owner, holder, method.syntax.as_deref(), &method.type_parameters)
}

pub(super) fn signature_scope(
    world: &World,
    owner: ClassId,
    receiver: Option<ClassId>,
    syntax: Option<&MethodDecl>,
    type_parameters: &[TypeVariableId],
) -> Scope {
    let mut scope = member_scope(world, owner, receiver);
    if let Some((case, class)) = syntax.zip(receiver) {
        scope = with_aliases(world, scope, case, class);
    }
    with_type_parameters(scope, type_parameters)
}

/// The scope of a member of `owner` in which `this` is a `receiver`, if there is one.
pub(super) fn member_scope(world: &World, owner: ClassId, receiver: Option<ClassId>) -> Scope {
    let scope = class_scope(world, owner);
    match receiver {
        None => scope.with(Frame::Static),
        Some(receiver) if receiver == owner => scope,
        Some(receiver) => scope.with(Frame::Class(receiver)),
    }
}

pub(super) fn with_type_parameters(scope: Scope, parameters: &[TypeVariableId]) -> Scope {
    if parameters.is_empty() { scope } else { scope.with(Frame::TypeParameters(parameters.into())) }
}

//! The class that an external case is written on, and the names it gives to that class's type
//! parameters: `E List.first()`, `T List<T>.first()` and `<T> T List<T>.first()` are all the same.

use super::bases::head_class;
use super::lookup::lookup;
use super::scopes::class_scope;
use super::tables::*;
use super::types::{Resolver, Site};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::syntax::ast::{self, Ident, TypeArguments, TypeExpr, TypeExprKind, WildcardBound};

/// Absent if it is in error.
pub(super) fn case_receiver(
    world: &World,
    block: ClassId,
    case: &ast::MethodDecl,
    written: &TypeExpr,
) -> Option<ClassType> {
    let outside = class_scope(world, block);
    let is_free = |name: &Ident| match declared_as(case, name) {
        Some(parameter) => parameter.bounds.is_empty(),
        None => lookup(world, &outside, name).is_none(),
    };
    let is_open = |argument: &&TypeExpr| {
        matches!(argument.kind, TypeExprKind::Wildcard(WildcardBound::None))
            || bare_name(argument).is_some_and(is_free)
    };
    if let Some(fixed) = arguments(case).iter().find(|argument| !is_open(argument)) {
        let message = "an external case runs on its class whatever the type arguments are";
        let error = Diagnostic::new(Code::BadOwner, fixed.span, message);
        world.report(error.help("write a new name here with no bound, or write a function"));
        return None;
    }
    let scope = match head_class(world, block, written) {
        Some(class) => with_aliases(world, outside, case, class),
        None => outside,
    };
    let resolver = Resolver { world, scope: &scope, site: Site::Member(block) };
    Some(world.own_type(resolver.resolve_class(written, Code::BadOwner)?.class))
}

pub(super) fn with_aliases(
    world: &World,
    scope: Scope,
    case: &ast::MethodDecl,
    class: ClassId,
) -> Scope {
    let pairs = arguments(case).iter().zip(own_type_parameters(world.class(class)));
    let aliases = pairs.filter_map(|(written, &variable)| Some((bare_name(written)?, variable)));
    aliases.fold(scope, |scope, (name, it)| scope.with(Frame::Alias(name.name.clone(), it)))
}

/// The method's type parameters, less those that only name its receiver's.
pub(super) fn unaliased_type_parameters(method: &ast::MethodDecl) -> Vec<ast::TypeParameter> {
    let mut own = method.type_parameters.clone();
    let aliases = || arguments(method).iter().filter_map(bare_name);
    own.retain(|parameter| aliases().all(|alias| alias.name != parameter.name.name));
    own
}

fn declared_as<'a>(case: &'a ast::MethodDecl, name: &Ident) -> Option<&'a ast::TypeParameter> {
    case.type_parameters.iter().find(|parameter| parameter.name.name == name.name)
}

fn arguments(case: &ast::MethodDecl) -> &[TypeExpr] {
    match case.receiver.as_ref().map(|receiver| &receiver.kind) {
        Some(TypeExprKind::Named { arguments: TypeArguments::List(list), .. }) => list,
        _ => &[],
    }
}

fn bare_name(written: &TypeExpr) -> Option<&Ident> {
    match &written.kind {
        TypeExprKind::Named { qualifier: None, name, arguments: TypeArguments::None } => Some(name),
        _ => None,
    }
}

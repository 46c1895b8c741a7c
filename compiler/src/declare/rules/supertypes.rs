//! What may be inherited from: no final class, enum or record, and a sealed type only by permission.

use czvm_dispatch::{IdMap, IdSet};

use super::report;
use crate::declare::bases::{Base, Clause, Source, bases, clauses, head_class};
use crate::declare::tables::*;
use crate::declare::types::{Resolver, Site};
use crate::declare::{classes_of, interface, scopes};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, Modifier};

fn direct_bases(world: &World, class: ClassId) -> impl Iterator<Item = &Base> {
    let all = bases(world, class).into_iter().flat_map(|bases| &bases.list);
    all.filter(|base| base.clause != Clause::Overrides)
}

/// The classes that a sealed type's `permits` clause names, or else its subtypes in its own module.
pub fn permitted_subclasses(world: &World, sealed: ClassId) -> Vec<ClassId> {
    match &info(world, sealed).origin {
        ClassOrigin::Compiled { module, index } => interface::read_related(world, module, *index),
        ClassOrigin::Written(syntax) if !syntax.permits.is_empty() => {
            syntax.permits.iter().filter_map(|written| head_class(world, sealed, written)).collect()
        }
        _ => sealed_subtypes(world, world.class(sealed).module)
            .get(&sealed)
            .cloned()
            .unwrap_or_default(),
    }
}

fn sealed_subtypes(world: &World, module: ModuleId) -> &IdMap<ClassId, Vec<ClassId>> {
    module_info(world, module).sealed_subtypes.get_or_init(|| {
        let mut subtypes: IdMap<_, Vec<_>> = IdMap::default();
        for class in classes_of(world, module) {
            for base in direct_bases(world, class).filter(|it| world.class(it.class).is_sealed) {
                subtypes.entry(base.class).or_default().push(class);
            }
        }
        subtypes
    })
}

pub(super) fn check(world: &World, id: ClassId, syntax: &ast::ClassDecl) {
    let class = world.class(id);
    let is_anonymous = matches!(info(world, id).origin, ClassOrigin::Anonymous { .. });
    let mut has_sealed_base = false;
    for base in direct_bases(world, id) {
        let span = match base.source {
            Source::Listed(index) => {
                clauses(syntax).nth(index).map_or(class.span, |(_, ty)| ty.span)
            }
            Source::Supplied if is_anonymous => class.span,
            _ => continue,
        };
        check_extensible(world, id, base, span, is_anonymous);
        if world.class(base.class).is_sealed {
            has_sealed_base = true;
            check_permission(world, id, base.class, span);
        }
    }
    check_sealing(world, id, syntax, has_sealed_base);
    if !class.type_parameters.is_empty()
        && world.is_subtype_class(id, world.known(Known::Throwable))
    {
        report(world, Code::BadSuperclass, class.span, "a generic class cannot be a `Throwable`");
    }
}

fn check_extensible(world: &World, id: ClassId, base: &Base, span: Span, is_anonymous: bool) {
    let above = world.class(base.class);
    let is_constant_body = is_anonymous && above.kind == ClassKind::Enum && !above.is_final;
    let reason = match (world.class(id).kind, above.kind) {
        (ClassKind::Enum | ClassKind::Record, _) if base.clause != Clause::Implements => {
            "an enum or a record can only implement interfaces"
        }
        _ if is_constant_body => return,
        (_, ClassKind::Enum) => "it is an enum",
        (_, ClassKind::Record) => "it is a record",
        _ if above.is_final => "it is final",
        _ if world.is_known(base.class, Known::Enum) => "declare an `enum` instead",
        _ if world.is_known(base.class, Known::Record) => "declare a `record` instead",
        _ => return,
    };
    let message = format!("cannot inherit from `{}`: {reason}", world.show_class(base.class));
    world.report(
        Diagnostic::new(Code::BadSuperclass, span, message).also(above.span, "declared here"),
    );
}

fn check_permission(world: &World, id: ClassId, sealed: ClassId, span: Span) {
    let is_permitted = match &info(world, sealed).origin {
        _ if info(world, id).is_local => false,
        ClassOrigin::Written(syntax) if syntax.permits.is_empty() => {
            world.class(id).module == world.class(sealed).module
        }
        _ => {
            let sorted = info(world, sealed).permitted.get_or_init(|| {
                let mut permitted = permitted_subclasses(world, sealed);
                permitted.sort_unstable();
                permitted.into()
            });
            sorted.binary_search(&id).is_ok()
        }
    };
    if !is_permitted {
        let (name, sealed_name) = (world.show_class(id), world.show_class(sealed));
        let message = format!("`{sealed_name}` is sealed, and does not permit `{name}`");
        let error = Diagnostic::new(Code::BadSuperclass, span, message);
        world.report(error.also(world.class(sealed).span, "declared here"));
    }
}

fn check_sealing(world: &World, id: ClassId, syntax: &ast::ClassDecl, has_sealed_base: bool) {
    let class = world.class(id);
    let name = &class.simple_name;
    let is_decided = class.is_final || class.is_sealed || class.kind == ClassKind::Enum;
    match syntax.modifiers.span_of(Modifier::NonSealed) {
        Some(span) if !has_sealed_base => {
            report(world, Code::BadModifier, span, format!("`{name}` has no sealed supertype"));
        }
        None if has_sealed_base && !is_decided && !info(world, id).is_local => {
            let message = format!(
                "`{name}` has a sealed supertype, so it must be `final`, `sealed` or `non-sealed`"
            );
            report(world, Code::BadModifier, class.span, message);
        }
        _ => {}
    }
    match syntax.permits.first() {
        Some(first) if !class.is_sealed => {
            report(
                world,
                Code::BadModifier,
                first.span,
                "only a sealed type has a `permits` clause",
            );
        }
        Some(_) => check_permits(world, id, &syntax.permits),
        None if class.is_sealed && permitted_subclasses(world, id).is_empty() => {
            report(
                world,
                Code::BadDeclaration,
                class.span,
                format!("the sealed type `{name}` has no subtypes"),
            );
        }
        None => {}
    }
}

fn check_permits(world: &World, id: ClassId, permits: &[ast::TypeExpr]) {
    let scope = scopes::header_scope(world, id);
    let resolver = Resolver { world, scope: &scope, site: Site::Header(id) };
    let mut seen = IdSet::default();
    for written in permits {
        let Some(ClassType { class, .. }) = resolver.resolve_class(written, Code::BadDeclaration)
        else {
            continue;
        };
        let fault = if !seen.insert(class) {
            "is permitted twice"
        } else if !direct_bases(world, class).any(|base| base.class == id) {
            "is permitted, but is not a direct subtype"
        } else if world.module_of(class).package != world.module_of(id).package {
            "is permitted, but is in another package"
        } else {
            continue;
        };
        report(
            world,
            Code::BadDeclaration,
            written.span,
            format!("`{}` {fault}", world.show_class(class)),
        );
    }
}

//! Gives the classes above a class their type arguments.

use super::bases::{Base, Clause, Source, bases, clauses};
use super::scopes::header_scope;
use super::tables::*;
use super::types::{Resolver, Site};
use super::{families, interface};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast;

pub fn resolve_header(world: &World, class: ClassId) -> Header {
    let list = bases(world, class).map(|bases| bases.list.as_slice()).unwrap_or_default();
    let resolved =
        exclusively(world, class, |flags| &mut flags.header, || resolve(world, class, list));
    resolved.unwrap_or_else(|| {
        let Class { simple_name, span, .. } = world.class(class);
        let message =
            format!("the supertypes of `{simple_name}` are written in terms of themselves");
        durably(world, class, || {
            world.report(Diagnostic::new(Code::CyclicHierarchy, *span, message))
        });
        header_of(list.iter().map(|base| (base.clause, ClassType::plain(base.class))))
    })
}

fn header_of(supertypes: impl Iterator<Item = (Clause, ClassType)>) -> Header {
    let mut header = Header::default();
    for (clause, supertype) in supertypes {
        match clause {
            Clause::Overrides => header.overridden.push(supertype),
            Clause::Extends => header.parents.push(supertype),
            Clause::Implements => header.interfaces.push(supertype),
            Clause::Requires => header.requires.push(supertype),
        }
    }
    header
}

fn resolve(world: &World, class: ClassId, list: &[Base]) -> Header {
    let origin = &info(world, class).origin;
    let listed = match origin {
        ClassOrigin::Compiled { module, index } => {
            interface::read_supertypes(world, class, module, *index)
        }
        _ => origin
            .syntax()
            .map(|syntax| written_supertypes(world, class, syntax))
            .unwrap_or_default(),
    };
    let type_of = |base: &Base| match (base.source, origin) {
        (Source::Listed(index), _) => listed.get(index).cloned().flatten(),
        (Source::Inherited(layer), _) => inherited_superclass(world, class, layer, base.class),
        _ if base.clause == Clause::Overrides => Some(overridden_layer(world, class, base.class)),
        (_, ClassOrigin::Anonymous { supertype, .. }) => Some(supertype.clone()),
        _ if world.is_known(base.class, Known::Enum) => {
            Some(ClassType::new(base.class, [Type::plain(class)]))
        }
        _ => None,
    };
    let mut header = header_of(list.iter().map(|base| {
        let supertype = type_of(base).filter(|supertype| supertype.class == base.class);
        (base.clause, supertype.unwrap_or_else(|| ClassType::plain(base.class)))
    }));
    if header.overridden.len() > 1 {
        let order = families::layers(world, class);
        header.overridden.sort_by_key(|layer| order.iter().position(|&at| at == layer.class));
    }
    header
}

fn written_supertypes(
    world: &World,
    class: ClassId,
    syntax: &ast::ClassDecl,
) -> Vec<Option<ClassType>> {
    let scope = header_scope(world, class);
    let resolver = Resolver { world, scope: &scope, site: Site::Header(class) };
    let resolve = |written: &ast::TypeExpr| {
        check_supertype(world, class, resolver.resolve(written), written.span).unwrap_or_else(
            |error| {
                world.report(*error);
                None
            },
        )
    };
    clauses(syntax).map(|(_, written)| resolve(written)).collect()
}

fn check_supertype(
    world: &World,
    class: ClassId,
    ty: Type,
    span: Span,
) -> Result<Option<ClassType>, Box<Diagnostic>> {
    let refuse = |message: String| Diagnostic::new(Code::BadSuperclass, span, message);
    let (supertype, root) = match &ty {
        Type::Error => return Ok(None),
        Type::Class(supertype) => (supertype, None),
        Type::Member(inner) if world.container_of(inner.bound.class).is_none() => {
            (&inner.bound, None)
        }
        Type::Member(member) => (&member.bound, family_root(&member.container)),
        _ => return Err(refuse(format!("`{}` cannot be a supertype", world.show(&ty))).into()),
    };
    let name = || world.show_class(supertype.class);
    let own_arguments =
        supertype.arguments.iter().skip(world.class(supertype.class).outer_parameter_count);
    if own_arguments.clone().any(|argument| matches!(argument, Type::Wildcard(_))) {
        return Err(refuse("a supertype cannot have a wildcard as an argument".into()).into());
    }
    let own_container = world
        .container_of(supertype.class)
        .filter(|&outer| containers(world, class).any(|own| own == outer));
    match (root, own_container) {
        (Some(root), _) if *root != PathStep::This(class) => {
            let message =
                format!("only a member class of its family can extend `{}`", world.show(&ty));
            let help = format!("write `{}` to extend the class of that one family", name());
            Err(refuse(message).help(help).into())
        }
        (None, Some(container)) => {
            let message = format!(
                "in a family derived from `{}`, this class would belong to two families",
                world.show_class(container)
            );
            let bare = &world.class(supertype.class).simple_name;
            Err(refuse(message).help(format!("write just `{bare}`, not `{}`", name())).into())
        }
        _ => Ok(Some(supertype.clone())),
    }
}

/// The final path that a family depends on, unless the family is fixed.
fn family_root(family: &Type) -> Option<&PathStep> {
    match family {
        Type::Dependent(path) => Some(&path.step),
        Type::Prefix(prefix) => family_root(&prefix.of),
        Type::Member(member) => family_root(&member.container),
        Type::Exact(inner) => family_root(inner),
        _ => None,
    }
}

/// `layer` with the arguments that `class`'s container gives to `layer`'s, and then `class`'s own.
fn overridden_layer(world: &World, class: ClassId, layer: ClassId) -> ClassType {
    let older = world.class(layer);
    if older.type_parameters.is_empty() {
        return ClassType::plain(layer);
    }
    let above =
        world.container_of(class).into_iter().flat_map(|outer| world.header(outer).supertypes());
    let outer = above.filter(|outer| world.container_of(layer) == Some(outer.class)).take(1);
    let own = own_type_parameters(world.class(class)).iter().copied().map(Type::Variable);
    applied(world, layer, outer.flat_map(|outer| outer.arguments.iter().cloned()).chain(own))
}

/// The superclass of the overridden `layer`, which in the family of `class` is `superclass`.
fn inherited_superclass(
    world: &World,
    class: ClassId,
    layer: ClassId,
    superclass: ClassId,
) -> Option<ClassType> {
    let mut view = Substitution::of_class(world, &overridden_layer(world, class, layer));
    view.bind_path(PathStep::This(layer), world.this_path(class));
    let older = view.apply_class(world, world.header(layer).parents.first()?);
    if older.class == superclass {
        return Some(older);
    }
    let container = world.container_of(superclass)?;
    let shared = containers(world, class).find(|&own| own == container);
    let outer = shared.into_iter().flat_map(|own| world.own_type(own).arguments.to_vec());
    let own = older.arguments.iter().skip(world.class(older.class).outer_parameter_count);
    Some(applied(world, superclass, outer.chain(own.cloned())))
}

/// Raw, unless there is an argument for every parameter.
fn applied(world: &World, class: ClassId, arguments: impl Iterator<Item = Type>) -> ClassType {
    let ty = ClassType::new(class, arguments);
    let is_whole = ty.arguments.len() == world.class(class).type_parameters.len();
    if is_whole { ty } else { ClassType::plain(class) }
}

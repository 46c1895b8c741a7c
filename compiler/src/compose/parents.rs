//! What a class's direct supertypes must satisfy together: no diamond, every `requires` met, and
//! one set of arguments for each generic type.

use czvm_dispatch::{IdMap, find_diamond};

use super::hierarchy::is_virtual;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, ClassType, PathStep, Substitution, Type, World};
use crate::source::Span;

/// Whether the supertypes are in order.
pub(super) fn check(world: &World, class: ClassId) -> bool {
    let error = unsupported_in_virtual_class(world, class)
        .or_else(|| diamond(world, class))
        .or_else(|| unmet_requires(world, class))
        .or_else(|| disagreeing_arguments(world, class));
    error.map(|error| world.report(error)).is_none()
}

/// Where the class's clauses name a direct supertype; failing that, the class's own name.
pub fn clause_span(world: &World, class: ClassId, supertype: ClassId) -> Span {
    let (declared, header) = (world.class(class), world.header(class));
    let Some(syntax) = &declared.syntax else { return declared.span };
    let interfaces = if world.is_interface(class) { &syntax.extends } else { &syntax.implements };
    let clauses = [
        (&header.parents, &syntax.extends),
        (&header.interfaces, interfaces),
        (&header.requires, &syntax.requires),
    ];
    // A clause that lost a type to an error no longer lines up with the header.
    let intact = clauses.into_iter().filter(|(types, written)| types.len() == written.len());
    let mut pairs = intact.flat_map(|(types, written)| types.iter().zip(written));
    pairs.find(|(ty, _)| ty.class == supertype).map_or(declared.span, |(_, written)| written.span)
}

fn unsupported_in_virtual_class(world: &World, class: ClassId) -> Option<Diagnostic> {
    let header = world.header(class);
    let (feature, supertype) = match (&header.parents[..], &header.requires[..]) {
        _ if !is_virtual(world, class) => return None,
        ([_, second, ..], _) => ("several parents", second),
        (_, [required, ..]) => ("`requires`", required),
        _ => return None,
    };
    let message = format!("a virtual class with {feature} is not supported");
    let name = &world.class(class).simple_name;
    let error =
        Diagnostic::new(Code::Unsupported, clause_span(world, class, supertype.class), message);
    Some(error.help(format!("write `static class {name}` for a plain nested class")))
}

fn diamond(world: &World, class: ClassId) -> Option<Diagnostic> {
    let parents: Vec<_> = world.header(class).parents.iter().map(|parent| parent.class).collect();
    let diamond = find_diamond(world, &parents)?;
    let (first, second) = (parents[diamond.parents.0], parents[diamond.parents.1]);
    let shared = world.show_class(diamond.shared);
    let message = format!("`{}` inherits `{shared}` twice", world.show_class(class));
    let (first_name, second_name) = (world.show_class(first), world.show_class(second));
    let help = match (first == diamond.shared, second == diamond.shared) {
        _ if first == second => format!("name `{shared}` once"),
        (false, false) => format!(
            "make `{first_name}` and `{second_name}` say `requires {shared}`, and add `{shared}` here"
        ),
        (true, _) => format!("remove `{shared}` here: `{second_name}` already extends it"),
        (_, true) => format!("remove `{shared}` here: `{first_name}` already extends it"),
    };
    let error = Diagnostic::new(Code::Diamond, clause_span(world, class, first), message);
    Some(
        error
            .label("through this")
            .also(clause_span(world, class, second), "and through this")
            .help(help),
    )
}

/// Looking one level up is enough, since each of those classes obeys the same rule.
fn unmet_requires(world: &World, class: ClassId) -> Option<Diagnostic> {
    let header = world.header(class);
    let direct = || header.parents.iter().chain(&header.requires).map(|above| above.class);
    let mut needs = direct().flat_map(|above| {
        world.header(above).requires.iter().map(move |required| (above, required.class))
    });
    let (mixin, required) =
        needs.find(|&(_, required)| !direct().any(|above| world.is_subclass(above, required)))?;
    let [class_name, mixin_name, shown] = [class, mixin, required].map(|it| world.show_class(it));
    let message = format!(
        "`{mixin_name}` requires `{shown}`, which `{class_name}` neither extends nor requires"
    );
    let error = Diagnostic::new(Code::UnmetRequires, clause_span(world, class, mixin), message);
    Some(error.also(clause_span(world, mixin, required), "required here").help(format!(
        "add `{shown}` or a subclass of it to `extends`, or pass the need on with `requires {shown}`"
    )))
}

fn disagreeing_arguments(world: &World, class: ClassId) -> Option<Diagnostic> {
    let header = world.header(class);
    if header.supertypes().filter(|above| world.ancestors(above.class).len() > 1).count() < 2 {
        return None;
    }
    let mut first_through: IdMap<ClassId, &ClassType> = IdMap::default();
    for through in header.supertypes() {
        // Two ways that agree on a type agree on all that is above it.
        let mut agreed: Vec<ClassId> = Vec::new();
        for &shared in world.ancestors(through.class) {
            let earlier = *first_through.entry(shared).or_insert(through);
            if std::ptr::eq(earlier, through)
                || agreed.iter().any(|&below| world.is_subtype_class(below, shared))
            {
                continue;
            }
            agreed.push(shared);
            let known = &as_reached(world, class, earlier, shared)?;
            let reached = as_reached(world, class, through, shared)?;
            if *known != reached && !world.is_same_type(known, &reached) {
                let (known, reached) = (world.show(known), world.show(&reached));
                let message =
                    format!("`{}` is both a `{known}` and a `{reached}`", world.show_class(class));
                let span = clause_span(world, class, through.class);
                return Some(
                    Diagnostic::new(Code::TypeMismatch, span, message)
                        .label(format!("a `{reached}` through this"))
                        .also(
                            clause_span(world, class, earlier.class),
                            format!("a `{known}` through this"),
                        )
                        .help(
                            "a type's supertypes must agree on the arguments of each generic type",
                        ),
                );
            }
        }
    }
    None
}

/// The supertype of class `generic` that lies beyond `through`, in terms of `class`'s own `this`.
fn as_reached(
    world: &World,
    class: ClassId,
    through: &ClassType,
    generic: ClassId,
) -> Option<Type> {
    let reached = Type::from(world.as_supertype(through, generic)?);
    if !reached.mentions(&mut Type::is_dependent) {
        return Some(reached);
    }
    let mut view = Substitution::default();
    for &above in world.ancestors(through.class) {
        view.bind_path(PathStep::This(above), world.this_path(class));
    }
    Some(view.apply(world, &reached))
}

//! What a layer may do to the class that it overrides. Inherited code goes on building and using
//! that class, so everything it relies on must stay true.

use czvm_dispatch::Hierarchy;

use super::abstracts::is_declared_abstract;
use super::constructors::{blank_final, constructors};
use super::hierarchy::is_virtual;
use super::parents::clause_span;
use super::selector::erased_parameters;
use crate::declare::{self, is_implicit};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{Access, BodyKind, ClassId, World};
use crate::source::Span;

/// Whether the class stands properly in its family, if it has one.
pub(super) fn check(world: &World, class: ClassId) -> bool {
    let as_layer = || {
        introduced_twice(world, class)
            .or_else(|| overrides_final(world, class))
            .or_else(|| extends_final(world, class))
            .or_else(|| made_abstract(world, class))
            .or_else(|| oversteps_as_mixin(world, class))
            .or_else(|| bad_new_superclass(world, class))
    };
    let is_overriding = !world.header(class).overridden.is_empty();
    let error = is_overriding.then(as_layer).flatten().or_else(|| two_families(world, class));
    error.map(|error| world.report(error)).is_none()
}

/// The ordinary class or package at the top of a nest of virtual classes.
pub(super) fn outermost_container(world: &World, mut class: ClassId) -> ClassId {
    while let Some(container) = world.container_of(class) {
        class = container;
    }
    class
}

/// Whether two layers of `class` are the same class in unrelated containers, both of which its own
/// container extends. A container that only requires them leaves the matter open.
pub(super) fn are_rival_layers(
    world: &World,
    class: ClassId,
    first: ClassId,
    second: ClassId,
) -> bool {
    let mut nest = [class, first, second];
    while let [Some(own), Some(first), Some(second)] = nest.map(|it| world.container_of(it)) {
        let [name, others @ ..] = nest.map(|it| &world.class(it).simple_name);
        if others != [name; 2] {
            return false;
        }
        nest = [own, first, second];
    }
    let [own, first, second] = nest;
    own != class
        && [first, second].iter().all(|&it| !is_virtual(world, it) && world.is_subclass(own, it))
        && !world.is_subtype_class(first, second)
        && !world.is_subtype_class(second, first)
}

fn bad_override(span: Span, message: String) -> Diagnostic {
    Diagnostic::new(Code::BadClassOverride, span, message)
}

fn introduced_twice(world: &World, class: ClassId) -> Option<Diagnostic> {
    let layers = declare::layers(world, class);
    let mut origins = layers.iter().filter(|&&layer| world.header(layer).overridden.is_empty());
    let (&first, &second) = (origins.next()?, origins.next()?);
    let has_both =
        |layer| [first, second].iter().all(|&it| declare::layers(world, layer).contains(&it));
    if world.header(class).overridden.iter().any(|layer| has_both(layer.class)) {
        return None;
    }
    let container = world.container_of(class)?;
    let message = format!(
        "`{}` joins two unrelated classes, `{}` and `{}`",
        world.show_class(container),
        world.show_class(first),
        world.show_class(second)
    );
    Some(
        bad_override(world.class(container).span, message)
            .also(world.class(first).span, "one is introduced here")
            .also(world.class(second).span, "and the other here")
            .help("rename one, or introduce the class in a container that both build on"),
    )
}

fn overrides_final(world: &World, class: ClassId) -> Option<Diagnostic> {
    let layers = declare::layers(world, class);
    let &sealed = layers[1..].iter().rfind(|&&layer| world.class(layer).is_final)?;
    if is_implicit(world, class) {
        return None;
    }
    let message = format!(
        "`{}` cannot override `{}`, which is final",
        world.show_class(class),
        world.show_class(sealed)
    );
    Some(
        bad_override(world.class(class).span, message)
            .also(world.class(sealed).span, "declared final here")
            .help("drop that `final`, or give this class another name"),
    )
}

/// A layer that makes its class final, where the family already has a subclass of it.
fn extends_final(world: &World, class: ClassId) -> Option<Diagnostic> {
    let (header, is_final) = (world.header(class), |it: ClassId| world.class(it).is_final);
    let parent = header.parents.first()?.class;
    let mut older_parents = header.overridden.iter().flat_map(|it| &world.header(it.class).parents);
    let is_inherited = declare::inherited_superclasses(world, class).contains(&parent);
    (is_final(parent) && is_inherited && !older_parents.any(|it| is_final(it.class))).then(|| {
        let (shown, subclass) = (world.show_class(parent), world.show_class(class));
        let message = format!("`{shown}` cannot be final, since `{subclass}` extends it");
        Diagnostic::new(Code::BadSuperclass, world.class(parent).span, message).help("drop `final`")
    })
}

fn made_abstract(world: &World, class: ClassId) -> Option<Diagnostic> {
    let mut layers = world.header(class).overridden.iter().map(|layer| layer.class);
    let concrete = layers.find(|&layer| !is_declared_abstract(world, layer))?;
    is_declared_abstract(world, class).then(|| {
        let (shown, old) = (world.show_class(class), world.show_class(concrete));
        bad_override(world.class(class).span, format!("`{shown}` cannot make `{old}` abstract"))
            .also(world.class(concrete).span, "inherited code may instantiate this")
            .help("drop `abstract`, and give every method a body")
    })
}

/// A mixin's layer may come to lie over layers that it has never seen, so it cannot take part in
/// construction or move the class.
fn oversteps_as_mixin(world: &World, class: ClassId) -> Option<Diagnostic> {
    let container = outermost_container(world, class);
    if world.header(container).requires.is_empty() || is_implicit(world, class) {
        return None;
    }
    let is_required =
        |&layer: &ClassId| !world.is_subclass(container, outermost_container(world, layer));
    let required = declare::layers(world, class).iter().copied().find(is_required)?;
    let members = world.members(class);
    let constructors = members.constructors.borrow();
    let mut written =
        constructors.iter().map(|&it| world.method(it)).filter(|it| it.body == BodyKind::Written);
    let superclass = world.header(class).parents.first()?.class;
    let (span, action, help) = if let Some(constructor) = written.next() {
        (
            constructor.span,
            "declare a constructor",
            "use field initialisers or an initialiser block",
        )
    } else if let Some(field) = blank_final(world, class) {
        (
            world.field(field).span,
            "add a final field with no initialiser",
            "give the field an initialiser",
        )
    } else if !declare::inherited_superclasses(world, class).contains(&superclass) {
        (
            clause_span(world, class, superclass),
            "change its superclass",
            "remove the `extends` clause",
        )
    } else {
        return None;
    };
    let message = format!(
        "`{}` overrides the required `{}`, so it cannot {action}",
        world.show_class(class),
        world.show_class(required)
    );
    Some(bad_override(span, message).help(help))
}

/// A layer may only tighten its superclass, to a subclass that offers the same constructors.
fn bad_new_superclass(world: &World, class: ClassId) -> Option<Diagnostic> {
    let new = world.header(class).parents.first()?.class;
    let (shown, new_name) = (world.show_class(class), world.show_class(new));
    let span = clause_span(world, class, new);
    declare::inherited_superclasses(world, class).into_iter().filter(|&old| old != new).find_map(
        |old| {
            let old_name = world.show_class(old);
            if !world.is_subclass(new, old) {
                let message = format!(
                    "`{shown}` cannot extend `{new_name}`, which is no subclass of `{old_name}`"
                );
                let help =
                    format!("a layer may only tighten its superclass, which is `{old_name}`");
                return Some(bad_override(span, message).help(help));
            }
            let offered = |class| {
                let all = constructors(world, class).into_iter();
                all.filter(|&constructor| world.method(constructor).access != Access::Private)
            };
            let available: Vec<_> = offered(new).map(|it| erased_parameters(world, it)).collect();
            let missing =
                offered(old).find(|&it| !available.contains(&erased_parameters(world, it)))?;
            let message = format!(
                "`{shown}` cannot extend `{new_name}`, which has no constructor like `{}`",
                world.show_method(missing)
            );
            Some(
                bad_override(span, message)
                    .also(world.method(missing).span, "the older layers may call this")
                    .help(format!("give `{new_name}` a constructor with the same parameters")),
            )
        },
    )
}

/// `P[T]` must have one answer, so a class may not reach two containers that derive from one `P`.
fn two_families(world: &World, class: ClassId) -> Option<Diagnostic> {
    let parents = &world.header(class).parents;
    let own = world.container_of(class);
    if own.is_none() && parents.len() < 2 {
        return None;
    }
    let mut known: Vec<ClassId> = own.into_iter().collect();
    for parent in parents {
        let reached = containers_reached(world, parent.class);
        let mut pairs =
            known.iter().flat_map(|&first| reached.iter().map(move |&second| (first, second)));
        if let Some((first, second)) =
            pairs.find(|&(first, second)| are_one_family(world, first, second))
        {
            let message = format!(
                "`{}` would belong to two families, `{}` and `{}`",
                world.show_class(class),
                world.show_class(first),
                world.show_class(second)
            );
            let error = Diagnostic::new(
                Code::BadSuperclass,
                clause_span(world, class, parent.class),
                message,
            );
            return Some(error.help("extend classes of one family only"));
        }
        known.extend(reached);
    }
    None
}

/// The containers of a class and of its superclasses, without those of overridden layers.
fn containers_reached(world: &World, class: ClassId) -> Vec<ClassId> {
    let mut containers = Vec::new();
    for &above in world.ancestors(class) {
        if let Some(container) = world.container_of(above)
            && !containers.iter().any(|&known| world.is_subtype_class(known, container))
            && world.is_subclass(class, above)
        {
            containers.push(container);
        }
    }
    containers
}

/// Whether two different containers derive from one that has virtual classes.
fn are_one_family(world: &World, first: ClassId, second: ClassId) -> bool {
    first != second
        && world.ancestors(first).iter().any(|&base| {
            base != world.root()
                && world.is_subtype_class(second, base)
                && !declare::virtual_members(world, base).is_empty()
        })
}

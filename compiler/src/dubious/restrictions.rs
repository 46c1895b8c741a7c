//! The restrictions that forbid a declaration outright: M1, M2, E1, E2 and E4a. Each keeps two
//! modules that cannot see each other from making a call ambiguous between them.

use czvm_dispatch::{IdSet, most_specific};

use super::System;
use super::ast::ObjectKind;
use super::world::{Arrow, Method, Named, ObjectId, Origin, Rules, World};
use crate::diagnostics::{Code, Diagnostic, Diagnostics};
use crate::source::Span;

pub fn check(world: &World<'_>, diagnostics: &Diagnostics) {
    let report =
        |broken: Option<Diagnostic>| broken.into_iter().for_each(|e| diagnostics.report(e));
    for method in &world.methods {
        let Some(arrow) = world.arrow(method.function) else { continue };
        match world.rules(arrow) {
            Rules::Global => {}
            Rules::M => report(m1(world, method)),
            Rules::E => {
                report(e1a(world, method, arrow));
                report(e1b(world, method, arrow));
            }
        }
    }
    for object in world.named_objects() {
        let inherits_implementations =
            world[object.id].kind != ObjectKind::Interface && !adds_no_ancestors(world, object);
        if inherits_implementations && matches!(world.system, System::M | System::Me) {
            report(m2(world, object));
        }
        if world.system.has_extension() {
            report(inherits_implementations.then(|| e2(world, object)).flatten());
            report(e4a(world, object));
        }
    }
}

/// An object whose one parent is no interface adds no pair of ancestors to those checked there.
fn adds_no_ancestors(world: &World<'_>, object: Named<'_>) -> bool {
    match world[object.id].parents[..] {
        [] => true,
        [parent] => world[parent].kind != ObjectKind::Interface,
        _ => false,
    }
}

fn formal_span(method: &Method<'_>, position: usize) -> Span {
    let Some(formal) = method.syntax.formals.get(position) else { return method.syntax.header };
    formal.name.span.to(formal.specializer.unwrap_or(formal.name).span)
}

/// A method added to a non-local function has a local first specialiser.
fn m1(world: &World<'_>, method: &Method<'_>) -> Option<Diagnostic> {
    let is_local = |&object: &ObjectId| world.origin(object, method.module) == Origin::Local;
    if is_local(&method.function) || method.specializers.first().is_some_and(is_local) {
        return None;
    }
    let (function, module) = (method.syntax.function.text, world[method.module].name.text);
    let message = format!(
        "`{function}` is declared elsewhere, so this method must specialise its first argument \
         to an object of `{module}`"
    );
    let help =
        format!("otherwise another module could add a method to `{function}` that rivals it");
    Some(Diagnostic::new(Code::M1, formal_span(method, 0), message).help(help))
}

/// A method specialises only marked positions.
fn e1a(world: &World<'_>, method: &Method<'_>, arrow: &Arrow) -> Option<Diagnostic> {
    let position = (0..arrow.parameters.len()).find(|at| {
        !arrow.marked.contains(at) && method.specializers[*at] != arrow.parameters[*at]
    })?;
    let function = method.syntax.function.text;
    let message = format!("argument {} of `{function}` is not marked for dispatch", position + 1);
    let help = format!("write `#{}` in its arrow", world.show(arrow.parameters[position]));
    Some(Diagnostic::new(Code::E1a, formal_span(method, position), message).help(help))
}

/// A method added to an imported function has a local specialiser at each marked position.
fn e1b(world: &World<'_>, method: &Method<'_>, arrow: &Arrow) -> Option<Diagnostic> {
    let origin = |object| world.origin(object, method.module);
    let function = world.named(method.function).filter(|it| origin(it.id) == Origin::Imported)?;
    let &position =
        arrow.marked.iter().find(|&&at| origin(method.specializers[at]) != Origin::Local)?;
    let (name, module) = (function.name.text, world[method.module].name.text);
    let message = format!(
        "`{name}` is imported, so this method must specialise every marked argument to an object \
         of `{module}`"
    );
    let help = format!("or make `{module}` extend `{}`", world[function.module].name.text);
    Some(Diagnostic::new(Code::E1b, formal_span(method, position), message).help(help))
}

/// Two unrelated non-local ancestors that are not interfaces have a non-local common descendant
/// above the object. That is so for every pair just when one such ancestor is the most specific.
fn m2(world: &World<'_>, object: Named<'_>) -> Option<Diagnostic> {
    let [first, second, ..] = nearest_non_local(world, object)[..] else { return None };
    let help = "declare an abstract object that inherits from both beside one of them, and inherit \
                from that";
    Some(unrelated_ancestors(world, Code::M2, object, (first, second)).help(help))
}

/// Below an imported object, two parents that are not interfaces are related, unless both are local.
///
/// The paper speaks of parents alone, which lets a local object or an interface hide the same
/// inheritance. So the ancestors that such parents lead to are compared too.
fn e2(world: &World<'_>, object: Named<'_>) -> Option<Diagnostic> {
    let is_local = |id| world.origin(id, object.module) == Origin::Local;
    let is_implementation = |&id: &ObjectId| world[id].kind != ObjectKind::Interface;
    let is_self_contained =
        |id| world.ancestors(id).all(|above| world.named(above).is_some() && is_local(above));
    let unrelated_pair = |ids: &[ObjectId], non_local: ObjectId| {
        ids.iter().find(|&&id| !world.are_related(id, non_local)).map(|&id| (id, non_local))
    };

    let parents: Vec<_> =
        world[object.id].parents.iter().copied().filter(is_implementation).collect();
    let mut non_local_parents = parents.iter().filter(|&&parent| !is_local(parent));
    let pair =
        non_local_parents.find_map(|&parent| unrelated_pair(&parents, parent)).or_else(|| {
            let mut compared = nearest_non_local(world, object);
            let &nearest = compared.first()?;
            let others =
                world.ancestors(object.id).filter(is_implementation).filter(|&id| is_local(id));
            compared.extend(
                others.filter(|&id| !world.descends(id, nearest) && !is_self_contained(id)),
            );
            unrelated_pair(&compared, nearest)
        })?;
    let imported = imported_ancestor(world, object)?;
    let help = format!(
        "it descends from the imported `{}`: make `{}` extend `{}`",
        imported.name.text, world[object.module].name.text, world[imported.module].name.text
    );
    Some(unrelated_ancestors(world, Code::E2, object, pair).help(help))
}

/// The most specific of the object's ancestors that are neither local nor interfaces.
fn nearest_non_local(world: &World<'_>, object: Named<'_>) -> Vec<ObjectId> {
    let ancestors = world.ancestors(object.id).filter_map(|id| world.named(id));
    let non_local = ancestors.filter(|above| {
        above.module != object.module && world[above.id].kind != ObjectKind::Interface
    });
    most_specific(world, non_local.map(|above| above.id), |&id| id)
}

/// A function also descends from each arrow whose result is above its own, so the search goes on
/// through the positive positions of arrows.
fn imported_ancestor<'a>(world: &World<'a>, object: Named<'a>) -> Option<Named<'a>> {
    let (mut pending, mut seen) = (vec![object.id], IdSet::default());
    while let Some(id) = pending.pop() {
        for named in world.positive_objects(id).filter(|named| seen.insert(named.id)) {
            if world.module_origin(named.module, object.module) == Origin::Imported {
                return Some(named);
            }
            pending.extend(&world[named.id].parents);
        }
    }
    None
}

fn unrelated_ancestors(
    world: &World<'_>,
    code: Code,
    object: Named<'_>,
    (first, second): (ObjectId, ObjectId),
) -> Diagnostic {
    let message = format!(
        "`{}` inherits from both `{}` and `{}` across a module boundary",
        object.name.text,
        world.show(first),
        world.show(second)
    );
    let error = Diagnostic::new(code, object.name.span, message);
    let ancestors = [first, second].into_iter().filter_map(|id| world.named(id));
    ancestors.fold(error, |error, above| {
        error.also(above.name.span, format!("declared in `{}`", world[above.module].name.text))
    })
}

/// No imported object can reach a marked position of a local function.
fn e4a(world: &World<'_>, function: Named<'_>) -> Option<Diagnostic> {
    let arrow = world.arrow(function.id)?;
    let imported = arrow.marked.iter().find_map(|&position| {
        let visible = world.visible_descendants(arrow.parameters[position], Some(function.module));
        visible.into_iter().find(|&id| world.origin(id, function.module) == Origin::Imported)
    })?;
    let declarer = (world.positive_objects(imported).map(|named| named.module))
        .find(|&module| world.module_origin(module, function.module) == Origin::Imported)?;
    let message =
        format!("`{}` dispatches on the imported `{}`", function.name.text, world.show(imported));
    let help = format!(
        "make `{}` extend `{}`",
        world[function.module].name.text, world[declarer].name.text
    );
    Some(Diagnostic::new(Code::E4a, function.name.span, message).help(help))
}

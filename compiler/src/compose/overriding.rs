//! What a declaration owes to those that it overrides or hides: Java's rules on results, access,
//! `final` and `static`, its name clashes, and `@Override`.

use std::rc::Rc;

use czvm_dispatch::Ancestry;

use super::hierarchy::Named;
use super::multimethod::overridden_cases;
use super::selector::erased_parameters;
use super::signature::{Signature, has_error, has_subsignature, is_same_method, is_visible_in};
use super::slot::{Original, Slot, extend_distinct, slot, written_methods};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{Access, BodyKind, ClassId, ClassKind, Known, MethodId, Name, Role, World};
use crate::source::Language;

pub(super) fn check(world: &World, slot: &Slot, name: &Name) {
    let class = slot.class;
    for (method, originals) in &slot.overriders {
        let is_implied = matches!(world.method(*method).role, Role::Implied(_));
        if is_implied && !slot.errors.is_empty() {
            continue;
        }
        let overridden = all_overridden(world, slot, name, *method, originals);
        report_first(world, overridden.iter().map(|&above| fault(world, class, *method, above)));
    }
    let written = written_methods(world, class, name);
    if !written.is_empty() {
        let hideable = hideable_methods(world, class, name);
        for &method in written.iter().filter(|&&method| !has_error(world, method)) {
            check_hiding(world, class, method, &hideable);
            check_annotation(world, slot, method);
        }
    }
    check_name_clashes(world, slot);
}

fn report_first(world: &World, faults: impl Iterator<Item = Option<Diagnostic>>) {
    faults.flatten().take(1).for_each(|error| world.report(error));
}

/// The originals, and with them the branch overrides or cases that `method` also replaces.
fn all_overridden(
    world: &World,
    slot: &Slot,
    name: &Name,
    method: MethodId,
    originals: &[Rc<Original>],
) -> Vec<MethodId> {
    let mut overridden: Vec<_> = originals.iter().map(|original| original.method).collect();
    let named = Named::new(world, name);
    for original in originals {
        if slot.has_branch_overrides {
            let above = Ancestry::all(&named, slot.class).overridden_candidates(original.path);
            let replaced = above.iter().filter(|it| it.holder != it.origin.class);
            extend_distinct(&mut overridden, replaced.map(|it| named.method_of(it)));
        }
        if world.method(method).role == Role::Case {
            let cases = Ancestry::all(&named, slot.class).find_cases(original.path);
            overridden.extend(overridden_cases(world, method, cases).iter().map(|case| case.body));
        }
    }
    overridden.retain(|&above| above != method && body_of(world, above) != body_of(world, method));
    overridden
}

/// The method whose declaration the programmer wrote, if `method` is implied from one.
fn body_of(world: &World, method: MethodId) -> MethodId {
    match world.method(method).role {
        Role::Implied(Some(body)) => body,
        _ => method,
    }
}

/// Why `method`, inside `class`, cannot override or hide `above`.
pub(super) fn fault(
    world: &World,
    class: ClassId,
    method: MethodId,
    above: MethodId,
) -> Option<Diagnostic> {
    let (declared, overridden) = (world.method(method), world.method(above));
    let error =
        |code, reason: String| Some(describe(world, class, method, above, code).label(reason));
    if overridden.is_static() != declared.is_static() {
        let kind = |is_static| if is_static { "a static" } else { "an instance" };
        let (own, other) = (kind(declared.is_static()), kind(overridden.is_static()));
        return error(Code::BadOverride, format!("{own} method cannot replace {other} one"));
    }
    if overridden.is_final && overridden.holder() != declared.holder() {
        return error(Code::BadOverride, "the overridden method is final".to_owned());
    }
    if declared.access < overridden.access {
        let reason =
            format!("its access may not be weaker than {}", show_access(overridden.access));
        return error(Code::BadOverride, reason);
    }
    if world.is_known(overridden.holder(), Known::Object) && is_java_default(world, method) {
        return error(Code::BadOverride, "a Java interface cannot give it a body".to_owned());
    }
    let (own, other) = (Signature::of(world, method, class), Signature::of(world, above, class));
    if own.narrows_result(world, &other) {
        return None;
    }
    let (own, other) = (world.show(&own.result), world.show(&other.result));
    let error = error(Code::IncompatibleOverride, format!("`{own}` cannot stand for `{other}`"))?;
    let is_cz = world.module_of(class).language == Language::Cz;
    Some(match branch_to_keep(world, class, method, above).filter(|_| is_cz) {
        Some(kept) => error.help(format!(
            "to leave that branch alone, write `override {}` after the parameters",
            world.show_class(kept)
        )),
        None => {
            error.help(format!("a result may only narrow: return `{other}` or a subtype of it"))
        }
    })
}

/// Another branch that `method` merges with `above`, and that its result does suit.
fn branch_to_keep(
    world: &World,
    class: ClassId,
    method: MethodId,
    above: MethodId,
) -> Option<ClassId> {
    let slot = slot(world, class, &world.method(method).name);
    let (_, merged) = slot.overriders.iter().find(|(overrider, _)| *overrider == method)?;
    let own = Signature::of(world, method, class);
    let suited = merged.iter().find(|other| {
        other.method != above
            && own.narrows_result(world, &Signature::of(world, other.method, class))
    })?;
    (world.method(method).role == Role::Original).then_some(suited.path.class)
}

/// An implied original has no place of its own, so its faults are the class's.
fn describe(
    world: &World,
    class: ClassId,
    method: MethodId,
    above: MethodId,
    code: Code,
) -> Diagnostic {
    let declared = world.method(method);
    let (shown, other) =
        (world.show_method(body_of(world, method)), world.show_method(body_of(world, above)));
    let (class_span, class) = (world.class(class).span, world.show_class(class));
    let error = match declared.role {
        Role::Implied(Some(_)) => {
            let message = format!("`{class}` inherits `{shown}`, which cannot override `{other}`");
            Diagnostic::new(code, class_span, message).also(declared.span, "inherited from here")
        }
        Role::Implied(None) => {
            let message =
                format!("`{class}` cannot merge `{other}` with another `{}`", declared.name);
            Diagnostic::new(code, class_span, message)
                .also(declared.span, "the other is declared here")
        }
        _ => {
            let verb = if declared.is_static() { "hide" } else { "override" };
            Diagnostic::new(code, declared.span, format!("`{shown}` cannot {verb} `{other}`"))
        }
    };
    error.also(world.method(above).span, format!("`{other}` is declared here"))
}

fn show_access(access: Access) -> &'static str {
    match access {
        Access::Private => "private",
        Access::Package => "package access",
        Access::Protected => "protected",
        Access::Public => "public",
    }
}

fn is_java_default(world: &World, method: MethodId) -> bool {
    let method = world.method(method);
    !method.is_abstract()
        && world.is_interface(method.owner)
        && world.module_of(method.owner).language == Language::Java
}

/// The inherited methods that are met outside the lookup rule: static ones, and any that a static
/// or private method here may collide with.
fn hideable_methods(world: &World, class: ClassId, name: &Name) -> Vec<MethodId> {
    let is_direct = |&method: &MethodId| world.method(method).role == Role::Direct;
    let declares_direct = written_methods(world, class, name).iter().any(is_direct);
    let mut hideable = Vec::new();
    for &above in &world.ancestors(class)[1..] {
        hideable.extend(written_methods(world, above, name).iter().filter(|&&method| {
            let declared = world.method(method);
            let is_met =
                if declared.is_static() { !world.is_interface(above) } else { declares_direct };
            is_met && declared.role != Role::Case && is_visible_in(world, method, class)
        }));
    }
    hideable
}

fn check_hiding(world: &World, class: ClassId, method: MethodId, hideable: &[MethodId]) {
    let is_direct = |method| world.method(method).role == Role::Direct;
    let faults =
        hideable.iter().filter(|&&above| is_direct(method) || is_direct(above)).map(|&above| {
            if has_subsignature(world, class, method, above) {
                return fault(world, class, method, above);
            }
            let erased = |method| erased_parameters(world, method);
            (erased(method) == erased(above)).then(|| name_clash(world, class, method, above))
        });
    report_first(world, faults);
}

fn check_annotation(world: &World, slot: &Slot, method: MethodId) {
    let declared = world.method(method);
    let Some(span) = declared.syntax.as_ref().and_then(|it| it.modifiers.override_annotation)
    else {
        return;
    };
    let overrides = slot.overriders.iter().any(|(it, above)| *it == method && !above.is_empty());
    let is_accessor = || {
        let mut components = world.members(slot.class).record_components.iter();
        world.class(slot.class).kind == ClassKind::Record
            && declared.body == BodyKind::Written
            && declared.parameters.is_empty()
            && components.any(|&field| world.field(field).name == declared.name)
    };
    if overrides || is_accessor() || !slot.errors.is_empty() {
        return;
    }
    let message = format!("`{}` overrides nothing", world.show_method(method));
    let mut error = Diagnostic::new(Code::BadOverride, span, message).label("but it is marked so");
    if let Some(near) = slot.originals.iter().find(|original| original.path.class != slot.class) {
        error = error.help(format!("the inherited method is `{}`", world.show_method(near.method)));
    }
    world.report(error);
}

/// Two methods that are not the same may not share a selector, or the lookup would confuse them.
/// A CZ class may still keep a branch that has only the erasure of one of its bridges.
fn check_name_clashes(world: &World, slot: &Slot) {
    let class = slot.class;
    let is_java = world.module_of(class).language == Language::Java;
    let is_written = |original: &Original| {
        original.path.class == class && world.method(original.method).role == Role::Original
    };
    for (position, first) in slot.originals.iter().enumerate() {
        for second in &slot.originals[position + 1..] {
            let captures = |own: &Original, other: &Original| {
                is_written(own) && other.has_selector(own.path.selector)
            };
            let clashes = captures(first, second)
                || captures(second, first)
                || is_java && first.coverage().any(|it| second.has_selector(it.selector));
            let is_duplicate = first.path == second.path;
            if clashes
                && !is_duplicate
                && !is_same_method(world, class, first.method, second.method)
                && ![first, second].iter().any(|it| has_error(world, it.method))
            {
                return world.report(name_clash(world, class, first.method, second.method));
            }
        }
    }
}

fn name_clash(world: &World, class: ClassId, first: MethodId, second: MethodId) -> Diagnostic {
    let (first, second) = (body_of(world, first), body_of(world, second));
    let message = format!(
        "`{}` and `{}` clash once their types are erased, yet neither overrides the other",
        world.show_method(first),
        world.show_method(second)
    );
    let own = world.method(first);
    let error = if own.owner == class {
        Diagnostic::new(Code::BadOverride, own.span, message)
    } else {
        Diagnostic::new(Code::BadOverride, world.class(class).span, message)
            .also(own.span, "one is declared here")
    };
    error
        .also(world.method(second).span, "the other is declared here")
        .help("give them the same parameter types, or different names")
}

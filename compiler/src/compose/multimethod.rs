//! The checks on specialised cases, which make every call find one most specific case whatever
//! classes other modules add.

use czvm_dispatch::{Ancestry, Overlap, OverlapKind, find_overlaps};

use super::block::nearest_cases;
use super::hierarchy::{Named, is_virtual};
use super::overriding::fault;
use super::selector::{Path, path_of};
use super::signature::{converts_unchecked, has_error, has_subsignature, show_declaration};
use super::slot::{Slot, method_names, slot, written_methods};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, MethodId, Name, Parameter, Role, Type, World};
use crate::source::Span;

pub(super) type Case = czvm_dispatch::Case<ClassId, MethodId>;

/// Whether the arguments' classes may decide a call of `method` on a `receiver`.
pub fn has_cases(world: &World, receiver: Option<ClassId>, method: MethodId) -> bool {
    let declared = world.method(method);
    if declared.is_static() {
        return static_cases(world, method).len() > 1;
    }
    let path = path_of(world, method);
    let inherits =
        |&it: &ClassId| declared.role != Role::Direct && world.is_subtype_class(it, path.class);
    let class = receiver.filter(inherits).unwrap_or(path.class);
    let slot = slot(world, class, &declared.name);
    let named = Named::new(world, &declared.name);
    let may_have_cases =
        slot.has_cases || !slot.blocks.is_empty() || path.selector.block(world).is_some();
    may_have_cases && !Ancestry::all(&named, class).find_cases(path).is_empty()
}

pub(super) fn specializers(world: &World, method: MethodId) -> Vec<Option<ClassId>> {
    let parameters = world.method(method).parameters.iter();
    parameters.map(|parameter| parameter.specializer.as_ref().map(|it| it.class)).collect()
}

pub(super) fn case_of(world: &World, method: MethodId) -> Case {
    let receiver = world.method(method).receiver.as_ref().map(|receiver| receiver.class);
    Case { receiver, specializers: specializers(world, method), body: method }
}

/// Those among `cases` that `case` is more specific than.
pub(super) fn overridden_cases(world: &World, case: MethodId, mut cases: Vec<Case>) -> Vec<Case> {
    let own = case_of(world, case);
    cases.retain(|other| other.body != case && own.overrides(world, other));
    cases
}

/// All the cases of the static method or function that `method` belongs to, in source order.
pub(super) fn static_cases(world: &World, method: MethodId) -> Vec<Case> {
    let declared = world.method(method);
    let overloads = written_methods(world, declared.owner, &declared.name).iter().copied();
    let is_sibling = |&other: &MethodId| {
        other == method
            || world.method(other).is_static()
                && (is_case(world, other) || is_case(world, method))
                && has_subsignature(world, declared.owner, other, method)
    };
    overloads.filter(is_sibling).map(|case| case_of(world, case)).collect()
}

pub(super) fn is_case(world: &World, method: MethodId) -> bool {
    world.method(method).role == Role::Case
}

/// Checks each specialiser in the class, and the static multimethods, which lie wholly within it.
pub(super) fn check_written_cases(world: &World, class: ClassId) {
    let members = world.members(class);
    let constructors = members.constructors.borrow().clone();
    for &method in members.methods.iter().chain(&constructors) {
        bad_specializer(world, method).into_iter().for_each(|error| world.report(error));
    }
    for name in method_names(world, class).iter() {
        let mut unchecked = written_methods(world, class, name).to_vec();
        unchecked.retain(|&method| is_case(world, method) && world.method(method).is_static());
        while let Some(&first) = unchecked.first() {
            let cases = static_cases(world, first);
            unchecked.retain(|&method| cases.iter().all(|case| case.body != method));
            if cases.iter().all(|case| is_case(world, case.body)) && !has_error(world, first) {
                world.report(missing_unspecialized_body(world, first));
            }
            check_results(world, &cases);
            report_overlaps(world, &cases, None);
        }
    }
}

/// Within one function or block, each case's result narrows those of the cases it overrides.
pub(super) fn check_results(world: &World, cases: &[Case]) {
    for case in cases {
        let declared = world.method(case.body);
        let mut overridden = cases.iter().filter(|other| {
            world.method(other.body).result != declared.result && case.overrides(world, other)
        });
        let error =
            overridden.find_map(|other| fault(world, declared.holder(), case.body, other.body));
        error.into_iter().for_each(|error| world.report(error));
    }
}

pub(super) fn missing_unspecialized_body(world: &World, case: MethodId) -> Diagnostic {
    let declared = world.method(case);
    let message = format!("`{}` leaves other arguments without a body", world.show_method(case));
    let declaration = show_declaration(world, declared.holder(), case);
    Diagnostic::new(Code::IncompleteMultimethod, declared.span, message)
        .help(format!("add `{declaration}`, for `null` and for classes that other modules define"))
}

fn bad_specializer(world: &World, method: MethodId) -> Option<Diagnostic> {
    let declared = world.method(method);
    let first = declared.parameters.iter().position(|parameter| parameter.specializer.is_some())?;
    let syntax = declared.syntax.as_ref();
    let span_of = |position: usize| {
        let written = syntax.and_then(|it| it.parameters.get(position)?.specializer.as_ref());
        written.map_or(declared.span, |specializer| specializer.span)
    };
    let misplaced = if declared.is_constructor() {
        Some(("a constructor cannot have cases", "put the cases in a static method that calls it"))
    } else if world.is_interface(declared.owner) && !declared.is_static() {
        Some((
            "an interface cannot hold a case",
            "move it to a class that implements the interface",
        ))
    } else if declared.is_abstract() {
        Some(("a case with a specialiser needs a body", "give it one, or remove it"))
    } else if syntax.is_some_and(|it| !it.overrides.is_empty()) {
        Some(("a case with a specialiser takes no `override` clause", "remove the clause"))
    } else {
        None
    };
    if let Some((message, help)) = misplaced {
        return Some(Diagnostic::new(Code::BadSpecializer, span_of(first), message).help(help));
    }
    let mut parameters = declared.parameters.iter().enumerate();
    parameters
        .find_map(|(position, parameter)| unfit_specializer(world, parameter, span_of(position)))
}

fn unfit_specializer(world: &World, parameter: &Parameter, span: Span) -> Option<Diagnostic> {
    let special = parameter.specializer.as_ref().filter(|_| !parameter.ty.is_error())?;
    let (shown, declared) = (world.show_class(special.class), world.show(&parameter.ty));
    let error = |message| Diagnostic::new(Code::BadSpecializer, span, message);
    if is_virtual(world, special.class) {
        let message = format!("the virtual class `{shown}` is not supported as a specialiser");
        let help = "give the class a method, or declare it `static class`";
        return Some(Diagnostic::new(Code::Unsupported, span, message).help(help));
    }
    if world.is_interface(special.class) {
        return Some(
            error(format!("the specialiser `{shown}` is an interface"))
                .help("specialise on a class: any module could implement this along with another"),
        );
    }
    let ty = Type::from(special.clone());
    let is_below =
        world.is_subtype(&ty, &parameter.ty) || converts_unchecked(world, &ty, &parameter.ty);
    if !is_below {
        let error = error(format!("the specialiser `{shown}` is not a subtype of `{declared}`"));
        return Some(error.help("before the `@` comes the type that the method declares, and after it a class below that"));
    }
    let is_declared = matches!(&parameter.ty, Type::Class(class) if class.class == special.class);
    is_declared.then(|| {
        error(format!("the specialiser `{shown}` is the declared type itself"))
            .help(format!("write just `{declared}`"))
    })
}

/// Checks the cases above a class against each other, where it is the first to bring two together.
pub(super) fn check_inherited_cases(world: &World, slot: &Slot, name: &Name) {
    if !slot.has_cases && slot.blocks.is_empty() {
        return;
    }
    let class = slot.class;
    let mut branches = slot.originals.clone();
    branches.extend(nearest_cases(world, class, &slot.blocks));
    let mut paths: Vec<Path> = branches.iter().map(|branch| branch.path).collect();
    let private =
        slot.entries.iter().filter(|entry| world.method(entry.method).role == Role::Direct);
    paths.extend(private.map(|entry| Path { class, selector: entry.selector }));
    let named = Named::new(world, name);
    for path in paths {
        let cases = cases_above(&named, class, path);
        let is_inherited = |overlap: &Overlap<ClassId>| {
            let pair = [overlap.cases.0, overlap.cases.1].map(|position| cases[position].body);
            world.header(class).supertypes().any(|above| {
                let cases = cases_above(&named, above.class, path);
                find_overlaps(world, &cases).iter().any(
                    |Overlap { cases: (first, second), .. }| {
                        pair.contains(&cases[*first].body) && pair.contains(&cases[*second].body)
                    },
                )
            })
        };
        let overlaps = find_overlaps(world, &cases);
        if let Some(overlap) =
            overlaps.iter().find(|&it| is_sound(world, &cases, it) && !is_inherited(it))
        {
            world.report(ambiguity(world, &cases, overlap, Some(class)));
        }
    }
}

/// The cases that compete on `path` for a receiver of `class`.
fn cases_above(named: &Named<'_>, class: ClassId, path: Path) -> Vec<Case> {
    let ancestry = Ancestry::all(named, class);
    let Ok(winner) = ancestry.find_winner(path) else { return Vec::new() };
    ancestry
        .target(winner)
        .map_or_else(|_| ancestry.find_cases(winner.origin), |target| target.cases)
}

/// Reports each case once, with the first earlier case that it overlaps.
pub(super) fn report_overlaps(world: &World, cases: &[Case], class: Option<ClassId>) {
    let mut overlaps = find_overlaps(world, cases);
    overlaps.retain(|overlap| is_sound(world, cases, overlap));
    overlaps.dedup_by_key(|overlap| overlap.cases.1);
    overlaps.iter().for_each(|overlap| world.report(ambiguity(world, cases, overlap, class)));
}

/// An overlap with a case that is itself in error is not worth a second message.
fn is_sound(world: &World, cases: &[Case], overlap: &Overlap<ClassId>) -> bool {
    [overlap.cases.0, overlap.cases.1]
        .iter()
        .all(|&it| bad_specializer(world, cases[it].body).is_none())
}

/// `class` is the receiver above which the cases meet. Without one they are a function's, or a
/// block's with the receiver as their first specialiser.
fn ambiguity(
    world: &World,
    cases: &[Case],
    overlap: &Overlap<ClassId>,
    class: Option<ClassId>,
) -> Diagnostic {
    let (first, second) = (&cases[overlap.cases.0], &cases[overlap.cases.1]);
    let message = format!(
        "a call could match both `{}` and `{}`, and neither is more specific",
        world.show_method(first.body),
        world.show_method(second.body)
    );
    let (first_span, second_span) = (world.method(first.body).span, world.method(second.body).span);
    let error = match class {
        Some(class) => {
            Diagnostic::new(Code::AmbiguousMultimethod, world.class(class).span, message)
                .label("both apply to this class")
                .also(second_span, "one case")
        }
        None => Diagnostic::new(Code::AmbiguousMultimethod, second_span, message).label("one case"),
    };
    let error = error.also(first_span, "the other case");
    match &overlap.kind {
        OverlapKind::Unrelated { position } => {
            let [first, second] = [first, second].map(|case| {
                case.specializer(*position).map(|it| world.show_class(it)).unwrap_or_default()
            });
            error
                .help(format!(
                    "another module could define a class that is both a `{first}` and a `{second}`"
                ))
                .help("make one of them final, or let both extend one class other than `Object`")
        }
        OverlapKind::Unresolved { specializers } => {
            resolution(world, error, second.body, specializers, class)
        }
    }
}

/// Adds the classes that show an ambiguity, and the case that would resolve it.
fn resolution(
    world: &World,
    error: Diagnostic,
    model: MethodId,
    specializers: &[Option<ClassId>],
    class: Option<ClassId>,
) -> Diagnostic {
    let declared = world.method(model);
    let (receiver, specializers) = match specializers {
        [receiver, rest @ ..] if specializers.len() > declared.parameters.len() => {
            (*receiver, rest)
        }
        _ => (class, specializers),
    };
    let (mut arguments, mut parameters) = (Vec::new(), Vec::new());
    for (parameter, specializer) in declared.parameters.iter().zip(specializers) {
        let (ty, special) = (world.show(&parameter.ty), specializer.map(|it| world.show_class(it)));
        parameters.push(special.as_ref().map_or(ty.clone(), |special| format!("{ty}@{special}")));
        arguments.push(special.unwrap_or(ty));
    }
    let prefix = receiver.map(|it| world.show_class(it) + ".").unwrap_or_default();
    let call = |parts: Vec<String>| format!("`{prefix}{}({})`", declared.name, parts.join(", "));
    error
        .help(format!("it happens for the classes {}", call(arguments)))
        .help(format!("add the case {}", call(parameters)))
}

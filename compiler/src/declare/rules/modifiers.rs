//! Which modifiers each kind of declaration may have, and which exclude each other.

use super::report;
use crate::diagnostics::Code;
use crate::model::*;
use crate::source::Language;
use crate::syntax::ast::Modifier::{self, *};
use crate::syntax::ast::Modifiers;

/// A declaration has at most one modifier from each of these groups.
const EXCLUSIVE: [&[Modifier]; 8] = [
    &[Public, Protected, Private],
    &[Abstract, Final],
    &[Final, Sealed, NonSealed],
    &[Final, Volatile],
    &[Static, Inner],
    &[Default, Abstract],
    &[Default, Static],
    &[Default, Private],
];
const NOT_WITH_ABSTRACT_METHOD: [Modifier; 5] = [Private, Static, Native, Synchronized, Strictfp];
const ACCESS: &[Modifier] = &[Public, Protected, Private];
/// At the top level of a CZ file, `private` keeps a name to its module.
const TOP_LEVEL_ACCESS: &[Modifier] = &[Public, Private];

fn check(world: &World, modifiers: &Modifiers, subject: &str, allowed: &[&[Modifier]]) {
    for (index, &(modifier, span)) in modifiers.written.iter().enumerate() {
        let mut earlier = modifiers.written[..index].iter().map(|&(earlier, _)| earlier);
        let excludes = |other: &Modifier| {
            *other != modifier
                && EXCLUSIVE.iter().any(|group| group.contains(&modifier) && group.contains(other))
        };
        let keyword = modifier.keyword();
        let message = if !allowed.iter().any(|group| group.contains(&modifier)) {
            format!("{subject} cannot be `{keyword}`")
        } else if let Some(other) = earlier.find(excludes) {
            format!("{subject} cannot be both `{}` and `{keyword}`", other.keyword())
        } else {
            continue;
        };
        report(world, Code::BadModifier, span, message);
    }
}

fn refuse_override_annotation(world: &World, modifiers: &Modifiers) {
    if let Some(span) = modifiers.override_annotation {
        report(world, Code::BadModifier, span, "only a method can be marked `@Override`");
    }
}

pub(super) fn check_class(world: &World, id: ClassId, modifiers: &Modifiers) {
    let class = world.class(id);
    let (kind, by_kind): (_, &[Modifier]) = match class.kind {
        ClassKind::Interface => ("interface", &[Abstract, Strictfp]),
        ClassKind::Enum => ("enum", &[Strictfp]),
        ClassKind::Record => ("record", &[Final, Strictfp]),
        _ => ("class", &[Abstract, Final, Strictfp]),
    };
    let outer = world.enclosing_class(id).map(|outer| world.class(outer).kind);
    let is_cz = world.module(class.module).language == Language::Cz;
    let (place, by_place): (_, &[Modifier]) = match (class.nesting, outer) {
        (Nesting::Local { .. }, _) => ("a local", &[]),
        (_, None | Some(ClassKind::Package)) if is_cz => {
            ("a top-level", &[Public, Private, Static])
        }
        (_, None) => ("a top-level", &[Public]),
        (_, Some(ClassKind::Interface)) => ("an interface's member", &[Public, Static]),
        _ if class.kind == ClassKind::Class => {
            ("a member", &[Public, Protected, Private, Static, Inner])
        }
        _ => ("a member", &[Public, Protected, Private, Static]),
    };
    let can_be_sealed = matches!(class.kind, ClassKind::Class | ClassKind::Interface)
        && !matches!(class.nesting, Nesting::Local { .. });
    let sealing: &[Modifier] = if can_be_sealed { &[Sealed, NonSealed] } else { &[] };
    check(world, modifiers, &format!("{place} {kind}"), &[by_kind, by_place, sealing]);
    refuse_override_annotation(world, modifiers);
}

pub(super) fn check_block(world: &World, modifiers: &Modifiers) {
    check(world, modifiers, "a `method` block", &[TOP_LEVEL_ACCESS]);
}

pub(super) fn check_field(world: &World, field: &Field, modifiers: &Modifiers) {
    let (subject, allowed): (_, &[&[Modifier]]) = match world.class(field.owner).kind {
        ClassKind::Interface => ("an interface's field", &[&[Public, Static, Final]]),
        ClassKind::Module => {
            ("a top-level variable", &[TOP_LEVEL_ACCESS, &[Static, Final, Volatile]])
        }
        _ => ("a field", &[ACCESS, &[Static, Final, Transient, Volatile]]),
    };
    check(world, modifiers, subject, allowed);
    refuse_override_annotation(world, modifiers);
}

pub(super) fn check_method(world: &World, method: &Method, modifiers: &Modifiers) {
    const CODE: &[Modifier] = &[Final, Native, Synchronized, Strictfp];
    let (subject, allowed): (_, &[&[Modifier]]) = match world.class(method.owner).kind {
        ClassKind::Enum if method.is_constructor() => ("an enum's constructor", &[&[Private]]),
        _ if method.is_constructor() => ("a constructor", &[ACCESS, &[Virtual]]),
        ClassKind::Interface => {
            ("an interface's method", &[&[Public, Private, Abstract, Default, Static, Strictfp]])
        }
        ClassKind::Module => ("a function", &[TOP_LEVEL_ACCESS, &[Static], CODE]),
        ClassKind::Block => {
            ("an external case", &[TOP_LEVEL_ACCESS, &[Abstract, Synchronized, Strictfp]])
        }
        ClassKind::Record => {
            ("a record's method", &[ACCESS, &[Static, Final, Synchronized, Strictfp]])
        }
        _ => ("a method", &[ACCESS, &[Abstract, Static], CODE]),
    };
    check(world, modifiers, subject, allowed);
    if method.is_constructor() {
        refuse_override_annotation(world, modifiers);
    }
    for modifier in NOT_WITH_ABSTRACT_METHOD.into_iter().filter(|_| modifiers.has(Abstract)) {
        if let Some(span) = modifiers.span_of(modifier) {
            let message = format!("an abstract method cannot be `{}`", modifier.keyword());
            report(world, Code::BadModifier, span, message);
        }
    }
}

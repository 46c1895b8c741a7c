//! A class's fields, the signatures of its methods, and its virtual member classes.

use std::hash::Hash;

use hashbrown::HashSet;

use super::classes::Classes;
use super::fault::within;
use super::{Fault, Verdict, ensure};
use crate::{
    ARRAY_SUPERTYPES, CLASS_INITIALIZER, CONSTRUCTOR, Class, ClassKind, LAYER_INITIALIZER, Method,
    Name, Type, limits,
};

pub(super) fn check(classes: &mut Classes<'_>, class: &Class) -> Verdict {
    check_unique(class.fields.iter().map(|field| (&field.name, ())))?;
    check_unique(class.methods.iter().map(|method| (&method.name, &method.parameters)))?;
    check_unique(class.members.iter().map(|(name, _)| (name, ())))?;

    classes.check_types(class.fields.iter().map(|field| &field.ty))?;
    if class.kind == ClassKind::Interface || ARRAY_SUPERTYPES.contains(&class.name.as_str()) {
        for field in &class.fields {
            ensure(field.is_static, || Fault::StatelessField(field.name.clone()))?;
        }
    }
    for method in &class.methods {
        check_parameters(classes, &method.parameters)?;
        classes.check_types(&method.result)?;
        ensure(suits_its_name(method), || Fault::BadInitializer(method.name.clone()))?;
    }
    class.members.iter().try_for_each(|(_, member)| classes.id(member).map(drop))
}

pub(super) fn check_parameters(classes: &mut Classes<'_>, parameters: &[Type]) -> Verdict {
    within(parameters.len(), limits::PARAMETERS, "parameters")?;
    classes.check_types(parameters)
}

fn check_unique<'a, T: Eq + Hash>(mut members: impl Iterator<Item = (&'a Name, T)>) -> Verdict {
    let mut seen = HashSet::new();
    members.try_for_each(|(name, rest)| {
        ensure(seen.insert((name, rest)), || Fault::DuplicateMember(name.clone()))
    })
}

/// The machine calls initialisers by name, with no reference that says what they take.
fn suits_its_name(method: &Method) -> bool {
    let Method { is_static, parameters, result, .. } = method;
    match method.name.as_str() {
        CONSTRUCTOR => !is_static && result.is_none(),
        LAYER_INITIALIZER => !is_static && result.is_none() && parameters.is_empty(),
        CLASS_INITIALIZER => *is_static && result.is_none() && parameters.is_empty(),
        _ => true,
    }
}

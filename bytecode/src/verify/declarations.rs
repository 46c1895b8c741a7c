//! The facts that the lookup rule reads. Any body that a lookup can find takes the kinds of values
//! that its selector does, so the linker has only references left to cast.

use super::classes::Classes;
use super::members::check_parameters;
use super::{Fault, Verdict, ensure};
use crate::{
    Class, ClassName, Declaration, DeclarationKind, Kind, MethodRef, Scope, Selector, Type,
};

pub(super) fn check(classes: &mut Classes<'_>, class: &Class) -> Verdict {
    class.declarations.iter().try_for_each(|declaration| {
        let Declaration { holder, selector, .. } = declaration;
        classes.id(holder)?;
        check_selector(classes, selector)?;
        let is_own = *holder == class.name || selector.scope == Scope::Block(class.name.clone());
        ensure(is_own, || Fault::ForeignDeclaration(selector.clone()))?;
        check_kind(classes, declaration)
    })
}

fn check_selector(classes: &mut Classes<'_>, selector: &Selector) -> Verdict {
    if let Scope::Block(block) = &selector.scope {
        classes.id(block)?;
    }
    check_parameters(classes, &selector.parameters)
}

fn check_kind(classes: &mut Classes<'_>, declaration: &Declaration) -> Verdict {
    let Declaration { holder, selector, kind } = declaration;
    match kind {
        DeclarationKind::Original { body } | DeclarationKind::Implied { body } => {
            body.iter().try_for_each(|body| check_body(classes, declaration, body))
        }
        DeclarationKind::Bridge { branch, target } => {
            check_branch(classes, declaration, branch)?;
            classes.check_original(holder, target)?;
            check_kinds(selector, kinds(&selector.parameters), kinds(&target.parameters))
        }
        DeclarationKind::BranchOverride { branch, body } => {
            check_branch(classes, declaration, branch)?;
            body.iter().try_for_each(|body| check_body(classes, declaration, body))
        }
        DeclarationKind::Case { branch, specializers, body } => {
            check_branch(classes, declaration, branch)?;
            check_specializers(classes, selector, specializers)?;
            check_body(classes, declaration, body)
        }
        DeclarationKind::StaticCase { specializers, body } => {
            check_specializers(classes, selector, specializers)?;
            classes.check_method(body)?;
            ensure(body.is_static, || Fault::StaticMismatch(body.name.clone()))?;
            check_kinds(selector, kinds(&selector.parameters), kinds(&body.parameters))
        }
    }
}

fn check_branch(classes: &mut Classes<'_>, declared: &Declaration, branch: &ClassName) -> Verdict {
    classes.check_original(branch, &declared.selector)?;
    classes.check_subtype(&declared.holder, branch)
}

fn check_body(classes: &mut Classes<'_>, declaration: &Declaration, body: &MethodRef) -> Verdict {
    let Declaration { holder, selector, .. } = declaration;
    classes.check_method(body)?;
    let parameters = kinds(&selector.parameters);
    if body.is_static {
        let with_receiver = [Kind::Reference].into_iter().chain(parameters);
        return check_kinds(selector, with_receiver, kinds(&body.parameters));
    }
    classes.check_subtype(holder, &body.class)?;
    check_kinds(selector, parameters, kinds(&body.parameters))
}

fn check_specializers(
    classes: &mut Classes<'_>,
    selector: &Selector,
    specializers: &[Option<ClassName>],
) -> Verdict {
    let fit = specializers.len() == selector.parameters.len()
        && (specializers.iter().zip(&selector.parameters))
            .all(|(specializer, parameter)| specializer.is_none() || parameter.is_reference());
    ensure(fit, || Fault::BadSpecializers(selector.clone()))?;
    specializers.iter().flatten().try_for_each(|specializer| classes.id(specializer).map(drop))
}

fn kinds(types: &[Type]) -> impl Iterator<Item = Kind> {
    types.iter().map(Type::kind)
}

fn check_kinds(
    selector: &Selector,
    given: impl Iterator<Item = Kind>,
    taken: impl Iterator<Item = Kind>,
) -> Verdict {
    ensure(given.eq(taken), || Fault::BodyMismatch(selector.clone()))
}

//! Which types are abstract, and the rule that a concrete class has a body on every path.

use std::rc::Rc;

use czvm_dispatch::{Ancestry, Hierarchy, IdSet};
use hashbrown::HashSet;

use super::block::nearest_cases;
use super::hierarchy::Named;
use super::signature::{is_same_method, narrowest, show_declaration};
use super::slot::{Original, joins_classes, names_settled_in, slot, written_methods};
use crate::declare::is_implicit;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{Access, ClassId, ClassKind, MethodId, Name, Role, World};
use crate::source::Language;

/// A branch that has no body, and the abstract declaration that wins on it.
pub(super) struct Gap {
    pub original: Rc<Original>,
    pub method: MethodId,
}

/// Whether `new` is refused. An interface is abstract only if some branch has no body.
pub fn is_abstract(world: &World, class: ClassId) -> bool {
    if world.is_interface(class) {
        world.composed.abstract_classes.get_or(class, || !gaps(world, class).is_empty())
    } else {
        is_declared_abstract(world, class)
    }
}

/// Whether the class is excused from having every body.
pub(super) fn is_declared_abstract(world: &World, class: ClassId) -> bool {
    let (declared, header) = (world.class(class), world.header(class));
    let members = world.members(class);
    match declared.kind {
        ClassKind::Interface => true,
        ClassKind::Enum => {
            let syntax = declared.syntax.iter().flat_map(|syntax| &syntax.enum_constants);
            let mut constants = syntax.peekable();
            constants.peek().is_some() && constants.all(|constant| constant.body.is_some())
        }
        ClassKind::Class if declared.marked_abstract || !header.requires.is_empty() => true,
        ClassKind::Class => {
            let may_omit_keyword = world.module_of(class).language == Language::Cz
                && !declared.simple_name.is_empty()
                && !declared.is_final;
            may_omit_keyword && members.methods.iter().any(|&it| world.method(it).is_abstract())
        }
        _ => false,
    }
}

pub(super) fn gaps(world: &World, class: ClassId) -> Vec<Gap> {
    let mut gaps = Vec::new();
    for name in names_at_risk(world, class) {
        let slot = slot(world, class, &name);
        let named = Named::new(world, &name);
        let ancestry = slot.has_branch_overrides.then(|| Ancestry::all(&named, class));
        // An external case always has a body, but a branch override may take it away.
        let mut externals = nearest_cases(world, class, &slot.blocks);
        externals.retain(|case| !slot.originals.iter().any(|it| it.overrides(world, case.path)));
        for original in slot.originals.iter().chain(&externals) {
            let winner = ancestry.as_ref().and_then(|it| it.find_override(original.path).ok());
            let method = winner.map_or(original.method, |winner| named.method_of(&winner));
            if world.method(method).is_abstract() {
                gaps.push(Gap { original: original.clone(), method });
            }
        }
    }
    gaps
}

/// The names that may lack a body. A concrete supertype has been checked, and hides all above it.
fn names_at_risk(world: &World, class: ClassId) -> Vec<Name> {
    let mut names = Vec::new();
    let mut seen = IdSet::default();
    let mut pending = vec![class];
    while let Some(next) = pending.pop() {
        if !seen.insert(next) || next != class && !is_declared_abstract(world, next) {
            continue;
        }
        let methods = world.members(next).methods.iter().map(|&method| world.method(method));
        names.extend(methods.filter(|method| method.is_abstract()).map(|it| it.name.clone()));
        if joins_classes(world, next) {
            names.extend(names_settled_in(world, next));
        }
        let first = pending.len();
        pending.extend(world.supertypes(next).map(|(_, above)| above));
        pending[first..].reverse();
    }
    let mut distinct = HashSet::new();
    names.retain(|name| distinct.insert(name.clone()));
    names
}

/// The method that a lambda for `interface` implements, if all that it lacks is one method.
pub fn functional_method(world: &World, interface: ClassId) -> Option<MethodId> {
    world.composed.functional_methods.get_or(interface, || {
        if !world.is_interface(interface) || world.class(interface).is_sealed {
            return None;
        }
        let mut methods: Vec<_> =
            gaps(world, interface).iter().map(|gap| gap.original.method).collect();
        methods.retain(|&method| supplied_by_object(world, method).is_none());
        let &first = methods.first()?;
        let is_same = |&other: &MethodId| {
            world.method(other).name == world.method(first).name
                && is_same_method(world, interface, first, other)
        };
        methods.iter().all(is_same).then(|| narrowest(world, interface, &methods))
    })
}

/// The public method of `Object` that an interface's method restates.
pub(super) fn supplied_by_object(world: &World, method: MethodId) -> Option<MethodId> {
    let declared = world.method(method);
    written_methods(world, world.root(), &declared.name).iter().copied().find(|&supplied| {
        world.method(supplied).access == Access::Public
            && is_same_method(world, declared.holder(), method, supplied)
    })
}

pub(super) fn check(world: &World, class: ClassId, faulty_names: &[Name]) {
    if is_declared_abstract(world, class) {
        return;
    }
    let mut gaps = gaps(world, class);
    gaps.retain(|gap| !faulty_names.contains(&world.method(gap.method).name));
    let (with_cases, plain): (Vec<_>, Vec<_>) =
        gaps.iter().partition(|gap| super::has_cases(world, Some(class), gap.original.method));
    for gap in with_cases {
        let message = format!(
            "`{}` has cases of `{}`, but no body for the other arguments",
            world.show_class(class),
            world.method(gap.method).name
        );
        world.report(lacking(world, class, Code::IncompleteMultimethod, message, &[gap]));
    }
    if !plain.is_empty() {
        world.report(missing_implementation(world, class, &plain));
    }
}

/// How many missing methods one error lists.
const LISTED: usize = 4;

fn missing_implementation(world: &World, class: ClassId, gaps: &[&Gap]) -> Diagnostic {
    let listed = &gaps[..gaps.len().min(LISTED)];
    let mut shown: Vec<_> =
        listed.iter().map(|gap| format!("`{}`", world.show_method(gap.method))).collect();
    if gaps.len() > listed.len() {
        shown.push(format!("{} more", gaps.len() - listed.len()));
    }
    let message = format!("`{}` has no body for {}", world.show_class(class), shown.join(", "));
    lacking(world, class, Code::MissingImplementation, message, listed)
}

fn lacking(
    world: &World,
    class: ClassId,
    code: Code,
    message: String,
    gaps: &[&Gap],
) -> Diagnostic {
    let declared = world.class(class);
    let mut error = Diagnostic::new(code, declared.span, message);
    for gap in gaps {
        let method = world.method(gap.method);
        let is_implied = matches!(method.role, Role::Implied(_));
        error = error
            .also(method.span, if is_implied { "left open" } else { "declared without a body" });
    }
    let shown = world.show_class(class);
    let declaration = show_declaration(world, class, gaps[0].method);
    let may_be_abstract = declared.kind == ClassKind::Class
        && !declared.simple_name.is_empty()
        && world.header(class).overridden.iter().all(|it| is_declared_abstract(world, it.class));
    error.help(match world.container_of(class).filter(|_| is_implicit(world, class)) {
        Some(container) => format!(
            "add `class {} {{ {declaration} {{ … }} }}` to `{}`",
            declared.simple_name,
            world.show_class(container)
        ),
        None if may_be_abstract => {
            format!("give `{declaration}` a body, or make `{shown}` abstract")
        }
        None => format!("give `{declaration}` a body"),
    })
}

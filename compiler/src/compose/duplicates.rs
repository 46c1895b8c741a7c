//! A class declares each method, constructor, branch override and case only once.

use hashbrown::HashMap;

use super::multimethod::specializers;
use super::selector::erased_parameters;
use super::signature::{has_error, is_same_method};
use super::slot::{method_names, written_methods};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, MethodId, Role, World};

pub(super) fn check(world: &World, class: ClassId) {
    for name in method_names(world, class).iter() {
        check_overloads(world, written_methods(world, class, name));
    }
    let constructors = world.members(class).constructors.borrow().clone();
    check_overloads(world, &constructors);
}

fn check_overloads(world: &World, methods: &[MethodId]) {
    if methods.len() < 2 {
        return;
    }
    let mut seen = HashMap::new();
    for &method in methods.iter().filter(|&&method| !has_error(world, method)) {
        let declared = world.method(method);
        let branches = match &declared.role {
            Role::BranchOverride(targets) => targets.iter().copied().map(Some).collect(),
            _ => vec![None],
        };
        let identity = (erased_parameters(world, method), specializers(world, method));
        let earlier = (branches.into_iter())
            .find_map(|branch| seen.insert((declared.holder(), branch, identity.clone()), method));
        if let Some(earlier) = earlier {
            world.report(duplicate(world, earlier, method));
        }
    }
}

fn duplicate(world: &World, earlier: MethodId, method: MethodId) -> Diagnostic {
    let (shown, declared) = (world.show_method(method), world.method(method));
    let message = if is_same_method(world, declared.holder(), earlier, method) {
        format!("`{shown}` is declared twice")
    } else {
        format!("`{shown}` has the same erasure as `{}`", world.show_method(earlier))
    };
    Diagnostic::new(Code::DuplicateName, declared.span, message)
        .also(world.method(earlier).span, "the first is declared here")
}

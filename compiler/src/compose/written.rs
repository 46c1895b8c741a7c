//! Enters a class's written methods in its slot: originals, branch overrides and cases.

use std::rc::Rc;

use czvm_dispatch::Declaration;

use super::abstracts;
use super::multimethod::{missing_unspecialized_body, specializers};
use super::selector::selector_of;
use super::signature::{has_error, has_subsignature, is_same_method, is_visible_in};
use super::slot::{Builder, Original, own_slot, written_methods};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{Access, ClassId, Method, MethodId, Role};

impl Builder<'_> {
    /// An original overrides, and so merges, everything of its identity above it.
    pub fn add_originals(&mut self) {
        let (world, class) = (self.world, self.class);
        let inherited = self.inherited.clone();
        for method in self.written(|method| method.role == Role::Original) {
            let overridden = inherited
                .iter()
                .filter(|above| self.can_override(method, above))
                .cloned()
                .collect();
            let declaration = Declaration::Original { body: self.body_of(method) };
            self.add_original(method, selector_of(world, method), declaration, overridden);
        }
        // A private method joins in only to give its cases a branch.
        let cases = self.written(|method| method.role == Role::Case && is_private(method));
        for method in self.written(|method| method.role == Role::Direct) {
            if cases.iter().any(|&case| has_subsignature(world, class, case, method)) {
                let declaration = Declaration::Original { body: Some(method) };
                self.add_entry(method, selector_of(world, method), declaration);
            }
        }
    }

    pub fn add_branch_overrides(&mut self) {
        for method in self.written(|method| matches!(method.role, Role::BranchOverride(_))) {
            let Role::BranchOverride(targets) = &self.world.method(method).role else { continue };
            let mut overridden = Vec::new();
            for &target in targets {
                let is_target = |above: &&Rc<Original>| {
                    above.path.class == target && self.can_override(method, above)
                };
                let Some(original) = self.inherited.iter().find(is_target).cloned() else {
                    self.slot.errors.push(self.bad_override_target(method, target));
                    continue;
                };
                let declaration =
                    Declaration::BranchOverride { branch: target, body: self.body_of(method) };
                self.add_entry(method, original.path.selector, declaration);
                self.slot.has_branch_overrides = true;
                overridden.push(original);
            }
            self.slot.overriders.push((method, overridden));
        }
    }

    /// A specialised case adds to the single branch that its declared types identify.
    pub fn add_cases(&mut self) {
        let (world, class) = (self.world, self.class);
        for case in self.written(|method| method.role == Role::Case) {
            let specializers = specializers(world, case);
            let declaration = |branch| Declaration::Case { branch, specializers, body: case };
            let private = self.written(|method| method.role == Role::Direct);
            if let Some(&body) =
                private.iter().find(|&&it| has_subsignature(world, class, case, it))
                && is_private(world.method(case))
            {
                self.add_entry(case, selector_of(world, body), declaration(class));
                self.slot.has_cases = true;
                continue;
            }
            let branches: Vec<_> =
                self.branches().filter(|above| self.can_override(case, above)).cloned().collect();
            if let [branch] = &branches[..] {
                self.add_entry(case, branch.path.selector, declaration(branch.path.class));
                self.slot.has_cases = true;
                self.slot.overriders.push((case, branches));
            } else if !has_error(world, case) {
                self.slot.errors.push(self.case_without_branch(case, &branches));
            }
        }
    }

    /// The class's own instance methods of this name that pass `test`.
    pub fn written(&self, test: impl Fn(&Method) -> bool) -> Vec<MethodId> {
        let wanted = |&method: &MethodId| {
            let method = self.world.method(method);
            !method.is_static() && test(method)
        };
        written_methods(self.world, self.class, self.name).iter().copied().filter(wanted).collect()
    }

    fn can_override(&self, method: MethodId, above: &Original) -> bool {
        let world = self.world;
        // An interface has only the public methods of `Object`.
        let is_member =
            !world.is_interface(self.class) || world.method(above.method).access == Access::Public;
        is_member
            && is_visible_in(world, above.method, self.class)
            && has_subsignature(world, self.class, method, above.method)
    }

    fn body_of(&self, method: MethodId) -> Option<MethodId> {
        (!self.world.method(method).is_abstract()).then_some(method)
    }

    fn bad_override_target(&self, method: MethodId, target: ClassId) -> Diagnostic {
        let (world, name) = (self.world, self.name);
        let (class, shown) = (world.show_class(self.class), world.show_class(target));
        let error = |reason: String| {
            let message = format!("`{}` cannot override `{shown}`", world.show_method(method));
            Diagnostic::new(Code::BadOverrideTarget, world.method(method).span, message)
                .label(reason)
        };
        if !world.is_subtype_class(self.class, target) {
            return error(format!("`{shown}` is not a supertype of `{class}`"))
                .help(format!("make `{class}` inherit from `{shown}`, or remove the clause"));
        }
        let is_same =
            |other: &&Rc<Original>| is_same_method(world, self.class, method, other.method);
        let nearest = self.branches().filter(is_same).find(|other| {
            let holder = other.path.class;
            world.is_subtype_class(holder, target) || world.is_subtype_class(target, holder)
        });
        let slot = (target != self.class).then(|| own_slot(world, target, name)).flatten();
        let has_original = slot.is_some_and(|slot| {
            slot.originals.iter().filter(is_same).any(|original| original.path.class == target)
        });
        let error = error(if has_original {
            "another original lies between".to_owned()
        } else {
            format!("`{shown}` declares no original `{name}` with these parameters")
        });
        let Some(nearest) = nearest else { return error };
        let holder = world.show_class(nearest.path.class);
        let error = error.also(world.method(nearest.method).span, "the nearest original is this");
        if nearest.path.class == self.class {
            error.help(format!(
                "`{class}` declares an original, which overrides every branch: keep one of the two"
            ))
        } else {
            error.help(format!("write `override {holder}`"))
        }
    }

    fn case_without_branch(&self, case: MethodId, branches: &[Rc<Original>]) -> Diagnostic {
        let world = self.world;
        if branches.is_empty() && !abstracts::is_declared_abstract(world, self.class) {
            return missing_unspecialized_body(world, case);
        }
        let (shown, span) = (world.show_method(case), world.method(case).span);
        let message = format!("the case `{shown}` needs a single method to belong to");
        let mut error = Diagnostic::new(Code::BadSpecializer, span, message);
        for branch in branches {
            error = error.also(world.method(branch.method).span, "it could belong to this");
        }
        let class = world.show_class(self.class);
        error.help(format!("declare `{}` in `{class}` without specialisers too", self.name))
    }
}

fn is_private(method: &Method) -> bool {
    method.access == Access::Private
}

//! Each type is checked so that no lookup on it can fail. Where its supertypes disagree about a
//! method, an implied original settles the matter if a rule allows, and otherwise it is an error.

use std::rc::Rc;

use czvm_dispatch::{Ancestry, Failure, Hierarchy, most_specific, static_super};

use super::hierarchy::{Named, Winner};
use super::implied::Group;
use super::layers::{are_rival_layers, outermost_container};
use super::selector::Path;
use super::signature::show_declaration;
use super::slot::{Builder, Original, roots_of};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{ClassId, MethodId, Role};
use crate::source::{Language, Span};

impl Builder<'_> {
    /// A class that inherits two different bodies for one path through two parents must declare
    /// the method, unless one body's class inherits from the other's.
    pub fn check_parents_agree(&mut self, group: &Group) {
        // A mixin's branch override of a required original shows only on that original's own path.
        let lowest = group.iter().map(|it| it.path).filter(|_| self.slot.has_branch_overrides);
        let error = roots_of(group).into_iter().chain(lowest).find_map(|it| self.two_bodies(it));
        self.slot.errors.extend(error);
    }

    fn two_bodies(&self, root: Path) -> Option<Diagnostic> {
        let (world, named) = (self.world, self.named());
        let parents = &world.header(self.class).parents;
        let is_declared = || {
            let winner = Ancestry::all(&named, self.class).find_winner(root);
            winner.is_ok_and(|winner| winner.holder == self.class)
        };
        if parents.len() < 2 || is_declared() {
            return None;
        }
        let offers: Vec<(ClassId, (ClassId, MethodId))> = (parents.iter())
            .filter(|parent| world.is_subtype_class(parent.class, root.class))
            .filter_map(|parent| {
                Some((parent.class, static_super(&named, parent.class, root).ok()?.body?))
            })
            .collect();
        let inherits = |heir, from| Ancestry::inherited(world, heir).types().contains(&from);
        let mut pairs =
            (0..offers.len()).flat_map(|late| (0..late).map(move |early| (early, late)));
        let (first, second) = pairs.find(|&(early, late)| {
            let (first, second) = (offers[early].1.0, offers[late].1.0);
            !inherits(first, second) && !inherits(second, first)
        })?;
        let ((first_parent, (_, first)), (second_parent, (_, second))) =
            (offers[first], offers[second]);
        let calls = [first_parent, second_parent]
            .map(|parent| format!("`{}.super.{}(…)`", world.show_class(parent), self.name));
        let error = self.conflict(world.class(self.class).span, first, second);
        Some(error.help(format!("its body can call {}", calls.join(" or "))))
    }

    pub fn settle_conflicts(&mut self, group: &Group) {
        for branch in connected(group) {
            if !self.inherited.iter().any(|original| original.path == branch[0].path) {
                continue;
            }
            let rivals = self.written_rivals(&branch);
            let clash = self.mixins_clash(&rivals);
            if clash.is_some() || self.is_in_conflict(&branch, false) {
                self.slot.errors.extend(clash);
                self.settle(group, branch, &rivals);
            }
        }
        self.reject_java_fork(group);
    }

    /// Whether a lookup is ambiguous, or hides a branch override, on some path of `branch`.
    fn is_in_conflict(&self, branch: &Group, ignoring_required: bool) -> bool {
        if branch.len() == 1 && !self.slot.has_branch_overrides {
            return false;
        }
        let named = self.named();
        let ancestry = if ignoring_required {
            Ancestry::inherited(&named, self.class)
        } else {
            Ancestry::all(&named, self.class)
        };
        roots_of(branch).into_iter().any(|root| match ancestry.find_winner(root) {
            Ok(winner) => ancestry.find_hidden(winner).is_some(),
            Err(failure) => failure != Failure::Missing,
        })
    }

    /// The most specific written declarations: an implied original never competes with those.
    fn written_rivals(&self, branch: &Group) -> Vec<Winner> {
        let named = self.named();
        let ancestry = Ancestry::all(&named, self.class);
        let candidates = branch.iter().flat_map(|it| ancestry.overridden_candidates(it.path));
        let written = candidates.filter(|candidate| !candidate.is_implied);
        most_specific(self.world, written, |candidate| candidate.holder)
    }

    fn settle(&mut self, group: &Group, branch: Group, rivals: &[Winner]) {
        let body_of = |winner: &Winner| winner.body.map(|(_, body)| body);
        let everything = self.still_inherited(&self.without_unrelated_externals(group));
        if let Some(error) = self.unmerged_originals(&branch, rivals) {
            self.slot.errors.push(error);
            self.imply(branch, rivals.iter().find_map(body_of));
        } else if let Some(body) = self.shared_body(&branch) {
            self.imply(branch, Some(body));
        } else if let [only] = rivals {
            self.imply(branch, body_of(only));
        } else if !self.is_in_conflict(&branch, true) && self.world.layer(self.class).is_none() {
            // Only what the class requires is at odds: the class that extends both decides.
            self.imply(everything, None);
        } else if let Some(first) = self.first_in_dispatch_order(rivals) {
            let merged = if self.implements_any(group) { everything } else { branch };
            self.imply(merged, body_of(first));
        } else if let [first, second, ..] = rivals {
            if self.slot.errors.is_empty() {
                let named = self.named();
                let span = self.world.class(self.class).span;
                let error = self.conflict(span, named.method_of(first), named.method_of(second));
                self.slot.errors.push(error);
            }
            // Settling it anyway keeps the error from coming back in every subtype and call.
            self.imply(branch, rivals.iter().find_map(body_of));
        }
    }

    /// A class's own branch overrides cannot settle two written originals of one path: the lookup
    /// fails at its first step, before it sees them.
    fn unmerged_originals(&self, branch: &Group, rivals: &[Winner]) -> Option<Diagnostic> {
        let world = self.world;
        let [first, second, ..] = &branch[..] else { return None };
        let is_written = |it: &Rc<Original>| world.method(it.method).role == Role::Original;
        let is_unsettled = rivals.iter().any(|rival| rival.holder == self.class)
            && branch.iter().all(is_written)
            && world.layer(self.class).is_none()
            && self.is_in_conflict(branch, true);
        let span = world.class(self.class).span;
        is_unsettled.then(|| {
            (self.conflict(span, first.method, second.method))
                .help("both override one method, so it takes no `override` clause")
        })
    }

    /// The body that all of several originals run, as implied ones may.
    fn shared_body(&self, branch: &Group) -> Option<MethodId> {
        let named = self.named();
        let ancestry = Ancestry::all(&named, self.class);
        let mut bodies = branch.iter().map(|original| {
            let winner = ancestry.find_override(original.path).ok()?;
            winner.body.filter(|_| ancestry.find_hidden(winner).is_none()).map(|(_, body)| body)
        });
        let first = bodies.next()??;
        bodies.all(|body| body == Some(first)).then_some(first)
    }

    /// Layers come first, then the ordinary superclasses. Interfaces have no place in the order.
    fn first_in_dispatch_order<'r>(&self, rivals: &'r [Winner]) -> Option<&'r Winner> {
        let world = self.world;
        let order = world.layer(self.class)?.order;
        let in_layer = |&layer: &ClassId| rivals.iter().find(|rival| rival.holder == layer);
        let in_class = || rivals.iter().find(|rival| !world.is_interface(rival.holder));
        order.iter().find_map(in_layer).or_else(in_class)
    }

    /// Unrelated containers that override one method in one class leave the choice to the
    /// container that extends both.
    fn mixins_clash(&self, rivals: &[Winner]) -> Option<Diagnostic> {
        let (world, class) = (self.world, self.class);
        let mut pairs = rivals
            .iter()
            .enumerate()
            .flat_map(|(late, second)| rivals[..late].iter().map(move |first| (first, second)));
        let (first, second) = pairs
            .find(|(first, second)| are_rival_layers(world, class, first.holder, second.holder))?;
        let named = self.named();
        let span = world.class(outermost_container(world, class)).span;
        let error = self.conflict(span, named.method_of(first), named.method_of(second));
        Some(error.help(format!("`super.{}(…)` there runs through the layers in order", self.name)))
    }

    /// A Java file has no way to choose between branches, so it may not inherit two.
    fn reject_java_fork(&mut self, group: &Group) {
        if self.world.module_of(self.class).language == Language::Java
            && self.slot.errors.is_empty()
            && let [first, second, ..] = &self.still_inherited(group)[..]
        {
            let span = self.world.class(self.class).span;
            self.slot.errors.push(self.conflict(span, first.method, second.method));
        }
    }

    fn still_inherited(&self, group: &Group) -> Group {
        let is_inherited =
            |it: &&Rc<Original>| self.inherited.iter().any(|kept| kept.path == it.path);
        group.iter().filter(is_inherited).cloned().collect()
    }

    fn conflict(&self, span: Span, first: MethodId, second: MethodId) -> Diagnostic {
        let Named { world, name, .. } = self.named();
        let class = world.show_class(self.class);
        let message = format!(
            "`{class}` inherits both `{}` and `{}`",
            world.show_method(first),
            world.show_method(second)
        );
        let declaration = show_declaration(world, self.class, first);
        Diagnostic::new(Code::ConflictingOverrides, span, message)
            .label(format!("does not say which `{name}` runs"))
            .also(world.method(first).span, "one is declared here")
            .also(world.method(second).span, "and the other here")
            .help(format!("declare `{declaration}` in `{class}`"))
    }
}

/// Splits a group into its branches: originals belong together if they override a common one.
fn connected(group: &Group) -> Vec<Group> {
    let mut branches: Vec<Group> = Vec::new();
    for original in group {
        let touches = |branch: &mut Group| {
            branch.iter().flat_map(|other| &other.roots).any(|root| original.roots.contains(root))
        };
        let mut joined: Group = branches.extract_if(.., touches).flatten().collect();
        joined.push(original.clone());
        branches.push(joined);
    }
    branches
}

//! The one lookup rule: `find_origin`, then `find_override` (Wang, Zhang, Oliveira and Servetto,
//! "FHJ: A Formal Model for Hierarchical Dispatching and Overriding", section 4).

use crate::{
    Ancestry, Branch, BranchOf, Case, Declaration, DeclarationOf, Failure, IdSet, Methods,
    Subtyping, most_specific,
};

/// The unspecialised declaration that answers on a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Winner<Class, Selector, Body> {
    /// What the first step found.
    pub origin: Branch<Class, Selector>,
    /// What the second step found: the origin's class, or that of a branch override.
    pub holder: Class,
    pub is_implied: bool,
    /// The body, and the class that wrote it: the holder, unless it is an implied original.
    pub body: Option<(Class, Body)>,
}

pub type WinnerOf<M> =
    Winner<<M as Subtyping>::Class, <M as Methods>::Selector, <M as Methods>::Body>;

/// What a call may run for one class of receiver.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Target<Class, Body> {
    /// The unspecialised body.
    pub body: Body,
    /// Empty, unless arguments matter: then every case, that body first, for
    /// [`select_case`](crate::select_case).
    pub cases: Vec<Case<Class, Body>>,
}

pub type TargetOf<M> = Target<<M as Subtyping>::Class, <M as Methods>::Body>;

/// `lookup(m, D, path)`, for a receiver of exactly `class`.
pub fn lookup<M: Methods>(
    methods: &M,
    class: M::Class,
    path: BranchOf<M>,
) -> Result<TargetOf<M>, Failure<M::Class>> {
    let ancestry = Ancestry::all(methods, class);
    ancestry.target(ancestry.find_winner(path)?)
}

impl<M: Methods> Ancestry<'_, M> {
    /// Both steps. The answer may be abstract.
    pub fn find_winner(&self, path: BranchOf<M>) -> Result<WinnerOf<M>, Failure<M::Class>> {
        self.find_override(self.find_origin(path)?)
    }

    /// Step one: the most specific original at or below `path`, following bridges.
    pub fn find_origin(&self, mut path: BranchOf<M>) -> Result<BranchOf<M>, Failure<M::Class>> {
        let mut crossed = IdSet::default();
        loop {
            let origins = self.declared(path.selector).filter_map(|(class, declaration)| {
                let (overridden, selector) = match declaration {
                    Declaration::Original { .. } | Declaration::Implied { .. } => {
                        (class, path.selector)
                    }
                    Declaration::Bridge { branch, target } => (branch, target),
                    _ => return None,
                };
                let is_on_path = self.hierarchy.is_subtype(overridden, path.class);
                is_on_path.then_some(Branch { class, selector })
            });
            let origin = self.single(origins, |origin| origin.class)?;
            if origin.selector == path.selector {
                return Ok(origin);
            }
            if !crossed.insert(origin) {
                return Err(Failure::Missing);
            }
            path = origin;
        }
    }

    /// Step two: the most specific of `origin` itself and its branch overrides.
    pub fn find_override(&self, origin: BranchOf<M>) -> Result<WinnerOf<M>, Failure<M::Class>> {
        let candidates = self.candidates(origin.selector).filter(|rival| rival.origin == origin);
        self.single(candidates, |candidate| candidate.holder)
    }

    /// A branch override, of an original that the winner's origin overrides, which the winner
    /// would silently hide because it is not below it. The checker rejects these.
    pub fn find_hidden(&self, winner: WinnerOf<M>) -> Option<WinnerOf<M>> {
        let overridden = self.overridden_candidates(winner.origin);
        overridden.into_iter().find(|rival| !self.hierarchy.is_subtype(winner.holder, rival.holder))
    }

    /// The specialised cases that `origin` has or inherits from the originals that it overrides.
    pub fn find_cases(&self, origin: BranchOf<M>) -> Vec<Case<M::Class, M::Body>> {
        let mut cases = Vec::new();
        for (selector, covered) in self.coverage(origin) {
            for (class, declaration) in self.declared(selector) {
                if let Declaration::Case { branch, specializers, body } = declaration
                    && self.covers(&covered, branch)
                {
                    cases.push(Case { receiver: Some(class), specializers, body });
                }
            }
        }
        cases
    }

    /// The winner's body together with the cases that compete with it.
    pub fn target(&self, winner: WinnerOf<M>) -> Result<TargetOf<M>, Failure<M::Class>> {
        let (writer, body) = winner.body.ok_or(Failure::Abstract(winner.holder))?;
        let mut cases = self.find_cases(winner.origin);
        if !cases.is_empty() {
            cases.insert(0, Case { receiver: Some(writer), specializers: Vec::new(), body });
        }
        Ok(Target { body, cases })
    }

    /// `origin`, every original here that it overrides, and the branch overrides of all those.
    pub fn overridden_candidates(&self, origin: BranchOf<M>) -> Vec<WinnerOf<M>> {
        let mut found = Vec::new();
        for (selector, covered) in self.coverage(origin) {
            let candidates = self.candidates(selector);
            found.extend(candidates.filter(|rival| self.covers(&covered, rival.origin.class)));
        }
        found
    }

    pub(crate) fn single<Item>(
        &self,
        items: impl IntoIterator<Item = Item>,
        class_of: impl Fn(&Item) -> M::Class,
    ) -> Result<Item, Failure<M::Class>> {
        let mut best = most_specific(self.hierarchy, items, &class_of);
        if let [first, second, ..] = &best[..] {
            return Err(Failure::Ambiguous(class_of(first), class_of(second)));
        }
        best.pop().ok_or(Failure::Missing)
    }

    fn declared(
        &self,
        selector: M::Selector,
    ) -> impl Iterator<Item = (M::Class, DeclarationOf<M>)> {
        self.types().iter().flat_map(move |&class| {
            self.hierarchy.declarations(class, selector).map(move |declared| (class, declared))
        })
    }

    /// Every original and branch override under `selector`.
    fn candidates(&self, selector: M::Selector) -> impl Iterator<Item = WinnerOf<M>> {
        self.declared(selector).filter_map(move |(holder, declaration)| {
            let written = |body: Option<M::Body>| body.map(|body| (holder, body));
            let (class, is_implied, body) = match declaration {
                Declaration::Original { body } => (holder, false, written(body)),
                Declaration::Implied { inherited } => (holder, true, inherited),
                Declaration::BranchOverride { branch, body } => (branch, false, written(body)),
                Declaration::Bridge { .. } | Declaration::Case { .. } => return None,
            };
            Some(Winner { origin: Branch { class, selector }, holder, is_implied, body })
        })
    }

    /// Each selector that `origin` overrides, with the types from which it does so upwards.
    fn coverage(&self, origin: BranchOf<M>) -> Vec<(M::Selector, Vec<M::Class>)> {
        let mut coverage = vec![(origin.selector, vec![origin.class])];
        for selector in self.hierarchy.bridged_selectors(origin.class, origin.selector) {
            if coverage.iter().all(|&(known, _)| known != selector) {
                let declarations = self.hierarchy.declarations(origin.class, selector);
                let branches = declarations.filter_map(|declaration| match declaration {
                    Declaration::Bridge { branch, target } if target == origin.selector => {
                        Some(branch)
                    }
                    _ => None,
                });
                coverage.push((selector, branches.collect()));
            }
        }
        coverage
    }

    fn covers(&self, covered: &[M::Class], class: M::Class) -> bool {
        covered.iter().any(|&lowest| self.hierarchy.is_subtype(lowest, class))
    }
}

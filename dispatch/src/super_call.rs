//! Static super, and dynamic super through `requires` (Malayeri and Aldrich, "CZ: Multiple
//! Inheritance without Diamonds").

use crate::{
    Ancestry, BranchOf, Failure, Hierarchy, IdSet, Methods, TargetOf, WinnerOf, is_subclass,
};

/// The declaration that `class` has or inherits for `path`; it always has a body. Nothing that the
/// class merely requires counts, and an abstract implied original is looked past.
pub fn static_super<M: Methods>(
    methods: &M,
    class: M::Class,
    path: BranchOf<M>,
) -> Result<WinnerOf<M>, Failure<M::Class>> {
    Ancestry::inherited(methods, class).find_body(path)
}

/// What `required.super.m()` in `caller` runs for a receiver of exactly `class`.
pub fn dynamic_super<M: Methods>(
    methods: &M,
    class: M::Class,
    caller: M::Class,
    required: M::Class,
    path: BranchOf<M>,
) -> Result<TargetOf<M>, Failure<M::Class>> {
    let providers =
        climb(methods, class, required).filter(|&link| !methods.is_subtype(link, caller));
    let mut targets = providers.map(|provider| {
        let ancestry = Ancestry::inherited(methods, provider);
        ancestry.target(ancestry.find_body(path)?)
    });
    // The checker makes sure of the first provider, except for a call in an external case from
    // another module. There it makes sure of the last.
    let first = targets.next().unwrap_or(Err(Failure::Missing));
    first.or_else(|failure| targets.find_map(Result::ok).ok_or(failure))
}

/// The first class, on the chain of `extends` from `class` up to `required`, that is not a subtype
/// of `caller`. The paper takes the direct parent, which loops for a subclass of a mixed class.
pub fn dynamic_super_class<H: Hierarchy>(
    hierarchy: &H,
    class: H::Class,
    caller: H::Class,
    required: H::Class,
) -> Option<H::Class> {
    climb(hierarchy, class, required).find(|&link| !hierarchy.is_subtype(link, caller))
}

/// The chain of `extends` from `class` towards `ancestor`. Only a virtual class can have several
/// parents that lead there, and then the last is taken: its superclass before an older layer.
pub(crate) fn climb<H: Hierarchy>(
    hierarchy: &H,
    class: H::Class,
    ancestor: H::Class,
) -> impl Iterator<Item = H::Class> {
    let mut seen = IdSet::default();
    let step = move |&link: &H::Class| {
        let mut ways: Vec<_> =
            hierarchy.parents(link).filter(|&way| hierarchy.is_subtype(way, ancestor)).collect();
        // A sole way is taken on trust, which keeps a long chain linear.
        if ways.len() > 1 {
            ways.retain(|&way| is_subclass(hierarchy, way, ancestor));
        }
        ways.pop().filter(|&way| seen.insert(way))
    };
    std::iter::successors(Some(class), step)
}

impl<M: Methods> Ancestry<'_, M> {
    fn find_body(&self, path: BranchOf<M>) -> Result<WinnerOf<M>, Failure<M::Class>> {
        let is_placeholder = |found: &WinnerOf<M>| found.is_implied && found.body.is_none();
        let behind = |origin| {
            let mut candidates = self.overridden_candidates(origin);
            candidates.retain(|candidate| !is_placeholder(candidate));
            // Looking past a merge of abstract methods must not make them compete with a body.
            let abstract_ones: Vec<_> =
                candidates.iter().filter(|found| found.body.is_none()).copied().collect();
            candidates.retain(|found| {
                let hides =
                    |other: &WinnerOf<M>| self.hierarchy.is_subtype(other.holder, found.holder);
                found.body.is_some() && !abstract_ones.iter().any(hides)
            });
            self.single(candidates, |candidate| candidate.holder)
        };
        match self.find_winner(path) {
            Ok(found) if is_placeholder(&found) => behind(found.origin),
            Ok(found) if found.body.is_none() => Err(Failure::Abstract(found.holder)),
            Err(Failure::Missing) => behind(path),
            other => other,
        }
    }
}

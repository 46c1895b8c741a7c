//! `super` in a virtual class, which follows the dispatch order of the receiver's own class
//! (Nystrom, Chong and Myers, "Scalable Extensibility via Nested Inheritance").

use crate::super_call::climb;
use crate::{Ancestry, BranchOf, Failure, Hierarchy, Methods, WinnerOf, static_super};

/// What `super.m()` in the layer `caller` runs for a receiver of exactly `class`: the next layer
/// with a body for the branch that `path` belongs to, or else what lies behind the layers.
pub fn next_layer<M: Methods>(
    methods: &M,
    class: M::Class,
    caller: M::Class,
    path: BranchOf<M>,
) -> Result<M::Body, Failure<M::Class>> {
    let order = order_after(methods, class, caller).ok_or(Failure::Missing)?;
    let (&superclass, layers) = order.split_last().ok_or(Failure::Missing)?;
    let roots = roots_of(methods, path);
    let written_in = |&layer: &M::Class| {
        let ancestry = Ancestry::all(methods, layer);
        let mut winners = roots.iter().filter_map(|&root| ancestry.find_winner(root).ok());
        winners.find(|found| found.holder == layer && !found.is_implied && found.body.is_some())
    };
    let inherited_by = |&heir: &M::Class| {
        let mut paths = roots.iter().filter(|root| methods.is_subtype(heir, root.class));
        paths.find_map(|&root| static_super(methods, heir, root).ok())
    };
    let found = (layers.iter().find_map(written_in))
        .or_else(|| inherited_by(&superclass))
        .or_else(|| layers.iter().find_map(inherited_by));
    found.and_then(|found| found.body).map(|(_, body)| body).ok_or(Failure::Missing)
}

/// The most general originals that `path` is or overrides. A layer that the caller never saw may
/// override one of these without being below the path.
fn roots_of<M: Methods>(methods: &M, path: BranchOf<M>) -> Vec<BranchOf<M>> {
    let overridden = Ancestry::all(methods, path.class).overridden_candidates(path);
    let mut roots: Vec<BranchOf<M>> = Vec::new();
    for WinnerOf::<M> { origin, .. } in overridden {
        let is_below = |low: BranchOf<M>, high: BranchOf<M>| {
            low.selector == high.selector && methods.is_subtype(low.class, high.class)
        };
        if !roots.iter().any(|&root| is_below(origin, root)) {
            roots.retain(|&root| !is_below(root, origin));
            roots.push(origin);
        }
    }
    roots
}

/// How a constructor call passes through layers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Construction<Class> {
    /// The class whose constructor runs.
    pub class: Class,
    /// The layers that inherit it, whose initialisers run afterwards in this order: oldest first.
    pub passed: Vec<Class>,
}

/// The first class that `declares` the constructor in the dispatch order of `class`: after the
/// layer `caller`, or from `class` itself without one. Only overriding layers are passed over.
pub fn find_constructor<H: Hierarchy>(
    hierarchy: &H,
    class: H::Class,
    caller: Option<H::Class>,
    mut declares: impl FnMut(H::Class) -> bool,
) -> Option<Construction<H::Class>> {
    let alone = [class];
    let order = match caller {
        Some(caller) => order_after(hierarchy, class, caller)?,
        None => hierarchy.layer(class).map_or(&alone[..], |layer| layer.order),
    };
    for (position, &candidate) in order.iter().enumerate() {
        if declares(candidate) {
            let passed = order[..position].iter().rev().copied().collect();
            return Some(Construction { class: candidate, passed });
        }
        if !hierarchy.layer(candidate)?.overrides {
            break;
        }
    }
    None
}

/// What follows `caller` in the dispatch order of `class`, which may be an ordinary subclass of a
/// virtual class.
fn order_after<H: Hierarchy>(
    hierarchy: &H,
    class: H::Class,
    caller: H::Class,
) -> Option<&[H::Class]> {
    climb(hierarchy, class, caller).find_map(|link| {
        let order = hierarchy.layer(link)?.order;
        let position = order.iter().position(|&layer| layer == caller)?;
        Some(&order[position + 1..])
    })
}

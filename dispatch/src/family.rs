//! Containers: the order of their layers, and the prefix type `P[T]`.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, VecDeque};

use crate::{Edge, Hierarchy, IdMap, IdSet, superclasses};

/// The classes from which `container` takes layers, newest first: list it and all that it extends
/// or requires depth first, and repeatedly take the first that has no subtype left. The root is
/// left out.
pub fn container_order<H: Hierarchy>(hierarchy: &H, container: H::Class) -> Vec<H::Class> {
    let listed = list_containers(hierarchy, container);
    let positions: IdMap<H::Class, usize> = listed.iter().copied().zip(0..).collect();
    let above = |position: usize| {
        hierarchy.supertypes(listed[position]).filter_map(|(_, above)| positions.get(&above))
    };
    let mut subtypes_left = vec![0_usize; listed.len()];
    for &position in (0..listed.len()).flat_map(above) {
        subtypes_left[position] += 1;
    }
    let mut ready: BinaryHeap<_> =
        (0..listed.len()).filter(|&position| subtypes_left[position] == 0).map(Reverse).collect();
    let mut order = Vec::with_capacity(listed.len());
    while let Some(Reverse(taken)) = ready.pop() {
        order.push(listed[taken]);
        for &position in above(taken) {
            subtypes_left[position] -= 1;
            if subtypes_left[position] == 0 {
                ready.push(Reverse(position));
            }
        }
    }
    order
}

/// Depth first in `extends` order, a virtual container by its dispatch order. What is merely
/// required comes after all that is extended, so a mixin's clause never reorders a class's parents.
fn list_containers<H: Hierarchy>(hierarchy: &H, container: H::Class) -> Vec<H::Class> {
    let mut seen: IdSet<H::Class> = [hierarchy.root()].into_iter().collect();
    let mut listed = Vec::new();
    let mut starts = VecDeque::from([container]);
    while let Some(start) = starts.pop_front() {
        let mut pending = vec![start];
        while let Some(class) = pending.pop() {
            if !seen.insert(class) {
                continue;
            }
            let first = pending.len();
            match hierarchy.layer(class).and_then(|layer| layer.order.split_last()) {
                Some((&superclass, layers)) => {
                    listed.push(class);
                    listed.extend(layers.iter().filter(|&&layer| seen.insert(layer)));
                    pending.push(superclass);
                }
                None => {
                    listed.push(class);
                    pending.extend(hierarchy.parents(class));
                }
            }
            pending[first..].reverse();
            let required = hierarchy.supertypes(class).filter(|&(edge, _)| edge == Edge::Requires);
            starts.extend(required.map(|(_, required)| required));
        }
    }
    listed
}

/// `prefix[class]`: the container that derives from `prefix`, of `class` or else of its nearest
/// superclass that has one. Failing that, the search goes on outwards from those containers.
pub fn find_prefix<H: Hierarchy>(
    hierarchy: &H,
    prefix: H::Class,
    class: H::Class,
) -> Option<H::Class> {
    let mut seen = IdSet::default();
    let mut members = VecDeque::from([class]);
    while let Some(member) = members.pop_front() {
        for superclass in superclasses(hierarchy, member) {
            let Some(layer) = hierarchy.layer(superclass) else { continue };
            if hierarchy.is_subtype(layer.container, prefix) {
                return Some(layer.container);
            }
            if seen.insert(layer.container) {
                members.push_back(layer.container);
            }
        }
    }
    None
}

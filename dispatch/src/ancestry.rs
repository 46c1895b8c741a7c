//! Walks up a hierarchy, visiting each type once however many ways lead to it.

use crate::{Edge, Hierarchy, IdSet};

/// The types whose declarations a lookup may read.
pub struct Ancestry<'a, H: Hierarchy> {
    pub(crate) hierarchy: &'a H,
    types: Vec<H::Class>,
}

impl<'a, H: Hierarchy> Ancestry<'a, H> {
    /// Every type above `class`.
    pub fn all(hierarchy: &'a H, class: H::Class) -> Self {
        Ancestry { hierarchy, types: depth_first(hierarchy, class, |_| true) }
    }

    /// `class` and the types that it inherits from: nothing that it merely requires.
    pub fn inherited(hierarchy: &'a H, class: H::Class) -> Self {
        let types = depth_first(hierarchy, class, |edge| edge != Edge::Requires);
        Ancestry { hierarchy, types }
    }

    /// Depth first from the class itself, with the root last.
    pub fn types(&self) -> &[H::Class] {
        &self.types
    }
}

/// `class` and all that it extends, depth first in `extends` order, with the root last.
pub fn superclasses<H: Hierarchy>(hierarchy: &H, class: H::Class) -> Vec<H::Class> {
    depth_first(hierarchy, class, |edge| edge == Edge::Extends)
}

/// Whether `extends` alone leads from `class` to `ancestor`. A class is its own subclass.
pub fn is_subclass<H: Hierarchy>(hierarchy: &H, class: H::Class, ancestor: H::Class) -> bool {
    hierarchy.is_subtype(class, ancestor) && superclasses(hierarchy, class).contains(&ancestor)
}

fn depth_first<H: Hierarchy>(
    hierarchy: &H,
    start: H::Class,
    follows: impl Fn(Edge) -> bool,
) -> Vec<H::Class> {
    let root = hierarchy.root();
    let mut seen = IdSet::default();
    let mut order = Vec::new();
    let mut pending = vec![start];
    while let Some(class) = pending.pop() {
        if class != root && seen.insert(class) {
            order.push(class);
            let first = pending.len();
            let edges = hierarchy.supertypes(class).filter(|&(edge, _)| follows(edge));
            pending.extend(edges.map(|(_, above)| above));
            pending[first..].reverse();
        }
    }
    order.push(root);
    order
}

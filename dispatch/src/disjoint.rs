//! Two classes are disjoint when no object, in any program, can belong to both.

use crate::{Hierarchy, IdMap, superclasses};

/// Neither class is a subtype of the other, and either one is final or they share a superclass
/// other than `Object`, so that a common subclass would be a diamond.
///
/// The second reason does not hold for a virtual class: layers form diamonds, and a derived family
/// may tighten a superclass.
pub fn are_disjoint<H: Hierarchy>(hierarchy: &H, first: H::Class, second: H::Class) -> bool {
    Disjointness::new(hierarchy).holds(first, second)
}

/// Answers for many pairs while walking up from each class only once.
pub(crate) struct Disjointness<'a, H: Hierarchy> {
    hierarchy: &'a H,
    /// Each class's superclasses that extend only `Object`. To share any is to share one of these.
    tops: IdMap<H::Class, Vec<H::Class>>,
}

impl<'a, H: Hierarchy> Disjointness<'a, H> {
    pub(crate) fn new(hierarchy: &'a H) -> Self {
        Disjointness { hierarchy, tops: IdMap::default() }
    }

    pub(crate) fn holds(&mut self, first: H::Class, second: H::Class) -> bool {
        let hierarchy = self.hierarchy;
        if hierarchy.is_subtype(first, second) || hierarchy.is_subtype(second, first) {
            return false;
        }
        if hierarchy.is_final(first) || hierarchy.is_final(second) {
            return true;
        }
        if hierarchy.layer(first).is_some() || hierarchy.layer(second).is_some() {
            return false;
        }
        for class in [first, second] {
            self.tops.entry(class).or_insert_with(|| tops(hierarchy, class));
        }
        self.tops[&first].iter().any(|top| self.tops[&second].contains(top))
    }
}

fn tops<H: Hierarchy>(hierarchy: &H, class: H::Class) -> Vec<H::Class> {
    let root = hierarchy.root();
    let mut tops = superclasses(hierarchy, class);
    tops.retain(|&top| top != root && hierarchy.parents(top).all(|parent| parent == root));
    tops
}

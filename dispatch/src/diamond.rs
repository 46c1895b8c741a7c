//! No two parents of a class may share a superclass other than `Object`. Without diamonds each
//! superclass has one block of fields and one constructor call, and two subclasses of one class
//! can never meet in a third, which is what lets multimethods be checked a module at a time.

use crate::{Hierarchy, IdMap, superclasses};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Diamond<Class> {
    /// The positions of the two parents in the `extends` clause.
    pub parents: (usize, usize),
    /// The nearest superclass that they share.
    pub shared: Class,
}

pub fn find_diamond<H: Hierarchy>(
    hierarchy: &H,
    parents: &[H::Class],
) -> Option<Diamond<H::Class>> {
    if parents.len() < 2 {
        return None;
    }
    let mut reached_through = IdMap::default();
    for (second, &parent) in parents.iter().enumerate() {
        for shared in superclasses(hierarchy, parent) {
            if shared != hierarchy.root()
                && let Some(first) = reached_through.insert(shared, second)
            {
                return Some(Diamond { parents: (first, second), shared });
            }
        }
    }
    None
}

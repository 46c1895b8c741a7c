//! What the rules need to know about classes.

use std::hash::Hash;

pub trait Subtyping {
    /// A class or an interface.
    type Class: Copy + Eq + Hash;

    /// Reflexive, and follows every kind of [`Edge`]. The rules assume that it is cheap.
    fn is_subtype(&self, subtype: Self::Class, supertype: Self::Class) -> bool;
}

pub trait Hierarchy: Subtyping {
    /// `Object`, which is above every type whether or not an edge leads there.
    fn root(&self) -> Self::Class;

    /// The direct supertypes, each kind in the order written. A virtual class extends the layers
    /// that it overrides, and then its superclass.
    fn supertypes(&self, class: Self::Class) -> impl Iterator<Item = (Edge, Self::Class)>;

    fn is_final(&self, class: Self::Class) -> bool;

    /// Present for a virtual class.
    fn layer(&self, class: Self::Class) -> Option<Layer<'_, Self::Class>>;

    fn parents(&self, class: Self::Class) -> impl Iterator<Item = Self::Class> {
        self.supertypes(class).filter_map(|(edge, above)| (edge == Edge::Extends).then_some(above))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Edge {
    /// From a class to a parent class.
    Extends,
    /// From a class or an interface to an interface.
    Implements,
    Requires,
}

/// Where a virtual class stands in its family.
#[derive(Clone, Copy, Debug)]
pub struct Layer<'a, Class> {
    pub container: Class,
    /// The dispatch order: the class itself first, and its nearest ordinary superclass last.
    pub order: &'a [Class],
    /// Whether it adds to an inherited class, and so inherits constructors.
    pub overrides: bool,
}

/// The FHJ paper's `prune`: the items that no other is below. Of those in one class, the first.
pub fn most_specific<S: Subtyping, Item>(
    subtyping: &S,
    items: impl IntoIterator<Item = Item>,
    class_of: impl Fn(&Item) -> S::Class,
) -> Vec<Item> {
    let mut kept: Vec<Item> = Vec::new();
    for item in items {
        let class = class_of(&item);
        if !kept.iter().any(|other| subtyping.is_subtype(class_of(other), class)) {
            kept.retain(|other| !subtyping.is_subtype(class, class_of(other)));
            kept.push(item);
        }
    }
    kept
}

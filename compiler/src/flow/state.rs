//! What is known, at one place in a body, of which variables have been assigned.

use bit_set::BitSet;

/// A variable's bit in a [`State`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Slot(pub usize);

/// Both sets say what holds on some path, so paths join by union, and the default state is that of
/// a place which no path reaches.
#[derive(Clone, Debug, Default)]
pub(super) struct State {
    maybe_unassigned: BitSet,
    maybe_assigned: BitSet,
}

impl State {
    pub fn is_definitely_assigned(&self, slot: Slot) -> bool {
        !self.maybe_unassigned.contains(slot.0)
    }

    pub fn is_definitely_unassigned(&self, slot: Slot) -> bool {
        !self.maybe_assigned.contains(slot.0)
    }

    pub fn declare(&mut self, slot: Slot) {
        self.maybe_unassigned.insert(slot.0);
        self.maybe_assigned.remove(slot.0);
    }

    pub fn assign(&mut self, slot: Slot) {
        self.assume_assigned(slot);
        self.perhaps_assign(slot);
    }

    /// Lets the variable be read, and says nothing of whether it may be assigned again.
    pub fn assume_assigned(&mut self, slot: Slot) {
        self.maybe_unassigned.remove(slot.0);
    }

    pub fn perhaps_assign(&mut self, slot: Slot) {
        self.maybe_assigned.insert(slot.0);
    }

    /// Adds a path that skipped the variable's declaration.
    pub fn perhaps_skip(&mut self, slot: Slot) {
        self.maybe_unassigned.insert(slot.0);
    }

    pub fn join(&mut self, other: &State) {
        self.maybe_unassigned.union_with(&other.maybe_unassigned);
        self.join_assignments(other);
    }

    pub fn join_assignments(&mut self, other: &State) {
        self.maybe_assigned.union_with(&other.maybe_assigned);
    }

    /// Goes on through a `finally` block that ends in the state `end`.
    pub fn pass_through(&mut self, end: &State) {
        self.maybe_unassigned.intersect_with(&end.maybe_unassigned);
        self.join_assignments(end);
    }
}

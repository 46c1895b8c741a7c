//! What baseline code records as it runs.

use std::cell::Cell;
use std::cmp::Reverse;

use smallvec::SmallVec;

use crate::heap::ClassId;

/// The most classes that are counted apart at one place.
pub const SURVEYED_CLASSES: usize = 4;

/// How often control has come some way.
#[derive(Default)]
pub struct Tally(Cell<u32>);

impl Tally {
    #[inline(always)]
    pub fn add_one(&self) -> u32 {
        self.0.set(self.0.get().saturating_add(1));
        self.0.get()
    }

    pub fn count(&self) -> u32 {
        self.0.get()
    }

    pub fn set(&self, count: u32) {
        self.0.set(count);
    }
}

/// How often a receiver has had each class.
#[derive(Default)]
pub struct Receivers {
    /// In the order in which they came. Those that are free have the class of null.
    classes: [(Cell<u32>, Tally); SURVEYED_CLASSES],
    /// Nulls, and the classes that found no room.
    pub others: Tally,
}

impl Receivers {
    #[inline(always)]
    pub fn record(&self, class: ClassId) {
        let has_room = |(held, _): &&(Cell<u32>, Tally)| held.get() == class.0 || held.get() == 0;
        match self.classes.iter().find(has_room) {
            Some((held, tally)) if class != ClassId::NULL => {
                held.set(class.0);
                tally.add_one()
            }
            _ => self.others.add_one(),
        };
    }

    /// The commonest comes first.
    pub fn counts(&self) -> SmallVec<[(ClassId, u32); SURVEYED_CLASSES]> {
        let all = self.classes.iter().map(|(class, tally)| (ClassId(class.get()), tally.count()));
        let mut counts: SmallVec<_> = all.filter(|&(_, count)| count > 0).collect();
        counts.sort_by_key(|&(_, count)| Reverse(count));
        counts
    }
}

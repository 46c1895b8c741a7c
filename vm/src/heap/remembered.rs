//! The places outside the nursery that may point into it.

use std::mem;

use super::Reference;

/// A list this long is rid of its repeats before it grows: a loop that allocates nothing can add to
/// it without end.
const LONG_LIST: usize = 1 << 20;
/// Most repeats are caught as they come, by a table of this many places.
const RECENT: usize = 8 << 10;

/// Elements of an array of references.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Run {
    pub first: *mut Reference,
    pub count: usize,
}

impl Run {
    fn end(self) -> *mut Reference {
        self.first.wrapping_add(self.count)
    }

    /// Grows to cover `other` as well, if the two touch. Those of different arrays never do, as
    /// there is a header between them.
    fn absorb(&mut self, other: Run) -> bool {
        let touches = other.first <= self.end() && self.first <= other.end();
        if touches {
            let (first, end) = (self.first.min(other.first), self.end().max(other.end()));
            *self = Run { first, count: (end.addr() - first.addr()) / size_of::<Reference>() };
        }
        touches
    }
}

pub struct Remembered {
    /// By its low bits, the address of a place that is in the list; or zero.
    recent: Box<[usize]>,
    places: Vec<*mut Reference>,
    runs: Vec<Run>,
}

impl Default for Remembered {
    fn default() -> Self {
        Remembered { recent: vec![0; RECENT].into(), places: Vec::new(), runs: Vec::new() }
    }
}

#[inline(always)]
fn recent_index(place: *mut Reference) -> usize {
    place.addr() / size_of::<Reference>() % RECENT
}

#[inline(always)]
fn is_long_and_full<T>(list: &Vec<T>) -> bool {
    list.len() == list.capacity() && list.len() >= LONG_LIST
}

impl Remembered {
    pub fn places(&self) -> &[*mut Reference] {
        &self.places
    }

    pub fn runs(&self) -> &[Run] {
        &self.runs
    }

    #[inline]
    pub fn add(&mut self, place: *mut Reference) {
        if mem::replace(&mut self.recent[recent_index(place)], place.addr()) == place.addr() {
            return;
        }
        if is_long_and_full(&self.places) {
            self.drop_repeated_places();
        }
        self.places.push(place);
    }

    #[cold]
    fn drop_repeated_places(&mut self) {
        self.places.sort_unstable();
        self.places.dedup();
        self.places.reserve(self.places.len());
    }

    pub fn add_run(&mut self, run: Run) {
        if self.runs.last_mut().is_some_and(|last| last.absorb(run)) {
            return;
        }
        if is_long_and_full(&self.runs) {
            self.join_runs();
            self.runs.reserve(self.runs.len());
        }
        self.runs.push(run);
    }

    /// Leaves no place in two runs.
    pub fn join_runs(&mut self) {
        self.runs.sort_unstable();
        self.runs.dedup_by(|next, kept| kept.absorb(*next));
    }

    pub fn clear(&mut self) {
        self.places.drain(..).for_each(|place| self.recent[recent_index(place)] = 0);
        self.runs.clear();
    }
}

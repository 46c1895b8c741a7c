//! When to collect, and how large the nursery is.

use std::mem;

use super::allowance::most_live_bytes;
use super::collector::Work;
use super::{LARGE_SIZE, NURSERY_SPAN};
use crate::Options;

const DEFAULT_MAX_HEAP: usize = 4 << 30;
/// Small enough to stay in a core's second-level cache.
pub const SMALLEST_NURSERY: usize = 512 << 10;
/// The old space grows by at least this much between major collections.
const SMALLEST_GROWTH: usize = 12 << 20;
/// The most that it grows by for no better reason than that the last major collection freed little.
const LARGEST_EARLY_GROWTH: usize = 64 << 20;
/// A large object is born in the nursery if that could hold this many of them.
const LARGE_PER_NURSERY: usize = 4;
/// After this much allocation in a larger nursery, the smallest gets another try. Nothing else can
/// tell whether what survives would do so at any size.
const BYTES_BETWEEN_TRIALS: usize = 64 << 20;
/// Visiting a root costs about as much as copying this many bytes.
const BYTES_PER_ROOT: usize = 32;
/// Under stress, each allocation pays for this much of the last collection's work, so that deep
/// stacks and large heaps do not take quadratic time.
const STRESS_BYTES_PER_ALLOCATION: usize = 2048;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Collection {
    Minor,
    Major,
    StressMinor,
    StressMajor,
}

impl Collection {
    pub fn is_major(self) -> bool {
        matches!(self, Collection::Major | Collection::StressMajor)
    }

    pub fn is_for_stress(self) -> bool {
        matches!(self, Collection::StressMinor | Collection::StressMajor)
    }
}

/// Allocations left until the next collection of each kind that only stress asks for.
#[derive(Default)]
struct Stress {
    until_minor: usize,
    until_major: usize,
}

pub struct Policy {
    pub max_heap: usize,
    pub nursery_size: usize,
    /// The largest that the nursery has been.
    touched_size: usize,
    /// What the nursery has cost by being small, in bytes copied, since it last took fresh pages.
    spent: usize,
    /// The size to go back to if the smallest nursery fails its trial.
    size_before_trial: usize,
    born_since_trial: usize,
    /// The size that the large objects made since the last minor collection call for.
    wanted_size: usize,
    /// What survived the last major collection.
    live_bytes: usize,
    /// How much the old space may grow before the next.
    growth: usize,
    /// Whether most of what came into the old space before the last major collection survived it.
    pub is_building: bool,
    stress: Option<Stress>,
}

impl Policy {
    pub fn new(options: &Options) -> Policy {
        Policy {
            max_heap: options.max_heap.unwrap_or(DEFAULT_MAX_HEAP).min(most_live_bytes()),
            nursery_size: SMALLEST_NURSERY,
            touched_size: SMALLEST_NURSERY,
            spent: 0,
            size_before_trial: 0,
            born_since_trial: 0,
            wanted_size: 0,
            live_bytes: 0,
            is_building: false,
            growth: SMALLEST_GROWTH,
            stress: options.gc_stress.then(Stress::default),
        }
    }

    pub fn is_stressed(&self) -> bool {
        self.stress.is_some()
    }

    fn major_threshold(&self) -> usize {
        (self.live_bytes + self.growth).min(self.max_heap)
    }

    /// How much free arena the old space will need up to the end of the next major collection.
    pub fn spare_bytes(&self) -> usize {
        self.growth + self.live_bytes
    }

    #[inline]
    pub fn is_born_young(&self, size: usize) -> bool {
        size < LARGE_SIZE || size <= self.nursery_size / LARGE_PER_NURSERY
    }

    /// Only a major collection frees what is born old, so the nursery grows to take in large objects
    /// that are made often.
    pub fn note_large(&mut self, size: usize) {
        if size > self.largest_nursery() / LARGE_PER_NURSERY {
            return;
        }
        let wanted = (LARGE_PER_NURSERY * size).next_power_of_two().min(self.largest_nursery());
        self.wanted_size = self.wanted_size.max(wanted);
        if wanted > self.nursery_size {
            self.spent += size / 2;
            self.grow_nursery(wanted);
        }
    }

    pub fn before_large(&mut self, old_bytes: usize) -> Option<Collection> {
        if old_bytes > self.major_threshold() { Some(Collection::Major) } else { self.for_stress() }
    }

    pub fn before_small(&mut self, young_bytes: usize, old_bytes: usize) -> Option<Collection> {
        if young_bytes <= self.nursery_size {
            self.for_stress()
        } else if old_bytes > self.major_threshold() {
            Some(Collection::Major)
        } else {
            Some(Collection::Minor)
        }
    }

    fn for_stress(&mut self) -> Option<Collection> {
        let stress = self.stress.as_mut()?;
        stress.until_minor = stress.until_minor.saturating_sub(1);
        stress.until_major = stress.until_major.saturating_sub(1);
        match (stress.until_minor, stress.until_major) {
            (0, 0) => Some(Collection::StressMajor),
            (0, _) => Some(Collection::StressMinor),
            _ => None,
        }
    }

    /// Growing in proportion to what lives keeps the cost of each promoted byte constant. A program
    /// that is still building its data gets more room, as tracing that again would be in vain.
    pub fn after_major(&mut self, live_bytes: usize) {
        self.is_building = live_bytes > self.live_bytes + self.growth / 4 * 3;
        let early = if self.is_building { (2 * live_bytes).min(LARGEST_EARLY_GROWTH) } else { 0 };
        self.growth = live_bytes.max(early).max(SMALLEST_GROWTH);
        self.live_bytes = live_bytes;
    }

    pub fn after_any(&mut self, collection: Collection, born_bytes: usize, work: Work) {
        let cost = work.bytes_copied + work.bytes_marked + work.roots * BYTES_PER_ROOT;
        if let Some(stress) = &mut self.stress {
            let allocations = cost / STRESS_BYTES_PER_ALLOCATION;
            if collection.is_major() {
                stress.until_major = 16 + 16 * allocations;
            } else {
                stress.until_minor = allocations;
            }
        } else if collection == Collection::Minor {
            self.resize_nursery(born_bytes, cost);
        }
    }

    fn largest_nursery(&self) -> usize {
        let affordable = (4 * self.live_bytes).clamp(NURSERY_SPAN / 2, NURSERY_SPAN);
        affordable.min(self.max_heap / 4).max(SMALLEST_NURSERY) & !7
    }

    /// A larger nursery gives objects longer to die. The smallest stays in the cache, which is worth
    /// some more copying.
    fn resize_nursery(&mut self, born_bytes: usize, cost: usize) {
        let size = self.nursery_size;
        let smallest = mem::take(&mut self.wanted_size).clamp(SMALLEST_NURSERY, size);
        let tolerated = born_bytes / if size == SMALLEST_NURSERY { 12 } else { 24 };
        self.spent += cost;
        self.born_since_trial += if size > smallest { born_bytes } else { 0 };
        if self.born_since_trial >= BYTES_BETWEEN_TRIALS {
            (self.nursery_size, self.size_before_trial) = (smallest, size);
            self.born_since_trial = 0;
        } else if cost > tolerated {
            let larger = (2 * size).max(mem::take(&mut self.size_before_trial));
            self.grow_nursery(larger.min(self.largest_nursery()));
        } else if cost < SMALLEST_NURSERY / 32 {
            self.nursery_size = ((size / 4) & !7).max(smallest);
        }
    }

    /// Fresh pages are dear, so they wait until going without has cost about as much.
    fn grow_nursery(&mut self, size: usize) {
        if size > self.touched_size && self.spent >= size {
            (self.touched_size, self.spent) = (size, 0);
        }
        self.nursery_size = size.min(self.touched_size);
    }
}

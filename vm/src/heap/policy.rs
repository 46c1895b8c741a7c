//! When to collect, and how large the nursery is.

use super::NURSERY_SPAN;
use super::collector::Work;
use crate::Options;

const DEFAULT_MAX_HEAP: usize = 4 << 30;
/// Small enough to stay in a core's second-level cache.
pub const SMALLEST_NURSERY: usize = 512 << 10;
/// The old space grows by at least this much between major collections.
const SMALLEST_GROWTH: usize = 12 << 20;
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
    /// What survived the last major collection.
    live_bytes: usize,
    stress: Option<Stress>,
}

impl Policy {
    pub fn new(options: &Options) -> Policy {
        Policy {
            max_heap: options.max_heap.unwrap_or(DEFAULT_MAX_HEAP),
            nursery_size: SMALLEST_NURSERY,
            live_bytes: 0,
            stress: options.gc_stress.then(Stress::default),
        }
    }

    pub fn is_stressed(&self) -> bool {
        self.stress.is_some()
    }

    /// Growing in proportion to what lives keeps the cost of each promoted byte constant.
    fn major_threshold(&self) -> usize {
        (self.live_bytes + self.live_bytes.max(SMALLEST_GROWTH)).min(self.max_heap)
    }

    /// How much free arena the old space will need up to the end of the next major collection.
    pub fn spare_bytes(&self) -> usize {
        self.major_threshold()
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

    pub fn after_major(&mut self, live_bytes: usize) {
        self.live_bytes = live_bytes;
    }

    pub fn after_any(&mut self, collection: Collection, born_bytes: usize, work: Work) {
        let cost = work.bytes_copied + work.roots * 32;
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

    /// A larger nursery gives objects longer to die, and a smaller one stays in the cache.
    fn resize_nursery(&mut self, born_bytes: usize, cost: usize) {
        let largest = (self.max_heap / 4).clamp(SMALLEST_NURSERY, NURSERY_SPAN) & !7;
        let affordable = (4 * self.live_bytes).max(NURSERY_SPAN / 2) & !7;
        if cost > born_bytes / 32 {
            self.nursery_size = (self.nursery_size * 2).min(largest).min(affordable);
        } else if cost < born_bytes / 1024 {
            self.nursery_size = (self.nursery_size / 16 * 8).max(SMALLEST_NURSERY);
        }
    }
}

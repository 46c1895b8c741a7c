//! The heap: a nursery where objects are born, and an old space for those that survive it.
//!
//! A minor collection moves the nursery's survivors to the old space. A major one traces all that
//! lives and recycles the rest, so memory follows live data.

mod allowance;
mod arena;
mod collector;
mod large_space;
mod object;
mod old_space;
mod pages;
mod policy;
mod remembered;
mod string;
#[cfg(test)]
mod tests;

use std::io;
use std::time::Instant;

use memmap2::MmapMut;

pub use collector::Collector;
use collector::Pending;
pub use large_space::LARGE_SIZE;
pub use object::*;
use old_space::OldSpace;
pub use policy::Collection;
use policy::{Policy, SMALLEST_NURSERY};
use remembered::{Remembered, Run};
pub use string::Str;

use crate::{Options, Stats};

/// The addresses reserved for the nursery. It uses as much of them as survival rates call for.
pub const NURSERY_SPAN: usize = 32 << 20;
/// The nursery is zeroed this much at a time, so that new objects land in the first-level cache.
const ZEROING_STEP: usize = 8 << 10;
/// The barrier looks at each of this many references that are copied together; more are remembered
/// as they are.
const LONGEST_SEARCHED: usize = 8;
/// Fills evacuated memory under stress. Read as a header, it is a forwarded one.
const POISON: u8 = 0xDB;

#[repr(C)]
pub struct Heap {
    /// The next object goes here, if it ends by `limit`. The memory between the two is zero.
    pub top: usize,
    pub limit: usize,
    pub nursery_start: usize,
    /// Where the objects born since the last collection begin.
    young_start: usize,
    nursery: MmapMut,
    old: OldSpace,
    remembered: Remembered,
    pending: Pending,
    policy: Policy,
    hash_state: u64,
    stats: Stats,
}

impl Heap {
    pub fn new(options: &Options) -> io::Result<Heap> {
        let mut nursery = MmapMut::map_anon(NURSERY_SPAN)?;
        let start = nursery.as_mut_ptr() as usize;
        // A short program stays within the first part, and is better off with small pages.
        pages::prefer_huge_pages(start + SMALLEST_NURSERY, NURSERY_SPAN - SMALLEST_NURSERY);
        Ok(Heap {
            top: start,
            limit: start,
            nursery_start: start,
            young_start: start,
            nursery,
            old: OldSpace::default(),
            remembered: Remembered::default(),
            pending: Pending::default(),
            policy: Policy::new(options),
            hash_state: 0x9E37_79B9_7F4A_7C15,
            stats: Stats::default(),
        })
    }

    /// Makes a zeroed object by a bump alone, if that is possible.
    ///
    /// # Safety
    /// `size` is what the shape of the header's class gives, once any length has been written.
    #[inline(always)]
    pub unsafe fn bump(&mut self, header: Header, size: usize) -> Option<Object> {
        let address = self.top;
        if address + size > self.limit {
            return None;
        }
        self.top = address + size;
        // SAFETY: the nursery's memory up to `limit` is unused.
        Some(unsafe { Object::initialize(address, header) })
    }

    /// The collection to run before allocating `size` bytes.
    #[inline]
    pub fn collection_due(&mut self, size: usize) -> Option<Collection> {
        let used = self.top - self.nursery_start;
        if self.top + size <= self.limit {
            None
        } else if !self.policy.is_born_young(size) {
            self.policy.before_large(self.old.bytes() + size)
        } else {
            self.policy.before_small(used + size, self.old.bytes())
        }
    }

    /// Whether what lives, and `size` bytes more, pass the limit. Ask after a major collection.
    pub fn is_exhausted(&self, size: usize) -> bool {
        self.old.bytes() + size > self.policy.max_heap
    }

    pub fn bytes_in_use(&self) -> usize {
        self.old.bytes() + self.top - self.young_start
    }

    pub fn max_bytes(&self) -> usize {
        self.policy.max_heap
    }

    /// Makes a zeroed object without collecting. It fails only if the system refuses the memory.
    ///
    /// # Safety
    /// As for [`Heap::bump`].
    pub unsafe fn allocate(&mut self, header: Header, size: usize) -> Option<Object> {
        let end = self.nursery_start + self.policy.nursery_size;
        let is_young = self.policy.is_born_young(size) && self.top + size <= end;
        if size >= LARGE_SIZE {
            self.policy.note_large(size);
        }
        if !is_young {
            self.stats.bytes_allocated += size as u64;
            return self.old.allocate_zeroed(header, size);
        }
        let ahead = if self.policy.is_stressed() { 0 } else { ZEROING_STEP };
        let limit = (self.top + size + ahead).min(end).max(self.limit);
        // SAFETY: the range lies in the nursery, above every object.
        unsafe { (self.limit as *mut u8).write_bytes(0, limit - self.limit) };
        self.limit = limit;
        // SAFETY: passed on from the caller.
        unsafe { self.bump(header, size) }
    }

    #[inline(always)]
    fn is_young(&self, address: usize) -> bool {
        address.wrapping_sub(self.nursery_start) < NURSERY_SPAN
    }

    /// Stores a reference, with the barrier that minor collections rely on.
    ///
    /// # Safety
    /// `place` is a reference field or element, or a root that major collections visit.
    #[inline(always)]
    pub unsafe fn store(&mut self, place: *mut Reference, value: Reference) {
        // SAFETY: the caller gives a valid place.
        unsafe {
            if self.must_remember(place, value) {
                self.remember(place);
            }
            place.write(value);
        }
    }

    /// The barrier's test. A place that already points into the nursery has been remembered.
    ///
    /// # Safety
    /// As for [`Heap::store`].
    #[inline(always)]
    pub unsafe fn must_remember(&self, place: *mut Reference, value: Reference) -> bool {
        let address = |reference: Reference| reference.map_or(0, Object::address);
        !self.is_young(place as usize)
            && self.is_young(address(value))
            // SAFETY: the caller gives a valid place.
            && !self.is_young(address(unsafe { place.read() }))
    }

    /// The barrier for references that have been copied in bulk.
    ///
    /// # Safety
    /// `first` starts `count` elements of an array of references, or is one reference field.
    #[inline]
    pub unsafe fn note_references(&mut self, first: *mut Reference, count: usize) {
        if self.is_young(first as usize) {
            return;
        }
        if count > LONGEST_SEARCHED {
            return self.remembered.add_run(Run { first, count });
        }
        for place in (0..count).map(|index| first.wrapping_add(index)) {
            // SAFETY: the caller vouches for the range.
            if unsafe { place.read() }.is_some_and(|value| self.is_young(value.address())) {
                self.remember(place);
            }
        }
    }

    #[inline(never)]
    pub fn remember(&mut self, place: *mut Reference) {
        self.remembered.add(place);
    }

    /// A number that stays with the object when it moves. It is never zero.
    #[inline]
    pub fn identity_hash(&mut self, object: Object) -> i32 {
        let header = object.header().0;
        let mut hash = (header >> Header::HASH_SHIFT) & Header::HASH_MASK;
        while hash == 0 {
            self.hash_state ^= self.hash_state << 13;
            self.hash_state ^= self.hash_state >> 7;
            self.hash_state ^= self.hash_state << 17;
            hash = self.hash_state & Header::HASH_MASK;
            object.set_header(Header(header | hash << Header::HASH_SHIFT));
        }
        hash as i32
    }

    /// Collects. `shapes` is indexed by class, and `visit_roots` shows the collector every root.
    pub fn collect(
        &mut self,
        collection: Collection,
        shapes: &[Shape],
        visit_roots: impl FnOnce(&mut Collector<'_>),
    ) {
        let started = Instant::now();
        let born = self.top - self.young_start;
        let is_major = collection.is_major();
        let collected = is_major.then(|| self.old.start_major(self.policy.is_building));
        let young = self.nursery_start;
        let mut collector =
            Collector::new(young, is_major, &mut self.old, shapes, &mut self.pending);
        visit_roots(&mut collector);
        if !is_major {
            self.remembered.join_runs();
            // SAFETY: the barrier saw references in these places.
            unsafe { collector.visit_remembered(&self.remembered) };
        }
        self.remembered.clear();
        let work = collector.finish();
        if let Some(collected) = collected {
            self.old.finish_major(collected, self.policy.is_stressed());
            self.policy.after_major(self.old.bytes());
            self.old.limit_spare(self.policy.spare_bytes());
            self.stats.major_collections += 1;
        } else {
            self.stats.minor_collections += 1;
        }
        self.policy.after_any(collection, born, work);
        self.empty_nursery(collection);
        self.stats.bytes_allocated += born as u64;
        self.stats.bytes_copied += work.bytes_copied as u64;
        self.stats.collection_time += started.elapsed();
    }

    fn empty_nursery(&mut self, collection: Collection) {
        if self.policy.is_stressed() {
            let used = self.young_start - self.nursery_start..self.top - self.nursery_start;
            self.nursery[used].fill(POISON);
        }
        // Under stress the poison stays in place for as long as it can.
        if !collection.is_for_stress() {
            self.top = self.nursery_start;
        }
        self.limit = self.top;
        self.young_start = self.top;
    }

    pub fn report(&self, stats: &mut Stats) {
        stats.bytes_allocated = self.stats.bytes_allocated + (self.top - self.young_start) as u64;
        stats.bytes_copied = self.stats.bytes_copied;
        stats.minor_collections = self.stats.minor_collections;
        stats.major_collections = self.stats.major_collections;
        stats.collection_time = self.stats.collection_time;
    }

    /// Whether an address is where objects now live.
    #[cfg(any(test, feature = "checked"))]
    pub fn contains(&self, object: Object) -> bool {
        (self.young_start..self.top).contains(&object.address()) || self.old.contains(object)
    }
}

//! Where survivors live: a list of arenas, and the large objects.
//!
//! A major collection evacuates the arenas that it expects to be sparse, and marks the objects of the
//! others where they are. So data that lasts is neither copied again and again nor held twice.

use std::alloc::{self, Layout};
use std::mem;

use super::arena::{ARENA_SIZE, Arena};
use super::large_space::{LARGE_SIZE, LargeSpace};
use super::{Header, Object};

/// An arena in which this much lives is not worth evacuating.
const DENSE_BYTES: usize = ARENA_SIZE / 4 * 3;

pub struct OldSpace {
    /// [`Header::EPOCH`] or zero: what the headers of old objects hold.
    pub epoch: u64,
    current: Arena,
    full: Vec<Arena>,
    spare: Vec<Arena>,
    /// Of the objects that were alive at the last major collection, and those that have come since.
    arena_bytes: usize,
    large: LargeSpace,
}

impl Default for OldSpace {
    fn default() -> Self {
        OldSpace {
            epoch: 0,
            current: Arena::new(),
            full: Vec::new(),
            spare: Vec::new(),
            arena_bytes: 0,
            large: LargeSpace::default(),
        }
    }
}

impl OldSpace {
    pub fn bytes(&self) -> usize {
        self.arena_bytes + self.large.bytes
    }

    /// The address of `size` bytes with any content, for an object that is not large.
    #[inline(always)]
    pub fn reserve(&mut self, size: usize) -> usize {
        debug_assert!(size < LARGE_SIZE && size.is_multiple_of(align_of::<Header>()));
        if !self.current.has_room(size) {
            self.open_arena();
        }
        self.arena_bytes += size;
        self.current.take(size)
    }

    #[cold]
    fn open_arena(&mut self) {
        // Only the very first arena has small pages, as most programs hardly touch it.
        let next = self.spare.pop().unwrap_or_else(Arena::with_huge_pages);
        self.full.push(mem::replace(&mut self.current, next));
    }

    /// For a survivor. A collection cannot stop halfway, so a refusal ends the process, as it does
    /// for any of Rust's allocations.
    #[cold]
    pub fn reserve_large(&mut self, header: Header, size: usize) -> Object {
        let object = self.large.allocate_zeroed(header, size);
        object.unwrap_or_else(|| alloc::handle_alloc_error(Layout::new::<[u8; LARGE_SIZE]>()))
    }

    pub fn allocate_zeroed(&mut self, header: Header, size: usize) -> Option<Object> {
        let header = Header(header.0 | self.epoch);
        if size >= LARGE_SIZE {
            return self.large.allocate_zeroed(header, size);
        }
        let address = self.reserve(size);
        // SAFETY: `reserve` gave `size` bytes.
        unsafe {
            (address as *mut u8).write_bytes(0, size);
            Some(Object::initialize(address, header))
        }
    }

    #[cfg(any(test, feature = "checked"))]
    pub fn contains(&self, object: Object) -> bool {
        self.full.iter().chain([&self.current]).any(|arena| arena.contains(object))
            || self.large.contains(object)
    }

    /// Starts a new epoch with an empty arena, and gives the others. Those that have been filled since
    /// the last major collection are taken to be dense if the program `is_building`.
    pub fn start_major(&mut self, is_building: bool) -> Vec<Arena> {
        self.epoch ^= Header::EPOCH;
        self.arena_bytes = 0;
        self.open_arena();
        for arena in &mut self.full {
            let guess = if is_building { arena.used_bytes() } else { 0 };
            arena.start_census(arena.live_bytes.unwrap_or(guess) >= DENSE_BYTES);
        }
        mem::take(&mut self.full)
    }

    /// Frees what the major collection has left empty. `collected` is what `start_major` gave.
    pub fn finish_major(&mut self, collected: Vec<Arena>, poison: bool) {
        self.large.sweep(self.epoch);
        self.full.iter_mut().for_each(|copies| copies.live_bytes = Some(copies.used_bytes()));
        for mut arena in collected {
            // SAFETY: `start_major` has started its census.
            match unsafe { arena.marked_bytes() } {
                0 => {
                    arena.clear(poison);
                    self.spare.push(arena);
                }
                marked => {
                    self.arena_bytes += marked;
                    arena.live_bytes = Some(marked);
                    self.full.push(arena);
                }
            }
        }
    }

    /// Keeps only the empty arenas that will soon be needed, since fresh pages are slow to get.
    pub fn limit_spare(&mut self, bytes: usize) {
        self.spare.truncate(bytes / ARENA_SIZE + 1);
    }

    #[cfg(test)]
    pub fn arena_count(&self) -> usize {
        self.full.len() + 1
    }
}

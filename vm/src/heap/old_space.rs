//! Where survivors live: a list of equal arenas, and large objects in memory of their own.

use std::alloc::Layout;
use std::mem;

use bumpalo::Bump;

use super::large_space::{LARGE_SIZE, LargeSpace};
use super::pages::{HUGE_PAGE, prefer_huge_pages};
use super::{Header, Object, POISON};

const ARENA_SIZE: usize = HUGE_PAGE;
const ALIGNMENT: usize = 8;

pub struct Arena {
    /// Owns the addresses from `start`.
    _memory: Bump,
    start: usize,
    /// Where its objects end.
    top: usize,
}

impl Arena {
    fn new() -> Arena {
        let memory = Bump::new();
        let layout = Layout::from_size_align(ARENA_SIZE, ARENA_SIZE).expect("a power of two");
        let start = memory.alloc_layout(layout).as_ptr() as usize;
        Arena { _memory: memory, start, top: start }
    }
}

pub struct OldSpace {
    /// [`Header::EPOCH`] or zero: what the headers of old objects hold.
    pub epoch: u64,
    current: Arena,
    full: Vec<Arena>,
    spare: Vec<Arena>,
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
        debug_assert!(size < LARGE_SIZE && size.is_multiple_of(ALIGNMENT));
        if self.current.top + size > self.current.start + ARENA_SIZE {
            self.open_arena();
        }
        self.arena_bytes += size;
        self.current.top += size;
        self.current.top - size
    }

    #[cold]
    fn open_arena(&mut self) {
        // The very first arena has small pages, as most programs hardly touch it.
        let next = self.spare.pop().unwrap_or_else(|| {
            let arena = Arena::new();
            prefer_huge_pages(arena.start, ARENA_SIZE);
            arena
        });
        self.full.push(mem::replace(&mut self.current, next));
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
        let holds = |arena: &Arena| (arena.start..arena.top).contains(&object.address());
        self.full.iter().chain([&self.current]).any(holds) || self.large.contains(object)
    }

    /// Starts a new epoch with empty arenas, and gives the arenas to evacuate.
    pub fn start_major(&mut self) -> Vec<Arena> {
        self.epoch ^= Header::EPOCH;
        self.arena_bytes = 0;
        self.open_arena();
        mem::take(&mut self.full)
    }

    /// Frees the large objects that the major collection did not reach.
    pub fn sweep_large(&mut self) {
        self.large.sweep(self.epoch);
    }

    /// Keeps evacuated arenas that will soon be needed, since fresh pages are slow to get.
    pub fn recycle(&mut self, evacuated: Vec<Arena>, wanted_bytes: usize, poison: bool) {
        for mut arena in evacuated {
            if poison {
                // SAFETY: nothing lives in the arena any more.
                unsafe { (arena.start as *mut u8).write_bytes(POISON, arena.top - arena.start) };
            }
            arena.top = arena.start;
            self.spare.push(arena);
        }
        self.spare.truncate(wanted_bytes.saturating_sub(self.large.bytes) / ARENA_SIZE + 1);
    }
}

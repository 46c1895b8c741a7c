//! One of the equal pieces of memory that make up the old space.

use std::alloc::Layout;

use bumpalo::Bump;

use super::pages::{HUGE_PAGE, prefer_huge_pages};
use super::{Object, POISON};

/// An arena is aligned to its size, so an object's address leads to its arena's [`Census`].
pub const ARENA_SIZE: usize = HUGE_PAGE;

/// The start of an arena's memory.
#[derive(Clone, Copy)]
pub struct Census {
    /// Whether the major collection that is under way marks its objects where they are.
    pub stays: bool,
    pub marked_bytes: usize,
}

impl Census {
    /// Of an object that is neither young nor large.
    #[inline(always)]
    pub fn of(object: Object) -> *mut Census {
        (object.address() & !(ARENA_SIZE - 1)) as *mut Census
    }
}

pub struct Arena {
    /// Owns the addresses from `start`.
    _memory: Bump,
    start: usize,
    /// Where its objects end.
    top: usize,
    /// What the last major collection left alive in it, unless it has been filled since.
    pub live_bytes: Option<usize>,
}

impl Arena {
    pub fn new() -> Arena {
        let memory = Bump::new();
        let layout = Layout::from_size_align(ARENA_SIZE, ARENA_SIZE).expect("a power of two");
        let start = memory.alloc_layout(layout).as_ptr() as usize;
        Arena { _memory: memory, start, top: start + size_of::<Census>(), live_bytes: None }
    }

    pub fn with_huge_pages() -> Arena {
        let arena = Arena::new();
        prefer_huge_pages(arena.start, ARENA_SIZE);
        arena
    }

    fn bottom(&self) -> usize {
        self.start + size_of::<Census>()
    }

    pub fn used_bytes(&self) -> usize {
        self.top - self.bottom()
    }

    #[inline(always)]
    pub fn has_room(&self, size: usize) -> bool {
        self.top + size <= self.start + ARENA_SIZE
    }

    /// The address of the next `size` bytes, for which there is room.
    #[inline(always)]
    pub fn take(&mut self, size: usize) -> usize {
        self.top += size;
        self.top - size
    }

    pub fn start_census(&mut self, stays: bool) {
        // SAFETY: no object lies where the census does.
        unsafe { (self.start as *mut Census).write(Census { stays, marked_bytes: 0 }) }
    }

    /// # Safety
    /// A census has been started.
    pub unsafe fn marked_bytes(&self) -> usize {
        // SAFETY: passed on from the caller.
        unsafe { (*(self.start as *const Census)).marked_bytes }
    }

    /// Nothing may live in it any more.
    pub fn clear(&mut self, poison: bool) {
        if poison {
            // SAFETY: the arena owns these bytes.
            unsafe { (self.bottom() as *mut u8).write_bytes(POISON, self.used_bytes()) };
        }
        (self.top, self.live_bytes) = (self.bottom(), None);
    }

    #[cfg(any(test, feature = "checked"))]
    pub fn contains(&self, object: Object) -> bool {
        (self.bottom()..self.top).contains(&object.address())
    }
}

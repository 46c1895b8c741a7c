//! Memory for machine code. It is written once and then made executable, so it is never both.

use std::io;

use memmap2::{Mmap, MmapMut};

use super::graph::Address;

const PAGE_SIZE: usize = 4096;
const CACHE_LINE: usize = 64;

/// One function's pages, which are freed when this is dropped.
pub struct Pages {
    memory: Mmap,
    start: usize,
}

impl Pages {
    /// Functions that all began at the start of a page would compete for a few sets of the
    /// instruction cache, so each `serial` number has its own place in the room that is spare.
    pub fn holding(code: &[u8], serial: usize) -> io::Result<Pages> {
        let size = code.len().next_multiple_of(PAGE_SIZE);
        let start = serial * 11 % ((size - code.len()) / CACHE_LINE + 1) * CACHE_LINE;
        let mut memory = MmapMut::map_anon(size)?;
        memory[start..][..code.len()].copy_from_slice(code);
        Ok(Pages { memory: memory.make_exec()?, start })
    }

    pub fn entry(&self) -> Address {
        Address::of(&self.memory[self.start])
    }
}

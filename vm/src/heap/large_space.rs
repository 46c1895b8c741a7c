//! Old objects that are too large to copy, each in memory of its own.

use std::alloc::{self, Layout};
use std::collections::BTreeMap;
use std::ptr::NonNull;

use super::pages::prefer_huge_pages;
use super::{Header, Object};

/// An object of this size never moves once it is old.
pub const LARGE_SIZE: usize = 128 << 10;
/// Zeroing a dead object's memory is several times quicker than touching fresh pages, so this much of
/// it is kept from one major collection to the next.
const MOST_SPARE_BYTES: usize = 32 << 20;

struct Block {
    start: NonNull<u8>,
    layout: Layout,
}

impl Block {
    fn zeroed(size: usize) -> Option<Block> {
        let layout = Layout::from_size_align(size, align_of::<Header>()).ok()?;
        // SAFETY: a large size is not zero.
        let start = NonNull::new(unsafe { alloc::alloc_zeroed(layout) })?;
        prefer_huge_pages(start.as_ptr() as usize, size);
        Some(Block { start, layout })
    }
}

impl Drop for Block {
    fn drop(&mut self) {
        // SAFETY: `zeroed` got this memory with this layout.
        unsafe { alloc::dealloc(self.start.as_ptr(), self.layout) };
    }
}

/// Rounds up by at most an eighth, so that objects of about one size can use each other's blocks.
fn block_size(size: usize) -> Option<usize> {
    size.checked_next_multiple_of(1 << (size.ilog2() - 3))
}

struct LargeObject {
    object: Object,
    size: usize,
    block: Block,
}

#[derive(Default)]
pub struct LargeSpace {
    objects: Vec<LargeObject>,
    /// By size.
    spare: BTreeMap<usize, Vec<Block>>,
    pub bytes: usize,
}

impl LargeSpace {
    /// Makes a zeroed object, unless the system refuses the memory.
    pub fn allocate_zeroed(&mut self, header: Header, size: usize) -> Option<Object> {
        let block_size = block_size(size)?;
        let spare = self.spare.get_mut(&block_size).and_then(Vec::pop);
        // SAFETY: nothing lives in a spare block, which has at least this size.
        let spare = spare.inspect(|block| unsafe { block.start.write_bytes(0, size) });
        let block = spare.or_else(|| Block::zeroed(block_size))?;
        let header = Header(header.0 | Header::LARGE);
        // SAFETY: the block is unused, and holds the object.
        let object = unsafe { Object::initialize(block.start.as_ptr() as usize, header) };
        self.objects.push(LargeObject { object, size, block });
        self.bytes += size;
        Some(object)
    }

    /// Frees the objects that a major collection has not brought into this epoch.
    pub fn sweep(&mut self, epoch: u64) {
        self.spare.clear();
        let mut spare_bytes = 0;
        let is_dead = |large: &mut LargeObject| large.object.header().0 & Header::EPOCH != epoch;
        for LargeObject { size, block, .. } in self.objects.extract_if(.., is_dead) {
            self.bytes -= size;
            if spare_bytes + size <= MOST_SPARE_BYTES {
                spare_bytes += size;
                self.spare.entry(block.layout.size()).or_default().push(block);
            }
        }
    }

    #[cfg(any(test, feature = "checked"))]
    pub fn contains(&self, object: Object) -> bool {
        self.objects.iter().any(|large| large.object == object)
    }
}

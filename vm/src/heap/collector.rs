//! Evacuation: copies what the roots reach into the old space, depth first and without recursion.

use super::old_space::OldSpace;
use super::{Header, NURSERY_SPAN, Object, Reference, Shape};
use crate::word::{Storage, Word};

/// How much a collection had to do.
#[derive(Clone, Copy, Default)]
pub struct Work {
    pub roots: usize,
    pub bytes_copied: usize,
}

pub struct Collector<'a> {
    nursery_start: usize,
    is_major: bool,
    old: &'a mut OldSpace,
    shapes: &'a [Shape],
    pending: &'a mut Vec<Object>,
    work: Work,
}

impl<'a> Collector<'a> {
    pub(super) fn new(
        nursery_start: usize,
        is_major: bool,
        old: &'a mut OldSpace,
        shapes: &'a [Shape],
        pending: &'a mut Vec<Object>,
    ) -> Self {
        Collector { nursery_start, is_major, old, shapes, pending, work: Work::default() }
    }

    /// Roots that are written through the barrier need a visit only if this holds.
    pub fn is_major(&self) -> bool {
        self.is_major
    }

    /// Keeps alive what a root points to, and updates it. A second visit does no harm.
    ///
    /// # Safety
    /// `root` holds null or an object.
    #[inline]
    pub unsafe fn visit(&mut self, root: *mut Reference) {
        self.work.roots += 1;
        // SAFETY: passed on from the caller.
        unsafe { self.update(root) }
    }

    /// Counts a frame as work, even if it holds no reference.
    pub fn count_frame(&mut self) {
        self.work.roots += 1;
    }

    pub(super) fn finish(mut self) -> Work {
        while let Some(object) = self.pending.pop() {
            // SAFETY: a shape lists just the places where its objects hold references.
            unsafe {
                match &self.shapes[object.class().index()] {
                    Shape::Instance { references, .. } => {
                        references
                            .iter()
                            .for_each(|&offset| self.update(object.at(offset as usize)));
                    }
                    _ => {
                        let array = object.as_array();
                        (0..array.len()).for_each(|index| self.update(array.element(index)));
                    }
                }
            }
        }
        self.work
    }

    /// # Safety
    /// `place` holds null or an object.
    #[inline(always)]
    unsafe fn update(&mut self, place: *mut Reference) {
        // SAFETY: the caller gives a valid place.
        let Some(object) = (unsafe { place.read() }) else { return };
        let is_young = object.address().wrapping_sub(self.nursery_start) < NURSERY_SPAN;
        if !is_young && !self.is_major {
            return;
        }
        let header = object.header();
        let moved = if header.has(Header::FORWARDED) {
            // SAFETY: `copy` left the copy's address here.
            unsafe { Object::from_word(Word((header.0 & !Header::FORWARDED) as i64)) }
        } else if !is_young && header.0 & Header::EPOCH == self.old.epoch {
            return;
        } else {
            Some(self.keep(object, header))
        };
        // SAFETY: the caller gives a valid place.
        unsafe { place.write(moved) };
    }

    #[inline(always)]
    fn keep(&mut self, object: Object, header: Header) -> Object {
        let shape = &self.shapes[object.class().index()];
        let header = Header(header.0 & !Header::EPOCH | self.old.epoch);
        let kept = if header.has(Header::LARGE) {
            object.set_header(header);
            object
        } else {
            self.copy(object, header, shape.size_of(object))
        };
        match shape {
            Shape::Instance { references, .. } if !references.is_empty() => self.pending.push(kept),
            Shape::Array(Storage::Reference) => self.pending.push(kept),
            _ => {}
        }
        kept
    }

    #[inline(always)]
    fn copy(&mut self, object: Object, header: Header, size: usize) -> Object {
        self.work.bytes_copied += size;
        // SAFETY: `reserve` gives `size` bytes that no object uses, and every move stays in them.
        let copy = unsafe {
            let copy = Object::initialize(self.old.reserve(size), header);
            let move_pair = |offset| {
                copy.at::<[u64; 2]>(offset).write(object.at::<[u64; 2]>(offset).read());
            };
            // Most objects are too small to be worth a call to `memcpy`.
            match size {
                ..=8 => {}
                16 => copy.at::<u64>(8).write(object.at::<u64>(8).read()),
                24..=40 => {
                    move_pair(8);
                    move_pair(size - 16);
                }
                _ => object.at::<u8>(8).copy_to_nonoverlapping(copy.at(8), size - 8),
            }
            copy
        };
        object.set_header(Header(Header::FORWARDED | copy.address() as u64));
        copy
    }
}

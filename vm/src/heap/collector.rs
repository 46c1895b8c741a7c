//! Tracing: copies what the roots reach into the old space, or marks it there, without recursion.
//!
//! It goes depth first, so an object lands next to those that it points to, and the program later
//! finds them in the same cache lines. An object is fetched as soon as its place is known, which is
//! usually well before its turn comes.

use super::arena::Census;
use super::old_space::OldSpace;
use super::pages::prefetch;
use super::remembered::{Remembered, Run};
use super::{Header, LARGE_SIZE, NURSERY_SPAN, Object, Reference, Shape};
use crate::word::{Storage, Word};

/// An array with more elements than this waits as one run, so that the stack stays small.
const LONGEST_STACKED: usize = 64;
/// How many places ahead of the one being visited an object is fetched.
const FETCH_AHEAD: usize = 12;

/// How much a collection had to do.
#[derive(Clone, Copy, Default)]
pub struct Work {
    pub roots: usize,
    pub bytes_copied: usize,
    pub bytes_marked: usize,
}

/// The places that are still to visit; kept between collections for its capacity.
#[derive(Default)]
pub struct Pending {
    places: Vec<*mut Reference>,
    runs: Vec<Run>,
}

pub struct Collector<'a> {
    /// The addresses whose objects are collected: the nursery's, or all but null.
    first_address: usize,
    address_count: usize,
    nursery_start: usize,
    old: &'a mut OldSpace,
    shapes: &'a [Shape],
    pending: &'a mut Pending,
    work: Work,
}

impl<'a> Collector<'a> {
    pub(super) fn new(
        nursery_start: usize,
        is_major: bool,
        old: &'a mut OldSpace,
        shapes: &'a [Shape],
        pending: &'a mut Pending,
    ) -> Self {
        let (first_address, address_count) =
            if is_major { (1, usize::MAX) } else { (nursery_start, NURSERY_SPAN) };
        let work = Work::default();
        Collector { first_address, address_count, nursery_start, old, shapes, pending, work }
    }

    /// Roots that are written through the barrier need a visit only if this holds.
    pub fn is_major(&self) -> bool {
        self.address_count != NURSERY_SPAN
    }

    /// Keeps alive what a root points to, and updates it. A second visit does no harm.
    ///
    /// # Safety
    /// `root` holds null or an object.
    #[inline]
    pub unsafe fn visit(&mut self, root: *mut Reference) {
        self.work.roots += 1;
        // SAFETY: passed on from the caller.
        unsafe { self.trace(root) }
    }

    /// Counts a frame as work, even if it holds no reference.
    #[inline]
    pub fn count_frame(&mut self) {
        self.work.roots += 1;
    }

    /// # Safety
    /// Each place holds null or an object, as old objects stay put in a minor collection.
    pub(super) unsafe fn visit_remembered(&mut self, remembered: &Remembered) {
        let places = remembered.places();
        for (index, &place) in places.iter().enumerate() {
            // SAFETY: passed on from the caller.
            unsafe {
                places.get(index + 2 * FETCH_AHEAD).inspect(|&&far| prefetch(far as usize));
                places.get(index + FETCH_AHEAD).inspect(|&&near| self.fetch(near));
                self.visit(place);
            }
        }
        self.pending.runs.extend_from_slice(remembered.runs());
    }

    pub(super) fn finish(mut self) -> Work {
        while let Some(Run { first, count }) = self.pending.runs.pop() {
            for index in 0..count {
                // SAFETY: a run is of the elements of an array of references.
                unsafe {
                    self.fetch(first.add((index + FETCH_AHEAD).min(count - 1)));
                    self.trace(first.add(index));
                }
            }
        }
        self.work
    }

    /// The object in `place`, if this collection is concerned with it.
    ///
    /// # Safety
    /// For this and the rest: `place` holds null or an object.
    #[inline(always)]
    unsafe fn collected(&self, place: *mut Reference) -> Reference {
        // SAFETY: passed on from the caller.
        let reference = unsafe { place.read() };
        let address = reference.map_or(0, Object::address);
        reference.filter(|_| address.wrapping_sub(self.first_address) < self.address_count)
    }

    #[inline(always)]
    unsafe fn fetch(&self, place: *mut Reference) {
        // SAFETY: passed on from the caller.
        unsafe { self.collected(place) }.inspect(|object| prefetch(object.address()));
    }

    #[inline(always)]
    unsafe fn trace(&mut self, place: *mut Reference) {
        // SAFETY: passed on from the caller.
        unsafe {
            if self.collected(place).is_some() {
                self.trace_all(place);
            }
        }
    }

    /// Updates `place`, and all that it leads to except by way of long arrays.
    unsafe fn trace_all(&mut self, mut place: *mut Reference) {
        loop {
            // SAFETY: the caller vouches for the first place, and `keep` for the others.
            unsafe { place.write(place.read().map(|object| self.survivor(object))) };
            let Some(next) = self.pending.places.pop() else { return };
            place = next;
        }
    }

    /// Where an object is from now on.
    #[inline(always)]
    fn survivor(&mut self, object: Object) -> Object {
        let header = object.header();
        let is_young = object.address().wrapping_sub(self.nursery_start) < NURSERY_SPAN;
        if header.has(Header::FORWARDED) {
            let address = Word((header.0 & !Header::FORWARDED) as i64);
            // SAFETY: `copy` left the copy's address here.
            unsafe { Object::from_word(address).unwrap_unchecked() }
        } else if !is_young && header.0 & Header::EPOCH == self.old.epoch {
            object
        } else {
            self.keep(object, Header(header.0 & !Header::EPOCH | self.old.epoch), is_young)
        }
    }

    #[inline(always)]
    fn keep(&mut self, object: Object, header: Header, is_young: bool) -> Object {
        let shape = &self.shapes[object.class().index()];
        let size = shape.size_of(object);
        let kept = if !is_young && self.stays(object, header, size) {
            object.set_header(header);
            object
        } else {
            self.copy(object, header, size)
        };
        // SAFETY: a shape says just where its objects hold references.
        unsafe {
            match shape {
                Shape::Instance { references, .. } => {
                    references.iter().rev().for_each(|&at| self.schedule(kept.at(at as usize)));
                }
                Shape::Array(Storage::Reference) => {
                    let (first, count) = (kept.as_array().element(0), kept.as_array().len());
                    if count > LONGEST_STACKED {
                        self.pending.runs.push(Run { first, count });
                    } else {
                        (0..count).rev().for_each(|index| self.schedule(first.add(index)));
                    }
                }
                _ => {}
            }
        }
        kept
    }

    /// Whether an old object is marked where it is. If so, this counts it.
    #[inline(always)]
    fn stays(&mut self, object: Object, header: Header, size: usize) -> bool {
        if header.has(Header::LARGE) {
            return true;
        }
        // SAFETY: the object is in an arena whose census the major collection has started.
        let census = unsafe { &mut *Census::of(object) };
        if census.stays {
            census.marked_bytes += size;
            self.work.bytes_marked += size;
        }
        census.stays
    }

    #[inline(always)]
    unsafe fn schedule(&mut self, place: *mut Reference) {
        // SAFETY: passed on from the caller.
        if let Some(object) = unsafe { self.collected(place) } {
            prefetch(object.address());
            self.pending.places.push(place);
        }
    }

    #[inline(always)]
    fn copy(&mut self, object: Object, header: Header, size: usize) -> Object {
        self.work.bytes_copied += size;
        // SAFETY: the copy has `size` bytes that no other object uses, and every move stays in them.
        let copy = unsafe {
            let copy = match size {
                ..LARGE_SIZE => Object::initialize(self.old.reserve(size), header),
                _ => self.old.reserve_large(header, size),
            };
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

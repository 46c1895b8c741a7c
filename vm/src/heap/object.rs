//! How objects lie in memory.
//!
//! | Bytes  | Instance | Array    | String                  |
//! |--------|----------|----------|-------------------------|
//! | 0..8   | header   | header   | header                  |
//! | 8..12  | fields   | length   | length                  |
//! | 12..16 | fields   | unused   | hash, or 0 if not known |
//! | 16..   | fields   | elements | Latin-1 or UTF-16 units |

use std::ptr::NonNull;
use std::slice;

use super::Str;
use crate::word::{Storage, Word};

pub const HEADER_SIZE: usize = 8;
pub const LENGTH_OFFSET: usize = 8;
pub const STRING_HASH_OFFSET: usize = 12;
pub const ELEMENTS_OFFSET: usize = 16;
/// A `java.lang.Class` holds the number of the class that it stands for, just after its header.
pub const MIRROR_SIZE: usize = 16;
/// An `Integer` or a `Long` holds its value just after its header.
pub const BOX_SIZE: usize = 16;

/// A linked class's number. They are dense, and the first is the class of null.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(transparent)]
pub struct ClassId(pub u32);

impl ClassId {
    pub const NULL: ClassId = ClassId(0);
    /// Matches no object and not null: the content of an empty cache.
    pub const NONE: ClassId = ClassId(u32::MAX);

    #[inline(always)]
    pub fn of(reference: Reference) -> ClassId {
        reference.map_or(ClassId::NULL, Object::class)
    }

    #[inline(always)]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// The class in the low 32 bits, then 28 bits of identity hash, then four flags.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Header(pub u64);

impl Header {
    /// The rest of the header is the address of the object's copy.
    pub(super) const FORWARDED: u64 = 1 << 63;
    /// Flips with each major collection, which tells the old objects it has reached from the rest.
    pub(super) const EPOCH: u64 = 1 << 62;
    /// The object has memory of its own, and is never copied.
    pub(super) const LARGE: u64 = 1 << 61;
    /// The string's units take two bytes each.
    pub const WIDE: u64 = 1 << 60;
    pub const HASH_SHIFT: u32 = 32;
    pub const HASH_MASK: u64 = (1 << 28) - 1;

    #[inline(always)]
    pub fn new(class: ClassId) -> Header {
        Header(class.0.into())
    }

    #[inline(always)]
    pub fn has(self, flag: u64) -> bool {
        self.0 & flag != 0
    }
}

/// What the collector knows of a class.
#[derive(Clone, Debug)]
pub enum Shape {
    Instance { size: u32, references: Box<[u32]> },
    Array(Storage),
    String,
}

impl Shape {
    /// For a class that has no instances, or none yet.
    pub fn empty() -> Shape {
        Shape::Instance { size: HEADER_SIZE as u32, references: Box::default() }
    }

    /// The size of `object`, which has this shape.
    #[inline(always)]
    pub fn size_of(&self, object: Object) -> usize {
        match *self {
            Shape::Instance { size, .. } => size as usize,
            Shape::Array(storage) => sequence_size(Array(object).len(), storage.size()),
            Shape::String => sequence_size(Str(object).len(), Str(object).unit_size()),
        }
    }
}

/// The size of an array or a string.
#[inline(always)]
pub fn sequence_size(length: usize, element_size: usize) -> usize {
    (ELEMENTS_OFFSET + length * element_size + 7) & !7
}

/// An object's address. It is good until the next collection: whoever needs it afterwards reads it
/// again from a root.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Object(NonNull<u8>);

pub type Reference = Option<Object>;

impl Object {
    /// # Safety
    /// `word` is null or the current address of an object.
    #[inline(always)]
    pub unsafe fn from_word(word: Word) -> Reference {
        NonNull::new(word.0 as *mut u8).map(Object)
    }

    /// # Safety
    /// `address` starts aligned memory of the size that the header's class needs.
    #[inline(always)]
    pub(super) unsafe fn initialize(address: usize, header: Header) -> Object {
        // SAFETY: the caller gives an object's worth of memory.
        let object = Object(unsafe { NonNull::new_unchecked(address as *mut u8) });
        object.set_header(header);
        object
    }

    #[inline(always)]
    pub fn address(self) -> usize {
        self.0.as_ptr() as usize
    }

    /// The place of the field at `offset`.
    #[inline(always)]
    pub fn at<T>(self, offset: usize) -> *mut T {
        self.0.as_ptr().wrapping_add(offset).cast()
    }

    #[inline(always)]
    pub fn header(self) -> Header {
        // SAFETY: every object starts with a header.
        unsafe { self.at::<Header>(0).read() }
    }

    #[inline(always)]
    pub(super) fn set_header(self, header: Header) {
        // SAFETY: every object starts with a header.
        unsafe { self.at::<Header>(0).write(header) }
    }

    #[inline(always)]
    pub fn class(self) -> ClassId {
        debug_assert!(!self.header().has(Header::FORWARDED), "a collection missed a reference");
        ClassId(self.header().0 as u32)
    }

    /// # Safety
    /// The object is an array.
    #[inline(always)]
    pub unsafe fn as_array(self) -> Array {
        Array(self)
    }

    /// # Safety
    /// The object is a string.
    #[inline(always)]
    pub unsafe fn as_string(self) -> Str {
        Str(self)
    }
}

#[derive(Clone, Copy)]
pub struct Array(Object);

impl Array {
    #[inline(always)]
    pub fn object(self) -> Object {
        self.0
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        // SAFETY: an array has a length.
        unsafe { self.0.at::<u32>(LENGTH_OFFSET).read() as usize }
    }

    /// The place of an element, if `T` is what the array holds.
    #[inline(always)]
    pub fn element<T>(self, index: usize) -> *mut T {
        self.0.at::<T>(ELEMENTS_OFFSET).wrapping_add(index)
    }

    /// # Safety
    /// The array holds `T`s, and the slice is the only view of them and ends before a collection.
    #[inline(always)]
    pub unsafe fn elements<'a, T>(self) -> &'a mut [T] {
        // SAFETY: the caller vouches for the type and for exclusive use.
        unsafe { slice::from_raw_parts_mut(self.element(0), self.len()) }
    }
}

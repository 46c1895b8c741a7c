//! Reading, comparing and hashing strings where they lie.

use std::slice;

use super::{
    ClassId, ELEMENTS_OFFSET, Header, LENGTH_OFFSET, Object, Reference, STRING_HASH_OFFSET,
};
use crate::Text;

#[derive(Clone, Copy)]
pub struct Str(pub(super) Object);

impl Str {
    #[inline(always)]
    pub fn object(self) -> Object {
        self.0
    }

    #[inline(always)]
    pub fn len(self) -> usize {
        // SAFETY: a string has a length.
        unsafe { self.0.at::<u32>(LENGTH_OFFSET).read() as usize }
    }

    #[inline(always)]
    pub fn unit_size(self) -> usize {
        1 + usize::from(self.0.header().has(Header::WIDE))
    }

    /// The units. Like the object's address, they are good until the next collection.
    #[inline(always)]
    pub fn text<'a>(self) -> Text<'a> {
        let units = self.0.at::<u8>(ELEMENTS_OFFSET);
        // SAFETY: a string has `len` units of the width that its header gives, and never changes.
        unsafe {
            if self.0.header().has(Header::WIDE) {
                Text::Utf16(slice::from_raw_parts(units.cast(), self.len()))
            } else {
                Text::Latin1(slice::from_raw_parts(units, self.len()))
            }
        }
    }

    /// A string is wide only if it has to be, so equal strings have equal bytes.
    #[inline(always)]
    pub fn equals(self, other: Reference) -> bool {
        let Some(other) = other.filter(|other| other.class() == ClassId::STRING).map(Str) else {
            return false;
        };
        let bytes = self.len() * self.unit_size();
        self.0 == other.0
            || (self.len(), self.unit_size()) == (other.len(), other.unit_size())
                && self.first_differing_byte(other, bytes) >= bytes
    }

    /// Java's `compareTo`.
    #[inline]
    pub fn compare(self, other: Str) -> i32 {
        let shorter = self.len().min(other.len());
        let differing = match (self.text(), other.text()) {
            (Text::Latin1(left), Text::Latin1(right)) => {
                let index = self.first_differing_byte(other, shorter);
                (index < shorter).then(|| (left[index].into(), right[index].into()))
            }
            (left, right) => left.units().zip(right.units()).find(|(left, right)| left != right),
        };
        let by_length = self.len() as i32 - other.len() as i32;
        differing.map_or(by_length, |(left, right)| i32::from(left) - i32::from(right))
    }

    /// At least `count` if the units agree in that many bytes, which both strings have.
    #[inline(always)]
    fn first_differing_byte(self, other: Str, count: usize) -> usize {
        let mut index = 0;
        while index < count {
            // SAFETY: a string is padded to a whole word.
            let word = |Str(object)| unsafe { object.at::<u64>(ELEMENTS_OFFSET + index).read() };
            match (word(self) ^ word(other)).to_le() {
                0 => index += size_of::<u64>(),
                difference => return index + difference.trailing_zeros() as usize / 8,
            }
        }
        index
    }

    /// Zero until `hash` has been called.
    #[inline(always)]
    pub fn known_hash(self) -> i32 {
        // SAFETY: a string has this field.
        unsafe { self.0.at::<i32>(STRING_HASH_OFFSET).read() }
    }

    /// Java's `hashCode`, computed once.
    #[inline]
    pub fn hash(self) -> i32 {
        let cached = self.0.at::<i32>(STRING_HASH_OFFSET);
        // SAFETY: a string has this field.
        unsafe {
            if cached.read() == 0 {
                cached.write(match self.text() {
                    Text::Latin1(units) => hash_of(units),
                    Text::Utf16(units) => hash_of(units),
                });
            }
            cached.read()
        }
    }
}

/// Takes four units at a time, so that each step need not wait for the one before.
#[inline]
fn hash_of<T: Copy + Into<i32>>(units: &[T]) -> i32 {
    let step = |hash: i32, &unit: &T| hash.wrapping_mul(31).wrapping_add(unit.into());
    let (fours, rest) = units.as_chunks::<4>();
    let hash = fours.iter().fold(0, |hash: i32, four| {
        hash.wrapping_mul(31i32.pow(4)).wrapping_add(four.iter().fold(0, step))
    });
    rest.iter().fold(hash, step)
}

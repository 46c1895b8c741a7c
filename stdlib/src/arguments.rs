//! Reads ranges of arrays from a native's arguments.
//!
//! The library checks its ranges before it calls, but a hand-made `.czb` can call any native.

use std::ops::Range;

use czvm_vm::{Abort, Context};

/// The range from `start` to `end`, if it lies within `length` elements.
pub(crate) fn checked_range(start: i32, end: i32, length: usize) -> Result<Range<usize>, Abort> {
    match (usize::try_from(start), usize::try_from(end)) {
        (Ok(start), Ok(end)) if start <= end && end <= length => Ok(start..end),
        _ => Err(Abort::throw(
            "java.lang.IndexOutOfBoundsException",
            format!("Range [{start}, {end}) out of bounds for length {length}"),
        )),
    }
}

/// The range that the arguments `byte[] bytes, int offset, int count`, from `first` on, describe.
pub(crate) fn byte_range(call: &Context<'_>, first: usize) -> Result<Range<usize>, Abort> {
    let (offset, count) = (call.int(first + 1), call.int(first + 2));
    checked_range(offset, offset.saturating_add(count), call.array::<u8>(first)?.len())
}

/// The bytes in [`byte_range`].
pub(crate) fn bytes<'call>(call: &'call Context<'_>, first: usize) -> Result<&'call [u8], Abort> {
    Ok(&call.array::<u8>(first)?[byte_range(call, first)?])
}

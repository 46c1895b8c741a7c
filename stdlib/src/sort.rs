//! Natives that sort arrays of primitives, where equal elements cannot be told apart.

use std::cmp::Ordering;
use std::ops::Range;

use czvm_vm::{Abort, Context, Element, Natives, Value};

use crate::arguments::checked_range;

/// A longer range is first split at its median, so that an interrupt need not wait for all of it.
const LONGEST_UNINTERRUPTED: usize = 1 << 24;

pub(crate) fn define(natives: &mut Natives) {
    define_sort(natives, "sortInts", i32::cmp);
    define_sort(natives, "sortLongs", i64::cmp);
    define_sort(natives, "sortChars", u16::cmp);
    define_sort(natives, "sortBytes", |a: &u8, b| a.cast_signed().cmp(&b.cast_signed()));
    // Java puts every NaN last, whatever its sign.
    define_sort(natives, "sortDoubles", |a: &f64, b| {
        a.is_nan().cmp(&b.is_nan()).then_with(|| a.total_cmp(b))
    });
}

fn define_sort<T: Element>(
    natives: &mut Natives,
    name: &'static str,
    order: impl Fn(&T, &T) -> Ordering + Copy + 'static,
) {
    natives.define("java.util.Arrays", name, move |call| {
        let range = checked_range(call.int(1), call.int(2), call.array::<T>(0)?.len())?;
        sort(call, range, order).map(Value::from)
    });
}

fn sort<T: Element>(
    call: &mut Context<'_>,
    range: Range<usize>,
    order: impl Fn(&T, &T) -> Ordering + Copy,
) -> Result<(), Abort> {
    if call.is_interrupted() {
        return Ok(());
    }
    let elements = &mut call.array_mut::<T>(0)?[range.clone()];
    if elements.len() <= LONGEST_UNINTERRUPTED {
        elements.sort_unstable_by(order);
        return Ok(());
    }
    let half = elements.len() / 2;
    elements.select_nth_unstable_by(half, order);
    sort(call, range.start..range.start + half, order)?;
    sort(call, range.start + half..range.end, order)
}

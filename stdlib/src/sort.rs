//! Natives that sort arrays of primitives, where equal elements cannot be told apart.

use czvm_vm::{Element, Natives, Value};

use crate::arguments::checked_range;

pub(crate) fn define(natives: &mut Natives) {
    define_sort::<i32>(natives, "sortInts", <[_]>::sort_unstable);
    define_sort::<i64>(natives, "sortLongs", <[_]>::sort_unstable);
    define_sort::<u16>(natives, "sortChars", <[_]>::sort_unstable);
    define_sort::<u8>(natives, "sortBytes", |bytes| {
        bytes.sort_unstable_by_key(|byte| byte.cast_signed());
    });
    // Java puts every NaN last, whatever its sign.
    define_sort::<f64>(natives, "sortDoubles", |doubles| {
        doubles.sort_unstable_by(|a, b| a.is_nan().cmp(&b.is_nan()).then_with(|| a.total_cmp(b)));
    });
}

fn define_sort<T: Element + 'static>(
    natives: &mut Natives,
    name: &'static str,
    sort: fn(&mut [T]),
) {
    natives.define("java.util.Arrays", name, move |call| {
        let (from, to) = (call.int(1), call.int(2));
        let array = call.array_mut::<T>(0)?;
        let range = checked_range(from, to, array.len())?;
        sort(&mut array[range]);
        Ok(Value::Void)
    });
}

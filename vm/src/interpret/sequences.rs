//! Handlers that do several instructions in a row. There is one for every sequence that can be made
//! from the lists below, which hold the instructions that programs spend most of their time in.

use super::Op;
use super::execute;
use super::thread::{Continue, Execute, Handler, Then};

/// `$handler`, with the type `$kind` standing for the kind of `$op`, if that is in the list.
macro_rules! choose {
    ($op:expr, |$kind:ident| $handler:expr, $($name:ident)*) => {
        match $op {
            $(Op::$name(..) => {
                type $kind = execute::$name;
                $handler
            })*
            _ => None,
        }
    };
}

/// Those that usually fall through, and any others named.
#[cfg(tail_calls)]
macro_rules! common {
    ($op:expr, |$kind:ident| $handler:expr $(, $($more:ident)*)?) => {
        choose!($op, |$kind| $handler,
            Move Constant AddInt SubtractInt MultiplyInt AddIntBy MultiplyIntBy RemainderIntBy
            AddLong MultiplyLongBy And Xor AndBy ShiftUnsignedIntBy
            AddDouble SubtractDouble MultiplyDouble
            IfEqual IfNotEqual IfLess IfLessOrEqual IfEqualTo IfNotEqualTo IfLessThan IfGreaterThan
            IfNotClass New Cast CheckNull Get32 Get64 Put32 Put64 PutReference
            GetElementByte GetElement32 GetElement64 PutElement32 PutElement64 CharAt
            $($($more)*)?)
    };
}

/// Where handlers do not jump to each other, speed is no concern but the time to build is.
#[cfg(not(tail_calls))]
macro_rules! common {
    ($op:expr, |$kind:ident| $handler:expr $(, $($more:ident)*)?) => {
        choose!($op, |$kind| $handler, Constant Tally Get64 IfEqualTo New)
    };
}

/// A handler for the first few of `ops`, if there is one for more than the very first.
pub fn handler(ops: &[Op]) -> Option<Handler> {
    let [first, rest @ ..] = ops else { return None };
    common!(first, |First| pair::<First>(rest))
}

fn pair<First: Execute>(rest: &[Op]) -> Option<Handler> {
    common!(
        rest.first()?,
        |Second| Some(Then::<First, Then<Second>>::go as Handler),
        Jump StepIfLess StepIfLessThan IfDoubleLess CallStatic CallStaticLong CallCached Return
        ReturnConstant Runtime PutElementReference PutElement8 BoxInt
    )
}

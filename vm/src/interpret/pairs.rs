//! Handlers that do two instructions in a row, and so save the jump between them. There is one for
//! every pair that can be made from the lists below, which hold what programs spend their time in.

use super::thread::{Continue, Execute, Handler, Then};
use super::{Op, execute};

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
            IfNotClass New NewWithTwo Cast CheckNull Get32 Get64 Put32 Put64 PutReference
            GetElementByte GetElement32 GetElement64 PutElement32 PutElement64 CharAt StringHash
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

pub fn handler(first: &Op, second: &Op) -> Option<Handler> {
    common!(first, |First| followed_by::<First>(second))
}

fn followed_by<First: Execute>(second: &Op) -> Option<Handler> {
    common!(
        second,
        |Second| Some(Then::<First, Then<Second>>::go as Handler),
        Jump StepIfLess StepIfLessThan IfDoubleLess IfDoubleLessOrEqual AddLongBy ShiftRightBy
        CallStatic CallStaticLong CallCached Return ReturnConstant Runtime PutElementReference
        PutElement8 BoxInt
    )
}

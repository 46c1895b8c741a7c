//! Handlers that do two instructions in a row, and so save the jump between them. There is one for
//! every pair that can be made from the lists below, which hold what programs spend their time in.

use super::chain::Link;
use super::thread::{Continue, Execute, Handler, Then};
use super::{Op, execute};

/// `$handler`, with the type `$kind` standing for the kind of `$link`, if that is in the lists. Only
/// those in the first list make use of being chained.
macro_rules! choose {
    ($link:expr, |$kind:ident| $handler:expr, [$($chained:ident)*] [$($plain:ident)*]) => {
        match $link.op {
            $(Op::$chained(..) if $link.is_chained => {
                type $kind = execute::$chained<true>;
                $handler
            })*
            $(Op::$chained(..) => {
                type $kind = execute::$chained<false>;
                $handler
            })*
            $(Op::$plain(..) => {
                type $kind = execute::$plain<false>;
                $handler
            })*
            _ => None,
        }
    };
}

/// Those that usually fall through, and any others named.
#[cfg(tail_calls)]
macro_rules! common {
    ($link:expr, |$kind:ident| $handler:expr, [$($chained:ident)*] [$($plain:ident)*]) => {
        choose!($link, |$kind| $handler,
            [AddInt SubtractInt AddIntBy RemainderIntBy And Xor AndBy ShiftUnsignedIntBy
             AddDouble SubtractDouble MultiplyDouble
             IfEqual IfNotEqual IfLessOrEqual IfEqualTo IfNotEqualTo IfNotClass Cast
             Get32 Get64 Put32 GetElement32 GetElement64 $($chained)*]
            [Move Constant MultiplyInt MultiplyIntBy AddLong MultiplyLongBy
             IfLess IfLessThan IfGreaterThan New NewWithTwo Put64 PutReference
             GetElementByte PutElement32 CharAt StringHash $($plain)*])
    };
}

/// Where handlers do not jump to each other, speed is no concern but the time to build is.
#[cfg(not(tail_calls))]
macro_rules! common {
    ($link:expr, |$kind:ident| $handler:expr, $($more:tt)*) => {
        choose!($link, |$kind| $handler, [Get64 IfEqualTo] [Constant Tally New])
    };
}

pub fn handler(first: Link, second: Link) -> Option<Handler> {
    common!(first, |First| followed_by::<First>(second), [] [])
}

fn followed_by<First: Execute>(second: Link) -> Option<Handler> {
    common!(second, |Second| Some(Then::<First, Then<Second>>::go as Handler),
        [Return IfDoubleLess IfDoubleLessOrEqual AddLongBy]
        [Jump StepIfLess StepIfLessThan CallStatic CallStaticLong CallCached ReturnConstant
         PutElement8 PutElement64 PutElementReference BoxInt Runtime])
}

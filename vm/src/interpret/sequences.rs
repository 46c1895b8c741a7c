//! Which handler an instruction gets.
//!
//! The jump that ends a handler costs more than most instructions' work, and much more if it has
//! several targets, since the processor must then tell them apart by the jumps that came before.
//! So there is a handler for each pair of common instructions, which halves the jumps; and there are
//! several copies of the commonest handlers, handed out in turn, so that each has few targets.

use std::mem::{Discriminant, discriminant};

use czvm_dispatch::IdMap;

use super::thread::{Continue, Execute, Handler, Then};
use super::{Instruction, Op, execute};

/// `$handler`, with the type `$kind` standing for the kind of `$op`, if that is in the list. The
/// number before a group is how many copies it is worth; those of a pair multiply.
macro_rules! choose {
    ($op:expr, |$kind:ident| $handler:expr, $($copies:literal: [$($name:ident)*])*) => {
        match $op {
            $($(Op::$name(..) => {
                type $kind = Worth<execute::$name, $copies>;
                $handler
            })*)*
            _ => None,
        }
    };
}

/// Those that programs spend their time in and that may fall through, and any others named.
#[cfg(tail_calls)]
macro_rules! common {
    ($op:expr, |$kind:ident| $handler:expr, $($more:tt)*) => {
        choose!($op, |$kind| $handler,
            3: [Get32 Get64 IfEqualTo IfNotClass]
            2: [AddInt AddIntBy MultiplyDouble IfEqual IfNotEqual IfLessOrEqual IfNotEqualTo
                Cast Put32 GetElement32 GetElement64]
            1: [Move Constant SubtractInt MultiplyInt MultiplyIntBy RemainderIntBy AddLong
                MultiplyLongBy And Xor AndBy ShiftUnsignedIntBy AddDouble SubtractDouble
                IfLess IfLessThan IfGreaterThan New NewWithTwo Put64 PutReference
                GetElementByte PutElement32 CharAt StringHash]
            $($more)*)
    };
}

/// Where handlers do not jump to each other, speed is no concern but the time to build is.
#[cfg(not(tail_calls))]
macro_rules! common {
    ($op:expr, |$kind:ident| $handler:expr, $($more:tt)*) => {
        choose!($op, |$kind| $handler, 2: [Get64] 1: [Constant Tally IfEqualTo New])
    };
}

struct Worth<K, const COPIES: usize>(K);

trait Common {
    type Kind: Execute;
    const COPIES: usize;
}

impl<K: Execute, const COPIES: usize> Common for Worth<K, COPIES> {
    type Kind = K;
    const COPIES: usize = COPIES;
}

/// The copy of `$handler` whose turn it is, of the first `$count`. No others are compiled.
macro_rules! copy {
    ($handler:ty, $turn:expr, $count:expr) => {
        copy!($handler, $turn, $count, 1 2 3 4 5 6 7 8)
    };
    ($handler:ty, $turn:expr, $count:expr, $($copy:literal)*) => {
        'found: {
            $(if const { $copy < $count } {
                if $turn % $count == $copy {
                    break 'found Some(<$handler>::copy::<$copy> as Handler);
                }
            })*
            Some(<$handler>::copy::<0> as Handler)
        }
    };
}

fn pair<First: Common>(second: &Op, turn: usize) -> Option<Handler> {
    common!(
        second,
        |Second| {
            type Both<First> = Then<<First as Common>::Kind, Then<<Second as Common>::Kind>>;
            copy!(Both<First>, turn, First::COPIES * Second::COPIES)
        },
        2: [Jump Return]
        1: [StepIfLess StepIfLessThan IfDoubleLess IfDoubleLessOrEqual AddLongBy CallStatic
            CallStaticLong CallCached ReturnConstant Runtime PutElement8 PutElement64
            PutElementReference BoxInt]
    )
}

fn single(op: &Op, turn: usize) -> Option<Handler> {
    common!(
        op,
        |Only| copy!(Then<<Only as Common>::Kind>, turn, 3 * Only::COPIES),
        3: [Jump Return ReturnConstant CallStatic CallStaticLong CallCached Switch]
        1: [StepIfLess StepIfLessThan IfDoubleLess IfDoubleLessOrEqual AddLongBy CheckNull GetByte
            GetStatic StringEquals IdentityHash CallCachedLong PutElement8 PutElement64 PutElementReference BoxInt]
    )
}

/// How many instructions have had each handler.
#[derive(Default)]
pub struct Turns(IdMap<(Discriminant<Op>, Option<Discriminant<Op>>), usize>);

impl Turns {
    fn take(&mut self, first: &Op, second: Option<&Op>) -> usize {
        let turn = self.0.entry((discriminant(first), second.map(discriminant))).or_default();
        *turn += 1;
        *turn
    }
}

/// Each instruction gets the handler that does the most of what follows it. They all keep their own
/// operands, so a jump may land on any of them, and any of them may throw. Code that will not run
/// for long takes no `turns`.
pub fn thread(ops: &[Op], mut turns: Option<&mut Turns>) -> Box<[Instruction]> {
    let instruction = |(index, op): (usize, &Op)| {
        let mut turn = |second| turns.as_mut().map_or(0, |turns| turns.take(op, second));
        let both = ops
            .get(index + 1)
            .and_then(|second| common!(op, |First| pair::<First>(second, turn(Some(second))),));
        let handler = both.or_else(|| single(op, turn(None)));
        Instruction { handler: handler.unwrap_or_else(|| execute::handler(op)), op: *op }
    };
    ops.iter().enumerate().map(instruction).collect()
}

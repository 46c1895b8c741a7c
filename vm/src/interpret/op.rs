//! The execution form's instructions. Each formula names the operands in order: `a`, `b`, `c`.

use std::cell::Cell;

use czvm_bytecode::{Arithmetic, Comparison, Kind, Primitive};

use super::numeric::Divisor;
use crate::cache::{CallSite, Cases, FamilySite};
use crate::heap::ClassId;
use crate::link::{Class, Function};
use crate::meta::Meta;
use crate::runtime::RuntimeCall;
use crate::translate::{Counter, Receivers, ResumeCall, Tally};
use crate::word::Word;

/// A word's index in its frame.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct Slot(pub u16);

/// The distance in bytes from a jump to its target.
#[derive(Clone, Copy, Debug)]
#[repr(transparent)]
pub struct Jump(pub i32);

/// A field's distance in bytes from the start of its object.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Offset(pub u32);

/// The most arguments that a short call copies.
pub const SHORT_CALL: usize = 2;
/// The most arguments that a long call copies. Any others are already in the callee's frame.
pub const LONG_CALL: usize = 5;

/// The operands that every call has first.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct Call {
    pub result: Slot,
    /// Where the callee's frame starts.
    pub base: Slot,
    pub arguments: [Slot; LONG_CALL],
}

/// The jumps of a `switch`.
#[derive(Debug)]
pub struct SwitchTable {
    pub keys: Keys,
    /// One for each key, and then the default.
    pub jumps: Box<[Cell<Jump>]>,
}

#[derive(Debug)]
pub enum Keys {
    /// They have no gaps, so an index needs no search.
    From(i32),
    Ascending(Box<[i32]>),
}

impl SwitchTable {
    #[inline(always)]
    pub fn select(&self, value: i32) -> Jump {
        let default = self.jumps.len().saturating_sub(1);
        let index = match &self.keys {
            Keys::From(first) => (value.wrapping_sub(*first) as u32 as usize).min(default),
            Keys::Ascending(keys) => keys.binary_search(&value).unwrap_or(default),
        };
        self.jumps[index].get()
    }
}

#[derive(Clone, Copy, Debug)]
#[repr(u16)]
pub enum Op {
    /// `a = b`
    Move(Slot, Slot),
    /// `a = b`
    Constant(Slot, Word),

    /// `a = b + c`
    AddInt(Slot, Slot, Slot),
    /// `a = b - c`
    SubtractInt(Slot, Slot, Slot),
    /// `a = b * c`
    MultiplyInt(Slot, Slot, Slot),
    /// `a = b / c`
    DivideInt(Slot, Slot, Slot),
    /// `a = b % c`
    RemainderInt(Slot, Slot, Slot),
    /// `a = b << c`
    ShiftLeftInt(Slot, Slot, Slot),
    /// `a = b >> c`
    ShiftRightInt(Slot, Slot, Slot),
    /// `a = b >>> c`
    ShiftUnsignedInt(Slot, Slot, Slot),
    /// `a = b + c`
    AddIntBy(Slot, Slot, i32),
    /// `a = b * c`
    MultiplyIntBy(Slot, Slot, i32),
    /// `a = b / c`
    DivideIntBy(Slot, Slot, Divisor),
    /// `a = b % c`
    RemainderIntBy(Slot, Slot, Divisor),
    /// `a = b << c`
    ShiftLeftIntBy(Slot, Slot, u32),
    /// `a = b >>> c`
    ShiftUnsignedIntBy(Slot, Slot, u32),

    /// `a = b + c`
    AddLong(Slot, Slot, Slot),
    /// `a = b - c`
    SubtractLong(Slot, Slot, Slot),
    /// `a = b * c`
    MultiplyLong(Slot, Slot, Slot),
    /// `a = b / c`
    DivideLong(Slot, Slot, Slot),
    /// `a = b % c`
    RemainderLong(Slot, Slot, Slot),
    /// `a = b << c`
    ShiftLeftLong(Slot, Slot, Slot),
    /// `a = b >> c`
    ShiftRightLong(Slot, Slot, Slot),
    /// `a = b >>> c`
    ShiftUnsignedLong(Slot, Slot, Slot),
    /// `a = b + c`
    AddLongBy(Slot, Slot, i64),
    /// `a = b * c`
    MultiplyLongBy(Slot, Slot, i64),
    /// `a = b / n`, where `c` and `d` are the reciprocal of `n`
    DivideLongBy(Slot, Slot, u8, i64),
    /// `a = b % e`, where `c` and `d` are the reciprocal of `e`
    RemainderLongBy(Slot, Slot, u8, i64, i64),
    /// `a = b << c`
    ShiftLeftLongBy(Slot, Slot, u32),
    /// `a = b >>> c`
    ShiftUnsignedLongBy(Slot, Slot, u32),

    /// `a = b & c`; this and the next six serve `int` and `long` alike
    And(Slot, Slot, Slot),
    /// `a = b | c`
    Or(Slot, Slot, Slot),
    /// `a = b ^ c`
    Xor(Slot, Slot, Slot),
    /// `a = b & c`
    AndBy(Slot, Slot, i64),
    /// `a = b | c`
    OrBy(Slot, Slot, i64),
    /// `a = b ^ c`
    XorBy(Slot, Slot, i64),
    /// `a = b >> c`
    ShiftRightBy(Slot, Slot, u32),

    /// `a = b + c`
    AddDouble(Slot, Slot, Slot),
    /// `a = b - c`
    SubtractDouble(Slot, Slot, Slot),
    /// `a = b * c`
    MultiplyDouble(Slot, Slot, Slot),
    /// `a = b / c`
    DivideDouble(Slot, Slot, Slot),
    /// `a = b + c`
    AddDoubleBy(Slot, Slot, f64),
    /// `a = b * c`
    MultiplyDoubleBy(Slot, Slot, f64),
    /// `a = b / c`
    DivideDoubleBy(Slot, Slot, f64),
    /// `a = sqrt(b)`
    SquareRoot(Slot, Slot),
    /// `a = c(b)`
    Unary(Slot, Slot, fn(f64) -> f64),
    /// `a = d(b, c)`
    Binary(Slot, Slot, Slot, fn(f64, f64) -> f64),
    /// `a = b d c`, on `float`s
    FloatArithmetic(Slot, Slot, Slot, Arithmetic),

    /// `a = (int) b`, from a `long`
    LongToInt(Slot, Slot),
    /// `a = (char) b`, from an `int` or a `long`
    IntegerToChar(Slot, Slot),
    /// `a = (double) b`, from an `int` or a `long`
    IntegerToDouble(Slot, Slot),
    /// `a = (int) b`, from a `double`
    DoubleToInt(Slot, Slot),
    /// `a = (d) b`, from the kind `c`
    Convert(Slot, Slot, Kind, Primitive),

    /// `goto a`
    Jump(Jump),
    /// `if (a == b) goto c`; this and the next seven serve integers and references alike
    IfEqual(Slot, Slot, Jump),
    /// `if (a != b) goto c`
    IfNotEqual(Slot, Slot, Jump),
    /// `if (a < b) goto c`
    IfLess(Slot, Slot, Jump),
    /// `if (a <= b) goto c`
    IfLessOrEqual(Slot, Slot, Jump),
    /// `if (a == c) goto b`
    IfEqualTo(Slot, Jump, i64),
    /// `if (a != c) goto b`
    IfNotEqualTo(Slot, Jump, i64),
    /// `if (a < c) goto b`
    IfLessThan(Slot, Jump, i64),
    /// `if (a > c) goto b`
    IfGreaterThan(Slot, Jump, i64),
    /// `if ((a < b) == c) goto d`
    IfDoubleLess(Slot, Slot, bool, Jump),
    /// `if ((a <= b) == c) goto d`
    IfDoubleLessOrEqual(Slot, Slot, bool, Jump),
    /// `if ((a == b) == c) goto d`
    IfDoubleEqual(Slot, Slot, bool, Jump),
    /// `if ((a c b) == d) goto e`
    IfFloat(Slot, Slot, Comparison, bool, Jump),
    /// `if (a == null || class of a != c) goto b`
    IfNotClass(Slot, Jump, ClassId),
    /// `a = b instanceof e; if (a == c) goto d`
    IfInstance(Slot, Slot, bool, Jump, Meta<Class>),
    /// `a += c; if (a < b) goto d`
    StepIfLess(Slot, Slot, i32, Jump),
    /// `a += b; if (a < d) goto c`
    StepIfLessThan(Slot, i32, Jump, i64),
    /// `goto b[a]`
    Switch(Slot, Meta<SwitchTable>),

    /// `a = new b`, of `c` bytes
    New(Slot, ClassId, u32),
    /// `a = new b`, of `c` bytes, whose first words are `d`
    NewWithTwo(Slot, ClassId, u32, [Slot; 2]),
    /// `a = new b`, of `c` bytes, whose first words are `d`
    NewWithThree(Slot, ClassId, u32, [Slot; 3]),
    /// `a = new c(class of b)`
    NewVirtual(Slot, Slot, Meta<FamilySite>),
    /// `a = new d[b]`, with elements of `c` bytes
    NewArray(Slot, Slot, u16, ClassId),
    /// `a = c.valueOf(b)`, where `d` holds the shared boxes
    BoxInt(Slot, Slot, ClassId, Meta<Cell<Word>>),
    /// `a = c.valueOf(b)`, where `d` holds the shared boxes
    BoxLong(Slot, Slot, ClassId, Meta<Cell<Word>>),
    /// `(c) a`, where `b` is the class that is expected
    Cast(Slot, ClassId, Meta<Class>),
    /// `a = b instanceof c`
    InstanceOf(Slot, Slot, Meta<Class>),
    /// `if (a == null) throw`
    CheckNull(Slot),
    /// `a = b.getClass()`
    ClassOf(Slot, Slot),
    /// `a = System.identityHashCode(b)`
    IdentityHash(Slot, Slot),

    /// `a = the address of c's fields in b`, for a class whose fields move about
    FindBlock(Slot, Slot, Meta<Class>),
    /// `a = b.c`
    GetByte(Slot, Slot, Offset),
    /// `a = b.c`
    GetShort(Slot, Slot, Offset),
    /// `a = b.c`
    GetChar(Slot, Slot, Offset),
    /// `a = b.c`, which also reads a length
    Get32(Slot, Slot, Offset),
    /// `a = b.c`, which also reads a reference
    Get64(Slot, Slot, Offset),
    /// `a.c = b`
    Put8(Slot, Slot, Offset),
    /// `a.c = b`
    Put16(Slot, Slot, Offset),
    /// `a.c = b`
    Put32(Slot, Slot, Offset),
    /// `a.c = b`
    Put64(Slot, Slot, Offset),
    /// `a.c = b`
    PutReference(Slot, Slot, Offset),
    /// `a.b = c`
    PutConstant8(Slot, Offset, Word),
    /// `a.b = c`
    PutConstant32(Slot, Offset, Word),
    /// `a.b = c`, which also stores null
    PutConstant64(Slot, Offset, Word),
    /// `a = *b`
    GetStatic(Slot, Meta<Cell<Word>>),
    /// `*b = a`
    PutStatic(Slot, Meta<Cell<Word>>),
    /// `*b = a`
    PutStaticReference(Slot, Meta<Cell<Word>>),

    /// `a = b[c]`
    GetElementByte(Slot, Slot, Slot),
    /// `a = b[c]`
    GetElementShort(Slot, Slot, Slot),
    /// `a = b[c]`
    GetElementChar(Slot, Slot, Slot),
    /// `a = b[c]`
    GetElement32(Slot, Slot, Slot),
    /// `a = b[c]`, which also reads a reference
    GetElement64(Slot, Slot, Slot),
    /// `a[b] = c`
    PutElement8(Slot, Slot, Slot),
    /// `a[b] = c`
    PutElement16(Slot, Slot, Slot),
    /// `a[b] = c`
    PutElement32(Slot, Slot, Slot),
    /// `a[b] = c`
    PutElement64(Slot, Slot, Slot),
    /// `a[b] = c`
    PutElementReference(Slot, Slot, Slot),
    /// `a = b.charAt(c)`
    CharAt(Slot, Slot, Slot),
    /// `a = b.hashCode()`
    StringHash(Slot, Slot),
    /// `a = b.equals(c)`
    StringEquals(Slot, Slot, Slot),

    /// `b(…)`
    CallStatic(Call, Meta<Function>),
    /// `b(…)`
    CallStaticLong(Call, Meta<Function>),
    /// `b[class of receiver](…)`
    CallCached(Call, Meta<CallSite>),
    /// `b[class of receiver](…)`
    CallCachedLong(Call, Meta<CallSite>),
    /// `b[class of receiver](…)`, counted, and through the caches that the options choose
    CallObserved(Call, Meta<CallSite>),
    /// `goto a[classes of the arguments]`, which takes over this frame
    SelectCase(Meta<Cases>),
    /// `a = b(…)`, in Rust
    Runtime(Slot, Meta<RuntimeCall>),
    /// `return a`
    Return(Slot),
    /// `return a`
    ReturnConstant(Word),
    /// `throw a`
    Throw(Slot),
    /// `a = the exception being handled`
    Catch(Slot),

    /// `initialise a, if it has not been`
    Initialize(Meta<Class>),
    /// `if (--a < 0) optimise the function`
    Count(Meta<Counter>),
    /// `++a`
    Tally(Meta<Tally>),
    /// `++b[class of a]`
    Survey(Slot, Meta<Receivers>),
    /// `if (++b is high) goto a`
    Heat(Jump, u32, Meta<Tally>),
    /// `goto the baseline code that a describes`
    Resume(Meta<ResumeCall>),
    /// `goto the translation of a`: the entry of a function that has none
    Translate(Meta<Function>),
    /// `return a.result to Rust`
    Leave(Call),
}

const _: () = assert!(size_of::<Op>() == 24);

impl Op {
    pub fn jump_mut(&mut self) -> Option<&mut Jump> {
        match self {
            Op::Jump(jump)
            | Op::IfEqual(.., jump)
            | Op::IfNotEqual(.., jump)
            | Op::IfLess(.., jump)
            | Op::IfLessOrEqual(.., jump)
            | Op::IfEqualTo(_, jump, _)
            | Op::IfNotEqualTo(_, jump, _)
            | Op::IfLessThan(_, jump, _)
            | Op::IfGreaterThan(_, jump, _)
            | Op::IfDoubleLess(.., jump)
            | Op::IfDoubleLessOrEqual(.., jump)
            | Op::IfDoubleEqual(.., jump)
            | Op::IfFloat(.., jump)
            | Op::Heat(jump, ..)
            | Op::IfNotClass(_, jump, _)
            | Op::IfInstance(.., jump, _)
            | Op::StepIfLess(.., jump)
            | Op::StepIfLessThan(_, _, jump, _) => Some(jump),
            _ => None,
        }
    }

    pub fn is_call(&self) -> bool {
        matches!(
            self,
            Op::CallStatic(..)
                | Op::CallStaticLong(..)
                | Op::CallCached(..)
                | Op::CallCachedLong(..)
                | Op::CallObserved(..)
                | Op::Leave(..)
        )
    }
}

//! The tables that pick an instruction for an operation, by its kind and its operands.

use czvm_bytecode::{Arithmetic, Comparison, Kind, Primitive};

use super::ir::Math;
use crate::interpret::numeric::{Divisor, reciprocal};
use crate::interpret::{Jump, Offset, Op, Slot};
use crate::runtime::Query;
use crate::word::{Storage, Word};

pub fn arithmetic(operator: Arithmetic, kind: Kind, to: Slot, left: Slot, right: Slot) -> Op {
    use Arithmetic::*;
    let op = match (operator, kind) {
        (_, Kind::Float) => return Op::FloatArithmetic(to, left, right, operator),
        (Add, Kind::Double) => Op::AddDouble,
        (Subtract, Kind::Double) => Op::SubtractDouble,
        (Multiply, Kind::Double) => Op::MultiplyDouble,
        (Divide, Kind::Double) => Op::DivideDouble,
        (_, Kind::Double) => return Op::Binary(to, left, right, |left, right| left % right),
        (And, _) => Op::And,
        (Or, _) => Op::Or,
        (Xor, _) => Op::Xor,
        (Add, Kind::Int) => Op::AddInt,
        (Subtract, Kind::Int) => Op::SubtractInt,
        (Multiply, Kind::Int) => Op::MultiplyInt,
        (Divide, Kind::Int) => Op::DivideInt,
        (Remainder, Kind::Int) => Op::RemainderInt,
        (ShiftLeft, Kind::Int) => Op::ShiftLeftInt,
        (ShiftRight, Kind::Int) => Op::ShiftRightInt,
        (ShiftRightUnsigned, Kind::Int) => Op::ShiftUnsignedInt,
        (Add, _) => Op::AddLong,
        (Subtract, _) => Op::SubtractLong,
        (Multiply, _) => Op::MultiplyLong,
        (Divide, _) => Op::DivideLong,
        (Remainder, _) => Op::RemainderLong,
        (ShiftLeft, _) => Op::ShiftLeftLong,
        (ShiftRight, _) => Op::ShiftRightLong,
        (ShiftRightUnsigned, _) => Op::ShiftUnsignedLong,
    };
    op(to, left, right)
}

pub fn arithmetic_by(
    operator: Arithmetic,
    kind: Kind,
    to: Slot,
    left: Slot,
    by: Word,
) -> Option<Op> {
    use Arithmetic::*;
    let distance = by.int() as u32 & if kind == Kind::Int { 31 } else { 63 };
    Some(match (operator, kind) {
        (Add, Kind::Double) => Op::AddDoubleBy(to, left, by.double()),
        (Subtract, Kind::Double) => Op::AddDoubleBy(to, left, -by.double()),
        (Multiply, Kind::Double) => Op::MultiplyDoubleBy(to, left, by.double()),
        (Divide, Kind::Double) => Op::DivideDoubleBy(to, left, by.double()),
        (_, Kind::Float | Kind::Double) => return None,
        (And, _) => Op::AndBy(to, left, by.0),
        (Or, _) => Op::OrBy(to, left, by.0),
        (Xor, _) => Op::XorBy(to, left, by.0),
        (ShiftRight, _) => Op::ShiftRightBy(to, left, distance),
        (Add, Kind::Int) => Op::AddIntBy(to, left, by.int()),
        (Subtract, Kind::Int) => Op::AddIntBy(to, left, by.int().wrapping_neg()),
        (Multiply, Kind::Int) => Op::MultiplyIntBy(to, left, by.int()),
        (Divide, Kind::Int) => Op::DivideIntBy(to, left, Divisor::new(by.int())?),
        (Remainder, Kind::Int) => Op::RemainderIntBy(to, left, Divisor::new(by.int())?),
        (ShiftLeft, Kind::Int) => Op::ShiftLeftIntBy(to, left, distance),
        (ShiftRightUnsigned, Kind::Int) => Op::ShiftUnsignedIntBy(to, left, distance),
        (Add, _) => Op::AddLongBy(to, left, by.0),
        (Subtract, _) => Op::AddLongBy(to, left, by.0.wrapping_neg()),
        (Multiply, _) => Op::MultiplyLongBy(to, left, by.0),
        (Divide, _) => reciprocal(by.0).map(|(shift, by)| Op::DivideLongBy(to, left, shift, by))?,
        (Remainder, _) => {
            let (shift, factor) = reciprocal(by.0)?;
            Op::RemainderLongBy(to, left, shift, factor, by.0)
        }
        (ShiftLeft, _) => Op::ShiftLeftLongBy(to, left, distance),
        (ShiftRightUnsigned, _) => Op::ShiftUnsignedLongBy(to, left, distance),
    })
}

pub fn negate(kind: Kind, to: Slot, from: Slot) -> Op {
    match kind {
        Kind::Int => Op::MultiplyIntBy(to, from, -1),
        Kind::Float => Op::XorBy(to, from, Word::from(-0f32).0),
        Kind::Double => Op::XorBy(to, from, Word::from(-0f64).0),
        _ => Op::MultiplyLongBy(to, from, -1),
    }
}

pub fn convert(kind: Kind, target: Primitive, to: Slot, from: Slot) -> Op {
    match (kind, target) {
        (Kind::Int, Primitive::Long) => Op::Move(to, from),
        (Kind::Long, Primitive::Int) => Op::LongToInt(to, from),
        (Kind::Int | Kind::Long, Primitive::Char) => Op::IntegerToChar(to, from),
        (Kind::Int | Kind::Long, Primitive::Double) => Op::IntegerToDouble(to, from),
        (Kind::Double, Primitive::Int) => Op::DoubleToInt(to, from),
        _ => Op::Convert(to, from, kind, target),
    }
}

pub fn math(function: Math, to: Slot, first: Slot, last: Slot) -> Op {
    match function {
        Math::SquareRoot => Op::SquareRoot(to, first),
        Math::Absolute => Op::AndBy(to, first, i64::MAX),
        Math::Floor => Op::Unary(to, first, f64::floor),
        Math::Ceiling => Op::Unary(to, first, f64::ceil),
        Math::Nearest => Op::Unary(to, first, f64::round_ties_even),
        Math::Unary(function) => Op::Unary(to, first, function),
        Math::Binary(function) => Op::Binary(to, first, last, function),
    }
}

pub fn query(query: Query, to: Slot, object: Slot, other: Slot) -> Op {
    match query {
        Query::ClassOf => Op::ClassOf(to, object),
        Query::IdentityHash => Op::IdentityHash(to, object),
        Query::StringHash => Op::StringHash(to, object),
        Query::StringEquals => Op::StringEquals(to, object, other),
    }
}

/// The comparison of integers that holds just when `comparison` gives `when`.
fn holding(comparison: Comparison, when: bool) -> Comparison {
    match comparison {
        _ if when => comparison,
        Comparison::Equal => Comparison::NotEqual,
        Comparison::NotEqual => Comparison::Equal,
        Comparison::Less => Comparison::GreaterOrEqual,
        Comparison::LessOrEqual => Comparison::Greater,
        Comparison::Greater => Comparison::LessOrEqual,
        Comparison::GreaterOrEqual => Comparison::Less,
    }
}

pub fn branch(
    comparison: Comparison,
    kind: Kind,
    when: bool,
    left: Slot,
    right: Slot,
    jump: Jump,
) -> Op {
    match kind {
        Kind::Float => Op::IfFloat(left, right, comparison, when, jump),
        Kind::Double => match comparison {
            Comparison::Equal => Op::IfDoubleEqual(left, right, when, jump),
            Comparison::NotEqual => Op::IfDoubleEqual(left, right, !when, jump),
            Comparison::Less => Op::IfDoubleLess(left, right, when, jump),
            Comparison::LessOrEqual => Op::IfDoubleLessOrEqual(left, right, when, jump),
            Comparison::Greater => Op::IfDoubleLess(right, left, when, jump),
            Comparison::GreaterOrEqual => Op::IfDoubleLessOrEqual(right, left, when, jump),
        },
        _ => match holding(comparison, when) {
            Comparison::Equal => Op::IfEqual(left, right, jump),
            Comparison::NotEqual => Op::IfNotEqual(left, right, jump),
            Comparison::Less => Op::IfLess(left, right, jump),
            Comparison::LessOrEqual => Op::IfLessOrEqual(left, right, jump),
            Comparison::Greater => Op::IfLess(right, left, jump),
            Comparison::GreaterOrEqual => Op::IfLessOrEqual(right, left, jump),
        },
    }
}

pub fn branch_by(
    comparison: Comparison,
    when: bool,
    left: Slot,
    right: i64,
    jump: Jump,
) -> Option<Op> {
    // Whether there is an instruction must not depend on `when`, which later passes turn round.
    let (before, after) = (right.checked_sub(1)?, right.checked_add(1)?);
    Some(match holding(comparison, when) {
        Comparison::Equal => Op::IfEqualTo(left, jump, right),
        Comparison::NotEqual => Op::IfNotEqualTo(left, jump, right),
        Comparison::Less => Op::IfLessThan(left, jump, right),
        Comparison::LessOrEqual => Op::IfLessThan(left, jump, after),
        Comparison::Greater => Op::IfGreaterThan(left, jump, right),
        Comparison::GreaterOrEqual => Op::IfGreaterThan(left, jump, before),
    })
}

pub fn get_field(storage: Storage) -> fn(Slot, Slot, Offset) -> Op {
    match storage {
        Storage::Byte => Op::GetByte,
        Storage::Short => Op::GetShort,
        Storage::Char => Op::GetChar,
        Storage::Bits32 => Op::Get32,
        Storage::Bits64 | Storage::Reference => Op::Get64,
    }
}

pub fn put_field(storage: Storage) -> fn(Slot, Slot, Offset) -> Op {
    match storage {
        Storage::Byte => Op::Put8,
        Storage::Short | Storage::Char => Op::Put16,
        Storage::Bits32 => Op::Put32,
        Storage::Bits64 => Op::Put64,
        Storage::Reference => Op::PutReference,
    }
}

pub fn put_constant(storage: Storage, object: Slot, offset: Offset, value: Word) -> Option<Op> {
    match storage {
        Storage::Byte => Some(Op::PutConstant8(object, offset, value)),
        Storage::Short | Storage::Char => None,
        Storage::Bits32 => Some(Op::PutConstant32(object, offset, value)),
        Storage::Bits64 | Storage::Reference => Some(Op::PutConstant64(object, offset, value)),
    }
}

pub fn get_element(storage: Storage) -> fn(Slot, Slot, Slot) -> Op {
    match storage {
        Storage::Byte => Op::GetElementByte,
        Storage::Short => Op::GetElementShort,
        Storage::Char => Op::GetElementChar,
        Storage::Bits32 => Op::GetElement32,
        Storage::Bits64 | Storage::Reference => Op::GetElement64,
    }
}

pub fn put_element(storage: Storage) -> fn(Slot, Slot, Slot) -> Op {
    match storage {
        Storage::Byte => Op::PutElement8,
        Storage::Short | Storage::Char => Op::PutElement16,
        Storage::Bits32 => Op::PutElement32,
        Storage::Bits64 => Op::PutElement64,
        Storage::Reference => Op::PutElementReference,
    }
}

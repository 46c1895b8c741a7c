//! Java's meaning for the operations that have no instruction of their own, and that the translator
//! folds.

use czvm_bytecode::{Arithmetic, Comparison, Kind, Primitive};

use crate::word::Word;

/// `(to) value`. Rust's `as` rounds and saturates just as Java's casts do.
pub fn convert(value: Word, from: Kind, to: Primitive) -> Word {
    macro_rules! cast {
        ($target:ty) => {
            match from {
                Kind::Float => value.float() as $target,
                Kind::Double => value.double() as $target,
                _ => value.0 as $target,
            }
        };
    }
    match to {
        Primitive::Boolean | Primitive::Byte => (cast!(i32) as i8).into(),
        Primitive::Short => (cast!(i32) as i16).into(),
        Primitive::Char => (cast!(i32) as u16).into(),
        Primitive::Int => cast!(i32).into(),
        Primitive::Long => cast!(i64).into(),
        Primitive::Float => cast!(f32).into(),
        Primitive::Double => cast!(f64).into(),
    }
}

/// `left operator right`, unless that would throw or is not worth working out ahead of time.
pub fn fold(operator: Arithmetic, kind: Kind, left: Word, right: Word) -> Option<Word> {
    macro_rules! integers {
        ($signed:ty, $unsigned:ty) => {{
            let (left, right) = (left.0 as $signed, right.0 as $signed);
            Word::from(match operator {
                Arithmetic::Divide | Arithmetic::Remainder if right == 0 => return None,
                Arithmetic::Add => left.wrapping_add(right),
                Arithmetic::Subtract => left.wrapping_sub(right),
                Arithmetic::Multiply => left.wrapping_mul(right),
                Arithmetic::Divide => left.wrapping_div(right),
                Arithmetic::Remainder => left.wrapping_rem(right),
                Arithmetic::And => left & right,
                Arithmetic::Or => left | right,
                Arithmetic::Xor => left ^ right,
                Arithmetic::ShiftLeft => left.wrapping_shl(right as u32),
                Arithmetic::ShiftRight => left.wrapping_shr(right as u32),
                Arithmetic::ShiftRightUnsigned => {
                    (left as $unsigned).wrapping_shr(right as u32) as $signed
                }
            })
        }};
    }
    match kind {
        Kind::Int => Some(integers!(i32, u32)),
        Kind::Long => Some(integers!(i64, u64)),
        _ => None,
    }
}

pub fn compare<T: PartialOrd>(left: T, comparison: Comparison, right: T) -> bool {
    match comparison {
        Comparison::Equal => left == right,
        Comparison::NotEqual => left != right,
        Comparison::Less => left < right,
        Comparison::LessOrEqual => left <= right,
        Comparison::Greater => left > right,
        Comparison::GreaterOrEqual => left >= right,
    }
}

#[inline(always)]
pub fn float_arithmetic(left: f32, operator: Arithmetic, right: f32) -> f32 {
    match operator {
        Arithmetic::Add => left + right,
        Arithmetic::Subtract => left - right,
        Arithmetic::Multiply => left * right,
        Arithmetic::Divide => left / right,
        _ => left % right,
    }
}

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

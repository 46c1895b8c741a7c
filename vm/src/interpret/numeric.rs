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

/// An `int` above 1, with the reciprocal that turns dividing by it into a multiplication.
#[derive(Clone, Copy, Debug)]
pub struct Divisor {
    reciprocal: i64,
    value: i32,
}

impl Divisor {
    pub fn new(value: i32) -> Option<Divisor> {
        // The reciprocal is 2^63 / value, rounded up strictly.
        (value > 1).then(|| Divisor { reciprocal: ((1u64 << 63) / value as u64 + 1) as i64, value })
    }

    #[inline(always)]
    pub fn divide(self, dividend: i32) -> i32 {
        let floor = (i128::from(2 * i64::from(dividend)) * i128::from(self.reciprocal)) >> 64;
        floor as i32 + i32::from(dividend < 0)
    }

    #[inline(always)]
    pub fn remainder(self, dividend: i32) -> i32 {
        dividend.wrapping_sub(self.divide(dividend).wrapping_mul(self.value))
    }
}

/// The shift and the factor that stand for dividing by a `long` above 1, after Granlund and
/// Montgomery, "Division by Invariant Integers using Multiplication".
pub fn reciprocal(divisor: i64) -> Option<(u8, i64)> {
    let shift = divisor.checked_sub(1)?.checked_ilog2()?;
    Some((shift as u8, ((1u128 << (64 + shift)) / divisor as u128 + 1) as i64))
}

#[inline(always)]
pub fn divide_by_reciprocal(dividend: i64, shift: u8, factor: i64) -> i64 {
    let high = ((i128::from(dividend) * i128::from(factor)) >> 64) as i64;
    (dividend.wrapping_add(high) >> shift) + i64::from(dividend < 0)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reciprocal_divides_exactly() {
        for value in [2, 3, 7, 10, 64, 641, 1_000_000_007, 1 << 30, i32::MAX] {
            let divisor = Divisor::new(value).unwrap();
            let edges =
                [0, value, -value, i32::MAX / value * value, i32::MIN / value * value, i32::MIN];
            for dividend in
                edges.into_iter().flat_map(|edge| (-3..=3).map(move |by| edge.wrapping_add(by)))
            {
                assert_eq!(divisor.divide(dividend), dividend / value, "{dividend} / {value}");
                assert_eq!(divisor.remainder(dividend), dividend % value, "{dividend} % {value}");
            }
        }
    }

    #[test]
    fn a_long_reciprocal_divides_exactly() {
        for value in [2, 3, 7, 10, 64, 65, 1_000_000_007, 1 << 62, (1 << 62) + 1, i64::MAX] {
            let (shift, factor) = reciprocal(value).unwrap();
            let edges =
                [0, value, -value, i64::MAX / value * value, i64::MIN / value * value, i64::MIN];
            for dividend in
                edges.into_iter().flat_map(|edge| (-3..=3).map(move |by| edge.wrapping_add(by)))
            {
                let quotient = divide_by_reciprocal(dividend, shift, factor);
                assert_eq!(quotient, dividend / value, "{dividend} / {value}");
            }
        }
        assert!([1, 0, -1, i64::MIN].into_iter().all(|value| reciprocal(value).is_none()));
    }
}

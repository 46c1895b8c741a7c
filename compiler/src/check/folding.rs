//! Evaluates constant expressions, with the results that they would have at run time.

use std::cmp::Ordering;

use crate::model::{Primitive, Type};
use crate::typed::{Arithmetic, Comparison, Constant};

pub(super) fn convert(value: &Constant, to: Primitive) -> Option<Constant> {
    macro_rules! cast {
        ($number:expr) => {
            match to {
                Primitive::Boolean => return None,
                Primitive::Byte => Constant::Int(i32::from($number as i32 as i8)),
                Primitive::Short => Constant::Int(i32::from($number as i32 as i16)),
                Primitive::Char => Constant::Int(i32::from($number as i32 as u16)),
                Primitive::Int => Constant::Int($number as i32),
                Primitive::Long => Constant::Long($number as i64),
                Primitive::Float => Constant::Float($number as f32),
                Primitive::Double => Constant::Double($number as f64),
            }
        };
    }
    Some(match *value {
        Constant::Int(number) => cast!(i64::from(number)),
        Constant::Long(number) => cast!(number),
        Constant::Float(number) => cast!(f64::from(number)),
        Constant::Double(number) => cast!(number),
        Constant::Boolean(_) | Constant::String(_) => return None,
    })
}

pub(super) fn negate(value: &Constant) -> Constant {
    match *value {
        Constant::Int(number) => Constant::Int(number.wrapping_neg()),
        Constant::Long(number) => Constant::Long(number.wrapping_neg()),
        Constant::Float(number) => Constant::Float(-number),
        Constant::Double(number) => Constant::Double(-number),
        Constant::Boolean(_) | Constant::String(_) => value.clone(),
    }
}

/// Division by an integer zero is left for run time to throw.
pub(super) fn arithmetic(
    operator: Arithmetic,
    left: &Constant,
    right: &Constant,
) -> Option<Constant> {
    use Arithmetic::*;
    macro_rules! integer {
        ($left:expr, $right:expr) => {
            match operator {
                Add => $left.wrapping_add($right),
                Subtract => $left.wrapping_sub($right),
                Multiply => $left.wrapping_mul($right),
                Divide | Remainder if $right == 0 => return None,
                Divide => $left.wrapping_div($right),
                Remainder => $left.wrapping_rem($right),
                And => $left & $right,
                Or => $left | $right,
                Xor => $left ^ $right,
                ShiftLeft => $left.wrapping_shl($right as u32),
                ShiftRight => $left.wrapping_shr($right as u32),
                ShiftRightUnsigned => {
                    $left.cast_unsigned().wrapping_shr($right as u32).cast_signed()
                }
            }
        };
    }
    macro_rules! floating {
        ($left:expr, $right:expr) => {
            match operator {
                Add => $left + $right,
                Subtract => $left - $right,
                Multiply => $left * $right,
                Divide => $left / $right,
                Remainder => $left % $right,
                _ => return None,
            }
        };
    }
    Some(match (left, right) {
        (&Constant::Boolean(left), &Constant::Boolean(right)) => {
            Constant::Boolean(integer!(i32::from(left), i32::from(right)) != 0)
        }
        (&Constant::Int(left), &Constant::Int(right)) => Constant::Int(integer!(left, right)),
        (&Constant::Long(left), &Constant::Int(right)) => {
            Constant::Long(integer!(left, i64::from(right)))
        }
        (&Constant::Long(left), &Constant::Long(right)) => Constant::Long(integer!(left, right)),
        (&Constant::Float(left), &Constant::Float(right)) => {
            Constant::Float(floating!(left, right))
        }
        (&Constant::Double(left), &Constant::Double(right)) => {
            Constant::Double(floating!(left, right))
        }
        _ => return None,
    })
}

pub(super) fn compare(comparison: Comparison, left: &Constant, right: &Constant) -> bool {
    let order = match (left, right) {
        (Constant::Int(left), Constant::Int(right)) => left.partial_cmp(right),
        (Constant::Long(left), Constant::Long(right)) => left.partial_cmp(right),
        (Constant::Float(left), Constant::Float(right)) => left.partial_cmp(right),
        (Constant::Double(left), Constant::Double(right)) => left.partial_cmp(right),
        _ => (left == right).then_some(Ordering::Equal),
    };
    match comparison {
        Comparison::Equal => order.is_some_and(Ordering::is_eq),
        Comparison::NotEqual => !order.is_some_and(Ordering::is_eq),
        Comparison::Less => order.is_some_and(Ordering::is_lt),
        Comparison::LessOrEqual => order.is_some_and(Ordering::is_le),
        Comparison::Greater => order.is_some_and(Ordering::is_gt),
        Comparison::GreaterOrEqual => order.is_some_and(Ordering::is_ge),
    }
}

/// The constant as concatenation shows it. A number that Java would give an exponent is left to the
/// machine, which has the one full implementation of that.
pub(super) fn text(value: &Constant, ty: &Type) -> Option<Vec<u16>> {
    let is_plain = |number: f64| number == 0.0 || (1e-3..1e7).contains(&number.abs());
    let shown = match *value {
        Constant::String(ref text) => return Some(text.to_vec()),
        Constant::Int(unit) if *ty == Type::Primitive(Primitive::Char) => {
            return Some(vec![unit as u16]);
        }
        Constant::Boolean(holds) => holds.to_string(),
        Constant::Int(number) => number.to_string(),
        Constant::Long(number) => number.to_string(),
        Constant::Float(number) if is_plain(number.into()) => format!("{number:?}"),
        Constant::Double(number) if is_plain(number) => format!("{number:?}"),
        Constant::Float(_) | Constant::Double(_) => return None,
    };
    Some(shown.encode_utf16().collect())
}

//! The values of number literals.

use crate::syntax::ast::Literal;

enum Fault {
    Malformed,
    TooLarge(&'static str),
    TooSmall(&'static str),
}

pub fn parse_number(token: &str) -> Result<Literal, String> {
    value_of(&token.to_ascii_lowercase()).map_err(|fault| match fault {
        Fault::Malformed => "this is not a well-formed number".into(),
        Fault::TooLarge("int") => {
            "this number is too large for `int`; a `long` is written with a final `L`".into()
        }
        Fault::TooLarge(ty) => format!("this number is too large for `{ty}`"),
        Fault::TooSmall(ty) => format!("this number is too close to zero for `{ty}`"),
    })
}

fn value_of(text: &str) -> Result<Literal, Fault> {
    match text.split_at_checked(2) {
        Some(("0x", digits)) if digits.contains('p') => hexadecimal_float(digits),
        Some(("0x", digits)) => integer(digits, 16),
        Some(("0b", digits)) => integer(digits, 2),
        _ if text.contains(['.', 'e', 'f', 'd']) => decimal_float(text),
        _ if text.starts_with('0') => integer(text, 8),
        _ => integer(text, 10),
    }
}

/// Underscores may stand only between digits.
fn without_underscores(text: &str, radix: u32) -> Result<String, Fault> {
    let mut runs = text.split(|character: char| character != '_' && !character.is_digit(radix));
    if runs.any(|run| run.starts_with('_') || run.ends_with('_')) {
        return Err(Fault::Malformed);
    }
    Ok(text.replace('_', ""))
}

fn integer(text: &str, radix: u32) -> Result<Literal, Fault> {
    let long_digits = text.strip_suffix('l');
    let digits = without_underscores(long_digits.unwrap_or(text), radix)?;
    if digits.is_empty() || !digits.chars().all(|digit| digit.is_digit(radix)) {
        return Err(Fault::Malformed);
    }
    let value = u64::from_str_radix(&digits, radix).ok();
    // In the other bases a literal gives all the bits, the sign's included.
    let fits = |bits: u32| {
        value.filter(|value| value.leading_zeros() >= 64 - bits + u32::from(radix == 10))
    };
    match (long_digits, fits(32), fits(64)) {
        (None, Some(value), _) => Ok(Literal::Int(value as i32)),
        (Some(_), _, Some(value)) => Ok(Literal::Long(value as i64)),
        (None, ..) => Err(Fault::TooLarge("int")),
        (Some(_), ..) => Err(Fault::TooLarge("long")),
    }
}

fn decimal_float(text: &str) -> Result<Literal, Fault> {
    let digits = without_underscores(text.strip_suffix(['f', 'd']).unwrap_or(text), 10)?;
    let literal = if text.ends_with('f') {
        digits.parse().map(Literal::Float)
    } else {
        digits.parse().map(Literal::Double)
    };
    let mut significand = digits.chars().take_while(|&character| character != 'e');
    let is_zero = significand.all(|digit| matches!(digit, '0' | '.'));
    in_range(literal.map_err(|_| Fault::Malformed)?, is_zero)
}

fn hexadecimal_float(text: &str) -> Result<Literal, Fault> {
    let (significand, exponent) = text.split_once('p').ok_or(Fault::Malformed)?;
    let exponent = without_underscores(exponent.strip_suffix(['f', 'd']).unwrap_or(exponent), 10)?;
    let mut exponent = i64::from(exponent.parse::<i32>().map_err(|_| Fault::Malformed)?);
    let significand = without_underscores(significand, 16)?;
    let (whole, fraction) = significand.split_once('.').unwrap_or((&significand, ""));
    if whole.is_empty() && fraction.is_empty() {
        return Err(Fault::Malformed);
    }
    exponent -= 4 * fraction.len() as i64;
    let mut bits = 0u64;
    for digit in whole.chars().chain(fraction.chars()) {
        let digit = u64::from(digit.to_digit(16).ok_or(Fault::Malformed)?);
        if bits.leading_zeros() >= 4 {
            bits = bits << 4 | digit;
        } else {
            // Digits that do not fit only break a tie in rounding.
            bits |= u64::from(digit != 0);
            exponent += 4;
        }
    }
    let literal = if text.ends_with('f') {
        Literal::Float(round(bits, exponent, f32::MANTISSA_DIGITS, f32::MIN_EXP) as f32)
    } else {
        Literal::Double(round(bits, exponent, f64::MANTISSA_DIGITS, f64::MIN_EXP))
    };
    in_range(literal, bits == 0)
}

/// `bits * 2^exponent`, rounded once, to the nearest value of a format with this precision.
fn round(bits: u64, exponent: i64, precision: u32, min_exponent: i32) -> f64 {
    let width = i64::from(u64::BITS - bits.leading_zeros());
    let top = (exponent + width).max(min_exponent.into());
    let dropped = (top - i64::from(precision) - exponent).clamp(0, 65);
    let bits = u128::from(bits);
    let is_odd = bits >> dropped & 1;
    let kept =
        if dropped == 0 { bits } else { (bits + (1 << (dropped - 1)) - 1 + is_odd) >> dropped };
    // Two factors, because one power of two could itself be out of range.
    let scale = (exponent + dropped).clamp(-2000, 2000) as i32;
    kept as f64 * 2f64.powi(scale / 2) * 2f64.powi(scale - scale / 2)
}

fn in_range(literal: Literal, is_written_zero: bool) -> Result<Literal, Fault> {
    let (value, ty) = match literal {
        Literal::Float(value) => (f64::from(value), "float"),
        Literal::Double(value) => (value, "double"),
        _ => return Ok(literal),
    };
    if value.is_infinite() {
        Err(Fault::TooLarge(ty))
    } else if value == 0.0 && !is_written_zero {
        Err(Fault::TooSmall(ty))
    } else {
        Ok(literal)
    }
}

//! Floating-point numbers as Java 17 prints them.

use std::fmt::LowerExp;
use std::io::Write;
use std::str::FromStr;

pub fn write_double(value: f64, out: &mut Vec<u8>) {
    write_number(value, value.abs(), f64::MANTISSA_DIGITS, out);
}

pub fn write_float(value: f32, out: &mut Vec<u8>) {
    write_number(value.into(), value.abs(), f32::MANTISSA_DIGITS, out);
}

fn write_number<T: LowerExp + FromStr + PartialEq>(
    value: f64,
    magnitude: T,
    precision: u32,
    out: &mut Vec<u8>,
) {
    if value.is_nan() {
        return out.extend_from_slice(b"NaN");
    }
    if value.is_sign_negative() {
        out.push(b'-');
    }
    if value.is_infinite() {
        return out.extend_from_slice(b"Infinity");
    }
    let scientific = match whole_number(value.abs(), precision) {
        Some(whole) => format!("{whole:e}"),
        None => shortest(magnitude),
    };
    let (digits, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    lay_out(&digits.replace('.', ""), exponent.parse().unwrap_or(0), out);
}

/// A whole number that fits a `long` shows every digit that is within its precision, which may be
/// more than it takes to tell it from its neighbours.
fn whole_number(magnitude: f64, precision: u32) -> Option<u64> {
    if magnitude.fract() != 0.0 || magnitude >= i64::MAX as f64 {
        return None;
    }
    let whole = magnitude as u64;
    let uncertain_bits = whole.checked_ilog2()?.saturating_sub(precision + 1);
    let unit = 10u64.pow((1u64 << uncertain_bits).ilog10());
    Some((whole + unit / 2) / unit * unit)
}

/// The fewest digits that read back as the number; but where one would do, the closest two.
fn shortest<T: LowerExp + FromStr + PartialEq>(magnitude: T) -> String {
    let fewest = format!("{magnitude:e}");
    if fewest.contains('.') {
        return fewest;
    }
    let two = format!("{magnitude:.1e}");
    if !two.contains(".0") && two.parse().is_ok_and(|read: T| read == magnitude) {
        two
    } else {
        fewest
    }
}

/// Plain from 0.001 up to ten million, and scientific elsewhere.
fn lay_out(digits: &str, exponent: i32, out: &mut Vec<u8>) {
    fn or_zero(fraction: &str) -> &str {
        if fraction.is_empty() { "0" } else { fraction }
    }
    let written = match exponent {
        -3..0 => write!(out, "0.{}{digits}", "0".repeat(exponent.unsigned_abs() as usize - 1)),
        0..7 => {
            let width = exponent as usize + 1;
            let (whole, fraction) = digits.split_at(width.min(digits.len()));
            write!(out, "{whole:0<width$}.{}", or_zero(fraction))
        }
        _ => write!(out, "{}.{}E{exponent}", &digits[..1], or_zero(&digits[1..])),
    };
    written.expect("a vector takes any bytes");
}

#[cfg(test)]
mod tests {
    use super::*;

    fn text<T>(write: fn(T, &mut Vec<u8>), value: T) -> String {
        let mut out = Vec::new();
        write(value, &mut out);
        String::from_utf8(out).unwrap()
    }

    #[test]
    fn doubles_print_as_in_java() {
        for expected in [
            "0.0",
            "-0.0",
            "1.0",
            "100.0",
            "0.001",
            "1.0E-4",
            "0.30000000000000004",
            "1234567.125",
            "1.0E7",
            "1.23456789E8",
            "4.9E-324",
            "1.7976931348623157E308",
            "9.223372036854776E18",
            "4.6116860184273879E18",
            "NaN",
            "-Infinity",
        ] {
            assert_eq!(text(write_double, expected.parse().unwrap()), expected);
        }
    }

    #[test]
    fn floats_print_as_in_java() {
        for expected in [
            "0.1",
            "1.4E-45",
            "3.4028235E38",
            "1.6777216E7",
            "2.14748365E9",
            "1.0E10",
            "9.223372E18",
        ] {
            assert_eq!(text(write_float, expected.parse().unwrap()), expected);
        }
    }
}

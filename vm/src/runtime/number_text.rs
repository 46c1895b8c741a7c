//! Floating-point numbers as Java 17 prints them.

use std::cmp::Ordering;
use std::fmt::LowerExp;
use std::io::Write;
use std::ops::Range;

use num_bigint::BigUint;

/// The sizes that are shown with no exponent.
const PLAIN: Range<f64> = 1e-3..1e7;

pub fn write_double(value: f64, out: &mut Vec<u8>) {
    write_number(value, value.abs(), f64::MANTISSA_DIGITS, f64::MIN_EXP, out);
}

pub fn write_float(value: f32, out: &mut Vec<u8>) {
    write_number(value.into(), value.abs(), f32::MANTISSA_DIGITS, f32::MIN_EXP, out);
}

fn write_number(
    value: f64,
    magnitude: impl LowerExp + zmij::Float,
    precision: u32,
    least_exponent: i32,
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
    let size = value.abs();
    let delicate = Binary::new(size, precision, least_exponent).filter(Binary::is_delicate);
    if delicate.is_none() && PLAIN.contains(&size) {
        return out.extend_from_slice(zmij::Buffer::new().format_finite(magnitude).as_bytes());
    }
    let (digits, exponent) = match (whole_number(size, precision), delicate) {
        (Some(whole), _) => digits_of(whole),
        (None, Some(binary)) => binary.digits(digits_of(magnitude).1),
        (None, None) => digits_of(magnitude),
    };
    lay_out(&digits, exponent, out);
}

/// The fewest digits that read back as the number, and the power of ten of the first.
fn digits_of(number: impl LowerExp) -> (String, i32) {
    let scientific = format!("{number:e}");
    let (digits, exponent) = scientific.split_once('e').unwrap_or((&scientific, "0"));
    (digits.replace('.', ""), exponent.parse().unwrap_or(0))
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

/// A positive number as `mantissa` times two to the `exponent`, where its neighbours' differ by one.
struct Binary {
    mantissa: u64,
    exponent: i32,
    precision: u32,
}

impl Binary {
    fn new(magnitude: f64, precision: u32, least_exponent: i32) -> Option<Self> {
        let (bits, stored_bits) = (magnitude.to_bits(), f64::MANTISSA_DIGITS - 1);
        let biased = (bits >> stored_bits) as i32;
        let wide = bits & ((1 << stored_bits) - 1) | u64::from(biased > 0) << stored_bits;
        let top = biased.max(1) + f64::MIN_EXP - 1;
        let exponent = top.max(least_exponent) - precision as i32;
        let mantissa = wide.checked_shr((exponent - top + f64::MANTISSA_DIGITS as i32) as u32)?;
        (mantissa > 0).then_some(Binary { mantissa, exponent, precision })
    }

    /// Whether Java may print other digits than the shortest. It does at a power of two, where a
    /// number is halfway between two decimals or a decimal halfway between two numbers (which takes
    /// few binary places), and where one digit would do but it shows two.
    fn is_delicate(&self) -> bool {
        let zeros = self.mantissa.trailing_zeros();
        let places = -self.exponent - zeros as i32;
        // Such as 42 or 0.375: all of it takes fewer digits than the precision is good for.
        let exact_digits = match u32::try_from(places) {
            Ok(places) => 5u64.saturating_pow(places).saturating_mul(self.mantissa >> zeros),
            Err(_) => {
                (self.mantissa >> zeros).saturating_mul(2u64.saturating_pow(places.unsigned_abs()))
            }
        };
        let is_short = exact_digits < 1 << (self.precision - 4);
        let has_few_places = places <= self.precision as i32 / 2 + 2;
        !is_short && (self.mantissa.is_power_of_two() || has_few_places || self.mantissa < 1 << 10)
    }

    /// Steele and White's method: gives digits until they, or they plus one, are nearer to this
    /// number than to its neighbours.
    fn digits(&self, mut exponent: i32) -> (String, i32) {
        let scaled = |quarters: u64, twos: i32, tens: i32| {
            (BigUint::from(quarters) << twos.max(0)) * BigUint::from(10u8).pow(tens.max(0) as u32)
        };
        let unit = scaled(4, -self.exponent, exponent);
        let mut rest = scaled(4 * self.mantissa, self.exponent, -exponent);
        let quarters = if self.mantissa.is_power_of_two() { 1 } else { 2 };
        let mut margin = scaled(quarters, self.exponent, -exponent);
        let fewest = if (-3..8).contains(&exponent) { 1 } else { 2 };
        let mut digits = 0u64;
        for count in 1.. {
            digits = 10 * digits + u64::try_from(&rest / &unit).unwrap_or(0);
            rest %= &unit;
            let shortfall = &unit - &rest;
            let (may_stay, may_rise) = (rest < margin, shortfall < margin);
            if count >= fewest && (may_stay || may_rise) {
                let is_nearer_above = match rest.cmp(&shortfall) {
                    Ordering::Equal => digits % 2 == 1,
                    order => order.is_gt(),
                };
                digits += u64::from(may_rise && (!may_stay || is_nearer_above));
                exponent -= count - 1;
                break;
            }
            (rest, margin) = (rest * 10u8, margin * 10u8);
        }
        let (digits, length) = digits_of(digits);
        (digits, exponent + length)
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
            "6.068251900005382E14",
            "8.670000000000001E21",
            "9.999999999999999E22",
            "1.9999999999999998E23",
            "0.0625",
            "1.58E-322",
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
            "33284.312",
            "7.4505806E-9",
            "1.0E10",
            "9.223372E18",
        ] {
            assert_eq!(text(write_float, expected.parse().unwrap()), expected);
        }
    }
}

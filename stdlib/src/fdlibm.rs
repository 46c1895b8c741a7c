//! The functions whose last bit `libm` no longer rounds as fdlibm does, which is Java's standard.
//!
//! The formulas, the coefficients and the order of operations decide that bit, so they are fixed.

use std::ops::RangeInclusive;

/// Outside this range nothing here guards against overflow, and `libm` answers.
const MODERATE: RangeInclusive<f64> = 1e-150..=1e150;

/// The sign, the exponent and the first twenty bits of the fraction.
fn high_word(x: f64) -> u32 {
    (x.to_bits() >> 32) as u32
}

fn from_high_word(word: u32) -> f64 {
    f64::from_bits(u64::from(word) << 32)
}

pub(crate) fn cosh(x: f64) -> f64 {
    let size = x.abs();
    if size < std::f64::consts::LN_2 / 2.0 {
        let excess = libm::expm1(size);
        1.0 + excess * excess / (2.0 * (1.0 + excess))
    } else if size < 700.0 {
        let power = libm::exp(size);
        0.5 * power + 0.5 / power
    } else {
        libm::cosh(x)
    }
}

/// A guess from the exponent, a rational correction to 23 bits, and one step of Newton's method.
pub(crate) fn cbrt(x: f64) -> f64 {
    let size = x.abs();
    if !MODERATE.contains(&size) {
        return libm::cbrt(x);
    }
    let guess = from_high_word(high_word(size) / 3 + 715_094_163);
    let ratio = 19.0 / 35.0 + guess * guess / size * guess;
    let factor = 5.0 / 14.0 + 45.0 / 28.0 / (ratio + 99.0 / 70.0 + -864.0 / 1225.0 / ratio);
    let root = from_high_word(high_word(guess * factor) + 1);
    let quotient = size / (root * root);
    (root + root * ((quotient - root) / (root + root + quotient))).copysign(x)
}

/// Splits its operands so that the largest product in the sum of squares is exact.
pub(crate) fn hypot(x: f64, y: f64) -> f64 {
    let (large, small) = (x.abs().max(y.abs()), x.abs().min(y.abs()));
    if !MODERATE.contains(&x.abs()) || !MODERATE.contains(&y.abs()) {
        return libm::hypot(x, y);
    }
    let split = |whole: f64| {
        let head = from_high_word(high_word(whole));
        (head, whole - head)
    };
    let gap = large - small;
    if gap > small {
        let (head, tail) = split(large);
        return (head * head + (small * small + tail * (large + head))).sqrt();
    }
    let ((head, tail), (small_head, small_tail)) = (split(2.0 * large), split(small));
    (head * small_head + (gap * gap + (head * small_tail + tail * small))).sqrt()
}

/// `Random.nextGaussian` rests on this. With `x = 2^k (1 + f)`, it is a series in `f / (2 + f)`.
pub(crate) fn log(x: f64) -> f64 {
    const LN_2: (f64, f64) = (0.693_147_180_369_123_8, 1.908_214_929_270_587_7e-10);
    const ODD: [f64; 4] = [
        0.666_666_666_666_673_5,
        0.285_714_287_436_623_9,
        0.181_835_721_616_180_5,
        0.147_981_986_051_165_86,
    ];
    const EVEN: [f64; 3] =
        [0.399_999_999_994_094_2, 0.222_221_984_321_497_84, 0.153_138_376_992_093_73];
    if !MODERATE.contains(&x) {
        return libm::log(x);
    }
    let fraction = high_word(x) & 0xF_FFFF;
    let is_above_root_two = fraction >= 0x6_A09C;
    let twos = (high_word(x) >> 20) as i32 - 1023 + i32::from(is_above_root_two);
    let (k, f) = (f64::from(twos), libm::scalbn(x, -twos) - 1.0);
    let s = f / (2.0 + f);
    let (square, low) = (s * s, k * LN_2.1);
    let fourth = square * square;
    let horner = |terms: &[f64]| terms.iter().rev().fold(0.0, |sum, term| term + fourth * sum);
    let series = square * horner(&ODD) + fourth * horner(&EVEN);
    let deficit = if (fraction + 2) & 0xF_FFFF < 3 {
        f * f * (0.5 - 1.0 / 3.0 * f) - low
    } else if (0x6_147A..=0x6_B851).contains(&fraction) {
        let half_square = 0.5 * f * f;
        half_square - (s * (half_square + series) + low)
    } else {
        s * (f - series) - low
    };
    k * LN_2.0 - (deficit - f)
}

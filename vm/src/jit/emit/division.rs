//! Integer division by a constant, as a multiplication by its scaled reciprocal. The method is
//! Granlund and Montgomery's.

use cranelift_codegen::ir::{self as clif, InstBuilder};

use super::{Emitter, WORD};

impl Emitter<'_, '_> {
    pub fn divide_by(&mut self, dividend: clif::Value, divisor: i64) -> clif::Value {
        let quotient = self.quotient(dividend, divisor.unsigned_abs());
        if divisor < 0 { self.builder.ins().ineg(quotient) } else { quotient }
    }

    pub fn remainder_by(&mut self, dividend: clif::Value, divisor: i64) -> clif::Value {
        let quotient = self.quotient(dividend, divisor.unsigned_abs());
        let whole = self.multiply_by(quotient, divisor.wrapping_abs());
        self.builder.ins().isub(dividend, whole)
    }

    pub fn multiply_by(&mut self, value: clif::Value, factor: i64) -> clif::Value {
        if factor > 0 && factor.count_ones() == 1 {
            return self.builder.ins().ishl_imm_u(value, i64::from(factor.ilog2()));
        }
        let ty = self.builder.func.dfg.value_type(value);
        let factor = self.builder.ins().iconst(ty, factor);
        self.builder.ins().imul(value, factor)
    }

    /// A shift rounds down, so each way here corrects a negative dividend's towards zero.
    fn quotient(&mut self, dividend: clif::Value, divisor: u64) -> clif::Value {
        if divisor == 1 {
            return dividend;
        }
        let ty = self.builder.func.dfg.value_type(dividend);
        let (width, bits) = (i64::from(ty.bits()), i64::from((divisor - 1).ilog2() + 1));
        let sign = self.builder.ins().sshr_imm_u(dividend, width - 1);
        if divisor.is_power_of_two() {
            let bias = self.builder.ins().ushr_imm_u(sign, width - bits);
            let biased = self.builder.ins().iadd(dividend, bias);
            return self.builder.ins().sshr_imm_u(biased, bits);
        }
        let scale = width - 1 + bits;
        let reciprocal = (1u128 << scale) / u128::from(divisor) + 1;
        let reciprocal = self.builder.ins().iconst(WORD, reciprocal as i64);
        let rounded_down = if ty == WORD {
            // The reciprocal's top bit reads as a sign, which takes the dividend off the product.
            let short = self.builder.ins().smulhi(dividend, reciprocal);
            let high = self.builder.ins().iadd(short, dividend);
            self.builder.ins().sshr_imm_u(high, scale - 64)
        } else {
            let wide = self.builder.ins().sextend(WORD, dividend);
            let product = self.builder.ins().imul(wide, reciprocal);
            let shifted = self.builder.ins().sshr_imm_u(product, scale);
            self.builder.ins().ireduce(ty, shifted)
        };
        self.builder.ins().isub(rounded_down, sign)
    }
}

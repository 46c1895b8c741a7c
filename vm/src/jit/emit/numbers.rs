//! Arithmetic, and the passage between typed values and the words that calls and fields hold.

use cranelift_codegen::ir::{self as clif, AbiParam, InstBuilder, MemFlagsData, types};
use czvm_bytecode::{Arithmetic, Kind, Primitive};

use super::{Emitter, WORD, type_of};
use crate::jit::graph::{Address, Math, Value};
use crate::translate::ir::Integral;
use crate::word::Word;

/// A Rust function's own calling convention is not one that Cranelift knows.
#[expect(improper_ctypes_definitions, reason = "the function is only passed along")]
extern "C" fn apply_unary(function: fn(f64) -> f64, value: f64) -> f64 {
    function(value)
}

#[expect(improper_ctypes_definitions, reason = "the function is only passed along")]
extern "C" fn apply_binary(function: fn(f64, f64) -> f64, left: f64, right: f64) -> f64 {
    function(left, right)
}

impl Emitter<'_, '_> {
    fn bitcast(&mut self, ty: clif::Type, value: clif::Value) -> clif::Value {
        self.builder.ins().bitcast(ty, MemFlagsData::new(), value)
    }

    /// A value as the interpreter holds it.
    pub fn word(&mut self, value: Value) -> clif::Value {
        if let Some(word) = self.graph.word(value) {
            return self.builder.ins().iconst(WORD, word.0);
        }
        let (kind, value) = (self.graph.kind(value), self.value(value));
        match kind {
            Kind::Long | Kind::Reference => value,
            Kind::Int => self.builder.ins().sextend(WORD, value),
            Kind::Double => self.bitcast(WORD, value),
            Kind::Float => {
                let bits = self.bitcast(types::I32, value);
                self.builder.ins().sextend(WORD, bits)
            }
        }
    }

    pub fn narrow(&mut self, word: clif::Value, kind: Kind) -> clif::Value {
        match kind {
            Kind::Long | Kind::Reference => word,
            Kind::Int => self.builder.ins().ireduce(types::I32, word),
            Kind::Double => self.bitcast(types::F64, word),
            Kind::Float => {
                let bits = self.builder.ins().ireduce(types::I32, word);
                self.bitcast(types::F32, bits)
            }
        }
    }

    pub fn convert(&mut self, value: Value, to: Primitive) -> clif::Value {
        let (from, value) = (type_of(self.graph.kind(value)), self.value(value));
        let wide = match to {
            Primitive::Long => WORD,
            Primitive::Float => types::F32,
            Primitive::Double => types::F64,
            _ => types::I32,
        };
        let ins = self.builder.ins();
        let value = match (from.is_float(), wide.is_float(), wide.bits() > from.bits()) {
            _ if from == wide => value,
            (false, false, true) => ins.sextend(wide, value),
            (false, false, false) => ins.ireduce(wide, value),
            (false, true, _) => ins.fcvt_from_sint(wide, value),
            (true, false, _) => ins.fcvt_to_sint_sat(wide, value),
            (true, true, true) => ins.fpromote(wide, value),
            (true, true, false) => ins.fdemote(wide, value),
        };
        let narrow = match to {
            Primitive::Boolean | Primitive::Byte => types::I8,
            Primitive::Short => types::I16,
            Primitive::Char => return self.builder.ins().band_imm_u(value, 0xFFFF),
            _ => return value,
        };
        let value = self.builder.ins().ireduce(narrow, value);
        self.builder.ins().sextend(wide, value)
    }

    pub fn negate(&mut self, value: Value) -> clif::Value {
        let (is_float, value) = (type_of(self.graph.kind(value)).is_float(), self.value(value));
        if is_float { self.builder.ins().fneg(value) } else { self.builder.ins().ineg(value) }
    }

    pub fn arithmetic(&mut self, operator: Arithmetic, left: Value, right: Value) -> clif::Value {
        use Arithmetic::*;
        let is_float = type_of(self.graph.kind(left)).is_float();
        let constant = self.graph.word(right).filter(|word| !is_float && word.0 != 0);
        let left = self.value(left);
        match (operator, constant) {
            (Multiply, Some(Word(factor))) => return self.multiply_by(left, factor),
            (Divide, Some(Word(divisor))) => return self.divide_by(left, divisor),
            (Remainder, Some(Word(divisor))) => return self.remainder_by(left, divisor),
            _ => {}
        }
        let right = self.value(right);
        let ins = self.builder.ins();
        match (operator, is_float) {
            (Add, true) => ins.fadd(left, right),
            (Subtract, true) => ins.fsub(left, right),
            (Multiply, true) => ins.fmul(left, right),
            (Divide, true) => ins.fdiv(left, right),
            (Add, false) => ins.iadd(left, right),
            (Subtract, false) => ins.isub(left, right),
            (Multiply, false) => ins.imul(left, right),
            (Divide, false) => ins.sdiv(left, right),
            (Remainder, _) => ins.srem(left, right),
            (And, _) => ins.band(left, right),
            (Or, _) => ins.bor(left, right),
            (Xor, _) => ins.bxor(left, right),
            (ShiftLeft, _) => ins.ishl(left, right),
            (ShiftRight, _) => ins.sshr(left, right),
            (ShiftRightUnsigned, _) => ins.ushr(left, right),
        }
    }

    pub fn integral(&mut self, function: Integral, inputs: &[Value]) -> clif::Value {
        let inputs: Vec<_> = inputs.iter().map(|&input| self.value(input)).collect();
        let ins = self.builder.ins();
        match function {
            Integral::Minimum => ins.smin(inputs[0], inputs[1]),
            Integral::Maximum => ins.smax(inputs[0], inputs[1]),
            Integral::Absolute => ins.iabs(inputs[0]),
            Integral::BitCount => ins.popcnt(inputs[0]),
            Integral::LeadingZeros => ins.clz(inputs[0]),
            Integral::TrailingZeros => ins.ctz(inputs[0]),
            Integral::RotateLeft => ins.rotl(inputs[0], inputs[1]),
        }
    }

    pub fn math(&mut self, function: Math, inputs: &[Value]) -> clif::Value {
        let inputs: Vec<_> = inputs.iter().map(|&input| self.value(input)).collect();
        match function {
            Math::SquareRoot => self.builder.ins().sqrt(inputs[0]),
            Math::Absolute => self.builder.ins().fabs(inputs[0]),
            Math::Floor => self.builder.ins().floor(inputs[0]),
            Math::Ceiling => self.builder.ins().ceil(inputs[0]),
            Math::Nearest => self.builder.ins().nearest(inputs[0]),
            Math::Function(function) => self.apply(function, inputs),
        }
    }

    fn apply(&mut self, function: Address, mut inputs: Vec<clif::Value>) -> clif::Value {
        let apply =
            if inputs.len() == 1 { apply_unary as *const () } else { apply_binary as *const () };
        let mut signature = clif::Signature::new(self.stubs.convention);
        signature.params.push(AbiParam::new(WORD));
        signature.params.extend(inputs.iter().map(|_| AbiParam::new(types::F64)));
        signature.returns.push(AbiParam::new(types::F64));
        let apply = self.address(Address::of(apply));
        inputs.insert(0, self.address(function));
        let call = self.call_code(signature, apply, &inputs);
        self.builder.inst_results(call)[0]
    }
}

//! Arithmetic, where Java's differs from the processor's.

use czvm_bytecode::{Arithmetic, Kind, Primitive, Type};

use super::Expander;
use crate::jit::graph::{Address, Math, Op, Test, Value};
use crate::jit::requests::Check;
use crate::translate::ir;

fn remainder(left: f64, right: f64) -> f64 {
    left % right
}

impl Expander<'_> {
    pub fn convert(&mut self, from: Kind, to: Primitive) {
        let value = self.operand(0, from);
        let converted = self.converted(value, to);
        self.give(converted);
    }

    pub fn converted(&mut self, value: Value, to: Primitive) -> Value {
        self.compute(Op::Convert(to), Type::Primitive(to).kind(), &[value])
    }

    pub fn negate(&mut self, kind: Kind) {
        let value = self.operand(0, kind);
        let negated = self.compute(Op::Negate, kind, &[value]);
        self.give(negated);
    }

    pub fn arithmetic(&mut self, operator: Arithmetic, kind: Kind) {
        use Arithmetic::*;
        let is_shift = matches!(operator, ShiftLeft | ShiftRight | ShiftRightUnsigned);
        let left = self.operand(0, kind);
        let right = self.operand(1, if is_shift { Kind::Int } else { kind });
        let result = match (operator, kind) {
            (Divide | Remainder, Kind::Int | Kind::Long) => self.divide(left, operator, right),
            (Remainder, Kind::Double) => self.remainder(left, right),
            // A remainder is exact, so the wider one rounds to the same `float`.
            (Remainder, _) => {
                let [left, right] = [left, right].map(|it| self.converted(it, Primitive::Double));
                let wide = self.remainder(left, right);
                self.converted(wide, Primitive::Float)
            }
            _ => self.apply(left, operator, right),
        };
        self.give(result);
    }

    fn remainder(&mut self, left: Value, right: Value) -> Value {
        let function = Math::Function(Address::of(remainder as *const ()));
        self.compute(Op::Math(function), Kind::Double, &[left, right])
    }

    fn divide(&mut self, left: Value, operator: Arithmetic, right: Value) -> Value {
        let failure = self.failure(Check::Divisor, &[]);
        self.branch_if_zero(right, failure);
        if operator == Arithmetic::Remainder {
            return self.apply(left, operator, right);
        }
        // The processor traps if it divides the least integer by -1.
        let kind = self.graph.kind(left);
        let (quotient, done) = (self.graph.new_value(kind), self.new_block());
        let negation = self.cold(|this| {
            this.add(Op::Negate, Some(quotient), &[left]);
            this.jump(done);
        });
        let minus_one = self.graph.constant(kind, -1);
        self.branch(Test::Equal, [right, minus_one], true, negation);
        self.add(Op::Arithmetic(operator), Some(quotient), &[left, right]);
        self.fall_into(done);
        quotient
    }

    pub fn integral(&mut self, function: ir::Integral, kind: Kind) {
        let inputs: Vec<Value> =
            (0..self.step.inputs.len()).map(|at| self.input(at, kind)).collect();
        let mut result = self.compute(Op::Integral(function), kind, &inputs);
        if self.result_kind() != Some(kind) {
            result = self.converted(result, Primitive::Int);
        }
        self.give(result);
    }

    pub fn math(&mut self, function: ir::Math) {
        let function = match function {
            ir::Math::SquareRoot => Math::SquareRoot,
            ir::Math::Absolute => Math::Absolute,
            ir::Math::Floor => Math::Floor,
            ir::Math::Ceiling => Math::Ceiling,
            ir::Math::Nearest => Math::Nearest,
            ir::Math::Unary(function) => Math::Function(Address::of(function as *const ())),
            ir::Math::Binary(function) => Math::Function(Address::of(function as *const ())),
        };
        let inputs: Vec<Value> =
            (0..self.step.inputs.len()).map(|index| self.operand(index, Kind::Double)).collect();
        let result = self.compute(Op::Math(function), Kind::Double, &inputs);
        self.give(result);
    }
}

//! Conversions between primitives, boxing and unboxing, and casts.

use czvm_bytecode::{self as bytecode, Comparison, Constant, Instruction, Register};

use super::builder::Label;
use super::function::{Function, Hint};
use super::library;
use crate::model::{Primitive, Type};
use crate::typed::{Expr, FamilyTest, Instantiated};

impl Function<'_> {
    pub fn conversion(&mut self, operand: &Expr, to: &Type, hint: Hint) -> Register {
        if self.changes_nothing(&operand.ty, to) {
            return self.expression(operand, hint);
        }
        let value = self.value(operand);
        self.convert(value, &operand.ty, to, hint)
    }

    fn changes_nothing(&self, from: &Type, to: &Type) -> bool {
        match (from.as_primitive(), to.as_primitive()) {
            (Some(from), Some(to)) => has_same_bits(from, to),
            (None, None) if *from == Type::Null => true,
            (None, None) => {
                let from = self.world.erase(from);
                erased_parts(self, to).iter().all(|part| self.references.fits(&from, part))
            }
            _ => false,
        }
    }

    pub fn convert(&mut self, value: Register, from: &Type, to: &Type, hint: Hint) -> Register {
        match (from.as_primitive(), to.as_primitive()) {
            (Some(from), Some(to)) => self.convert_primitive(value, from, to, hint),
            (Some(from), None) => {
                let boxed = self.world.unboxed(to).unwrap_or(from);
                let value = self.convert_primitive(value, from, boxed, None);
                self.apply(library::boxing(boxed), &[value], hint)
            }
            (None, Some(to)) => {
                let boxed = self.world.unboxed(from).unwrap_or(to);
                let value =
                    self.apply(library::unboxing(boxed), &[value], hint.filter(|_| boxed == to));
                self.convert_primitive(value, boxed, to, hint)
            }
            (None, None) => {
                let parts = erased_parts(self, to);
                for marker in &parts[1..] {
                    self.coerce(value, marker, None);
                }
                self.coerce(value, &parts[0], hint)
            }
        }
    }

    fn convert_primitive(
        &mut self,
        value: Register,
        from: Primitive,
        to: Primitive,
        hint: Hint,
    ) -> Register {
        if has_same_bits(from, to) {
            return value;
        }
        let to = self.exact_destination(&bytecode::Type::Primitive(to), hint);
        self.emit(Instruction::Convert { to, from: value });
        to
    }

    pub fn family_cast(
        &mut self,
        value: &Expr,
        test: &FamilyTest,
        ty: &bytecode::Type,
    ) -> Register {
        let value = self.value_as(value, ty);
        let passed = self.code.label();
        self.test(value, false, passed);
        let expected = self.test_family(value, test, true, passed);
        let exception = self.apply(library::wrong_family(), &[value, expected], None);
        self.emit(Instruction::Throw { exception });
        self.code.bind(passed);
        value
    }

    /// Jumps if whether the value, which is not null, is of the family is `when`. Gives the class
    /// that was expected.
    pub fn test_family(
        &mut self,
        value: Register,
        test: &FamilyTest,
        when: bool,
        target: Label,
    ) -> Register {
        let [actual, expected] = [(); 2].map(|()| self.registers.temporary(&library::class()));
        self.emit(Instruction::FamilyClass {
            to: actual,
            from: value,
            steps: test.steps[..].into(),
        });
        let instruction = match &test.expected {
            Instantiated::Class(class) => {
                let value = Constant::Class(self.references.class_type(*class));
                Instruction::Const { to: expected, value }
            }
            Instantiated::Dependent(class) => {
                let (from, steps) = (self.value(&class.from), class.steps[..].into());
                Instruction::FamilyClass { to: expected, from, steps }
            }
        };
        self.emit(instruction);
        self.compare(Comparison::Equal, (actual, expected), when, target);
        expected
    }
}

/// The erased types that a value of the type must fit: one, unless it is an intersection.
fn erased_parts(function: &Function<'_>, ty: &Type) -> Vec<bytecode::Type> {
    match ty {
        Type::Intersection(parts) => parts.iter().map(|part| function.world.erase(part)).collect(),
        _ => vec![function.world.erase(ty)],
    }
}

/// Whether each value of the first type is held in a register just as it is in the second.
fn has_same_bits(from: Primitive, to: Primitive) -> bool {
    use Primitive::{Byte, Char, Int, Short};
    from == to || matches!((from, to), (Byte, Short) | (Byte | Short | Char, Int))
}

//! The types that each instruction needs in its registers. A register has one type for its whole
//! method, so each instruction is checked by itself.

use super::classes::Classes;
use super::{Fault, Verdict, ensure};
use crate::{
    Arithmetic, CLASS, CLASS_INITIALIZER, CONSTRUCTOR, Class, Comparison, Constant, FamilyStep,
    Field, FieldRef, Instruction, Kind, LAYER_INITIALIZER, Method, Primitive, Register, STRING,
    THROWABLE, Type,
};

/// Checks the instructions of one method, whose registers are known to be in range.
pub(super) struct Typing<'a, 'program> {
    pub classes: &'a mut Classes<'program>,
    pub class: &'a Class,
    pub method: &'a Method,
    pub registers: &'a [Type],
}

#[derive(Clone, Copy, PartialEq)]
enum Storage {
    Instance,
    Static,
}

impl<'a> Typing<'a, '_> {
    pub fn check(&mut self, instruction: &Instruction) -> Verdict {
        use Instruction as I;
        match *instruction {
            I::Const { to, ref value } => self.constant(to, value),
            I::Move { to, from } => self.reads(from, self.type_of(to)),
            I::Convert { to, from } => self.number(to).and(self.number(from)),
            I::Negate { to, from } => self.number(to).and(self.reads(from, self.type_of(to))),
            I::Arithmetic { operator, to, left, right } => {
                self.arithmetic(operator, to, left, right)
            }
            I::Concat { to, ref parts } => self.concat(to, parts),

            I::Jump { .. } => Ok(()),
            I::Branch { comparison, left, right, .. } => self.compare(comparison, left, right),
            I::Test { value, .. } => {
                self.has_kind(value, &[Kind::Int, Kind::Reference], "an `int` or a reference")
            }
            I::Switch { value, ref cases, .. } => {
                ensure(cases.is_sorted_by(|a, b| a.0 < b.0), || Fault::Unordered("switch keys"))?;
                self.reads(value, &Type::INT)
            }
            I::Return { value } => match (value, &self.method.result) {
                (None, None) => Ok(()),
                (Some(value), Some(result)) => self.reads(value, result),
                _ => Err(Fault::ResultMismatch.into()),
            },
            I::Throw { exception } => self.reads(exception, &Type::class(THROWABLE)),

            I::New { to, ref class } => {
                let kind = self.classes.find(class)?.kind;
                ensure(kind.is_instantiable(), || Fault::AbstractInstantiation(class.clone()))?;
                self.writes(to, &Type::Class(class.clone()))
            }
            I::NewVirtual { to, from, ref steps } => {
                self.object(to).and(self.family_steps(from, steps))
            }
            I::FamilyClass { to, from, ref steps } => {
                self.writes(to, &Type::class(CLASS)).and(self.family_steps(from, steps))
            }
            I::GetField { to, object, ref field } => {
                self.field_of(object, field)?;
                self.writes(to, &field.ty)
            }
            I::PutField { object, ref field, from } => {
                let is_final = self.field_of(object, field)?.is_final;
                ensure(!is_final, || Fault::FinalStore(field.name.clone()))?;
                self.reads(from, &field.ty)
            }
            I::InitFinal { ref field, from } => self.init_final(field, from),
            I::GetStatic { to, ref field } => {
                self.field(field, Storage::Static)?;
                self.writes(to, &field.ty)
            }
            I::PutStatic { ref field, from } => self.put_static(field, from),
            I::Cast { to, from } => self.reference(to).and(self.reference(from)),
            I::InstanceOf { to, from, ref ty } => {
                self.classes.check_types([ty])?;
                expect(ty, ty.is_reference(), "a reference")?;
                self.reference(from).and(self.writes(to, &Type::INT))
            }
            I::CheckNull { value } => self.reference(value),

            I::NewArray { to, ref lengths } => {
                let dimensions = self.type_of(to).dimensions();
                ensure((1..=dimensions).contains(&lengths.len()), || Fault::BadDimensions)?;
                lengths.iter().try_for_each(|&length| self.reads(length, &Type::INT))
            }
            I::ArrayLength { to, array } => self.element(array).and(self.writes(to, &Type::INT)),
            I::GetElement { to, array, index } => {
                self.reads(index, &Type::INT)?;
                self.writes(to, self.element(array)?)
            }
            I::PutElement { array, index, from } => {
                self.reads(index, &Type::INT)?;
                self.same_kind(from, self.element(array)?)
            }

            I::InvokeDirect { ref method, ref call } => self.invoke_direct(method, call),
            I::InvokePath { ref method, ref call } => self.invoke_path(method, call),
            I::InvokeMulti { ref method, ref call } => self.invoke_multi(method, call),
            I::SuperDyn { ref target, ref call } => self.super_dyn(target, call),
        }
    }

    fn constant(&mut self, to: Register, value: &Constant) -> Verdict {
        let ty = match value {
            Constant::Null => return self.reference(to),
            Constant::Int(_) => Type::INT,
            Constant::Long(_) => Type::Primitive(Primitive::Long),
            Constant::Float(_) => Type::Primitive(Primitive::Float),
            Constant::Double(_) => Type::Primitive(Primitive::Double),
            Constant::String(_) => Type::class(STRING),
            Constant::Class(named) => {
                self.classes.check_types([named]).map(|()| Type::class(CLASS))?
            }
        };
        self.writes(to, &ty)
    }

    fn arithmetic(
        &mut self,
        operator: Arithmetic,
        to: Register,
        left: Register,
        right: Register,
    ) -> Verdict {
        use Arithmetic::*;
        match operator {
            Add | Subtract | Multiply | Divide | Remainder => self.number(to)?,
            _ => self.has_kind(to, &[Kind::Int, Kind::Long], "an `int` or a `long`")?,
        }
        self.reads(left, self.type_of(to))?;
        match operator {
            ShiftLeft | ShiftRight | ShiftRightUnsigned => self.reads(right, &Type::INT),
            _ => self.reads(right, self.type_of(to)),
        }
    }

    fn concat(&mut self, to: Register, parts: &[Register]) -> Verdict {
        for &part in parts {
            let ty = self.type_of(part);
            let is_string = ty.class_name().is_some_and(|name| name == STRING);
            expect(ty, is_string || !ty.is_reference(), "a `String` or a primitive")?;
        }
        self.writes(to, &Type::class(STRING))
    }

    fn compare(&mut self, comparison: Comparison, left: Register, right: Register) -> Verdict {
        if !matches!(comparison, Comparison::Equal | Comparison::NotEqual) {
            self.number(left)?;
        }
        self.same_kind(right, self.type_of(left))
    }

    fn family_steps(&mut self, from: Register, steps: &[FamilyStep]) -> Verdict {
        self.object(from)?;
        steps.iter().try_for_each(|step| match step {
            FamilyStep::Prefix(container) => self.classes.id(container).map(drop),
            FamilyStep::Member(_) => Ok(()),
        })
    }

    fn field(&mut self, reference: &FieldRef, storage: Storage) -> Verdict<&Field> {
        let field = self.classes.field(reference)?;
        let agrees = field.is_static == (storage == Storage::Static);
        ensure(agrees, || Fault::StaticMismatch(field.name.clone()))?;
        Ok(field)
    }

    fn field_of(&mut self, object: Register, field: &FieldRef) -> Verdict<&Field> {
        self.reads(object, &Type::Class(field.class.clone()))?;
        self.field(field, Storage::Instance)
    }

    fn init_final(&mut self, field: &FieldRef, from: Register) -> Verdict {
        let is_final = self.field(field, Storage::Instance)?.is_final;
        let may_store = self.initializes(field, &[CONSTRUCTOR, LAYER_INITIALIZER]);
        ensure(is_final && may_store, || Fault::BadInitFinal(field.name.clone()))?;
        self.reads(from, &field.ty)
    }

    fn put_static(&mut self, field: &FieldRef, from: Register) -> Verdict {
        let is_final = self.field(field, Storage::Static)?.is_final;
        let may_store = !is_final || self.initializes(field, &[CLASS_INITIALIZER]);
        ensure(may_store, || Fault::FinalStore(field.name.clone()))?;
        self.reads(from, &field.ty)
    }

    /// Whether this method is one of the named initialisers of the class that declares `field`.
    fn initializes(&self, field: &FieldRef, initializers: &[&str]) -> bool {
        field.class == self.class.name && initializers.contains(&self.method.name.as_str())
    }

    fn type_of(&self, register: Register) -> &'a Type {
        &self.registers[register.index()]
    }

    pub fn reads(&mut self, register: Register, expected: &Type) -> Verdict {
        self.classes.check_fits(self.type_of(register), expected)
    }

    pub fn writes(&mut self, register: Register, found: &Type) -> Verdict {
        self.classes.check_fits(found, self.type_of(register))
    }

    fn same_kind(&self, register: Register, expected: &Type) -> Verdict {
        let found = self.type_of(register);
        ensure(found.kind() == expected.kind(), || Fault::TypeMismatch {
            expected: expected.clone(),
            found: found.clone(),
        })
    }

    fn has_kind(&self, register: Register, kinds: &[Kind], expected: &'static str) -> Verdict {
        let ty = self.type_of(register);
        expect(ty, kinds.contains(&ty.kind()), expected)
    }

    fn number(&self, register: Register) -> Verdict {
        self.has_kind(register, &[Kind::Int, Kind::Long, Kind::Float, Kind::Double], "a number")
    }

    fn reference(&self, register: Register) -> Verdict {
        self.has_kind(register, &[Kind::Reference], "a reference")
    }

    fn object(&self, register: Register) -> Verdict {
        let ty = self.type_of(register);
        expect(ty, ty.class_name().is_some(), "a class or an interface")
    }

    fn element(&self, array: Register) -> Verdict<&'a Type> {
        let ty = self.type_of(array);
        ty.element()
            .ok_or_else(|| Fault::BadOperand { expected: "an array", found: ty.clone() }.into())
    }
}

fn expect(found: &Type, holds: bool, expected: &'static str) -> Verdict {
    ensure(holds, || Fault::BadOperand { expected, found: found.clone() })
}

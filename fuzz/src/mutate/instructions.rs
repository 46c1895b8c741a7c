//! Makes a random instruction, after others that give it operands of the types that it needs.
//!
//! Those operands are what no compiler would pass: objects that were never constructed, private
//! fields of the library's, and numbers outside their register's range.

use std::sync::Arc;

use czvm_bytecode::{
    Arithmetic, CLASS, Call, Comparison, Instruction as I, Multimethod, OBJECT, PathRef, Register,
    STRING, SuperTarget, THROWABLE, Target, Type,
};

use super::pool::Pool;

/// The last instruction may jump to `target`.
pub fn generate(registers: &mut Vec<Type>, target: Target, pool: &mut Pool) -> Option<Vec<I>> {
    let mut maker = Maker { registers, pool, made: Vec::new() };
    let last = match maker.pool.random.u8(..10) {
        0 => maker.number(),
        1 => maker.control(target),
        2 => maker.object(),
        3 => maker.array(),
        4 | 5 => maker.field()?,
        6 | 7 => maker.direct_call()?,
        _ => maker.dispatched_call()?,
    };
    maker.made.push(last);
    Some(maker.made)
}

pub fn new_register(registers: &mut Vec<Type>, ty: Type) -> Register {
    registers.push(ty);
    Register((registers.len() - 1) as u16)
}

pub fn existing(
    registers: &[Type],
    pool: &mut Pool,
    is_fit: impl Fn(&Type) -> bool,
) -> Option<Register> {
    let fit = (0..=u16::MAX).zip(registers).filter(|(_, ty)| is_fit(ty));
    pool.remove(&mut fit.map(|(number, _)| Register(number)).collect())
}

struct Maker<'a, 'program> {
    registers: &'a mut Vec<Type>,
    pool: &'a mut Pool<'program>,
    made: Vec<I>,
}

impl Maker<'_, '_> {
    fn reused(&mut self, ty: &Type) -> Option<Register> {
        existing(self.registers, self.pool, |held| held == ty).filter(|_| self.pool.random.bool())
    }

    /// A register to write.
    fn place(&mut self, ty: &Type) -> Register {
        self.reused(ty).unwrap_or_else(|| new_register(self.registers, ty.clone()))
    }

    /// A register to read.
    fn value(&mut self, ty: &Type) -> Register {
        if let Some(register) = self.reused(ty) {
            return register;
        }
        let other = existing(self.registers, self.pool, Type::is_reference);
        let to = new_register(self.registers, ty.clone());
        let instruction = match (ty, other, self.pool.random.u8(..4)) {
            (Type::Array(_), _, 1..) => {
                I::NewArray { to, lengths: [self.value(&Type::INT)].into() }
            }
            (Type::Class(class), _, 0) => I::New { to, class: class.clone() },
            (Type::Class(_) | Type::Array(_), Some(from), 0 | 1) => I::Cast { to, from },
            _ => I::Const { to, value: self.pool.constant(ty) },
        };
        self.made.push(instruction);
        to
    }

    fn any_value(&mut self) -> Register {
        let ty = self.pool.reference();
        self.value(&ty)
    }

    fn number(&mut self) -> I {
        use Arithmetic::*;
        let (ty, other) = (self.pool.primitive(), self.pool.primitive());
        let (to, from) = (self.place(&ty), self.value(&ty));
        let operator = self.pool.among([Add, Subtract, Multiply, Divide, Remainder, And, Or, Xor]);
        let shift = self.pool.among([ShiftLeft, ShiftRight, ShiftRightUnsigned]);
        match self.pool.random.u8(..6) {
            0 => I::Convert { to: self.place(&other), from },
            1 => I::Negate { to, from },
            2 => I::Arithmetic { operator: shift, to, left: from, right: self.value(&Type::INT) },
            3 => {
                let string = Type::class(STRING);
                I::Concat { to: self.place(&string), parts: [from, self.value(&string)].into() }
            }
            _ => I::Arithmetic { operator, to, left: from, right: self.value(&ty) },
        }
    }

    fn control(&mut self, target: Target) -> I {
        use Comparison::*;
        let (ty, when) = (self.pool.ty(), self.pool.random.bool());
        let value = self.value(&ty);
        let comparison =
            self.pool.among([Equal, NotEqual, Less, LessOrEqual, Greater, GreaterOrEqual]);
        match self.pool.random.u8(..6) {
            0 => I::Throw { exception: self.value(&Type::class(THROWABLE)) },
            1 => {
                let cases = [(self.pool.among([i32::MIN, 0]), target), (i32::MAX, Target(0))];
                I::Switch { value: self.value(&Type::INT), cases: cases.into(), default: target }
            }
            2 => I::Test { when, value, target },
            _ => I::Branch { comparison, when, left: value, right: self.value(&ty), target },
        }
    }

    fn object(&mut self) -> I {
        let (ty, from, steps) = (self.pool.reference(), self.any_value(), self.pool.family_steps());
        match self.pool.random.u8(..7) {
            0 => I::Move { to: self.place(&Type::class(OBJECT)), from },
            1 => I::Cast { to: self.place(&ty), from },
            2 => I::InstanceOf { to: self.place(&Type::INT), from, ty },
            3 => I::CheckNull { value: from },
            4 => I::FamilyClass { to: self.place(&Type::class(CLASS)), from, steps },
            5 => I::NewVirtual { to: self.place(&Type::class(OBJECT)), from, steps },
            _ => I::NewVirtual { to: self.place(&ty), from, steps },
        }
    }

    fn array(&mut self) -> I {
        let element = self.pool.ty();
        let ty = Type::array(element.clone());
        let (array, index) = (self.value(&ty), self.value(&Type::INT));
        match self.pool.random.u8(..5) {
            0 => I::NewArray { to: self.place(&Type::array(ty)), lengths: [index; 2].into() },
            1 => I::ArrayLength { to: self.place(&Type::INT), array },
            2 => I::GetElement { to: self.place(&element), array, index },
            3 => I::PutElement { array, index, from: self.any_value() },
            _ => I::PutElement { array, index, from: self.value(&element) },
        }
    }

    fn field(&mut self) -> Option<I> {
        let (field, is_static) = self.pool.field()?;
        let (owner, ty, field) = (Type::Class(field.class.clone()), field.ty.clone(), field.into());
        Some(match (is_static, self.pool.random.u8(..5)) {
            (true, 0 | 1) => I::GetStatic { to: self.place(&ty), field },
            (true, _) => I::PutStatic { field, from: self.value(&ty) },
            (false, 0 | 1) => {
                I::GetField { to: self.place(&ty), object: self.value(&owner), field }
            }
            (false, 2) => I::InitFinal { field, from: self.value(&ty) },
            (false, _) => I::PutField { object: self.value(&owner), field, from: self.value(&ty) },
        })
    }

    fn call(&mut self, receiver: Option<Type>, parameters: &[Type], result: &Option<Type>) -> Call {
        let arguments = receiver.iter().chain(parameters).map(|ty| self.value(ty)).collect();
        Call { result: result.as_ref().map(|ty| self.place(ty)), arguments }
    }

    fn direct_call(&mut self) -> Option<I> {
        let method = Arc::new(self.pool.method()?);
        let receiver = (!method.is_static).then(|| Type::Class(method.class.clone()));
        let call = self.call(receiver, &method.parameters, &method.result);
        Some(match self.pool.random.u8(..8) {
            0 => I::InvokeMulti { method: Multimethod::Static(method), call },
            1 => {
                let caller = self.pool.random.bool().then(|| method.class.clone());
                let parameters = method.parameters.clone();
                I::SuperDyn { target: SuperTarget::Constructor { caller, parameters }.into(), call }
            }
            _ => I::InvokeDirect { method, call },
        })
    }

    fn dispatched_call(&mut self) -> Option<I> {
        let method = self.pool.path()?;
        let PathRef { path, selector, result } = &method;
        let caller = if self.pool.one_in(3) { self.pool.class_name() } else { path.clone() };
        let call = self.call(Some(Type::Class(caller.clone())), &selector.parameters, result);
        Some(match self.pool.random.u8(..6) {
            0 => I::SuperDyn { target: SuperTarget::NextLayer { caller, method }.into(), call },
            1 => {
                let target = SuperTarget::Required { caller, required: path.clone(), method };
                I::SuperDyn { target: target.into(), call }
            }
            2 => I::InvokeMulti { method: Multimethod::Instance(method.into()), call },
            _ => I::InvokePath { method: method.into(), call },
        })
    }
}

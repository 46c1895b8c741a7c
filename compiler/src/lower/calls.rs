//! Method calls, and the instruction that each kind of dispatch takes.

use std::sync::Arc;

use czvm_bytecode::{
    self as bytecode, Instruction, MethodRef, Multimethod, PathRef, Register, SuperTarget, Type,
};

use super::function::{Function, operand_types};
use super::{Receivers, library};
use crate::compose;
use crate::model::{self, Role};
use crate::typed::{Call, Dispatch, Expr};

/// What a call instruction names.
pub(super) enum Callee {
    Direct(Arc<MethodRef>),
    StaticCases(Arc<MethodRef>),
    Path(Arc<PathRef>),
    Cases(Arc<PathRef>),
    /// The types are those of the receiver and the parameters, and of the result.
    Super(SuperTarget, Vec<Type>, Option<Type>),
}

impl Callee {
    pub fn operand_types(&self) -> Vec<Type> {
        match self {
            Callee::Direct(method) | Callee::StaticCases(method) => operand_types(method).collect(),
            Callee::Path(path) | Callee::Cases(path) => with_receiver(&path.path, path),
            Callee::Super(_, operands, _) => operands.clone(),
        }
    }

    fn result(&self) -> Option<&Type> {
        match self {
            Callee::Direct(method) | Callee::StaticCases(method) => method.result.as_ref(),
            Callee::Path(path) | Callee::Cases(path) => path.result.as_ref(),
            Callee::Super(_, _, result) => result.as_ref(),
        }
    }

    pub fn instruction(self, arguments: Vec<Register>, result: Option<Register>) -> Instruction {
        let call = bytecode::Call { result, arguments: arguments.into() };
        match self {
            Callee::Direct(method) => Instruction::InvokeDirect { method, call },
            Callee::Path(method) => Instruction::InvokePath { method, call },
            Callee::StaticCases(method) => {
                Instruction::InvokeMulti { method: Multimethod::Static(method), call }
            }
            Callee::Cases(path) => {
                Instruction::InvokeMulti { method: Multimethod::Instance(path), call }
            }
            Callee::Super(target, ..) => Instruction::SuperDyn { target: Arc::new(target), call },
        }
    }
}

fn with_receiver(receiver: &bytecode::ClassName, path: &PathRef) -> Vec<Type> {
    let parameters = path.selector.parameters.iter().cloned();
    std::iter::once(Type::Class(receiver.clone())).chain(parameters).collect()
}

impl Function<'_> {
    /// `destination` is asked for a register if the method has a result.
    pub fn call(
        &mut self,
        call: &Call,
        destination: impl FnOnce(&mut Self, &Type) -> Option<Register>,
    ) -> Option<Register> {
        let callee = self.callee(call);
        let mark = self.registers.mark();
        let operands: Vec<_> = call.receiver.iter().chain(&call.arguments).collect();
        let types = callee.operand_types();
        let as_written = call.receiver.iter().filter(|_| {
            self.unit.receivers == Receivers::AsWritten
                && matches!(call.dispatch, Dispatch::Ordinary)
        });
        let static_type = as_written
            .map(|receiver| self.world.erase(&receiver.ty))
            .find(|ty| self.references.fits(ty, &types[0]));
        let mut arguments = self.operands(&operands, types);
        if let Some(ty) = static_type {
            let receiver = self.registers.temporary(&ty);
            self.transfer(std::mem::replace(&mut arguments[0], receiver), receiver);
        }
        self.registers.release(mark);
        let result = callee.result().and_then(|ty| destination(self, ty));
        self.emit(callee.instruction(arguments, result));
        result
    }

    /// Evaluates operands in order, each into a register that fits its type.
    pub fn operands(
        &mut self,
        operands: &[&Expr],
        types: impl IntoIterator<Item = Type>,
    ) -> Vec<Register> {
        let evaluate = |(index, (operand, ty))| {
            let value = self.value_as(operand, &ty);
            self.hold(value, operands[index + 1..].iter().copied())
        };
        operands.iter().copied().zip(types).enumerate().map(evaluate).collect()
    }

    /// Calls a method that takes only its receiver, on its path.
    pub fn ask(
        &mut self,
        receiver: Register,
        path: Arc<PathRef>,
        hint: Option<Register>,
    ) -> Register {
        let receiver = self.coerce(receiver, &Type::Class(path.path.clone()), None);
        let result = path.result.as_ref().map(|ty| self.destination(ty, hint));
        self.emit(Callee::Path(path).instruction(vec![receiver], result));
        result.unwrap_or(receiver)
    }

    fn callee(&self, call: &Call) -> Callee {
        let name = |class| self.world.class(class).name.clone();
        let path = || PathRef::clone(&self.references.path(call.method));
        let (caller, method, required) = match call.dispatch {
            Dispatch::Ordinary => return self.ordinary_callee(call),
            Dispatch::Exact => return Callee::Direct(self.references.method(call.method)),
            Dispatch::Required { caller, required } => (name(caller), path(), Some(name(required))),
            Dispatch::NextLayer { caller } => (name(caller), path(), None),
        };
        let (operands, result) = (with_receiver(&caller, &method), method.result.clone());
        let target = match required {
            Some(required) => SuperTarget::Required { caller, required, method },
            None => SuperTarget::NextLayer { caller, method },
        };
        Callee::Super(target, operands, result)
    }

    fn ordinary_callee(&self, call: &Call) -> Callee {
        let world = self.world;
        let symbol = world.method(call.method);
        let receiver = call.receiver.as_ref().map(|receiver| world.erasure(&receiver.ty));
        let class = match receiver {
            Some(model::Type::Array(_)) if symbol.name == "clone" => {
                return Callee::Direct(Arc::new(library::clone()));
            }
            Some(model::Type::Class(class)) => Some(class.class),
            _ => None,
        };
        let has_cases = || compose::has_cases(world, class, call.method);
        match symbol.role {
            Role::Direct if !has_cases() => Callee::Direct(self.references.method(call.method)),
            _ if symbol.is_static() => Callee::StaticCases(self.references.method(call.method)),
            _ if has_cases() => Callee::Cases(self.references.path(call.method)),
            _ => Callee::Path(self.references.path(call.method)),
        }
    }
}

//! What each type of operand contributes to its instruction: registers, targets and text.

use std::sync::Arc;

use crate::disassemble::listed;
use crate::{
    Arithmetic, Call, Comparison, Constant, FamilyStep, FieldRef, MethodRef, Multimethod, Name,
    PathRef, Register, SuperTarget, Target, Type,
};

pub(crate) trait Operand {
    fn text(&self) -> String;

    fn for_each_read(&self, _visit: &mut impl FnMut(Register)) {}

    fn written(&self) -> Option<Register> {
        None
    }

    fn for_each_target(&self, _visit: &mut impl FnMut(Target)) {}

    fn for_each_target_mut(&mut self, _visit: &mut impl FnMut(&mut Target)) {}
}

/// These name no register and no target.
macro_rules! plain_operands {
    ($($ty:ty),+) => {$(
        impl Operand for $ty {
            fn text(&self) -> String {
                self.to_string()
            }
        }
    )+};
}

plain_operands! {
    bool, Name, Type, Constant, Arithmetic, Comparison, FamilyStep, Multimethod,
    Arc<FieldRef>, Arc<MethodRef>, Arc<PathRef>, Arc<SuperTarget>
}

impl Operand for Register {
    fn text(&self) -> String {
        self.to_string()
    }

    fn for_each_read(&self, visit: &mut impl FnMut(Register)) {
        visit(*self);
    }
}

impl Operand for Option<Register> {
    fn text(&self) -> String {
        listed(self)
    }

    fn for_each_read(&self, visit: &mut impl FnMut(Register)) {
        self.iter().copied().for_each(visit);
    }
}

impl Operand for Target {
    fn text(&self) -> String {
        self.to_string()
    }

    fn for_each_target(&self, visit: &mut impl FnMut(Target)) {
        visit(*self);
    }

    fn for_each_target_mut(&mut self, visit: &mut impl FnMut(&mut Target)) {
        visit(self);
    }
}

/// One case of a `SWITCH`.
impl Operand for (i32, Target) {
    fn text(&self) -> String {
        format!("{}: {}", self.0, self.1)
    }

    fn for_each_target(&self, visit: &mut impl FnMut(Target)) {
        visit(self.1);
    }

    fn for_each_target_mut(&mut self, visit: &mut impl FnMut(&mut Target)) {
        visit(&mut self.1);
    }
}

impl<T: Operand> Operand for Box<[T]> {
    fn text(&self) -> String {
        format!("({})", listed(self.iter().map(T::text)))
    }

    fn for_each_read(&self, visit: &mut impl FnMut(Register)) {
        self.iter().for_each(|operand| operand.for_each_read(visit));
    }

    fn for_each_target(&self, visit: &mut impl FnMut(Target)) {
        self.iter().for_each(|operand| operand.for_each_target(visit));
    }

    fn for_each_target_mut(&mut self, visit: &mut impl FnMut(&mut Target)) {
        self.iter_mut().for_each(|operand| operand.for_each_target_mut(visit));
    }
}

impl Operand for Call {
    fn text(&self) -> String {
        match self.result {
            Some(result) => format!("{} -> {result}", self.arguments.text()),
            None => self.arguments.text(),
        }
    }

    fn for_each_read(&self, visit: &mut impl FnMut(Register)) {
        self.arguments.for_each_read(visit);
    }

    fn written(&self) -> Option<Register> {
        self.result
    }
}

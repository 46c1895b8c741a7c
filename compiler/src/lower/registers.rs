//! Hands out registers, and takes them back for other values of the same type.

use czvm_bytecode::{Register, Type, limits};
use hashbrown::HashMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Use {
    Free,
    /// Holds part of an expression's work, which no other code reads or writes.
    Scratch,
    /// Holds a variable that keeps its first value.
    Stable,
    /// Holds a variable that may be assigned again.
    Mutable,
}

/// A height of the stack of registers in use.
#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

#[derive(Default)]
pub(super) struct Registers {
    types: Vec<Type>,
    uses: Vec<Use>,
    stack: Vec<Register>,
    free: HashMap<Type, Vec<Register>>,
    pub has_overflowed: bool,
}

impl Registers {
    /// A register that nothing else has used or will use.
    pub fn permanent(&mut self, ty: Type, usage: Use) -> Register {
        if self.types.len() == limits::REGISTERS {
            self.has_overflowed = true;
            return Register(0);
        }
        self.types.push(ty);
        self.uses.push(usage);
        Register((self.types.len() - 1) as u16)
    }

    /// A register that is in use until an earlier mark is released.
    pub fn temporary(&mut self, ty: &Type) -> Register {
        let reused = self.free.get_mut(ty).and_then(Vec::pop);
        let register = reused.unwrap_or_else(|| self.permanent(ty.clone(), Use::Scratch));
        self.set_use(register, Use::Scratch);
        self.stack.push(register);
        register
    }

    pub fn mark(&self) -> Mark {
        Mark(self.stack.len())
    }

    pub fn release(&mut self, mark: Mark) {
        self.release_except(mark, None);
    }

    pub fn release_except(&mut self, mark: Mark, kept: Option<Register>) {
        let mut is_kept = false;
        for register in self.stack.drain(mark.0..).rev() {
            if Some(register) == kept {
                is_kept = true;
            } else {
                self.uses[register.index()] = Use::Free;
                self.free.entry_ref(&self.types[register.index()]).or_default().push(register);
            }
        }
        self.stack.extend(kept.filter(|_| is_kept));
    }

    pub fn ty(&self, register: Register) -> &Type {
        &self.types[register.index()]
    }

    pub fn use_of(&self, register: Register) -> Use {
        self.uses[register.index()]
    }

    pub fn set_use(&mut self, register: Register, usage: Use) {
        self.uses[register.index()] = usage;
    }

    pub fn into_types(self) -> Vec<Type> {
        self.types
    }
}

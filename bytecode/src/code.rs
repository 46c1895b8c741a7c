//! A function's code, and the operands that its instructions take.

use std::sync::Arc;

use crate::{ClassName, Instruction, MethodRef, PathRef, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Register(pub u16);

impl Register {
    pub fn index(self) -> usize {
        self.0.into()
    }
}

/// The index of an instruction in its function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Target(pub u32);

impl Target {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Code {
    /// Each register's one type. The receiver and the parameters come first.
    pub registers: Vec<Type>,
    pub instructions: Vec<Instruction>,
    /// The first that covers a throwing instruction and matches the exception is taken.
    pub handlers: Vec<Handler>,
    /// In order: from each instruction named here on, the source line.
    pub lines: Vec<(Target, u32)>,
}

/// Catches, in `start..end`, the exceptions that fit the type of the register `exception`.
#[derive(Clone, Debug, PartialEq)]
pub struct Handler {
    pub start: Target,
    pub end: Target,
    pub exception: Register,
    pub target: Target,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Null,
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    /// Interned. UTF-16, since a string may hold a lone surrogate.
    String(Arc<[u16]>),
    /// The `java.lang.Class` of a type.
    Class(Type),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Arithmetic {
    Add,
    Subtract,
    Multiply,
    Divide,
    Remainder,
    And,
    Or,
    Xor,
    /// The right operand of a shift is always an `int`.
    ShiftLeft,
    ShiftRight,
    ShiftRightUnsigned,
}

/// References compare by `Equal` and `NotEqual` only. With a NaN, only `NotEqual` holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// The operands of a call. The receiver, if there is one, is the first argument.
#[derive(Clone, Debug, PartialEq)]
pub struct Call {
    /// `None` drops the result.
    pub result: Option<Register>,
    pub arguments: Box<[Register]>,
}

/// What `INVOKE_MULTI` calls.
#[derive(Clone, Debug, PartialEq)]
pub enum Multimethod {
    Instance(Arc<PathRef>),
    /// The unspecialised body of a static method or function.
    Static(Arc<MethodRef>),
}

/// What `SUPER_DYN` calls. Each depends on the receiver's own class.
#[derive(Clone, Debug, PartialEq)]
pub enum SuperTarget {
    /// `B.super.m()` in `caller`, which requires `B`.
    Required { caller: ClassName, required: ClassName, method: PathRef },
    /// `super.m()` in the layer `caller`: the next layer that has a body for the path.
    NextLayer { caller: ClassName, method: PathRef },
    /// The constructor with these parameters in the receiver's dispatch order: from the layer after
    /// `caller`, or from the receiver's own class without one. Overriding layers that lack it are
    /// passed over, and their layer initialisers run after it, oldest first.
    Constructor { caller: Option<ClassName>, parameters: Vec<Type> },
}

//! The instruction set, declared once.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::{ClassName, FamilyStep, FieldRef, MethodRef, PathRef, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Register(pub u16);

/// The index of an instruction in its function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Target(pub u32);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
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
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Handler {
    pub start: Target,
    pub end: Target,
    pub exception: Register,
    pub target: Target,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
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
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

/// The operands of a call. The receiver, if there is one, is the first argument.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Call {
    /// `None` drops the result.
    pub result: Option<Register>,
    pub arguments: Box<[Register]>,
}

/// What `INVOKE_MULTI` calls.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Multimethod {
    Instance(Arc<PathRef>),
    /// The unspecialised body of a static method or function.
    Static(Arc<MethodRef>),
}

/// What `SUPER_DYN` calls. Each depends on the receiver's own class.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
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

/// Operand types come from the registers: one `ADD` serves `int`, `long`, `float` and `double`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Instruction {
    /// `to = value`
    Const { to: Register, value: Constant },
    /// `to = from`
    Move { to: Register, from: Register },
    /// `to = (type of to) from`, between numeric types
    Convert { to: Register, from: Register },
    /// `to = -from`
    Negate { to: Register, from: Register },
    /// `to = left operator right`
    Arithmetic { operator: Arithmetic, to: Register, left: Register, right: Register },
    /// `to = "" + parts…`, each a `String` (perhaps null) or a primitive shown by its register's type
    Concat { to: Register, parts: Box<[Register]> },

    /// `goto target`
    Jump { target: Target },
    /// `if ((left comparison right) == when) goto target`
    Branch { comparison: Comparison, when: bool, left: Register, right: Register, target: Target },
    /// `if ((value is neither 0 nor null) == when) goto target`, for an `int` or a reference
    Test { when: bool, value: Register, target: Target },
    /// `goto cases[value] or default`; the keys ascend
    Switch { value: Register, cases: Box<[(i32, Target)]>, default: Target },
    /// `return value`
    Return { value: Option<Register> },
    /// `throw exception`
    Throw { exception: Register },

    /// `to = a zeroed instance of class`
    New { to: Register, class: ClassName },
    /// `to = a zeroed instance of steps(class of from)`, which must fit the type of `to`
    NewVirtual { to: Register, from: Register, steps: Box<[FamilyStep]> },
    /// `to = the java.lang.Class of steps(class of from)`, or null where a step leads nowhere
    FamilyClass { to: Register, from: Register, steps: Box<[FamilyStep]> },
    /// `to = object.field`
    GetField { to: Register, object: Register, field: Arc<FieldRef> },
    /// `object.field = from`
    PutField { object: Register, field: Arc<FieldRef>, from: Register },
    /// `this.field = from`, for a final field: in its class's constructor, at most once on any path
    InitFinal { field: Arc<FieldRef>, from: Register },
    /// `to = field`
    GetStatic { to: Register, field: Arc<FieldRef> },
    /// `field = from`
    PutStatic { field: Arc<FieldRef>, from: Register },
    /// `to = (type of to) from`, or ClassCastException; null passes
    Cast { to: Register, from: Register },
    /// `to = from instanceof ty`
    InstanceOf { to: Register, from: Register, ty: Type },
    /// `if (value == null) throw new NullPointerException()`
    CheckNull { value: Register },

    /// `to = new (type of to)[lengths…]`, with one length for each dimension made
    NewArray { to: Register, lengths: Box<[Register]> },
    /// `to = array.length`
    ArrayLength { to: Register, array: Register },
    /// `to = array[index]`
    GetElement { to: Register, array: Register, index: Register },
    /// `array[index] = from`, or ArrayStoreException; any reference may be offered to an array of them
    PutElement { array: Register, index: Register, from: Register },

    /// `method(arguments…)`, with no dispatch; a receiver must not be null
    InvokeDirect { method: Arc<MethodRef>, call: Call },
    /// `lookup(method, class of receiver, path)(arguments…)`. Cases that the caller could not see
    /// still apply.
    InvokePath { method: Arc<PathRef>, call: Call },
    /// The same, where the caller knows that the arguments' classes choose among cases
    InvokeMulti { method: Multimethod, call: Call },
    /// `target(class of receiver)(arguments…)`
    SuperDyn { target: Arc<SuperTarget>, call: Call },
}

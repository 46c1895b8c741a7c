//! Watching a program's calls as they happen. Calls that the library makes are not shown.

use std::ops::ControlFlow;

use czvm_bytecode::{Instruction, MethodRef, Type};

use crate::Value;

/// Breaking ends the machine's call with [`Error::Interrupted`](crate::Error::Interrupted).
pub type Observer = Box<dyn FnMut(Event<'_>) -> ControlFlow<()>>;

/// Each `Call` is closed by a `Return` or a `Throw`, unless the machine's call ends first.
#[derive(Debug)]
pub enum Event<'a> {
    Call(ObservedCall<'a>),
    Return(Shown),
    Throw,
}

#[derive(Debug)]
pub struct ObservedCall<'a> {
    pub caller: MethodRef,
    pub line: Option<u32>,
    /// One of the four instructions that call.
    pub instruction: &'a Instruction,
    /// A receiver comes first. Each has the type of its register.
    pub arguments: Vec<(Type, Shown)>,
    /// The body that was chosen, after any choice among cases.
    pub body: MethodRef,
    pub is_library_body: bool,
}

/// A value, described without running any code.
#[derive(Debug)]
pub enum Shown {
    /// A primitive, null or nothing.
    Plain(Value),
    String(String),
    /// An object or an array of just this class.
    Object(Type),
}

//! Checked bodies: every name resolved, every call chosen and every conversion explicit.
//!
//! Types here may hold solved holes, captures and dependent types; later passes see them through
//! `World::erase`. A value's erased type may be wider than its node's, since the members that yield
//! it are erased too: lowering casts it where the narrower type is first needed.

mod constant;
mod expression;
mod statement;
mod walk;

pub use constant::Constant;
pub use expression::*;
pub use statement::*;
pub use walk::Node;

use crate::model::{ClassId, LocalId, MethodId};
use crate::source::Span;

/// One class's code. Its member classes come apart from it; its local classes are inside.
#[derive(Debug)]
pub struct CheckedClass {
    pub class: ClassId,
    /// Every written method, and every constructor.
    pub methods: Vec<CheckedMethod>,
    /// Field initialisers, as assignments, and initialiser blocks, in order.
    pub instance_initializers: Vec<Stmt>,
    /// The same for static ones, enum constants first. For a module's class, its variables and, in the
    /// entry module, its statements.
    pub static_initializers: Vec<Stmt>,
}

#[derive(Debug)]
pub struct CheckedMethod {
    pub method: MethodId,
    pub parameters: Vec<LocalId>,
    /// A constructor's opening calls, the omitted ones included, in the order in which they run.
    pub prologue: Vec<ConstructorCall>,
    pub body: Vec<Stmt>,
    /// Where the body ends.
    pub end: Span,
}

#[derive(Debug)]
pub struct ConstructorCall {
    pub kind: ConstructorCallKind,
    pub constructor: MethodId,
    /// The enclosing instance of a parent that is an inner class, or a local class that has one.
    pub outer: Option<Expr>,
    pub arguments: Vec<Expr>,
    pub span: Span,
}

/// In an enum, lowering passes the constant's name and ordinal along, and a call of `Enum`'s own
/// constructor has no arguments here.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ConstructorCallKind {
    /// `this(…)`: the class's initialisers are left to the other constructor. In an overriding layer it
    /// may be an inherited one.
    This,
    Parent,
    /// `super(…)` in a virtual class, or for a virtual parent that inherits the constructor.
    NextLayer,
}

//! Checked expressions.

use std::cell::OnceCell;
use std::rc::Rc;

pub use czvm_bytecode::{Arithmetic, Comparison, FamilyStep};

use super::{CheckedClass, Constant, Stmt, Switch};
use crate::model::{ClassId, FieldId, LocalId, MethodId, Primitive, Type};
use crate::source::Span;

#[derive(Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: Type,
    pub span: Span,
}

#[derive(Debug)]
pub enum ExprKind {
    /// A mistake that has been reported. A tree that holds one is neither flow-checked nor lowered.
    Error,
    /// A lambda or method reference that was checked after the call around it. It is always filled.
    Late(Rc<OnceCell<Expr>>),
    Constant(Constant),
    Null,
    ClassLiteral(Type),
    /// The innermost enclosing instance of exactly this class: `this`, or `Outer.this`.
    This(ClassId),
    /// Perhaps captured from an enclosing body.
    Local(LocalId),
    /// `object` is absent for a static field.
    Field {
        object: Option<Box<Expr>>,
        field: FieldId,
    },
    Element {
        array: Box<Expr>,
        index: Box<Expr>,
    },
    ArrayLength(Box<Expr>),
    /// Evaluates the first for its effects only, as in `make().staticField`.
    Sequence(Box<Expr>, Box<Expr>),

    /// Converts to the node's type: between primitives, by boxing (the operand's own type, and then
    /// perhaps widening the reference), by unboxing (perhaps after a checked cast, perhaps widening
    /// after it), or between references, with a check if the erased types call for one.
    Convert(Box<Expr>),
    /// A cast to a type whose family is checked at run time too. Null passes.
    FamilyCast {
        value: Box<Expr>,
        test: Box<FamilyTest>,
    },
    /// The binding, which has the tested type, is assigned when the test holds.
    InstanceOf {
        value: Box<Expr>,
        ty: Type,
        family: Option<Box<FamilyTest>>,
        binding: Option<LocalId>,
    },

    /// Operands of these operators have been converted to the type in which they work.
    Negate(Box<Expr>),
    Not(Box<Expr>),
    /// `~x` is an `Xor`; `And`, `Or` and `Xor` also serve booleans.
    Arithmetic(Arithmetic, Box<Expr>, Box<Expr>),
    Compare(Comparison, Box<Expr>, Box<Expr>),
    And(Box<Expr>, Box<Expr>),
    Or(Box<Expr>, Box<Expr>),
    /// Parts of any type but `void`.
    Concat(Vec<Expr>),
    Conditional {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    /// Its arms end in `Yield`.
    Switch(Box<Switch>),

    /// The target is a `Local`, a `Field` or an `Element`. Flow analysis checks stores to finals.
    Assign {
        target: Box<Expr>,
        value: Box<Expr>,
    },
    /// `target op= value`, `++` and `--`.
    Update(Box<Update>),

    Call(Box<Call>),
    New(Box<New>),
    /// The node's type may have more dimensions than there are lengths.
    NewArray(Vec<Expr>),
    ArrayLiteral(Vec<Expr>),
    /// A method reference is a lambda too.
    Lambda(Box<Lambda>),
}

#[derive(Debug)]
pub struct Update {
    pub target: Expr,
    pub operation: UpdateOperation,
    pub value: Expr,
    /// `x++` and `x--` yield the old value.
    pub yields_old_value: bool,
}

#[derive(Clone, Copy, Debug)]
pub enum UpdateOperation {
    /// The target is converted to the primitive, and the result back, unboxing and boxing as needed.
    Arithmetic(Arithmetic, Primitive),
    Concat,
}

#[derive(Debug)]
pub struct Call {
    pub method: MethodId,
    pub dispatch: Dispatch,
    pub receiver: Option<Expr>,
    /// One for each parameter: varargs are an `ArrayLiteral`.
    pub arguments: Vec<Expr>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dispatch {
    /// As the method's role says: on its path, among its cases, or directly if static or private.
    Ordinary,
    /// Exactly this body: a static super call, or `K@J::m`.
    Exact,
    /// `required.super.m()` in `caller`; the method is the path.
    Required { caller: ClassId, required: ClassId },
    /// `super.m()` in the layer `caller`; the method is the path.
    NextLayer { caller: ClassId },
}

#[derive(Debug)]
pub struct New {
    pub class: Instantiated,
    /// For an overriding layer or a dependent class, perhaps an inherited one. `new I()`
    /// on an interface has none.
    pub constructor: Option<MethodId>,
    /// The enclosing instance, for a class that has one.
    pub outer: Option<Expr>,
    pub arguments: Vec<Expr>,
    /// An anonymous class, and then its member classes at any depth.
    pub classes: Vec<CheckedClass>,
    /// The enum constant that this makes.
    pub enum_constant: Option<FieldId>,
}

#[derive(Debug)]
pub enum Instantiated {
    Class(ClassId),
    /// Found at run time. It fits the erasure of the node's type.
    Dependent(RuntimeClass),
}

/// The class reached by `steps` from the class of a value.
#[derive(Debug)]
pub struct RuntimeClass {
    pub from: Expr,
    pub steps: Vec<FamilyStep>,
}

/// Holds when `steps`, from the tested value's class, lead to the expected class.
#[derive(Debug)]
pub struct FamilyTest {
    pub steps: Vec<FamilyStep>,
    pub expected: Instantiated,
}

#[derive(Debug)]
pub struct Lambda {
    /// The functional interface, then any marker interfaces.
    pub interfaces: Vec<ClassId>,
    /// A bound method reference's receiver: evaluated once, checked for null, and captured.
    pub bound: Option<(LocalId, Expr)>,
    pub parameters: Vec<LocalId>,
    pub result: Type,
    pub body: Vec<Stmt>,
}

impl Expr {
    pub fn new(kind: ExprKind, ty: Type, span: Span) -> Expr {
        Expr { kind, ty, span }
    }

    pub fn error(span: Span) -> Expr {
        Expr::new(ExprKind::Error, Type::Error, span)
    }

    pub fn constant(&self) -> Option<&Constant> {
        match &self.kind {
            ExprKind::Constant(constant) => Some(constant),
            _ => None,
        }
    }
}

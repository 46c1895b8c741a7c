//! Checked statements.

use super::{CheckedClass, Expr};
use crate::model::{FieldId, LocalId, Type};
use crate::source::Span;

/// Names a statement or switch expression that a jump leaves or continues. Unique in a compilation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct JumpId(pub u32);

#[derive(Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Debug)]
pub enum StmtKind {
    Expression(Expr),
    Declare(LocalId, Option<Expr>),
    /// A local class, and then its member classes at any depth.
    Classes(Vec<CheckedClass>),
    Block(Vec<Stmt>),
    /// A statement that `break` may leave.
    Labeled(JumpId, Box<Stmt>),
    If {
        condition: Expr,
        then: Box<Stmt>,
        otherwise: Option<Box<Stmt>>,
    },
    /// `while`, `do`, and `for` inside a block with its initialisers.
    Loop(Box<Loop>),
    ForEach(Box<ForEach>),
    Switch(Box<Switch>),
    Break(JumpId),
    Continue(JumpId),
    Yield(JumpId, Expr),
    Return(Option<Expr>),
    Throw(Expr),
    Try(Box<Try>),
    Assert {
        condition: Expr,
        message: Option<Expr>,
    },
}

#[derive(Debug)]
pub struct Loop {
    pub id: JumpId,
    /// Absent in `for (;;)`.
    pub condition: Option<Expr>,
    /// False for `do`.
    pub tests_first: bool,
    pub updates: Vec<Expr>,
    pub body: Stmt,
}

#[derive(Debug)]
pub struct ForEach {
    pub id: JumpId,
    pub variable: LocalId,
    /// An array or an `Iterable`.
    pub source: Expr,
    /// Each element has this type, and is converted to the variable's.
    pub element: Type,
    pub body: Stmt,
}

/// Arms fall through, unless they break or yield.
#[derive(Debug)]
pub struct Switch {
    pub id: JumpId,
    /// An `int`, a `String` or an enum.
    pub selector: Expr,
    pub arms: Vec<Arm>,
    /// A switch expression without a default, over every constant of an enum: no match is an error.
    pub is_exhaustive: bool,
}

#[derive(Debug)]
pub struct Arm {
    pub labels: Vec<CaseLabel>,
    pub body: Vec<Stmt>,
    /// An arrow's arm: it breaks if its body completes.
    pub breaks: bool,
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum CaseLabel {
    Default,
    Int(i32),
    String(std::rc::Rc<[u16]>),
    Enum(FieldId),
}

#[derive(Debug)]
pub struct Try {
    pub resources: Vec<Resource>,
    pub body: Vec<Stmt>,
    pub catches: Vec<Catch>,
    pub finally: Option<Vec<Stmt>>,
}

#[derive(Debug)]
pub struct Resource {
    pub variable: LocalId,
    pub value: Expr,
    /// `variable.close()`
    pub close: Expr,
}

#[derive(Debug)]
pub struct Catch {
    pub caught: Vec<Type>,
    pub variable: LocalId,
    pub body: Vec<Stmt>,
}

impl Stmt {
    pub fn new(kind: StmtKind, span: Span) -> Stmt {
        Stmt { kind, span }
    }
}

//! Statements.

use std::rc::Rc;

use super::{Binding, ClassDecl, Expr, Ident, TypeExpr, VariableDecl};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Block {
    pub statements: Vec<Stmt>,
    /// From `{` to `}`.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StmtKind {
    Empty,
    Block(Block),
    Variables(Vec<VariableDecl>),
    Class(Rc<ClassDecl>),
    /// An assignment, `++`, `--`, a call or a `new`: the parser refuses the rest.
    Expression(Expr),
    /// Parsed wherever a statement may stand; the checker sees that it opens a constructor.
    ConstructorCall(Box<ConstructorCall>),
    If {
        condition: Expr,
        then: Box<Stmt>,
        otherwise: Option<Box<Stmt>>,
    },
    While {
        condition: Expr,
        body: Box<Stmt>,
    },
    DoWhile {
        body: Box<Stmt>,
        condition: Expr,
    },
    /// `init` holds one `Variables` or some `Expression`s.
    For {
        init: Vec<Stmt>,
        condition: Option<Expr>,
        update: Vec<Expr>,
        body: Box<Stmt>,
    },
    ForEach {
        variable: Box<VariableDecl>,
        iterable: Expr,
        body: Box<Stmt>,
    },
    Labeled {
        label: Ident,
        body: Box<Stmt>,
    },
    Switch(Box<Switch>),
    Break(Option<Ident>),
    Continue(Option<Ident>),
    Yield(Expr),
    Return(Option<Expr>),
    Throw(Expr),
    Try(Box<Try>),
    Synchronized {
        lock: Expr,
        body: Block,
    },
    Assert {
        condition: Expr,
        message: Option<Expr>,
    },
}

#[derive(Clone, Debug)]
pub struct ConstructorCall {
    pub target: ConstructorTarget,
    pub type_arguments: Vec<TypeExpr>,
    pub arguments: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub enum ConstructorTarget {
    /// `this(…)`
    This,
    /// `super(…)`
    Super,
    /// `q.super(…)`, where `q` names a parent or is the parent's enclosing instance.
    QualifiedSuper(Expr),
}

/// A switch statement or expression. Its cases are all of one form.
#[derive(Clone, Debug)]
pub struct Switch {
    pub selector: Expr,
    pub cases: Vec<SwitchCase>,
}

#[derive(Clone, Debug)]
pub struct SwitchCase {
    /// Empty for `default`.
    pub labels: Vec<Expr>,
    pub body: CaseBody,
    /// From `case` or `default` to the last label.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum CaseBody {
    /// `case …: statements`, which may be none, and which fall through.
    Statements(Vec<Stmt>),
    /// `case … -> body`. It is a `Block` or a `Throw`; or, for `-> e;`, an `Expression` in a switch
    /// statement and a `Yield` in a switch expression.
    Arrow(Stmt),
}

#[derive(Clone, Debug)]
pub struct Try {
    pub resources: Vec<Resource>,
    pub body: Block,
    pub catches: Vec<Catch>,
    pub finally: Option<Block>,
}

#[derive(Clone, Debug)]
pub enum Resource {
    /// It has an initialiser, and its binding is final.
    Declared(Box<VariableDecl>),
    /// A `Name`, `Field` or `This`.
    Existing(Expr),
}

#[derive(Clone, Debug)]
pub struct Catch {
    /// The alternatives of `A | B`. With several, the binding is final.
    pub types: Vec<TypeExpr>,
    pub binding: Binding,
    pub body: Block,
    pub span: Span,
}

//! Expressions.

use std::rc::Rc;

use super::{Binding, Block, ClassDecl, Ident, Switch, TypeExpr};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Literal(Literal),
    Name(Ident),
    This,
    /// `Outer.this`
    QualifiedThis(Box<TypeExpr>),
    /// `super` or `P.super`. Only as the target of a `Field`, a `Call` or a `MethodReference`.
    /// `super.P::m()` is read as `P.super.m()`.
    Super(Option<Box<TypeExpr>>),
    /// A type that cannot be read as a chain of names, such as `int[]`, `List<T>` or `Calc!.Num`.
    /// Only as the target of a `Field`, a `Call` or a `MethodReference`.
    Type(Box<TypeExpr>),
    /// `T.class`
    ClassLiteral(Box<TypeExpr>),
    Parenthesized(Box<Expr>),
    Field {
        target: Box<Expr>,
        name: Ident,
    },
    Index {
        array: Box<Expr>,
        index: Box<Expr>,
    },
    Call(Box<Call>),
    New(Box<New>),
    NewArray(Box<NewArray>),
    /// `{a, b}`. Only as a variable's initialiser, in a `NewArray`, or in another of its kind.
    ArrayInitializer(Vec<Expr>),
    Unary {
        operator: UnaryOperator,
        operand: Box<Expr>,
    },
    /// `++x`, `x--` and so on.
    Step {
        operator: StepOperator,
        fixity: Fixity,
        target: Box<Expr>,
    },
    Binary {
        operator: BinaryOperator,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// `target = value`, or `target op= value`.
    Assign {
        operator: Option<BinaryOperator>,
        target: Box<Expr>,
        value: Box<Expr>,
    },
    Conditional {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    /// `(A) e`, or with several types `(A & B) e`.
    Cast {
        types: Vec<TypeExpr>,
        operand: Box<Expr>,
    },
    InstanceOf {
        operand: Box<Expr>,
        ty: Box<TypeExpr>,
        binding: Option<Box<Binding>>,
    },
    Lambda(Rc<Lambda>),
    MethodReference(Box<MethodReference>),
    Switch(Box<Switch>),
}

impl Expr {
    pub fn without_parentheses(&self) -> &Expr {
        let mut expression = self;
        while let ExprKind::Parenthesized(inner) = &expression.kind {
            expression = inner;
        }
        expression
    }
}

/// A value that is known to be in range. `-2147483648` and its `long` twin are single literals.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Null,
    Boolean(bool),
    Char(u16),
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    /// UTF-16, which may hold lone surrogates.
    String(Vec<u16>),
}

/// `name(…)` or `target.<T>name(…)`
#[derive(Clone, Debug)]
pub struct Call {
    pub target: Option<Expr>,
    pub path: CallPath,
    pub type_arguments: Vec<TypeExpr>,
    pub name: Ident,
    pub arguments: Vec<Expr>,
}

/// How a call names its branch. All but `Implicit` have a target.
#[derive(Clone, Debug)]
pub enum CallPath {
    Implicit,
    /// `e.Deck::m()`
    Through(TypeExpr),
    /// `e.K@J::m()`: the body in `class` that overrides `branch`, with no dispatch.
    Body {
        class: TypeExpr,
        branch: TypeExpr,
    },
}

/// `new C(…)`, `outer.new C(…)` or `new C(…) { … }`
#[derive(Clone, Debug)]
pub struct New {
    pub outer: Option<Expr>,
    /// The constructor's own: `new <T> C()`.
    pub type_arguments: Vec<TypeExpr>,
    /// `new X[y](…)` and `new X[y].Name(…)` have a prefix type here, unless `Name` is a method of
    /// arrays.
    pub class: TypeExpr,
    pub arguments: Vec<Expr>,
    pub body: Option<Rc<ClassDecl>>,
}

/// `new T[a][b][]` or `new T[] {…}`. It has either lengths or an initialiser.
#[derive(Clone, Debug)]
pub struct NewArray {
    /// The type of the whole array: `T[][][]` for `new T[a][b][]`.
    pub ty: TypeExpr,
    pub lengths: Vec<Expr>,
    /// An `ArrayInitializer`.
    pub initializer: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Lambda {
    pub parameters: Vec<LambdaParameter>,
    pub body: LambdaBody,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct LambdaParameter {
    /// Absent for `x` and `var x`. A lambda's parameters all have one, or none does.
    pub ty: Option<TypeExpr>,
    pub binding: Binding,
}

#[derive(Clone, Debug)]
pub enum LambdaBody {
    Expression(Expr),
    Block(Block),
}

/// `target::name` or `target::new`
#[derive(Clone, Debug)]
pub struct MethodReference {
    pub target: Expr,
    pub type_arguments: Vec<TypeExpr>,
    /// Absent for `new`.
    pub name: Option<Ident>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOperator {
    Plus,
    Negate,
    Complement,
    Not,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StepOperator {
    Increment,
    Decrement,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fixity {
    Prefix,
    Postfix,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOperator {
    Multiply,
    Divide,
    Remainder,
    Add,
    Subtract,
    ShiftLeft,
    ShiftRight,
    UnsignedShiftRight,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
    Equal,
    NotEqual,
    BitAnd,
    BitXor,
    BitOr,
    And,
    Or,
}

impl UnaryOperator {
    pub fn symbol(self) -> &'static str {
        match self {
            UnaryOperator::Plus => "+",
            UnaryOperator::Negate => "-",
            UnaryOperator::Complement => "~",
            UnaryOperator::Not => "!",
        }
    }
}

impl StepOperator {
    pub fn symbol(self) -> &'static str {
        match self {
            StepOperator::Increment => "++",
            StepOperator::Decrement => "--",
        }
    }
}

impl BinaryOperator {
    pub fn symbol(self) -> &'static str {
        match self {
            BinaryOperator::Multiply => "*",
            BinaryOperator::Divide => "/",
            BinaryOperator::Remainder => "%",
            BinaryOperator::Add => "+",
            BinaryOperator::Subtract => "-",
            BinaryOperator::ShiftLeft => "<<",
            BinaryOperator::ShiftRight => ">>",
            BinaryOperator::UnsignedShiftRight => ">>>",
            BinaryOperator::Less => "<",
            BinaryOperator::LessOrEqual => "<=",
            BinaryOperator::Greater => ">",
            BinaryOperator::GreaterOrEqual => ">=",
            BinaryOperator::Equal => "==",
            BinaryOperator::NotEqual => "!=",
            BinaryOperator::BitAnd => "&",
            BinaryOperator::BitXor => "^",
            BinaryOperator::BitOr => "|",
            BinaryOperator::And => "&&",
            BinaryOperator::Or => "||",
        }
    }
}

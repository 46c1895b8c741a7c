//! The syntax tree of a Dubious program: the paper's figure 1, with `extends` and `#`.

use crate::source::Span;

#[derive(Clone, Copy)]
pub struct Identifier<'a> {
    pub text: &'a str,
    pub span: Span,
}

pub struct Program<'a> {
    pub modules: Vec<Module<'a>>,
    /// The module in whose scope `main` is evaluated.
    pub import: Identifier<'a>,
    pub main: Expression<'a>,
}

pub struct Module<'a> {
    pub name: Identifier<'a>,
    pub imports: Vec<Identifier<'a>>,
    pub extends: Vec<Identifier<'a>>,
    pub objects: Vec<Object<'a>>,
    pub methods: Vec<Method<'a>>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ObjectKind {
    Concrete,
    /// Never a value.
    Abstract,
    /// Never a value or a specialiser.
    Interface,
}

pub struct Object<'a> {
    pub kind: ObjectKind,
    pub name: Identifier<'a>,
    pub parents: Vec<Type<'a>>,
}

pub enum Type<'a> {
    Named(Identifier<'a>),
    Arrow { parameters: Vec<Parameter<'a>>, result: Box<Type<'a>> },
}

pub struct Parameter<'a> {
    pub is_marked: bool,
    pub ty: Type<'a>,
}

pub struct Method<'a> {
    pub function: Identifier<'a>,
    pub formals: Vec<Formal<'a>>,
    /// From the function's name to the bracket that closes the formals.
    pub header: Span,
    pub body: Expression<'a>,
}

pub struct Formal<'a> {
    pub name: Identifier<'a>,
    pub specializer: Option<Identifier<'a>>,
}

pub enum Expression<'a> {
    Name(Identifier<'a>),
    Call { function: Box<Expression<'a>>, arguments: Vec<Expression<'a>>, span: Span },
}

impl Expression<'_> {
    pub fn span(&self) -> Span {
        match self {
            Expression::Name(name) => name.span,
            Expression::Call { span, .. } => *span,
        }
    }
}

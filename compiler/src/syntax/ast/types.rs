//! Types as they are written.

pub use czvm_bytecode::Primitive;

use super::{Expr, Ident};
use crate::source::Span;

#[derive(Clone, Debug)]
pub struct TypeExpr {
    pub kind: TypeExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeExprKind {
    Primitive(Primitive),
    /// Only as a return type and in `void.class`.
    Void,
    /// `var`. Only as the whole type of a local or top-level variable, or a loop variable.
    Inferred,
    /// `Name<…>` or `qualifier.Name<…>`, where a qualifier made of bare names may be a package.
    /// `This` and `Package` are plain names.
    Named {
        qualifier: Option<Box<TypeExpr>>,
        name: Ident,
        arguments: TypeArguments,
    },
    Array(Box<TypeExpr>),
    /// Only as a type argument.
    Wildcard(WildcardBound),
    /// `T!`
    Exact(Box<TypeExpr>),
    /// `p.class`, where `p` is a chain of `Field`s that starts at `This`, `QualifiedThis` or `Name`.
    Dependent(Box<Expr>),
    /// `Container[Member]`
    Prefix {
        container: Box<TypeExpr>,
        member: Box<TypeExpr>,
    },
}

#[derive(Clone, Debug)]
pub enum TypeArguments {
    None,
    /// `<>`. Only on the class of a `new`.
    Diamond,
    List(Vec<TypeExpr>),
}

#[derive(Clone, Debug)]
pub enum WildcardBound {
    None,
    Extends(Box<TypeExpr>),
    Super(Box<TypeExpr>),
}

/// `T extends A & B`
#[derive(Clone, Debug)]
pub struct TypeParameter {
    pub name: Ident,
    pub bounds: Vec<TypeExpr>,
}

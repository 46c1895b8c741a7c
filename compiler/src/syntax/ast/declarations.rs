//! Modules, and the classes, methods and variables declared in them.

use std::cell::Cell;
use std::rc::Rc;

use super::{Block, DottedName, Expr, Ident, Modifiers, Stmt, TypeExpr, TypeParameter};
use crate::source::Span;

/// One file. What could not be parsed has been reported and is left out.
#[derive(Clone, Debug, Default)]
pub struct Module {
    pub package: Option<PackageDecl>,
    pub imports: Vec<Import>,
    /// In source order. A Java file holds only classes.
    pub items: Vec<Item>,
    /// The expression with no `;` that ends the file.
    pub final_expression: Option<Expr>,
    pub span: Span,
}

/// `package a;`, `virtual package a;` or `package a extends b;`
#[derive(Clone, Debug)]
pub struct PackageDecl {
    pub name: DottedName,
    pub is_virtual: bool,
    pub extends: Vec<DottedName>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Import {
    /// Without any `.*`.
    pub name: DottedName,
    pub is_static: bool,
    pub is_wildcard: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Item {
    Class(Rc<ClassDecl>),
    Function(Rc<MethodDecl>),
    MethodBlock(Rc<MethodBlock>),
    Variable(Rc<VariableDecl>),
    /// Never a declaration.
    Statement(Stmt),
}

/// `method Owner.name { cases }`. A case that stands alone is given a block of its own.
#[derive(Clone, Debug)]
pub struct MethodBlock {
    pub modifiers: Modifiers,
    pub owner: TypeExpr,
    pub name: Ident,
    /// Each has a `receiver`, and the block's name.
    pub cases: Vec<Rc<MethodDecl>>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Class,
    /// Also `@interface`, whose elements are abstract methods.
    Interface,
    Enum,
    Record,
}

/// A class, interface, enum or record. The body of an anonymous class or of an enum constant is a
/// `Class` with an empty name and no clauses.
#[derive(Clone, Debug)]
pub struct ClassDecl {
    pub modifiers: Modifiers,
    pub kind: ClassKind,
    pub name: Ident,
    pub type_parameters: Vec<TypeParameter>,
    pub record_components: Vec<Parameter>,
    pub extends: Vec<TypeExpr>,
    pub requires: Vec<TypeExpr>,
    pub implements: Vec<TypeExpr>,
    pub permits: Vec<TypeExpr>,
    pub enum_constants: Vec<Rc<EnumConstant>>,
    /// In source order.
    pub members: Vec<Member>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct EnumConstant {
    pub name: Ident,
    pub arguments: Vec<Expr>,
    pub body: Option<Rc<ClassDecl>>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Member {
    Field(Rc<FieldDecl>),
    /// Also a constructor.
    Method(Rc<MethodDecl>),
    Initializer(Rc<Initializer>),
    Class(Rc<ClassDecl>),
}

/// `{ … }` or `static { … }` in a class.
#[derive(Clone, Debug)]
pub struct Initializer {
    pub is_static: bool,
    pub body: Block,
}

#[derive(Clone, Debug)]
pub enum MethodKind {
    Method {
        return_type: TypeExpr,
    },
    Constructor,
    /// A record's constructor with no parameter list.
    CompactConstructor,
}

/// A method, constructor, function or external case.
#[derive(Clone, Debug)]
pub struct MethodDecl {
    pub modifiers: Modifiers,
    pub type_parameters: Vec<TypeParameter>,
    pub kind: MethodKind,
    /// The class of an external case: `Counter` in `String Counter.describe()`.
    pub receiver: Option<TypeExpr>,
    pub name: Ident,
    pub parameters: Vec<Parameter>,
    /// The types named by `override` or `updates`, or by the spelling `int Calc.Num.m()`.
    pub overrides: Vec<TypeExpr>,
    pub throws: Vec<TypeExpr>,
    pub body: Option<Block>,
    pub span: Span,
}

/// A method's parameter or a record's component.
#[derive(Clone, Debug)]
pub struct Parameter {
    /// For `T... name` this is already the array type `T[]`.
    pub ty: TypeExpr,
    /// `Special` in `Declared@Special`.
    pub specializer: Option<TypeExpr>,
    /// Only ever true of the last parameter.
    pub is_varargs: bool,
    pub binding: Binding,
    pub span: Span,
}

/// The name that a declaration gives to a variable.
#[derive(Clone, Debug)]
pub struct Binding {
    pub name: Ident,
    pub is_final: bool,
    /// Whether `=`, `op=`, `++` or `--` targets it within its scope in this file. The initialiser
    /// does not count. Always false for a field.
    pub reassigned: Cell<bool>,
}

/// One field or variable: `int a, b[] = …;` declares two, each with its whole type.
#[derive(Clone, Debug)]
pub struct VariableDecl {
    /// On a local variable, at most `final`.
    pub modifiers: Modifiers,
    pub ty: TypeExpr,
    pub binding: Binding,
    pub initializer: Option<Expr>,
    pub span: Span,
}

pub type FieldDecl = VariableDecl;

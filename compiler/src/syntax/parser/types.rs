//! Types, type arguments and type parameters.

use czvm_bytecode::limits::ARRAY_DIMENSIONS;

use super::{Parsed, Parser};
use crate::syntax::ast::{
    Expr, ExprKind, Ident, TypeArguments, TypeExpr, TypeExprKind, TypeParameter, WildcardBound,
};
use crate::syntax::lexer::TokenKind::*;

/// Where a type stands, which decides what a `[` or `<>` in it means.
#[derive(Clone, Copy, PartialEq)]
pub enum TypePlace {
    Anywhere,
    /// After `new`, where the brackets of an array are left for the caller.
    Created,
}

impl Parser<'_> {
    /// The type of a value: not `void` or `var`.
    pub(super) fn ty(&mut self) -> Parsed<TypeExpr> {
        self.type_in(TypePlace::Anywhere)
    }

    pub(super) fn type_list(&mut self) -> Parsed<Vec<TypeExpr>> {
        self.separated(Comma, Self::ty)
    }

    pub(super) fn return_type(&mut self) -> Parsed<TypeExpr> {
        if self.at(Void) {
            return Ok(TypeExpr { kind: TypeExprKind::Void, span: self.advance() });
        }
        self.ty()
    }

    pub(super) fn variable_type(&mut self) -> Parsed<TypeExpr> {
        if self.at_word("var") && self.peek(1) == Identifier {
            return Ok(TypeExpr { kind: TypeExprKind::Inferred, span: self.advance() });
        }
        self.ty()
    }

    pub(super) fn type_in(&mut self, place: TypePlace) -> Parsed<TypeExpr> {
        self.nested(|parser| {
            parser.skip_annotations()?;
            let head = parser.type_head(place)?;
            parser.type_suffixes(head, place)
        })
    }

    fn type_head(&mut self, place: TypePlace) -> Parsed<TypeExpr> {
        if let Some(primitive) = self.kind().primitive() {
            return Ok(TypeExpr { kind: TypeExprKind::Primitive(primitive), span: self.advance() });
        }
        if self.at_dependent_type() {
            let path = self.final_path()?;
            return self.dependent_type(path);
        }
        if !self.at(Identifier) {
            return Err(self.expected("a type"));
        }
        if self.at_word("var") && self.peek(1) != Dot {
            return Err(
                self.error(self.span(), "`var` can only be the whole type of a local variable")
            );
        }
        self.named_type(None, place)
    }

    fn at_dependent_type(&self) -> bool {
        let mut distance = 0;
        while matches!(self.peek(distance), Identifier | This) && self.peek(distance + 1) == Dot {
            distance += 2;
        }
        distance > 0 && self.peek(distance) == Class
    }

    /// The `p` of `p.class`.
    fn final_path(&mut self) -> Parsed<Expr> {
        let span = self.span();
        let kind = if self.eat(This) { ExprKind::This } else { ExprKind::Name(self.ident()?) };
        let mut path = Expr { kind, span };
        while !self.at_pair(Dot, Class) {
            self.lengthen_chain()?;
            self.expect(Dot)?;
            let kind = if self.eat(This) {
                ExprKind::QualifiedThis(Box::new(self.reread_as_type(path)?))
            } else {
                ExprKind::Field { target: Box::new(path), name: self.ident()? }
            };
            path = Expr { kind, span: self.since(span) };
        }
        Ok(path)
    }

    /// Takes the `.class` after `path`.
    pub(super) fn dependent_type(&mut self, path: Expr) -> Parsed<TypeExpr> {
        self.expect(Dot)?;
        self.expect(Class)?;
        let span = self.since(path.span);
        self.only_in_cz(span, "a dependent type");
        Ok(TypeExpr { kind: TypeExprKind::Dependent(Box::new(path)), span })
    }

    fn named_type(&mut self, qualifier: Option<TypeExpr>, place: TypePlace) -> Parsed<TypeExpr> {
        let name = self.ident()?;
        let mut ty = plain_type(qualifier, name);
        self.add_type_arguments(&mut ty, place)?;
        Ok(ty)
    }

    pub(super) fn add_type_arguments(&mut self, ty: &mut TypeExpr, place: TypePlace) -> Parsed<()> {
        if let TypeExprKind::Named { arguments, .. } = &mut ty.kind
            && self.at(Less)
        {
            *arguments = if place == TypePlace::Created && self.peek(1) == Greater {
                self.skip(2);
                TypeArguments::Diamond
            } else {
                TypeArguments::List(self.type_arguments()?)
            };
            ty.span = self.since(ty.span);
        }
        Ok(())
    }

    pub(super) fn type_suffixes(&mut self, mut ty: TypeExpr, place: TypePlace) -> Parsed<TypeExpr> {
        while !matches!(ty.kind, TypeExprKind::Primitive(_)) {
            ty = match self.kind() {
                Dot if matches!(self.peek(1), Identifier | At) => {
                    self.advance();
                    self.skip_annotations()?;
                    self.named_type(Some(ty), place)?
                }
                Bang => self.exact_type(ty),
                OpenBracket if self.at_prefix_type(place) => self.prefix_type(ty)?,
                _ => break,
            };
            self.lengthen_chain()?;
        }
        match place {
            TypePlace::Anywhere => self.array_dimensions(ty),
            TypePlace::Created => Ok(ty),
        }
    }

    /// Takes the `!` after `ty`.
    pub(super) fn exact_type(&mut self, ty: TypeExpr) -> TypeExpr {
        let span = ty.span.to(self.advance());
        self.only_in_cz(span, "an exact type");
        TypeExpr { kind: TypeExprKind::Exact(Box::new(ty)), span }
    }

    /// Whether the current `[` holds a type. After `new` it may hold a length, so what follows the
    /// `]` decides.
    fn at_prefix_type(&self, place: TypePlace) -> bool {
        const ARRAY_MEMBERS: [&str; 6] =
            ["length", "clone", "equals", "getClass", "hashCode", "toString"];
        let Some(closer) = self.past_type(self.position + 1) else { return false };
        if self.kind_at(closer) != CloseBracket {
            return false;
        }
        place == TypePlace::Anywhere
            || self.kind_at(closer + 1) == OpenParen
            || (self.kind_at(closer + 1) == Dot
                && !ARRAY_MEMBERS.contains(&self.text_at(closer + 2)))
    }

    fn prefix_type(&mut self, container: TypeExpr) -> Parsed<TypeExpr> {
        self.advance();
        let member = Box::new(self.ty()?);
        self.expect(CloseBracket)?;
        let span = self.since(container.span);
        self.only_in_cz(span, "a prefix type");
        Ok(TypeExpr { kind: TypeExprKind::Prefix { container: Box::new(container), member }, span })
    }

    /// Any number of `[]`.
    pub(super) fn array_dimensions(&mut self, mut ty: TypeExpr) -> Parsed<TypeExpr> {
        while self.at_pair(OpenBracket, CloseBracket) {
            self.skip(2);
            ty = self.array_of(ty)?;
        }
        Ok(ty)
    }

    pub(super) fn array_of(&mut self, element: TypeExpr) -> Parsed<TypeExpr> {
        let span = self.since(element.span);
        let levels = std::iter::successors(Some(&element), |ty| match &ty.kind {
            TypeExprKind::Array(inner) => Some(inner),
            _ => None,
        });
        if levels.count() > ARRAY_DIMENSIONS {
            let message = format!("this array has more than {ARRAY_DIMENSIONS} dimensions");
            return Err(self.exceed_limit(message));
        }
        if matches!(element.kind, TypeExprKind::Inferred | TypeExprKind::Void) {
            return Err(self.error(span, "an array's elements cannot be `var` or `void`"));
        }
        Ok(TypeExpr { kind: TypeExprKind::Array(Box::new(element)), span })
    }

    /// `<A, B>`, if it comes next.
    pub(super) fn type_arguments(&mut self) -> Parsed<Vec<TypeExpr>> {
        self.angled_list(Self::type_argument)
    }

    /// `<T extends A, U>`, if it comes next.
    pub(super) fn type_parameters(&mut self) -> Parsed<Vec<TypeParameter>> {
        self.angled_list(|parser| {
            parser.skip_annotations()?;
            let name = parser.type_name()?;
            let bounds = parser.after(Extends, |parser| parser.separated(And, Self::ty))?;
            Ok(TypeParameter { name, bounds: bounds.unwrap_or_default() })
        })
    }

    fn angled_list<T>(&mut self, element: impl FnMut(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        if !self.eat(Less) {
            return Ok(Vec::new());
        }
        let elements = self.separated(Comma, element)?;
        self.expect(Greater)?;
        Ok(elements)
    }

    fn type_argument(&mut self) -> Parsed<TypeExpr> {
        self.skip_annotations()?;
        let start = self.span();
        if !self.eat(Question) {
            return self.ty();
        }
        let bound = if self.eat(Extends) {
            WildcardBound::Extends(Box::new(self.ty()?))
        } else if self.eat(Super) {
            WildcardBound::Super(Box::new(self.ty()?))
        } else {
            WildcardBound::None
        };
        Ok(TypeExpr { kind: TypeExprKind::Wildcard(bound), span: self.since(start) })
    }

    /// The name in a type's declaration.
    pub(super) fn type_name(&mut self) -> Parsed<Ident> {
        let name = self.ident()?;
        if matches!(&*name.name, "var" | "yield" | "record" | "sealed" | "permits") {
            self.error(name.span, format!("`{}` cannot be the name of a type", name.name));
        }
        Ok(name)
    }

    /// Takes a chain of names for a type, now that what follows it shows it to be one.
    pub(super) fn reread_as_type(&mut self, expression: Expr) -> Parsed<TypeExpr> {
        let span = expression.span;
        match expression.kind {
            ExprKind::Name(name) => Ok(plain_type(None, name)),
            ExprKind::Field { target, name } => {
                Ok(plain_type(Some(self.reread_as_type(*target)?), name))
            }
            ExprKind::Type(ty) => Ok(*ty),
            _ => Err(self.error(span, "expected a type, found an expression")),
        }
    }
}

/// `qualifier.name`, with no type arguments.
pub fn plain_type(qualifier: Option<TypeExpr>, name: Ident) -> TypeExpr {
    let span = qualifier.as_ref().map_or(name.span, |qualifier| qualifier.span.to(name.span));
    let qualifier = qualifier.map(Box::new);
    TypeExpr { kind: TypeExprKind::Named { qualifier, name, arguments: TypeArguments::None }, span }
}

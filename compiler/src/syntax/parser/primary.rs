//! The expressions that need nothing to their left: literals, names, `new` and the like.

use super::switches::SwitchUse;
use super::types::TypePlace;
use super::{Parsed, Parser};
use crate::syntax::ast::{
    self, CallPath, Expr, ExprKind, Literal, NewArray, TypeExpr, TypeExprKind,
};
use crate::syntax::lexer::{self, TokenKind::*};

impl Parser<'_> {
    pub(super) fn primary(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let kind = match self.kind() {
            Identifier if self.peek(1) == OpenParen => {
                self.call(None, CallPath::Implicit, Vec::new())?
            }
            Identifier => ExprKind::Name(self.ident()?),
            OpenParen => ExprKind::Parenthesized(Box::new(self.parenthesized_expression()?)),
            This | Super if self.peek(1) == OpenParen => {
                return Err(self.error(start, "a constructor call must be a statement of its own"));
            }
            This => {
                self.advance();
                ExprKind::This
            }
            Super => self.bare_super()?,
            New => self.creation(None)?,
            Switch => ExprKind::Switch(self.switch(SwitchUse::Expression)?),
            Void if self.peek(1) == Dot => ExprKind::Type(Box::new(self.return_type()?)),
            kind if kind.primitive().is_some() && matches!(self.peek(1), Dot | OpenBracket) => {
                ExprKind::Type(Box::new(self.ty()?))
            }
            kind if kind.is_literal() => ExprKind::Literal(self.literal()),
            _ => return Err(self.expected("an expression")),
        };
        Ok(Expr { kind, span: self.since(start) })
    }

    fn literal(&mut self) -> Literal {
        let text = self.text_at(self.position);
        let literal = match self.kind() {
            Number => lexer::parse_number(text),
            Character => lexer::parse_character(text).map(Literal::Char),
            String => lexer::parse_string(text).map(Literal::String),
            TextBlock => lexer::parse_text_block(text).map(Literal::String),
            True => Ok(Literal::Boolean(true)),
            False => Ok(Literal::Boolean(false)),
            _ => Ok(Literal::Null),
        };
        let span = self.advance();
        literal.unwrap_or_else(|message| {
            self.error(span, message);
            Literal::Null
        })
    }

    /// `super`, or all of `super.P::m()`.
    fn bare_super(&mut self) -> Parsed<ExprKind> {
        let start = self.advance();
        let past_parent = self.past_type(self.position + 1).filter(|_| self.at(Dot));
        if !past_parent.is_some_and(|position| self.is_path_call_at(position)) {
            return Ok(ExprKind::Super(None));
        }
        self.advance();
        let parent = Box::new(self.ty()?);
        let target = Expr { kind: ExprKind::Super(Some(parent)), span: self.since(start) };
        self.path_call(target, CallPath::Implicit)
    }

    /// `new …`, where `outer` is what stands before any `.new`.
    pub(super) fn creation(&mut self, outer: Option<Expr>) -> Parsed<ExprKind> {
        self.advance();
        let type_arguments = self.type_arguments()?;
        let class = self.type_in(TypePlace::Created)?;
        if self.at(OpenBracket) && outer.is_none() && type_arguments.is_empty() {
            return self.array_creation(class);
        }
        if matches!(class.kind, TypeExprKind::Primitive(_)) {
            return Err(self.missing(OpenBracket));
        }
        let arguments = self.arguments()?;
        let body = self.anonymous_class_body(class.span)?;
        Ok(ExprKind::New(Box::new(ast::New { outer, type_arguments, class, arguments, body })))
    }

    fn array_creation(&mut self, mut ty: TypeExpr) -> Parsed<ExprKind> {
        if let TypeExprKind::Named { arguments: ast::TypeArguments::Diamond, .. } = ty.kind {
            self.error(ty.span, "an array cannot be made with `<>`");
        }
        let mut lengths = Vec::new();
        while self.at(OpenBracket) && self.peek(1) != CloseBracket {
            self.advance();
            lengths.push(self.expression()?);
            self.expect(CloseBracket)?;
            ty = self.array_of(ty)?;
        }
        let ty = self.array_dimensions(ty)?;
        if lengths.is_empty() != self.at(OpenBrace) {
            let message = "a new array needs either a length or an initialiser, and not both";
            return Err(self.error(ty.span, message));
        }
        if self.at(OpenBracket) {
            return Err(self.error(self.span(), "an array's lengths come before any empty `[]`"));
        }
        let initializer = lengths.is_empty().then(|| self.initializer()).transpose()?;
        Ok(ExprKind::NewArray(Box::new(NewArray { ty, lengths, initializer })))
    }

    /// An expression, or `{a, b}`.
    pub(super) fn initializer(&mut self) -> Parsed<Expr> {
        if !self.at(OpenBrace) {
            return self.expression();
        }
        let start = self.span();
        let elements = self.nested(|parser| parser.braced_list(Self::initializer))?;
        Ok(Expr { kind: ExprKind::ArrayInitializer(elements), span: self.since(start) })
    }

    /// `{a, b}`, with an optional last comma.
    pub(super) fn braced_list<T>(&mut self, element: fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect(OpenBrace)?;
        let mut elements = Vec::new();
        if !self.eat(Comma) {
            while !self.at(CloseBrace) {
                elements.push(element(self)?);
                if !self.eat(Comma) {
                    break;
                }
            }
        }
        self.end_of_list(CloseBrace)?;
        Ok(elements)
    }
}

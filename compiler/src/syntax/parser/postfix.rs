//! What follows an expression and binds tightest: fields, calls, indices and method references.

use super::expressions::step_operator;
use super::types::{TypePlace, plain_type};
use super::{Parsed, Parser};
use crate::source::Language;
use crate::syntax::ast::{
    Call, CallPath, Expr, ExprKind, Fixity, MethodReference, TypeExpr, TypeExprKind,
};
use crate::syntax::lexer::TokenKind::*;

impl Parser<'_> {
    pub(super) fn postfix(&mut self) -> Parsed<Expr> {
        let mut expression = self.primary()?;
        loop {
            if !matches!(self.kind(), Dot | ColonColon) {
                self.require_value(&expression)?;
            }
            let start = expression.span;
            let kind = match self.kind() {
                Dot if self.at_super_constructor_call() => return Ok(expression),
                Dot => self.selection(expression)?,
                ColonColon => self.method_reference(expression)?,
                At if self.at_body_call() => self.body_call(expression)?,
                _ if self.at_type_suffix() => self.type_target(expression)?,
                OpenBracket => self.index(expression)?,
                kind => {
                    let Some(operator) = step_operator(kind) else { return Ok(expression) };
                    self.advance();
                    ExprKind::Step {
                        operator,
                        fixity: Fixity::Postfix,
                        target: Box::new(expression),
                    }
                }
            };
            self.lengthen_chain()?;
            expression = Expr { kind, span: self.since(start) };
        }
    }

    fn require_value(&mut self, expression: &Expr) -> Parsed<()> {
        match expression.kind {
            ExprKind::Super(_) => Err(self.missing(Dot)),
            ExprKind::Type(_) => Err(self.error(expression.span, "expected a value, found a type")),
            _ => Ok(()),
        }
    }

    /// Whether `.super(` comes next, which belongs to the enclosing statement.
    pub(super) fn at_super_constructor_call(&self) -> bool {
        self.at_pair(Dot, Super) && self.peek(2) == OpenParen
    }

    fn index(&mut self, array: Expr) -> Parsed<ExprKind> {
        self.advance();
        let index = Box::new(self.expression()?);
        self.expect(CloseBracket)?;
        Ok(ExprKind::Index { array: Box::new(array), index })
    }

    /// A `.` and what follows it.
    fn selection(&mut self, target: Expr) -> Parsed<ExprKind> {
        if self.peek(1) == Class {
            return self.class_selection(target);
        }
        self.advance();
        let is_call = self.at(Less) || self.at_pair(Identifier, OpenParen);
        if is_call {
            let type_arguments = self.type_arguments()?;
            self.call(Some(target), CallPath::Implicit, type_arguments)
        } else if self.at(New) {
            self.require_value(&target)?;
            self.creation(Some(target))
        } else if self.eat(This) {
            Ok(ExprKind::QualifiedThis(Box::new(self.reread_as_type(target)?)))
        } else if self.eat(Super) {
            Ok(ExprKind::Super(Some(Box::new(self.reread_as_type(target)?))))
        } else {
            Ok(ExprKind::Field { target: Box::new(target), name: self.ident()? })
        }
    }

    /// `T.class`, or the type `p.class` where a member type or `::new` follows.
    fn class_selection(&mut self, target: Expr) -> Parsed<ExprKind> {
        let names_member =
            self.peek(2) == Dot && self.peek(3) == Identifier && self.peek(4) != OpenParen;
        let is_created = self.peek(2) == ColonColon && self.peek(3) == New;
        let is_dependent = matches!(target.kind, ExprKind::This)
            || (self.language == Language::Cz && (names_member || is_created) && is_path(&target));
        if is_dependent {
            return Ok(ExprKind::Type(Box::new(self.dependent_type(target)?)));
        }
        self.skip(2);
        Ok(ExprKind::ClassLiteral(Box::new(self.reread_as_type(target)?)))
    }

    /// Whether what comes next can only continue a type: `[]`, `!.`, or `<…>` before `::`.
    fn at_type_suffix(&self) -> bool {
        match self.kind() {
            OpenBracket => self.peek(1) == CloseBracket,
            Bang => self.peek(1) == Dot,
            Less => matches!(self.kind_past_partner(), Some(ColonColon | Dot | OpenBracket)),
            _ => false,
        }
    }

    fn type_target(&mut self, start: Expr) -> Parsed<ExprKind> {
        let mut ty = self.reread_as_type(start)?;
        let ty = if self.at(Bang) {
            self.exact_type(ty)
        } else {
            self.add_type_arguments(&mut ty, TypePlace::Anywhere)?;
            self.type_suffixes(ty, TypePlace::Anywhere)?
        };
        Ok(ExprKind::Type(Box::new(ty)))
    }

    /// `name(arguments)`
    pub(super) fn call(
        &mut self,
        target: Option<Expr>,
        path: CallPath,
        type_arguments: Vec<TypeExpr>,
    ) -> Parsed<ExprKind> {
        self.require_class(target.as_ref())?;
        let (name, arguments) = (self.ident()?, self.arguments()?);
        Ok(ExprKind::Call(Box::new(Call { target, path, type_arguments, name, arguments })))
    }

    fn require_class(&mut self, target: Option<&Expr>) -> Parsed<()> {
        match target.map(|target| &target.kind) {
            Some(ExprKind::Type(ty))
                if matches!(ty.kind, TypeExprKind::Primitive(_) | TypeExprKind::Void) =>
            {
                Err(self.error(ty.span, "a primitive type has no methods"))
            }
            _ => Ok(()),
        }
    }

    pub(super) fn arguments(&mut self) -> Parsed<Vec<Expr>> {
        self.parenthesized_list(Self::expression)
    }

    fn method_reference(&mut self, target: Expr) -> Parsed<ExprKind> {
        if self.is_path_call_at(self.position) {
            let (receiver, path) = self.split_off_path(target)?;
            return self.path_call(receiver, CallPath::Through(path));
        }
        self.advance();
        let type_arguments = self.type_arguments()?;
        let name = if self.eat(New) { None } else { Some(self.ident()?) };
        Ok(ExprKind::MethodReference(Box::new(MethodReference { target, type_arguments, name })))
    }

    /// Whether `::name(` stands at `position`. No method reference is followed by `(`.
    pub(super) fn is_path_call_at(&self, position: usize) -> bool {
        [0, 1, 2].map(|distance| self.kind_at(position + distance))
            == [ColonColon, Identifier, OpenParen]
    }

    fn at_body_call(&self) -> bool {
        self.past_type(self.position + 1).is_some_and(|position| self.is_path_call_at(position))
    }

    /// The `@J::m()` of `e.K@J::m()`.
    fn body_call(&mut self, target: Expr) -> Parsed<ExprKind> {
        let (receiver, class) = self.split_off_path(target)?;
        self.advance();
        let branch = self.ty()?;
        self.path_call(receiver, CallPath::Body { class, branch })
    }

    /// Splits `e.Deck` into the receiver and the type.
    fn split_off_path(&mut self, target: Expr) -> Parsed<(Expr, TypeExpr)> {
        match target.kind {
            ExprKind::Field { target, name } => Ok((*target, plain_type(None, name))),
            _ => {
                Err(self
                    .error(target.span, "a call with `::` is written `receiver.Type::method(…)`"))
            }
        }
    }

    /// `::name(arguments)`
    pub(super) fn path_call(&mut self, receiver: Expr, path: CallPath) -> Parsed<ExprKind> {
        let separator = self.advance();
        self.only_in_cz(separator, "a call with `::`");
        self.call(Some(receiver), path, Vec::new())
    }
}

fn is_path(mut expression: &Expr) -> bool {
    while let ExprKind::Field { target, .. } = &expression.kind {
        expression = target;
    }
    matches!(expression.kind, ExprKind::Name(_) | ExprKind::This | ExprKind::QualifiedThis(_))
}

//! Making arrays and reading their elements.

use super::Checker;
use crate::diagnostics::Code;
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast;
use crate::typed::*;

impl Checker<'_> {
    pub(super) fn element(&mut self, array: &ast::Expr, index: &ast::Expr, span: Span) -> Expr {
        let (array, index) = (self.value(array), self.value_as(index, &Type::INT));
        match self.world.upper_form(&array.ty) {
            Type::Array(element) => Expr::new(
                ExprKind::Element { array: Box::new(array), index: Box::new(index) },
                Type::clone(&element),
                span,
            ),
            Type::Error => Expr::error(span),
            _ => self.fail(
                Code::TypeMismatch,
                array.span,
                format!("`{}` is not an array", self.world.show(&array.ty)),
            ),
        }
    }

    pub(super) fn new_array(&mut self, new: &ast::NewArray, span: Span) -> Expr {
        let ty = self.resolve_type(&new.ty);
        match &new.initializer {
            Some(initializer) => Expr { span, ..self.value_as(initializer, &ty) },
            None => {
                self.check_reifiable_array(&ty, span);
                let lengths =
                    new.lengths.iter().map(|length| self.value_as(length, &Type::INT)).collect();
                Expr::new(ExprKind::NewArray(lengths), ty, span)
            }
        }
    }

    pub(super) fn array_literal(&mut self, elements: &[ast::Expr], ty: &Type, span: Span) -> Expr {
        let element = match ty {
            Type::Array(element) => element,
            Type::Error => return Expr::error(span),
            _ => {
                return self.fail(
                    Code::TypeMismatch,
                    span,
                    format!("expected `{}`, found an array", self.world.show(ty)),
                );
            }
        };
        self.check_reifiable_array(ty, span);
        let elements = elements.iter().map(|value| self.value_as(value, element)).collect();
        Expr::new(ExprKind::ArrayLiteral(elements), ty.clone(), span)
    }

    fn check_reifiable_array(&self, ty: &Type, span: Span) {
        if !self.is_reifiable(ty) {
            let message = format!(
                "a `{}` cannot be made, since type arguments are erased",
                self.world.show(ty)
            );
            self.report(Code::TypeMismatch, span, message);
        }
    }

    /// Whether erasure loses nothing of the type's arguments.
    pub(super) fn is_reifiable(&self, ty: &Type) -> bool {
        match ty {
            Type::Array(element) => self.is_reifiable(element),
            Type::Variable(_) => false,
            Type::Class(class) => class
                .arguments
                .iter()
                .all(|argument| *argument == Type::Wildcard(Wildcard::Unbounded)),
            _ => true,
        }
    }
}

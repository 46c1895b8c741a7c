//! The ways into checking an expression, and the few kinds too small for a file of their own.

use super::Checker;
use super::arguments::Argument;
use crate::diagnostics::Code;
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, Literal};
use crate::typed::*;

impl Checker<'_> {
    /// Checks an expression that stands alone, and may be `void`.
    pub(super) fn expression(&mut self, expression: &ast::Expr) -> Expr {
        let argument = self.argument(expression);
        self.standalone(argument)
    }

    pub(super) fn value(&mut self, expression: &ast::Expr) -> Expr {
        let argument = self.argument(expression);
        self.standalone_value(argument)
    }

    pub(super) fn standalone_value(&mut self, argument: Argument) -> Expr {
        let value = self.standalone(argument);
        if value.ty == Type::Void {
            self.fail(Code::TypeMismatch, value.span, "this call returns no value")
        } else {
            value
        }
    }

    /// Checks an expression that is assigned to the type.
    pub(super) fn value_as(&mut self, expression: &ast::Expr, ty: &Type) -> Expr {
        if let ast::ExprKind::ArrayInitializer(elements) = &expression.kind {
            return self.array_literal(elements, ty, expression.span);
        }
        let argument = self.argument(expression);
        self.assign_argument(argument, ty)
    }

    /// Checks as much of an expression as does not depend on its target type.
    pub(super) fn argument(&mut self, expression: &ast::Expr) -> Argument {
        use ast::ExprKind as Kind;
        let span = expression.span;
        let value = match &expression.kind {
            Kind::Parenthesized(inner) => return self.argument(inner),
            Kind::Call(call) => return self.call(call, span),
            Kind::New(new) => return self.creation(new, span),
            Kind::Conditional { condition, then, otherwise } => {
                return self.conditional(condition, [then, otherwise], span);
            }
            Kind::Switch(switch) => return self.switch_expression(switch, span),
            Kind::Lambda(lambda) => return Argument::Function(self.prepare_lambda(lambda)),
            Kind::MethodReference(reference) => {
                return Argument::Function(self.prepare_reference(reference, span));
            }
            Kind::Literal(literal) => self.literal(literal, span),
            Kind::Name(_) | Kind::Field { .. } | Kind::Type(_) => self.named_value(expression),
            Kind::This => self.this(None, span),
            Kind::QualifiedThis(class) => self
                .resolve_class(class)
                .map_or(Expr::error(span), |class| self.this(Some(class), span)),
            Kind::Super(_) => self.fail(Code::Syntax, span, "`super` must be followed by a member"),
            Kind::ClassLiteral(ty) => self.class_literal(ty, span),
            Kind::Index { array, index } => self.element(array, index, span),
            Kind::NewArray(new) => self.new_array(new, span),
            Kind::ArrayInitializer(_) => self.fail(
                Code::TypeMismatch,
                span,
                "an array initialiser needs a declared array type",
            ),
            Kind::InstanceOf { .. }
            | Kind::Unary { operator: ast::UnaryOperator::Not, .. }
            | Kind::Binary {
                operator: ast::BinaryOperator::And | ast::BinaryOperator::Or, ..
            } => self.condition(expression).value,
            Kind::Unary { operator, operand } => self.unary(*operator, operand, span),
            Kind::Binary { operator, left, right } => self.binary(*operator, left, right, span),
            Kind::Step { operator, fixity, target } => self.step(*operator, *fixity, target, span),
            Kind::Assign { operator: None, target, value } => self.assignment(target, value, span),
            Kind::Assign { operator: Some(operator), target, value } => {
                self.compound_assignment(*operator, target, value, span)
            }
            Kind::Cast { types, operand } => self.cast(types, operand, span),
        };
        value.into()
    }

    fn literal(&self, literal: &Literal, span: Span) -> Expr {
        let (constant, primitive) = match literal {
            Literal::Null => return Expr::new(ExprKind::Null, Type::Null, span),
            Literal::String(text) => {
                let constant = Constant::String(text[..].into());
                return Expr::new(
                    ExprKind::Constant(constant),
                    self.world.known_type(Known::String),
                    span,
                );
            }
            Literal::Boolean(value) => (Constant::Boolean(*value), Primitive::Boolean),
            Literal::Char(value) => (Constant::Int(i32::from(*value)), Primitive::Char),
            Literal::Int(value) => (Constant::Int(*value), Primitive::Int),
            Literal::Long(value) => (Constant::Long(*value), Primitive::Long),
            Literal::Float(value) => (Constant::Float(*value), Primitive::Float),
            Literal::Double(value) => (Constant::Double(*value), Primitive::Double),
        };
        Expr::new(ExprKind::Constant(constant), Type::Primitive(primitive), span)
    }

    fn class_literal(&self, written: &ast::TypeExpr, span: Span) -> Expr {
        let world = self.world;
        match self.resolve_type(written) {
            Type::Error => Expr::error(span),
            Type::Void => self.fail(Code::Unsupported, span, "`void.class` is not supported"),
            Type::Variable(_) => {
                self.fail(Code::TypeMismatch, span, "a type parameter has no class literal")
            }
            ty => {
                let erased = world.erasure(&ty);
                let class = ClassType::new(world.known(Known::Class), [world.boxed(&erased)]);
                Expr::new(ExprKind::ClassLiteral(erased), class.into(), span)
            }
        }
    }
}

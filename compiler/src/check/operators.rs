//! Arithmetic, comparison and concatenation.

use super::conversions::{convert, is_integral, promoted};
use super::{Checker, folding};
use crate::diagnostics::Code;
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, BinaryOperator, UnaryOperator};
use crate::typed::*;

/// A longer one is joined at run time, or else constants that double each other would fill memory.
const LONGEST_FOLDED_STRING: usize = 65_535;

pub(super) enum Operation {
    Arithmetic(Arithmetic),
    Comparison(Comparison),
}

impl From<BinaryOperator> for Operation {
    fn from(operator: BinaryOperator) -> Self {
        use BinaryOperator::*;
        match operator {
            Multiply => Operation::Arithmetic(Arithmetic::Multiply),
            Divide => Operation::Arithmetic(Arithmetic::Divide),
            Remainder => Operation::Arithmetic(Arithmetic::Remainder),
            Add => Operation::Arithmetic(Arithmetic::Add),
            Subtract => Operation::Arithmetic(Arithmetic::Subtract),
            ShiftLeft => Operation::Arithmetic(Arithmetic::ShiftLeft),
            ShiftRight => Operation::Arithmetic(Arithmetic::ShiftRight),
            UnsignedShiftRight => Operation::Arithmetic(Arithmetic::ShiftRightUnsigned),
            BitAnd | And => Operation::Arithmetic(Arithmetic::And),
            BitOr | Or => Operation::Arithmetic(Arithmetic::Or),
            BitXor => Operation::Arithmetic(Arithmetic::Xor),
            Less => Operation::Comparison(Comparison::Less),
            LessOrEqual => Operation::Comparison(Comparison::LessOrEqual),
            Greater => Operation::Comparison(Comparison::Greater),
            GreaterOrEqual => Operation::Comparison(Comparison::GreaterOrEqual),
            Equal => Operation::Comparison(Comparison::Equal),
            NotEqual => Operation::Comparison(Comparison::NotEqual),
        }
    }
}

fn is_shift(operator: Arithmetic) -> bool {
    matches!(
        operator,
        Arithmetic::ShiftLeft | Arithmetic::ShiftRight | Arithmetic::ShiftRightUnsigned
    )
}

/// Converts the right operand of an operator that works in `working`.
pub(super) fn right_operand(
    world: &World,
    operator: Arithmetic,
    right: Expr,
    working: Primitive,
) -> Expr {
    match world.unboxed(&right.ty) {
        Some(own) if is_shift(operator) => {
            convert(convert(right, &Type::Primitive(own)), &Type::INT)
        }
        _ => convert(right, &Type::Primitive(working)),
    }
}

impl Checker<'_> {
    pub(super) fn unary(
        &mut self,
        operator: UnaryOperator,
        operand: &ast::Expr,
        span: Span,
    ) -> Expr {
        let operand = self.value(operand);
        let suits = |&primitive: &Primitive| match operator {
            UnaryOperator::Complement => is_integral(primitive),
            _ => primitive != Primitive::Boolean,
        };
        let Some(primitive) = self.world.unboxed(&operand.ty).filter(suits) else {
            return self.bad_operands(operator.symbol(), &[&operand], span);
        };
        let working = promoted(primitive, primitive);
        let ty = Type::Primitive(working);
        let operand = convert(operand, &ty);
        let kind = match (operator, operand.constant()) {
            (UnaryOperator::Complement, _) => {
                let ones = Expr::new(ExprKind::Constant(Constant::Int(-1)), Type::INT, span);
                return self.arithmetic(Arithmetic::Xor, operand, ones, working, span);
            }
            (UnaryOperator::Negate, Some(constant)) => {
                ExprKind::Constant(folding::negate(constant))
            }
            (UnaryOperator::Negate, None) => ExprKind::Negate(Box::new(operand)),
            _ => operand.kind,
        };
        Expr::new(kind, ty, span)
    }

    pub(super) fn binary(
        &mut self,
        operator: BinaryOperator,
        left: &ast::Expr,
        right: &ast::Expr,
        span: Span,
    ) -> Expr {
        let (left, right) = (self.value(left), self.value(right));
        match Operation::from(operator) {
            Operation::Arithmetic(Arithmetic::Add)
                if self.world.is_string(&left.ty) || self.world.is_string(&right.ty) =>
            {
                self.concatenation(left, right, span)
            }
            Operation::Arithmetic(arithmetic) => {
                match self.working_type(arithmetic, &left.ty, &right.ty) {
                    Some(working) => self.arithmetic(arithmetic, left, right, working, span),
                    None => self.bad_operands(operator.symbol(), &[&left, &right], span),
                }
            }
            Operation::Comparison(comparison) => {
                match self.compared_type(comparison, &left.ty, &right.ty) {
                    Some(ty) => {
                        let (left, right) = (convert(left, &ty), convert(right, &ty));
                        let kind = match left.constant().zip(right.constant()) {
                            Some((left, right)) => ExprKind::Constant(Constant::Boolean(
                                folding::compare(comparison, left, right),
                            )),
                            None => ExprKind::Compare(comparison, Box::new(left), Box::new(right)),
                        };
                        Expr::new(kind, Type::BOOLEAN, span)
                    }
                    None => self.bad_operands(operator.symbol(), &[&left, &right], span),
                }
            }
        }
    }

    pub(super) fn working_type(
        &self,
        operator: Arithmetic,
        left: &Type,
        right: &Type,
    ) -> Option<Primitive> {
        let (left, right) = (self.world.unboxed(left)?, self.world.unboxed(right)?);
        let integral = is_integral(left) && is_integral(right);
        match operator {
            _ if is_shift(operator) => integral.then(|| promoted(left, left)),
            Arithmetic::And | Arithmetic::Or | Arithmetic::Xor if !integral => {
                (left == Primitive::Boolean && right == left).then_some(left)
            }
            _ => (left != Primitive::Boolean && right != Primitive::Boolean)
                .then(|| promoted(left, right)),
        }
    }

    fn arithmetic(
        &self,
        operator: Arithmetic,
        left: Expr,
        right: Expr,
        working: Primitive,
        span: Span,
    ) -> Expr {
        let ty = Type::Primitive(working);
        let (left, right) =
            (convert(left, &ty), right_operand(self.world, operator, right, working));
        let folded = left
            .constant()
            .zip(right.constant())
            .and_then(|(left, right)| folding::arithmetic(operator, left, right));
        let kind = folded.map_or_else(
            || ExprKind::Arithmetic(operator, Box::new(left), Box::new(right)),
            ExprKind::Constant,
        );
        Expr::new(kind, ty, span)
    }

    fn compared_type(&self, comparison: Comparison, left: &Type, right: &Type) -> Option<Type> {
        let world = self.world;
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        if is_equality && left.is_reference() && right.is_reference() {
            return self.is_castable(left, right).then(|| world.object());
        }
        match (world.unboxed(left), world.unboxed(right)) {
            (Some(Primitive::Boolean), Some(Primitive::Boolean)) => {
                is_equality.then_some(Type::BOOLEAN)
            }
            (Some(_), Some(_)) => {
                self.working_type(Arithmetic::Subtract, left, right).map(Type::Primitive)
            }
            // As in javac, `object == 1` boxes the primitive and compares references.
            _ if is_equality => {
                [(left, right), (right, left)].into_iter().find_map(|(primitive, reference)| {
                    (!primitive.is_reference()
                        && world.is_subtype(&world.boxed(primitive), reference))
                    .then(|| world.object())
                })
            }
            _ => None,
        }
    }

    fn concatenation(&self, left: Expr, right: Expr, span: Span) -> Expr {
        let text = |part: &Expr| folding::text(part.constant()?, &part.ty);
        let kind = match (text(&left), text(&right), left.kind) {
            (Some(start), Some(end), _) if start.len() + end.len() <= LONGEST_FOLDED_STRING => {
                ExprKind::Constant(Constant::String([start, end].concat().into()))
            }
            (_, _, ExprKind::Concat(mut parts)) => {
                parts.push(right);
                ExprKind::Concat(parts)
            }
            (_, _, kind) => ExprKind::Concat(vec![Expr { kind, ..left }, right]),
        };
        Expr::new(kind, self.world.known_type(Known::String), span)
    }

    pub(super) fn bad_operands(&self, symbol: &str, operands: &[&Expr], span: Span) -> Expr {
        if operands.iter().any(|operand| operand.ty.is_error()) {
            return Expr::error(span);
        }
        let show =
            |operand: &&Expr| format!("`{}`", self.world.show(&self.world.inexact(&operand.ty)));
        let types = operands.iter().map(show).collect::<Vec<_>>().join(" and ");
        self.fail(Code::TypeMismatch, span, format!("`{symbol}` does not work on {types}"))
    }
}

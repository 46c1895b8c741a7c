//! Boolean expressions, and the pattern bindings that they bring into scope.

use super::Checker;
use crate::diagnostics::Code;
use crate::model::*;
use crate::syntax::ast::{self, BinaryOperator, UnaryOperator};
use crate::typed::*;

pub(super) struct Condition {
    pub value: Expr,
    /// The bindings that are assigned when it is true.
    pub when_true: Vec<LocalId>,
    pub when_false: Vec<LocalId>,
}

impl Checker<'_> {
    pub(super) fn condition(&mut self, expression: &ast::Expr) -> Condition {
        let span = expression.span;
        let boolean = |kind| Expr::new(kind, Type::BOOLEAN, span);
        match &expression.kind {
            ast::ExprKind::Parenthesized(inner) => self.condition(inner),
            ast::ExprKind::InstanceOf { operand, ty, binding } => {
                let (value, binding) = self.instance_of(operand, ty, binding.as_deref(), span);
                Condition {
                    value,
                    when_true: binding.into_iter().collect(),
                    when_false: Vec::new(),
                }
            }
            ast::ExprKind::Unary { operator: UnaryOperator::Not, operand } => {
                let Condition { value, when_true, when_false } = self.condition(operand);
                let kind = match value.constant() {
                    Some(Constant::Boolean(holds)) => ExprKind::Constant(Constant::Boolean(!holds)),
                    _ => ExprKind::Not(Box::new(value)),
                };
                Condition { value: boolean(kind), when_true: when_false, when_false: when_true }
            }
            ast::ExprKind::Binary {
                operator: operator @ (BinaryOperator::And | BinaryOperator::Or),
                left,
                right,
            } => {
                let is_and = *operator == BinaryOperator::And;
                let split = |side: Condition| {
                    if is_and {
                        (side.value, side.when_true, side.when_false)
                    } else {
                        (side.value, side.when_false, side.when_true)
                    }
                };
                let (left, mut bindings, left_lost) = split(self.condition(left));
                let (right, more, right_lost) =
                    split(self.with_bindings(&bindings, |checker| checker.condition(right)));
                self.require_distinct(&left_lost, &right_lost);
                bindings.extend(more);
                let kind = match (left.constant(), right.constant()) {
                    (Some(Constant::Boolean(left)), Some(Constant::Boolean(right))) => {
                        ExprKind::Constant(Constant::Boolean(if is_and {
                            *left && *right
                        } else {
                            *left || *right
                        }))
                    }
                    _ if is_and => ExprKind::And(Box::new(left), Box::new(right)),
                    _ => ExprKind::Or(Box::new(left), Box::new(right)),
                };
                let (when_true, when_false) =
                    if is_and { (bindings, Vec::new()) } else { (Vec::new(), bindings) };
                Condition { value: boolean(kind), when_true, when_false }
            }
            _ => Condition {
                value: self.value_as(expression, &Type::BOOLEAN),
                when_true: Vec::new(),
                when_false: Vec::new(),
            },
        }
    }

    /// Two patterns that could each have decided a condition may not bind one name.
    fn require_distinct(&self, left: &[LocalId], right: &[LocalId]) {
        let world = self.world;
        for second in right.iter().map(|&local| world.local(local)) {
            if left.iter().any(|&first| world.local(first).name == second.name) {
                let message = format!("the other side binds `{}` too", second.name);
                self.report(Code::DuplicateName, second.span, message);
            }
        }
    }

    pub(super) fn with_bindings<T>(
        &mut self,
        bindings: &[LocalId],
        check: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.scoped(|checker| {
            checker.bring_into_scope(bindings);
            check(checker)
        })
    }

    pub(super) fn bring_into_scope(&mut self, locals: &[LocalId]) {
        for &local in locals {
            self.scope = self.scope.with(Frame::Local(local));
        }
    }
}

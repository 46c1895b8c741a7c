//! Conditionals, and the type that the branches of a conditional or a switch expression agree on.

use super::arguments::{Argument, Slot, late};
use super::conversions::{convert, narrows, promoted, widens};
use super::{Checker, join};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast;
use crate::typed::*;

/// An expression whose value is that of one of its branches, each still to be put in its slot.
pub(super) struct Choice {
    pub whole: Expr,
    pub branches: Vec<(Argument, Slot)>,
}

impl Choice {
    pub fn finish(self, ty: &Type, mut finish_branch: impl FnMut(Argument) -> Expr) -> Expr {
        for (branch, slot) in self.branches {
            let value = finish_branch(branch);
            slot.get_or_init(|| value);
        }
        Expr { ty: ty.clone(), ..self.whole }
    }
}

impl Checker<'_> {
    pub(super) fn conditional(
        &mut self,
        condition: &ast::Expr,
        branches: [&ast::Expr; 2],
        span: Span,
    ) -> Argument {
        let condition = self.condition(condition);
        let then =
            self.with_bindings(&condition.when_true, |checker| checker.argument(branches[0]));
        let otherwise =
            self.with_bindings(&condition.when_false, |checker| checker.argument(branches[1]));
        let build = |condition: Expr, then, otherwise| ExprKind::Conditional {
            condition: Box::new(condition),
            then: Box::new(then),
            otherwise: Box::new(otherwise),
        };
        if self.ignores_target(&then, &otherwise) {
            let values = [self.standalone(then), self.standalone(otherwise)];
            let ty = self.common_type(&values);
            let [then, otherwise] = values.map(|value| convert(value, &ty));
            return match (condition.value.constant(), then.constant(), otherwise.constant()) {
                (Some(Constant::Boolean(holds)), Some(_), Some(_)) => {
                    Expr { span, ..if *holds { then } else { otherwise } }.into()
                }
                _ => Expr::new(build(condition.value, then, otherwise), ty, span).into(),
            };
        }
        let (late_then, then_slot) = late(Type::Error, then.span());
        let (late_otherwise, otherwise_slot) = late(Type::Error, otherwise.span());
        let whole = Expr::new(build(condition.value, late_then, late_otherwise), Type::Error, span);
        Argument::Choice(Box::new(Choice {
            whole,
            branches: vec![(then, then_slot), (otherwise, otherwise_slot)],
        }))
    }

    /// A conditional between numbers, booleans or constants has its own type wherever it stands.
    fn ignores_target(&self, then: &Argument, otherwise: &Argument) -> bool {
        let (Argument::Value(then, _), Argument::Value(otherwise, _)) = (then, otherwise) else {
            return false;
        };
        if self.has_inferred_result(then) || self.has_inferred_result(otherwise) {
            return false;
        }
        match (self.world.unboxed(&then.ty), self.world.unboxed(&otherwise.ty)) {
            (Some(left), Some(right)) => {
                (left == Primitive::Boolean) == (right == Primitive::Boolean)
            }
            (Some(_), None) => otherwise.ty == Type::Null,
            (None, Some(_)) => then.ty == Type::Null,
            (None, None) => then.constant().is_some() && otherwise.constant().is_some(),
        }
    }

    /// Such a call counts as a reference, even where it turns out to give a box.
    fn has_inferred_result(&self, value: &Expr) -> bool {
        let ExprKind::Call(call) = &value.kind else { return false };
        let method = self.world.method(call.method);
        matches!(method.result, Type::Variable(result) if method.type_parameters.contains(&result))
    }

    pub(super) fn standalone_choice(&mut self, choice: Choice) -> Expr {
        let (branches, slots): (Vec<_>, Vec<_>) = choice.branches.into_iter().unzip();
        let values: Vec<Expr> =
            branches.into_iter().map(|branch| self.standalone_value(branch)).collect();
        let ty = self.common_type(&values);
        for (value, slot) in values.into_iter().zip(slots) {
            slot.get_or_init(|| convert(value, &ty));
        }
        Expr { ty, ..choice.whole }
    }

    fn common_type(&self, values: &[Expr]) -> Type {
        let world = self.world;
        if values.is_empty() || values.iter().any(|value| value.ty.is_error()) {
            return Type::Error;
        }
        if values.iter().all(|value| value.ty == values[0].ty) {
            return values[0].ty.clone();
        }
        let primitives: Option<Vec<Primitive>> =
            values.iter().map(|value| world.unboxed(&value.ty)).collect();
        if let Some(primitives) = primitives {
            let holds_all = |&&candidate: &&Primitive| {
                let fits = |(value, &own): (&Expr, &Primitive)| {
                    widens(own, candidate) || (own == Primitive::Int && narrows(value, candidate))
                };
                values.iter().zip(&primitives).all(fits)
            };
            if let Some(narrowest) = primitives.iter().filter(holds_all).min() {
                return Type::Primitive(*narrowest);
            }
            if !primitives.contains(&Primitive::Boolean) {
                return Type::Primitive(primitives.into_iter().fold(Primitive::Int, promoted));
            }
        }
        let boxed: Vec<Type> =
            values.iter().map(|it| world.boxed(&self.type_in_family(it))).collect();
        join::join(world, &boxed)
    }
}

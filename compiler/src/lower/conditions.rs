//! Boolean expressions, as branches.

use czvm_bytecode::{Comparison, Constant, Instruction, Register};

use super::builder::Label;
use super::function::{Function, Hint};
use super::library::BOOLEAN;
use crate::flow::Captured;
use crate::model::{LocalId, Type};
use crate::typed::{self, Expr, ExprKind, FamilyTest};

impl Function<'_> {
    /// Jumps to `target` if the condition's value is `when`, and otherwise goes on.
    pub fn branch(&mut self, condition: &Expr, when: bool, target: Label) {
        let outer_span = std::mem::replace(&mut self.code.span, condition.span);
        let mark = self.registers.mark();
        match &condition.settled().kind {
            ExprKind::Constant(_) if condition.is_constant(when) => self.code.jump(target),
            ExprKind::Constant(_) => {}
            ExprKind::Not(operand) => self.branch(operand, !when, target),
            ExprKind::And(left, right) => self.short_circuit(left, false, right, when, target),
            ExprKind::Or(left, right) => self.short_circuit(left, true, right, when, target),
            ExprKind::Compare(comparison, left, right) => {
                self.comparison(*comparison, left, right, when, target);
            }
            ExprKind::Conditional { condition, then, otherwise } => self.choose(
                condition,
                |this| this.branch(then, when, target),
                |this| this.branch(otherwise, when, target),
            ),
            ExprKind::InstanceOf { value, ty, family, binding } => {
                let pattern = Pattern { ty, family: family.as_deref(), binding: *binding };
                self.match_pattern(value, pattern, when, target);
            }
            ExprKind::Switch(_) => {
                let start = self.code.here();
                let value = self.value(condition);
                self.zero_written_since(start);
                self.test(value, when, target);
            }
            _ => {
                let value = self.value(condition);
                self.test(value, when, target);
            }
        }
        self.registers.release(mark);
        self.code.span = outer_span;
    }

    pub fn test(&mut self, value: Register, when: bool, target: Label) {
        self.emit(Instruction::Test { when, value, target: target.into() });
    }

    pub fn compare(
        &mut self,
        comparison: Comparison,
        (left, right): (Register, Register),
        when: bool,
        target: Label,
    ) {
        self.emit(Instruction::Branch { comparison, when, left, right, target: target.into() });
    }

    /// Runs one of two pieces of code.
    pub fn choose(
        &mut self,
        condition: &Expr,
        then: impl FnOnce(&mut Self),
        otherwise: impl FnOnce(&mut Self),
    ) {
        let (skipped, end) = (self.code.label(), self.code.label());
        self.branch(condition, false, skipped);
        then(self);
        self.code.jump(end);
        self.code.bind(skipped);
        otherwise(self);
        self.code.bind(end);
    }

    pub fn truth_value(&mut self, condition: &Expr, hint: Hint) -> Register {
        let to = self.destination(&BOOLEAN, hint);
        let set = |value| {
            move |this: &mut Self| this.emit(Instruction::Const { to, value: Constant::Int(value) })
        };
        self.choose(condition, set(1), set(0));
        to
    }

    /// `decisive` is the value of the left operand that makes the right one needless.
    fn short_circuit(
        &mut self,
        left: &Expr,
        decisive: bool,
        right: &Expr,
        when: bool,
        target: Label,
    ) {
        let end = self.code.label();
        self.branch(left, decisive, if decisive == when { target } else { end });
        self.branch(right, when, target);
        self.code.bind(end);
    }

    fn comparison(
        &mut self,
        comparison: Comparison,
        left: &Expr,
        right: &Expr,
        when: bool,
        target: Label,
    ) {
        let tested = match comparison {
            Comparison::Equal | Comparison::NotEqual if is_zero(right) => Some(left),
            Comparison::Equal | Comparison::NotEqual if is_zero(left) => Some(right),
            _ => None,
        };
        if let Some(tested) = tested {
            let value = self.value(tested);
            self.test(value, when == (comparison == Comparison::NotEqual), target);
        } else {
            let operands = self.pair(left, right);
            self.compare(comparison, operands, when, target);
        }
    }

    fn match_pattern(&mut self, value: &Expr, pattern: Pattern<'_>, when: bool, target: Label) {
        let from = self.value(value);
        let to = self.registers.temporary(&BOOLEAN);
        self.emit(Instruction::InstanceOf { to, from, ty: self.world.erase(pattern.ty) });
        if pattern.family.is_none() && pattern.binding.is_none() {
            return self.test(to, when, target);
        }
        let end = self.code.label();
        let failed = if when { end } else { target };
        self.test(to, false, failed);
        if let Some(family) = pattern.family {
            self.test_family(from, family, false, failed);
        }
        if let Some(binding) = pattern.binding {
            let binding = self.variable(Captured::Local(binding), None);
            self.transfer(from, binding);
        }
        if when {
            self.code.jump(target);
        }
        self.code.bind(end);
    }
}

#[derive(Clone, Copy)]
struct Pattern<'t> {
    ty: &'t Type,
    family: Option<&'t FamilyTest>,
    binding: Option<LocalId>,
}

/// Whether `TEST` can stand for a comparison with this operand.
fn is_zero(operand: &Expr) -> bool {
    matches!(operand.kind, ExprKind::Null | ExprKind::Constant(typed::Constant::Int(0)))
}

//! Definite assignment through expressions.

use std::mem;

use super::assignment::{Analysis, Variable};
use super::reachability::{self, Jump};
use super::state::State;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{FieldId, Type};
use crate::source::Span;
use crate::typed::{Constant, Expr, ExprKind, Lambda, Node, Switch};

impl Analysis<'_> {
    pub fn expression(&mut self, expression: &Expr) {
        match &expression.kind {
            ExprKind::Local(local) => self.read(Variable::Local(*local), expression.span),
            ExprKind::Field { .. } => {
                self.operands(expression);
                self.read_field(expression);
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                let when_false = self.condition(condition);
                self.expression(then);
                let after_then = mem::replace(&mut self.state, when_false);
                self.expression(otherwise);
                self.state.join(&after_then);
            }
            ExprKind::InstanceOf { binding, .. } => {
                self.operands(expression);
                binding.inspect(|&binding| self.declare_assigned(binding));
            }
            ExprKind::Switch(_) | ExprKind::And(..) | ExprKind::Or(..) => {
                let otherwise = self.condition(expression);
                self.state.join(&otherwise);
            }
            ExprKind::Assign { target, value } => {
                self.operands(target);
                self.expression(value);
                self.store_to(target);
            }
            ExprKind::Update(update) => {
                self.operands(expression);
                self.store_to(&update.target);
            }
            ExprKind::New(new) => {
                self.operands(expression);
                self.local_classes(&new.classes);
            }
            ExprKind::Lambda(lambda) => self.lambda(lambda, expression.span),
            _ => self.operands(expression),
        }
    }

    /// Leaves the state for when the condition holds, and gives the one for when it does not.
    pub fn condition(&mut self, condition: &Expr) -> State {
        match &condition.settled().kind {
            ExprKind::Constant(Constant::Boolean(true)) => State::default(),
            ExprKind::Constant(Constant::Boolean(false)) => mem::take(&mut self.state),
            ExprKind::Not(operand) => {
                let when_false = self.condition(operand);
                mem::replace(&mut self.state, when_false)
            }
            ExprKind::And(left, right) => {
                let mut when_false = self.condition(left);
                when_false.join(&self.condition(right));
                when_false
            }
            ExprKind::Or(left, right) => {
                let left_false = self.condition(left);
                let left_true = mem::replace(&mut self.state, left_false);
                let when_false = self.condition(right);
                self.state.join(&left_true);
                when_false
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                let skipped = self.condition(condition);
                let mut when_false = self.condition(then);
                let then_true = mem::replace(&mut self.state, skipped);
                when_false.join(&self.condition(otherwise));
                self.state.join(&then_true);
                when_false
            }
            ExprKind::Switch(switch) => self.switch_expression(switch, condition.span),
            _ => {
                self.expression(condition);
                self.state.clone()
            }
        }
    }

    fn operands(&mut self, expression: &Expr) {
        Node::Expr(expression).for_each_child(|child| match child {
            Node::Expr(operand) => self.expression(operand),
            Node::Stmt(statement) => self.statement(statement),
        });
    }

    /// Whether the field is named alone or after `this`, which is all that Java follows.
    fn is_plain(&self, object: Option<&Expr>, field: FieldId, span: Span) -> bool {
        match object {
            Some(object) => {
                matches!(object.kind, ExprKind::This(class) if class == self.world.field(field).owner)
            }
            None => !self.world.sources.text(span).contains('.'),
        }
    }

    fn read_field(&mut self, access: &Expr) {
        let ExprKind::Field { object, field } = &access.kind else { return };
        let symbol = self.world.field(*field);
        let is_plain = || self.is_plain(object.as_deref(), *field, access.span);
        let is_blank_final = symbol.is_final && !symbol.has_initializer;
        if is_blank_final && self.class == Some(symbol.owner) && is_plain() {
            self.read(Variable::Field(*field), access.span);
        }
    }

    fn store_to(&mut self, target: &Expr) {
        match &target.kind {
            ExprKind::Local(local) => self.store(Variable::Local(*local), target.span),
            ExprKind::Field { object, field } if self.world.field(*field).is_final => {
                if self.is_plain(object.as_deref(), *field, target.span) {
                    self.store(Variable::Field(*field), target.span);
                } else {
                    self.reject_store(*field, target.span);
                }
            }
            _ => {}
        }
    }

    /// Parts the paths as `condition` does, by the values that they yield.
    fn switch_expression(&mut self, switch: &Switch, span: Span) -> State {
        for (index, arm) in switch.arms.iter().enumerate() {
            let falls_out = arm.breaks || index + 1 == switch.arms.len();
            if reachability::check_body(self.world, &arm.body) && falls_out {
                let span = arm.body.last().map_or(span, |last| last.span);
                let message = "this arm may end without yielding a value";
                self.world.report(Diagnostic::new(Code::MissingReturn, span, message));
            }
        }
        let first_jump = self.jumps.len();
        self.switch(switch);
        let when_true = mem::take(&mut self.state);
        self.land(first_jump, Jump::YieldFalse(switch.id));
        mem::replace(&mut self.state, when_true)
    }

    fn lambda(&mut self, lambda: &Lambda, span: Span) {
        if let Some((local, receiver)) = &lambda.bound {
            self.expression(receiver);
            self.declare_assigned(*local);
        }
        if reachability::check_body(self.world, &lambda.body) && lambda.result != Type::Void {
            let message = "this lambda may end without returning a value";
            self.world.report(Diagnostic::new(Code::MissingReturn, span, message));
        }
        self.enclosed(|this| {
            lambda.parameters.iter().for_each(|&parameter| this.declare_assigned(parameter));
            this.statements(&lambda.body);
        });
    }
}

//! Statements. Loops are tested at the bottom, so that each round takes one branch.

use czvm_bytecode::{Arithmetic, Comparison, Instruction, Register, Type};

use super::assignments::Place;
use super::builder::Label;
use super::cleanups::{Enclosing, Exit};
use super::function::Function;
use super::library;
use crate::model::LocalId;
use crate::typed::{Expr, ExprKind, ForEach, JumpId, Loop, Node, Stmt, StmtKind};

impl Function<'_> {
    pub fn block(&mut self, statements: &[Stmt]) {
        self.scoped(|this| statements.iter().for_each(|statement| this.statement(statement)));
    }

    /// A declaration's register stays in use until the block around it ends.
    pub fn statement(&mut self, statement: &Stmt) {
        self.code.span = statement.span;
        let mark = self.registers.mark();
        match &statement.kind {
            StmtKind::Declare(local, value) => return self.declaration(*local, value.as_ref()),
            StmtKind::Expression(expression) if self.initializes_constant(expression) => {}
            StmtKind::Expression(expression) => self.effect(expression),
            StmtKind::Classes(_) => {}
            StmtKind::Block(body) => self.block(body),
            StmtKind::Labeled(id, body) => {
                self.landing(Exit::Break(*id), None, |this| this.statement(body));
            }
            StmtKind::If { condition, then, otherwise } => {
                self.conditional(condition, then, otherwise.as_deref());
            }
            StmtKind::Loop(repeated) => self.repeat(repeated),
            StmtKind::ForEach(each) => self.for_each(each),
            StmtKind::Switch(switch) => self.switch(switch, None),
            StmtKind::Break(id) => self.leave(Exit::Break(*id), None),
            StmtKind::Continue(id) => self.leave(Exit::Continue(*id), None),
            StmtKind::Yield(id, value) => self.yield_value(*id, value),
            StmtKind::Return(None) => self.leave(Exit::Return, None),
            StmtKind::Return(Some(value)) => self.return_value(value),
            StmtKind::Throw(exception) => {
                let exception = self.value_as(exception, &library::throwable());
                self.emit(Instruction::Throw { exception });
            }
            StmtKind::Try(attempt) => self.attempt(attempt),
            StmtKind::Assert { condition, message } => self.assertion(condition, message.as_ref()),
        }
        self.registers.release(mark);
    }

    fn declaration(&mut self, local: LocalId, value: Option<&Expr>) {
        if self.world.local(local).constant.is_none() {
            let register = self.declare(local);
            value.inspect(|value| self.value_into(value, register));
        }
    }

    /// Lowers code that may take this exit, which then lands after it with its value in `result`.
    pub fn landing(&mut self, exit: Exit, result: Option<Register>, lower: impl FnOnce(&mut Self)) {
        let label = self.code.label();
        self.enclosing.push(Enclosing::Landing { exit, label, result });
        lower(self);
        self.enclosing.pop();
        self.code.bind(label);
    }

    fn conditional(&mut self, condition: &Expr, then: &Stmt, otherwise: Option<&Stmt>) {
        let otherwise = |this: &mut Self| otherwise.iter().for_each(|other| this.statement(other));
        if let Some(target) = self.plain_jump(then) {
            self.branch(condition, true, target);
            otherwise(self);
        } else {
            self.choose(condition, |this| this.statement(then), otherwise);
        }
    }

    /// Where the statement goes, if it does nothing but jump.
    fn plain_jump(&self, statement: &Stmt) -> Option<Label> {
        let exit = match &statement.kind {
            StmtKind::Block(body) if body.len() == 1 => return self.plain_jump(&body[0]),
            StmtKind::Break(id) => Exit::Break(*id),
            StmtKind::Continue(id) => Exit::Continue(*id),
            _ => return None,
        };
        self.direct_landing(exit).map(|(label, _)| label)
    }

    fn return_value(&mut self, value: &Expr) {
        let Some(result) = self.signature.result.clone() else {
            self.effect(value);
            return self.leave(Exit::Return, None);
        };
        self.scoped(|this| match &value.kind {
            ExprKind::Conditional { condition, then, otherwise } => this.choose(
                condition,
                |this| this.return_value(then),
                |this| this.return_value(otherwise),
            ),
            _ => {
                let value = this.value_as(value, &result);
                this.leave(Exit::Return, Some(value));
            }
        });
    }

    fn yield_value(&mut self, id: JumpId, value: &Expr) {
        let hint = self.direct_landing(Exit::Break(id)).and_then(|(_, result)| result);
        let value = self.expression(value, hint);
        self.leave(Exit::Break(id), Some(value));
    }

    /// `body` and `step` make a round, and `test` jumps to the label if there is to be another.
    fn rounds(
        &mut self,
        id: JumpId,
        tests_first: bool,
        body: impl FnOnce(&mut Self),
        step: impl FnOnce(&mut Self),
        test: impl FnOnce(&mut Self, Label),
    ) {
        let span = self.code.span;
        self.landing(Exit::Break(id), None, |this| {
            let tested = this.code.label();
            let top = if tests_first { this.code.enter_loop_at(tested) } else { this.code.here() };
            this.landing(Exit::Continue(id), None, |this| this.scoped(body));
            this.code.span = span;
            this.scoped(step);
            this.code.bind(tested);
            this.scoped(|this| test(this, top));
        });
    }

    fn repeat(&mut self, repeated: &Loop) {
        let condition = repeated.condition.as_ref().filter(|test| !test.is_constant(true));
        self.rounds(
            repeated.id,
            repeated.tests_first && condition.is_some(),
            |this| this.statement(&repeated.body),
            |this| repeated.updates.iter().for_each(|update| this.effect(update)),
            |this, top| match condition {
                Some(condition) => this.branch(condition, true, top),
                None => this.code.jump(top),
            },
        );
    }

    fn for_each(&mut self, each: &ForEach) {
        if self.world.erase(&each.source.ty).element().is_some() {
            return self.for_each_in_array(each);
        }
        let source = self.value(&each.source);
        let iterator = self.ask(source, library::iterator(), None);
        self.rounds(
            each.id,
            true,
            |this| this.round(each, |this, hint| this.ask(iterator, library::next(), hint)),
            |_| {},
            |this, top| {
                let has_next = this.ask(iterator, library::has_next(), None);
                this.test(has_next, true, top);
            },
        );
    }

    fn for_each_in_array(&mut self, each: &ForEach) {
        let array = self.array(&each.source);
        let array = self.hold_through(array, [Node::Stmt(&each.body)]);
        let length = self.registers.temporary(&Type::INT);
        self.emit(Instruction::ArrayLength { to: length, array });
        let index = self.int(0);
        self.rounds(
            each.id,
            true,
            |this| this.round(each, |this, hint| this.load(&Place::Element { array, index }, hint)),
            |this| {
                let one = this.int(1);
                this.arithmetic(Arithmetic::Add, (index, one), &Type::INT, Some(index));
            },
            |this, top| this.compare(Comparison::Less, (index, length), true, top),
        );
    }

    fn round(
        &mut self,
        each: &ForEach,
        next: impl FnOnce(&mut Self, Option<Register>) -> Register,
    ) {
        let variable = self.declare(each.variable);
        let ty = &self.world.local(each.variable).ty;
        self.scoped(|this| {
            let is_alike = each.element.as_primitive() == ty.as_primitive();
            let element = next(this, Some(variable).filter(|_| is_alike));
            let value = this.convert(element, &each.element, ty, Some(variable));
            this.transfer(value, variable);
        });
        self.statement(&each.body);
    }

    fn assertion(&mut self, condition: &Expr, message: Option<&Expr>) {
        let passed = self.code.label();
        let is_enabled = self.apply(library::asserts_enabled(), &[], None);
        self.test(is_enabled, false, passed);
        self.branch(condition, true, passed);
        let detail = message.map(|message| self.conversion(message, &self.world.object(), None));
        self.throw_new(library::ASSERTION_ERROR, detail);
        self.code.bind(passed);
    }
}

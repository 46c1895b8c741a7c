//! Definite assignment through statements.

use std::mem;

use super::assignment::{Analysis, Variable};
use super::reachability::{Jump, always_matches, can_complete};
use super::state::State;
use crate::model::LocalId;
use crate::typed::{CheckedClass, Expr, ForEach, JumpId, Loop, Stmt, StmtKind, Switch, Try};

impl Analysis<'_> {
    pub fn statements(&mut self, statements: &[Stmt]) {
        statements.iter().for_each(|statement| self.statement(statement));
    }

    pub fn statement(&mut self, statement: &Stmt) {
        match &statement.kind {
            StmtKind::Expression(expression) => self.expression(expression),
            StmtKind::Declare(local, value) => self.declaration(*local, value.as_ref()),
            StmtKind::Classes(classes) => self.local_classes(classes),
            StmtKind::Block(body) => self.statements(body),
            StmtKind::Labeled(id, body) => {
                let first_jump = self.jumps.len();
                self.statement(body);
                self.land(first_jump, Jump::Leave(*id));
            }
            StmtKind::If { condition, then, otherwise } => {
                let when_false = self.condition(condition);
                self.statement(then);
                let after_then = mem::replace(&mut self.state, when_false);
                otherwise.iter().for_each(|otherwise| self.statement(otherwise));
                self.state.join(&after_then);
            }
            StmtKind::Loop(repeated) => self.repeat(repeated),
            StmtKind::ForEach(each) => self.for_each(each),
            StmtKind::Switch(switch) => self.switch(switch),
            StmtKind::Break(id) => self.jump(Jump::Leave(*id), None),
            StmtKind::Continue(id) => self.jump(Jump::Continue(*id), None),
            StmtKind::Yield(id, value) => {
                let when_false = self.condition(value);
                self.jumps.push((Jump::YieldFalse(*id), when_false));
                self.jump(Jump::Leave(*id), None);
            }
            StmtKind::Return(value) => self.jump(Jump::Return, value.as_ref()),
            StmtKind::Throw(exception) => {
                self.expression(exception);
                self.state = State::default();
            }
            StmtKind::Try(attempt) => self.attempt(attempt),
            StmtKind::Assert { condition, message } => self.assertion(condition, message.as_ref()),
        }
    }

    pub fn local_classes(&mut self, classes: &[CheckedClass]) {
        self.met_inner_class |= !classes.is_empty();
        for class in classes {
            self.class(class);
        }
    }

    fn declaration(&mut self, local: LocalId, value: Option<&Expr>) {
        let slot = self.declare(Variable::Local(local));
        if let Some(value) = value {
            self.expression(value);
            self.state.assign(slot);
        }
    }

    fn jump(&mut self, jump: Jump, value: Option<&Expr>) {
        value.inspect(|value| self.expression(value));
        self.jumps.push((jump, mem::take(&mut self.state)));
    }

    /// Joins in the paths of the jumps that come here.
    pub fn land(&mut self, first_jump: usize, jump: Jump) {
        for (_, state) in self.jumps.extract_if(first_jump.., |(open, _)| *open == jump) {
            self.state.join(&state);
        }
    }

    fn repeat(&mut self, repeated: &Loop) {
        let first_jump = self.jumps.len();
        self.looping(repeated.id, |this| {
            let test = |this: &mut Self, is_first: bool| match &repeated.condition {
                Some(condition) if repeated.tests_first == is_first => this.condition(condition),
                _ => State::default(),
            };
            let mut exit = test(this, true);
            this.statement(&repeated.body);
            this.land(first_jump, Jump::Continue(repeated.id));
            repeated.updates.iter().for_each(|update| this.expression(update));
            exit.join(&test(this, false));
            exit
        });
    }

    fn for_each(&mut self, each: &ForEach) {
        self.expression(&each.source);
        self.declare_assigned(each.variable);
        let first_jump = self.jumps.len();
        self.looping(each.id, |this| {
            let exit = this.state.clone();
            this.statement(&each.body);
            this.land(first_jump, Jump::Continue(each.id));
            exit
        });
    }

    /// `round` follows the loop once and gives the state in which its test fails. A second round
    /// could only add that what the first assigned is assigned, so that is done here instead.
    fn looping(&mut self, id: JumpId, round: impl FnOnce(&mut Self) -> State) {
        let (first_jump, first_store) = (self.jumps.len(), self.first_stores.len());
        let first_inner_slot = self.next_slot;
        let exit = round(self);
        let back_edge = mem::replace(&mut self.state, exit);
        for index in first_store..self.first_stores.len() {
            let store = self.first_stores[index];
            if store.slot < first_inner_slot && !back_edge.is_definitely_unassigned(store.slot) {
                self.store_again(store.variable, store.span);
            }
        }
        self.land(first_jump, Jump::Leave(id));
        self.state.join_assignments(&back_edge);
        for (_, state) in &mut self.jumps[first_jump..] {
            state.join_assignments(&back_edge);
        }
    }

    pub fn switch(&mut self, switch: &Switch) {
        self.expression(&switch.selector);
        let first_jump = self.jumps.len();
        let mut selected = mem::take(&mut self.state);
        for arm in &switch.arms {
            self.state.join(&selected);
            for statement in &arm.body {
                self.statement(statement);
                if let StmtKind::Declare(local, _) = statement.kind {
                    self.slot(Variable::Local(local)).inspect(|&slot| selected.perhaps_skip(slot));
                }
            }
            if arm.breaks {
                self.jump(Jump::Leave(switch.id), None);
            }
        }
        if !always_matches(switch) {
            self.state.join(&selected);
        }
        self.land(first_jump, Jump::Leave(switch.id));
    }

    fn attempt(&mut self, attempt: &Try) {
        let (first_jump, first_store) = (self.jumps.len(), self.first_stores.len());
        let before = self.state.clone();
        for resource in &attempt.resources {
            self.declaration(resource.variable, Some(&resource.value));
        }
        self.statements(&attempt.body);
        let thrown = self.interrupted(&before, first_store);
        let mut after = mem::take(&mut self.state);
        for catch in &attempt.catches {
            self.state = thrown.clone();
            self.declare_assigned(catch.variable);
            self.statements(&catch.body);
            after.join(&self.state);
        }
        if let Some(finally) = &attempt.finally {
            let protected_jumps = first_jump..self.jumps.len();
            self.state = self.interrupted(&before, first_store);
            self.statements(finally);
            after.pass_through(&self.state);
            if finally.last().is_none_or(can_complete) {
                for (_, state) in &mut self.jumps[protected_jumps] {
                    state.pass_through(&self.state);
                }
            } else {
                self.jumps.drain(protected_jumps);
            }
        }
        self.state = after;
    }

    /// The state when the code since `before` may have been left at any point.
    fn interrupted(&self, before: &State, first_store: usize) -> State {
        let mut state = before.clone();
        self.first_stores[first_store..].iter().for_each(|store| state.perhaps_assign(store.slot));
        state
    }

    /// An assertion may be switched off, so nothing is definitely assigned by it.
    fn assertion(&mut self, condition: &Expr, message: Option<&Expr>) {
        let mut after = self.state.clone();
        let when_false = self.condition(condition);
        after.join_assignments(&self.state);
        self.state = when_false;
        message.inspect(|message| self.expression(message));
        self.state = after;
    }
}

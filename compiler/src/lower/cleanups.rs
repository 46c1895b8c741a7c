//! `try`, and the jumps that must run its cleanup on their way out.
//!
//! A `finally` block is lowered once. Each way into it sets a selector, and a `SWITCH` after it
//! takes that way up again, so the code grows only linearly however deep such blocks nest.

use czvm_bytecode::{Constant, Instruction, Register, Type};

use super::builder::Label;
use super::function::Function;
use super::library;
use super::registers::Use;
use crate::typed::{Catch, JumpId, Resource, Try};

/// A way to leave a statement.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Exit {
    /// A `break`, or a `yield` with its value.
    Break(JumpId),
    Continue(JumpId),
    Return,
    Throw,
    /// On to the next statement.
    Complete,
}

pub(super) enum Enclosing {
    Landing { exit: Exit, label: Label, result: Option<Register> },
    Cleanup(Cleanup),
}

pub(super) struct Cleanup {
    start: Label,
    selector: Register,
    /// By the selector's value: each exit that waits, and the register that keeps its value.
    waiting: Vec<(Exit, Option<Register>)>,
}

impl Function<'_> {
    /// The index of the innermost statement that has a say in this exit.
    fn interceptor(&self, wanted: Exit) -> Option<usize> {
        self.enclosing.iter().rposition(|enclosing| match enclosing {
            Enclosing::Landing { exit, .. } => *exit == wanted,
            Enclosing::Cleanup(_) => true,
        })
    }

    /// Where the exit lands and where its value goes, unless a cleanup is in the way.
    pub fn direct_landing(&self, exit: Exit) -> Option<(Label, Option<Register>)> {
        match self.enclosing[self.interceptor(exit)?] {
            Enclosing::Landing { label, result, .. } => Some((label, result)),
            Enclosing::Cleanup(_) => None,
        }
    }

    pub fn leave(&mut self, exit: Exit, value: Option<Register>) {
        if !self.code.is_reachable() {
            return;
        }
        let Some(index) = self.interceptor(exit) else {
            return self.emit(Instruction::Return { value });
        };
        let (label, kept) = match self.enclosing[index] {
            Enclosing::Landing { label, result, .. } => (label, result),
            Enclosing::Cleanup(_) => self.wait_for_cleanup(index, exit, value.is_some()),
        };
        if let (Some(value), Some(kept)) = (value, kept) {
            self.transfer(value, kept);
        }
        self.code.jump(label);
    }

    /// Sets the selector, and gives the cleanup's start and the register for the exit's value.
    fn wait_for_cleanup(
        &mut self,
        index: usize,
        exit: Exit,
        has_value: bool,
    ) -> (Label, Option<Register>) {
        let ty = has_value.then(|| self.type_carried_by(exit));
        let Enclosing::Cleanup(cleanup) = &mut self.enclosing[index] else {
            unreachable!("the index is a cleanup's")
        };
        let known = cleanup.waiting.iter().position(|(waiting, _)| *waiting == exit);
        let way = known.unwrap_or_else(|| {
            cleanup.waiting.push((exit, ty.map(|ty| self.registers.permanent(ty, Use::Scratch))));
            cleanup.waiting.len() - 1
        });
        self.code
            .emit(Instruction::Const { to: cleanup.selector, value: Constant::Int(way as i32) });
        (cleanup.start, cleanup.waiting[way].1)
    }

    fn type_carried_by(&self, wanted: Exit) -> Type {
        let yielded = self.enclosing.iter().find_map(|enclosing| match *enclosing {
            Enclosing::Landing { exit, result, .. } if exit == wanted => result,
            _ => None,
        });
        let returned = self.signature.result.clone().filter(|_| wanted == Exit::Return);
        yielded.map(|result| self.type_of(result)).or(returned).unwrap_or_else(library::throwable)
    }

    pub fn attempt(&mut self, attempt: &Try) {
        match &attempt.finally {
            Some(finally) => self.with_cleanup(
                |this| this.catching(attempt),
                |this, exception| this.leave(Exit::Throw, Some(exception)),
                |this| this.block(finally),
            ),
            None => self.catching(attempt),
        }
    }

    fn catching(&mut self, attempt: &Try) {
        let (start, end) = (self.code.here(), self.code.label());
        self.scoped(|this| this.using(&attempt.resources, attempt));
        let range = (start, self.code.here());
        for catch in &attempt.catches {
            self.code.jump(end);
            self.scoped(|this| this.catch(catch, range));
        }
        self.code.bind(end);
    }

    fn catch(&mut self, catch: &Catch, range: (Label, Label)) {
        let variable = self.declare(catch.variable);
        let body = self.code.label();
        for caught in &catch.caught {
            let exception = self.exact_destination(&self.world.erase(caught), Some(variable));
            self.handle(range, exception);
            self.transfer(exception, variable);
            self.code.jump(body);
        }
        self.code.bind(body);
        self.block(&catch.body);
    }

    /// Starts the handler of the exceptions from `range` that fit the register.
    fn handle(&mut self, range: (Label, Label), exception: Register) {
        let handler = self.code.label();
        self.code.protect(range, exception, handler);
        self.code.bind(handler);
    }

    fn using(&mut self, resources: &[Resource], attempt: &Try) {
        let Some((resource, rest)) = resources.split_first() else {
            return self.block(&attempt.body);
        };
        let variable = self.declare(resource.variable);
        self.value_into(&resource.value, variable);
        let close = |this: &mut Self| {
            let closed = this.code.label();
            this.test(variable, false, closed);
            this.effect(&resource.close);
            this.code.bind(closed);
        };
        let close_and_rethrow = |this: &mut Self, exception| {
            let start = this.code.here();
            close(this);
            let range = (start, this.code.here());
            this.emit(Instruction::Throw { exception });
            let suppressed = this.registers.temporary(&library::throwable());
            this.handle(range, suppressed);
            this.perform(library::add_suppressed(), &[exception, suppressed]);
            this.emit(Instruction::Throw { exception });
        };
        self.with_cleanup(|this| this.using(rest, attempt), close_and_rethrow, close);
    }

    /// Runs `cleanup` however `body` is left, but for an exception, which `failed` is given.
    fn with_cleanup(
        &mut self,
        body: impl FnOnce(&mut Self),
        failed: impl FnOnce(&mut Self, Register),
        cleanup: impl FnOnce(&mut Self),
    ) {
        let (selector, start) = (self.registers.temporary(&Type::INT), self.code.label());
        self.enclosing.push(Enclosing::Cleanup(Cleanup { start, selector, waiting: Vec::new() }));
        let first = self.code.here();
        self.scoped(body);
        let range = (first, self.code.here());
        self.leave(Exit::Complete, None);
        self.scoped(|this| {
            let exception = this.registers.temporary(&library::throwable());
            this.handle(range, exception);
            failed(this, exception);
        });
        let Some(Enclosing::Cleanup(Cleanup { waiting, .. })) = self.enclosing.pop() else {
            unreachable!("the body has closed what it opened")
        };
        // The paths through the cleanup merge, and the verifier does not follow the selector.
        let is_in_use = |&register: &Register| self.registers.use_of(register) != Use::Free;
        self.zeroed.extend(self.code.written_since(first).filter(is_in_use));
        self.code.bind(start);
        cleanup(self);
        self.resume(selector, &waiting);
    }

    fn resume(&mut self, selector: Register, waiting: &[(Exit, Option<Register>)]) {
        let end = self.code.label();
        let labels: Vec<_> = waiting.iter().map(|_| self.code.label()).collect();
        if let Some((&last, others)) = labels.split_last() {
            let cases = (0..).zip(others.iter().map(|&label| label.into())).collect();
            self.switch_on(selector, cases, last);
        }
        for (&(exit, value), label) in waiting.iter().zip(labels) {
            self.code.bind(label);
            match (exit, value) {
                (Exit::Complete, _) => self.code.jump(end),
                (Exit::Throw, Some(exception)) => self.emit(Instruction::Throw { exception }),
                _ => self.leave(exit, value),
            }
        }
        self.code.bind(end);
    }
}

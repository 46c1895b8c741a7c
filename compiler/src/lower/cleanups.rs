//! `try`, and the jumps that must run its cleanup on their way out.
//!
//! A cleanup is copied once for each way out. One that holds a `try` itself is lowered just once,
//! with a selector to take each way up again, or else nesting would grow the code exponentially.

use czvm_bytecode::{Constant, Instruction, Register, Type};

use super::builder::Label;
use super::function::Function;
use super::library;
use super::registers::Use;
use crate::typed::{Catch, JumpId, Node, Resource, Stmt, StmtKind, Try};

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
    Cleanup(Vec<Waiting>),
}

/// An exit that goes on after a cleanup.
#[derive(Clone, Copy)]
pub(super) struct Waiting {
    exit: Exit,
    label: Label,
    value: Option<Register>,
}

#[derive(Clone, Copy)]
enum Layout {
    Copied,
    Shared,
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

    /// Gives the label at which the cleanup starts for this exit, and the register for its value.
    fn wait_for_cleanup(
        &mut self,
        index: usize,
        exit: Exit,
        has_value: bool,
    ) -> (Label, Option<Register>) {
        let ty = has_value.then(|| self.type_carried_by(exit));
        let Enclosing::Cleanup(all) = &mut self.enclosing[index] else {
            unreachable!("the index is a cleanup's")
        };
        let waiting =
            all.iter().copied().find(|waiting| waiting.exit == exit).unwrap_or_else(|| {
                let value = ty.map(|ty| self.registers.permanent(ty, Use::Scratch));
                *all.push_mut(Waiting { exit, label: self.code.label(), value })
            });
        (waiting.label, waiting.value)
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
                layout_of(finally),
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
        self.with_cleanup(
            Layout::Copied,
            |this| this.using(rest, attempt),
            close_and_rethrow,
            close,
        );
    }

    /// Runs `cleanup` however `body` is left, but for an exception, which `failed` is given.
    fn with_cleanup(
        &mut self,
        layout: Layout,
        body: impl FnOnce(&mut Self),
        failed: impl FnOnce(&mut Self, Register),
        cleanup: impl Fn(&mut Self),
    ) {
        self.enclosing.push(Enclosing::Cleanup(Vec::new()));
        let start = self.code.here();
        self.scoped(body);
        let range = (start, self.code.here());
        self.leave(Exit::Complete, None);
        self.scoped(|this| {
            let exception = this.registers.temporary(&library::throwable());
            this.handle(range, exception);
            failed(this, exception);
        });
        let Some(Enclosing::Cleanup(mut all)) = self.enclosing.pop() else {
            unreachable!("the body has closed what it opened")
        };
        // Only the last way out can go straight on to the next statement.
        all.sort_by_key(|waiting| waiting.exit == Exit::Complete);
        match layout {
            Layout::Copied => self.resume(&all, cleanup),
            Layout::Shared => {
                self.share(start, &mut all, cleanup);
                self.resume(&all, |_| {});
            }
        }
    }

    /// For paths that merge and are then parted again by a value, which the verifier does not follow:
    /// what only some of them write starts at zero.
    pub fn zero_written_since(&mut self, start: Label) {
        let is_in_use = |&register: &Register| self.registers.use_of(register) != Use::Free;
        self.zeroed.extend(self.code.written_since(start).filter(is_in_use));
    }

    /// Leads every exit through one copy of the cleanup, and gives each a new label after it.
    fn share(&mut self, body: Label, all: &mut [Waiting], cleanup: impl Fn(&mut Self)) {
        self.zero_written_since(body);
        let (selector, shared) = (self.registers.temporary(&Type::INT), self.code.label());
        for (waiting, way) in all.iter_mut().zip(0..) {
            self.code.bind(waiting.label);
            self.emit(Instruction::Const { to: selector, value: Constant::Int(way) });
            self.code.jump(shared);
            waiting.label = self.code.label();
        }
        self.code.bind(shared);
        cleanup(self);
        if let Some((last, others)) = all.split_last() {
            let cases = (0..).zip(others.iter().map(|waiting| waiting.label.into())).collect();
            self.switch_on(selector, cases, last.label);
        }
    }

    fn resume(&mut self, all: &[Waiting], first: impl Fn(&mut Self)) {
        for waiting in all {
            self.code.bind(waiting.label);
            first(self);
            match (waiting.exit, waiting.value) {
                (Exit::Complete, _) => {}
                (Exit::Throw, Some(exception)) => self.emit(Instruction::Throw { exception }),
                (exit, value) => self.leave(exit, value),
            }
        }
    }
}

fn layout_of(finally: &[Stmt]) -> Layout {
    let mut is_try = |node| matches!(node, Node::Stmt(Stmt { kind: StmtKind::Try(_), .. }));
    let nests = finally.iter().any(|statement| Node::Stmt(statement).any(&mut is_try));
    if nests { Layout::Shared } else { Layout::Copied }
}

//! Which statements can be reached, and which can complete normally (JLS 14.22).

use crate::diagnostics::{Code, Diagnostic};
use crate::model::World;
use crate::source::Span;
use crate::typed::{CaseLabel, JumpId, Loop, Stmt, StmtKind, Switch, Try};

/// Whether control can go on to the statement after this one.
pub fn can_complete(statement: &Stmt) -> bool {
    Reachability::default().statement(statement)
}

/// Reports the unreachable statements of a body, and tells whether it can complete.
pub(super) fn check_body(world: &World, body: &[Stmt]) -> bool {
    let mut reachability = Reachability::default();
    let completes = reachability.block(body);
    for span in reachability.unreachable {
        world.report(Diagnostic::new(Code::Unreachable, span, "this statement can never run"));
    }
    completes
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Jump {
    /// A `break` or a `yield`.
    Leave(JumpId),
    /// The paths of a `yield` on which its value, if a boolean, is false.
    YieldFalse(JumpId),
    Continue(JumpId),
    Return,
}

/// Expressions are not entered, since no jump leaves one. Each method takes a statement that is
/// reached and tells whether it can complete.
#[derive(Default)]
struct Reachability {
    /// The jumps whose targets are still open.
    jumps: Vec<Jump>,
    unreachable: Vec<Span>,
}

impl Reachability {
    fn block(&mut self, statements: &[Stmt]) -> bool {
        let mut is_reached = true;
        for statement in statements {
            if !is_reached {
                self.unreachable.push(statement.span);
                self.statement(statement);
                return false;
            }
            is_reached = self.statement(statement);
        }
        is_reached
    }

    fn statement(&mut self, statement: &Stmt) -> bool {
        let first_jump = self.jumps.len();
        match &statement.kind {
            StmtKind::Expression(_)
            | StmtKind::Declare(..)
            | StmtKind::Classes(_)
            | StmtKind::Assert { .. } => true,
            StmtKind::Block(body) => self.block(body),
            StmtKind::Labeled(id, body) => {
                self.statement(body) | self.land(first_jump, Jump::Leave(*id))
            }
            StmtKind::If { then, otherwise, .. } => {
                self.statement(then) | otherwise.as_ref().is_none_or(|other| self.statement(other))
            }
            StmtKind::Loop(repeated) => self.repeat(repeated),
            StmtKind::ForEach(each) => {
                self.statement(&each.body);
                self.land(first_jump, Jump::Continue(each.id));
                self.land(first_jump, Jump::Leave(each.id));
                true
            }
            StmtKind::Switch(switch) => self.switch(switch),
            StmtKind::Break(id) | StmtKind::Yield(id, _) => self.jump(Jump::Leave(*id)),
            StmtKind::Continue(id) => self.jump(Jump::Continue(*id)),
            StmtKind::Return(_) | StmtKind::Throw(_) => false,
            StmtKind::Try(attempt) => self.attempt(attempt),
        }
    }

    fn jump(&mut self, jump: Jump) -> bool {
        self.jumps.push(jump);
        false
    }

    /// Takes these jumps off the list, and tells whether there were any.
    fn land(&mut self, first_jump: usize, jump: Jump) -> bool {
        self.jumps.extract_if(first_jump.., |open| *open == jump).count() > 0
    }

    fn repeat(&mut self, repeated: &Loop) -> bool {
        let first_jump = self.jumps.len();
        let condition = repeated.condition.as_ref();
        if repeated.tests_first && condition.is_some_and(|test| test.is_constant(false)) {
            self.unreachable.push(repeated.body.span);
        }
        let goes_round =
            self.statement(&repeated.body) | self.land(first_jump, Jump::Continue(repeated.id));
        let may_fail = condition.is_some_and(|test| !test.is_constant(true));
        self.land(first_jump, Jump::Leave(repeated.id))
            || may_fail && (repeated.tests_first || goes_round)
    }

    fn switch(&mut self, switch: &Switch) -> bool {
        let first_jump = self.jumps.len();
        let mut completes = !always_matches(switch);
        for (index, arm) in switch.arms.iter().enumerate() {
            completes |= self.block(&arm.body) && (arm.breaks || index + 1 == switch.arms.len());
        }
        completes | self.land(first_jump, Jump::Leave(switch.id))
    }

    fn attempt(&mut self, attempt: &Try) -> bool {
        let first_jump = self.jumps.len();
        let mut completes = self.block(&attempt.body);
        for catch in &attempt.catches {
            completes |= self.block(&catch.body);
        }
        let protected_jumps = first_jump..self.jumps.len();
        if attempt.finally.as_ref().is_some_and(|finally| !self.block(finally)) {
            self.jumps.drain(protected_jumps);
            return false;
        }
        completes
    }
}

/// Whether one of the arms runs whatever the selector is.
pub(super) fn always_matches(switch: &Switch) -> bool {
    switch.is_exhaustive || switch.arms.iter().any(|arm| arm.labels.contains(&CaseLabel::Default))
}

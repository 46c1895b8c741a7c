//! `break`, `continue`, `yield` and `return`, and the statements that they leave.

use super::arguments::{Argument, Open, Slot, late};
use super::{Checker, join};
use crate::diagnostics::Code;
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, Ident};
use crate::typed::*;

pub(super) struct JumpTarget {
    id: JumpId,
    kind: JumpKind,
}

pub(super) enum JumpKind {
    Loop,
    Switch,
    Label {
        name: Name,
        is_on_loop: bool,
    },
    /// With the values that have been yielded so far.
    SwitchExpression(Vec<(Argument, Slot)>),
}

pub(super) enum Returns {
    Forbidden,
    To(Type),
    /// In a lambda whose results help to infer the call around it.
    Inferred {
        ty: Type,
        open: Open,
        function: Span,
    },
}

impl Returns {
    pub fn is_allowed(&self) -> bool {
        !matches!(self, Returns::Forbidden)
    }
}

impl Checker<'_> {
    /// Checks the inside of a statement that jumps may leave.
    pub(super) fn jump_target<T>(
        &mut self,
        kind: JumpKind,
        check: impl FnOnce(&mut Self) -> T,
    ) -> (JumpId, JumpKind, T) {
        let id = JumpId(self.world.fresh_number());
        self.jumps.push(JumpTarget { id, kind });
        let inside = check(self);
        let target = self.jumps.pop().expect("checking leaves the jump targets as it found them");
        (id, target.kind, inside)
    }

    pub(super) fn labeled(&mut self, label: &Ident, body: &ast::Stmt) -> StmtKind {
        if self.jumps.iter().any(
            |target| matches!(&target.kind, JumpKind::Label { name, .. } if *name == label.name),
        ) {
            self.report(
                Code::DuplicateName,
                label.span,
                format!("the label `{}` is already in use", label.name),
            );
        }
        let kind = JumpKind::Label { name: label.name.clone(), is_on_loop: is_loop(body) };
        let (id, _, body) = self.jump_target(kind, |checker| checker.nested(body, &[]));
        StmtKind::Labeled(id, Box::new(body))
    }

    pub(super) fn break_statement(&self, label: Option<&Ident>, span: Span) -> Option<StmtKind> {
        let index = self.find_target(label, "break", span, |kind| {
            matches!(kind, JumpKind::Loop | JumpKind::Switch)
        })?;
        Some(StmtKind::Break(self.jumps[index].id))
    }

    pub(super) fn continue_statement(&self, label: Option<&Ident>, span: Span) -> Option<StmtKind> {
        let is_loop = |kind: &JumpKind| matches!(kind, JumpKind::Loop);
        let index = self.find_target(label, "continue", span, is_loop)?;
        if let JumpKind::Label { name, is_on_loop: false } = &self.jumps[index].kind {
            self.report(Code::BadJump, span, format!("`{name}` does not label a loop"));
            return None;
        }
        Some(StmtKind::Continue(
            self.jumps[index..].iter().find(|target| is_loop(&target.kind))?.id,
        ))
    }

    fn find_target(
        &self,
        label: Option<&Ident>,
        keyword: &str,
        span: Span,
        suits: impl Fn(&JumpKind) -> bool,
    ) -> Option<usize> {
        let found = self.jumps.iter().rposition(|target| match (label, &target.kind) {
            (Some(label), JumpKind::Label { name, .. }) => *name == label.name,
            (Some(_), _) => false,
            (None, kind) => suits(kind),
        });
        let problem = match (found, label) {
            (Some(index), _) if !self.in_switch_expression(index) => return found,
            (Some(_), _) => format!("`{keyword}` cannot leave a switch expression"),
            (None, Some(label)) => format!("no enclosing statement has the label `{}`", label.name),
            (None, None) => format!("there is nothing here to `{keyword}`"),
        };
        self.report(Code::BadJump, span, problem);
        None
    }

    fn in_switch_expression(&self, inside: usize) -> bool {
        self.jumps[inside..]
            .iter()
            .any(|target| matches!(target.kind, JumpKind::SwitchExpression(_)))
    }

    pub(super) fn yield_statement(&mut self, value: &ast::Expr, span: Span) -> Option<StmtKind> {
        let argument = self.argument(value);
        for target in self.jumps.iter_mut().rev() {
            if let JumpKind::SwitchExpression(results) = &mut target.kind {
                let (value, slot) = late(Type::Error, value.span);
                results.push((argument, slot));
                return Some(StmtKind::Yield(target.id, value));
            }
        }
        self.report(Code::BadJump, span, "`yield` stands outside any switch expression");
        None
    }

    pub(super) fn return_statement(
        &mut self,
        value: Option<&ast::Expr>,
        span: Span,
    ) -> Option<StmtKind> {
        let (code, problem) = match (&self.returns, value) {
            (Returns::Forbidden, _) => (Code::BadJump, "`return` stands outside any method".into()),
            _ if self.in_switch_expression(0) => {
                (Code::BadJump, "`return` cannot leave a switch expression".into())
            }
            (Returns::To(Type::Void | Type::Error), None) => return Some(StmtKind::Return(None)),
            (Returns::To(Type::Void), Some(_)) => {
                (Code::TypeMismatch, "no value can be returned here".into())
            }
            (Returns::To(ty) | Returns::Inferred { ty, .. }, None) => {
                (Code::TypeMismatch, format!("this must return a `{}`", self.world.show(ty)))
            }
            (_, Some(value)) => {
                let argument = self.argument(value);
                return Some(StmtKind::Return(Some(self.returned(argument))));
            }
        };
        self.report(code, span, problem);
        None
    }

    pub(super) fn returned(&mut self, mut argument: Argument) -> Expr {
        let world = self.world;
        match std::mem::replace(&mut self.returns, Returns::Forbidden) {
            Returns::Inferred { ty, mut open, function } => {
                if let Argument::Value(value, _) = &mut argument
                    && value.ty.mentions(&mut |part| matches!(part, Type::Dependent(_)))
                {
                    // Each call of the lambda has its own variables, so their families must not escape.
                    let is_lost = |root: &PathStep| match root {
                        PathStep::Local(local) => {
                            let declared = world.local(*local).span;
                            declared.file == function.file
                                && (function.start..function.end).contains(&declared.start)
                        }
                        step => matches!(step, PathStep::Unnamed(_)),
                    };
                    value.ty = join::project(world, &value.ty, &is_lost);
                }
                let value = self.give(argument, &ty, &mut open);
                self.returns = Returns::Inferred { ty, open, function };
                value
            }
            Returns::To(ty) => {
                self.returns = Returns::To(ty.clone());
                self.assign_argument(argument, &ty)
            }
            Returns::Forbidden => self.standalone(argument),
        }
    }
}

fn is_loop(statement: &ast::Stmt) -> bool {
    use ast::StmtKind::*;
    match &statement.kind {
        Labeled { body, .. } => is_loop(body),
        kind => matches!(kind, While { .. } | DoWhile { .. } | For { .. } | ForEach { .. }),
    }
}

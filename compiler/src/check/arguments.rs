//! Expressions whose meaning depends on the type that they are given to: generic calls, lambdas,
//! method references, and the conditionals and switches that choose among them.
//!
//! Each is checked once, as far as it can be alone. What is left stays *open* until the outermost
//! such expression meets its target, so nested calls cost no more than flat ones.

use std::cell::OnceCell;
use std::rc::Rc;

use super::Checker;
use super::anonymous::AnonymousClass;
use super::choices::Choice;
use super::conversions::Leniency;
use super::lambdas::Function;
use crate::diagnostics::Code;
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast;
use crate::typed::*;

pub(super) enum Argument {
    Value(Expr, Open),
    Function(Function),
    Choice(Box<Choice>),
}

/// What remains to be inferred and checked in an expression.
#[derive(Default)]
pub(super) struct Open {
    pub holes: Vec<Hole>,
    pub deferred: Vec<Deferred>,
}

/// Code that cannot be checked until more is known of `target`.
pub(super) struct Deferred {
    pub code: DeferredCode,
    pub target: Type,
    pub slot: Slot,
}

pub(super) enum DeferredCode {
    Function(Function),
    AnonymousClass(Box<AnonymousClass>),
}

pub(super) type Slot = Rc<OnceCell<Expr>>;

/// A place in the tree for an expression that is checked later.
pub(super) fn late(ty: Type, span: Span) -> (Expr, Slot) {
    let slot = Slot::default();
    (Expr::new(ExprKind::Late(slot.clone()), ty, span), slot)
}

impl From<Expr> for Argument {
    fn from(value: Expr) -> Self {
        Argument::Value(value, Open::default())
    }
}

impl Argument {
    pub fn span(&self) -> Span {
        match self {
            Argument::Value(value, _) => value.span,
            Argument::Function(function) => function.span,
            Argument::Choice(choice) => choice.whole.span,
        }
    }

    pub fn has_error(&self) -> bool {
        match self {
            Argument::Value(value, _) => value.ty.mentions(&mut Type::is_error),
            Argument::Function(function) => function.has_error(),
            Argument::Choice(choice) => {
                choice.branches.iter().any(|(branch, _)| branch.has_error())
            }
        }
    }
}

impl Open {
    pub fn absorb(&mut self, other: Open) {
        self.holes.extend(other.holes);
        self.deferred.extend(other.deferred);
    }
}

impl Checker<'_> {
    pub(super) fn arguments(&mut self, arguments: &[ast::Expr]) -> Vec<Argument> {
        arguments.iter().map(|argument| self.argument(argument)).collect()
    }

    /// Whether the argument can be given to the type. What that asks of any holes is recorded.
    pub(super) fn accepts(&mut self, to: &Type, argument: &Argument, leniency: Leniency) -> bool {
        match argument {
            Argument::Value(value, _) => self.converts(value, to, leniency),
            Argument::Function(function) => self.could_implement(function, to),
            Argument::Choice(choice) => {
                choice.branches.iter().all(|(branch, _)| self.accepts(to, branch, leniency))
            }
        }
    }

    /// Gives an argument to a type that accepts it, leaving in `open` what remains to be done.
    pub(super) fn pass(&mut self, argument: Argument, to: &Type, open: &mut Open) -> Expr {
        match argument {
            Argument::Value(value, its_open) => {
                open.absorb(its_open);
                self.coerce(value, to)
            }
            Argument::Function(function) => {
                let (value, slot) = late(to.clone(), function.span);
                open.deferred.push(Deferred {
                    code: DeferredCode::Function(function),
                    target: to.clone(),
                    slot,
                });
                value
            }
            Argument::Choice(choice) => choice.finish(to, |branch| self.pass(branch, to, open)),
        }
    }

    /// Gives an argument to a type as an assignment would, or reports why it cannot.
    pub(super) fn give(&mut self, mut argument: Argument, to: &Type, open: &mut Open) -> Expr {
        if let Argument::Choice(choice) = argument {
            return choice.finish(to, |branch| self.give(branch, to, open));
        }
        if !to.is_reference() {
            self.advance(&mut argument);
        }
        let mark = self.inference.mark();
        if self.accepts(to, &argument, Leniency::Assignment) {
            return self.pass(argument, to, open);
        }
        self.inference.undo(mark);
        let span = argument.span();
        self.report_mismatch(argument, to);
        Expr::error(span)
    }

    pub(super) fn assign_argument(&mut self, argument: Argument, to: &Type) -> Expr {
        let mut open = Open::default();
        let value = self.give(argument, to, &mut open);
        self.close(open, value)
    }

    /// Finishes an expression that has no target type.
    pub(super) fn standalone(&mut self, argument: Argument) -> Expr {
        match argument {
            Argument::Value(value, open) => self.close(open, value),
            Argument::Choice(choice) => self.standalone_choice(*choice),
            Argument::Function(function) if function.has_error() => Expr::error(function.span),
            Argument::Function(function) => self.fail(
                Code::TypeMismatch,
                function.span,
                format!(
                    "a {} needs a functional interface as its target type",
                    function.description()
                ),
            ),
        }
    }

    /// Leaves a call open only if its target type could still tell it something.
    pub(super) fn settle(&mut self, value: Expr, open: Open) -> Argument {
        if value.ty.open_holes().is_empty() {
            self.close(open, value).into()
        } else {
            Argument::Value(value, open)
        }
    }

    /// Checks what was deferred, and solves the holes.
    pub(super) fn close(&mut self, mut open: Open, mut value: Expr) -> Expr {
        self.world.budget.blame(value.span);
        if open.holes.is_empty() && open.deferred.is_empty() {
            return value;
        }
        let errors = self.world.diagnostics.count();
        self.check_deferred(&mut open);
        let is_solved = self.inference.solve(&open.holes);
        if !is_solved && errors == self.world.diagnostics.count() {
            return self.fail(
                Code::TypeMismatch,
                value.span,
                "no type arguments fit all the types in this call",
            );
        }
        value.ty = self.world.resolved(&value.ty);
        self.world.budget.blame(value.span);
        value
    }

    /// Learns what can be learnt of a call that could, so far, return anything at all.
    pub(super) fn advance(&mut self, argument: &mut Argument) {
        if let Argument::Value(value, open) = argument
            && matches!(value.ty.shallow(), Type::Hole(_))
        {
            self.check_deferred(open);
        }
    }

    /// Functions whose parameter types are known go first, since they may settle the others'.
    fn check_deferred(&mut self, open: &mut Open) {
        while !open.deferred.is_empty() {
            let ready = open.deferred.iter().position(|deferred| match &deferred.code {
                DeferredCode::Function(_) => self.knows_parameters(&deferred.target),
                DeferredCode::AnonymousClass(_) => deferred.target.open_holes().is_empty(),
            });
            let Deferred { code, target, slot } = open.deferred.remove(ready.unwrap_or(0));
            let value = match code {
                DeferredCode::Function(function) => self.function(function, &target, open),
                DeferredCode::AnonymousClass(class) => {
                    self.inference.solve(&target.open_holes());
                    self.anonymous_class(*class)
                }
            };
            slot.get_or_init(|| value);
        }
    }

    /// Finishes the arguments of a call that has failed, for the sake of their own errors.
    pub(super) fn discard(&mut self, arguments: Vec<Argument>) {
        for argument in arguments {
            if let Argument::Value(value, open) = argument
                && open.deferred.is_empty()
            {
                self.close(open, value);
            }
        }
    }
}

//! `while`, `do` and both kinds of `for`.

use super::Checker;
use super::jumps::JumpKind;
use super::variables::is_stable;
use crate::diagnostics::Code;
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, TypeExprKind};
use crate::typed::*;

impl Checker<'_> {
    /// The bindings of a false condition stay in scope after it. If a `break` gets there too, flow
    /// analysis finds them unassigned.
    pub(super) fn while_loop(
        &mut self,
        condition: Option<&ast::Expr>,
        updates: &[ast::Expr],
        body: &ast::Stmt,
        tests_first: bool,
    ) -> StmtKind {
        let condition = condition.map(|condition| self.condition(condition));
        let bindings = condition
            .as_ref()
            .filter(|_| tests_first)
            .map_or(&[][..], |condition| &condition.when_true);
        let (id, _, body) =
            self.jump_target(JumpKind::Loop, |checker| checker.nested(body, bindings));
        let updates = self.with_bindings(bindings, |checker| {
            updates.iter().map(|update| checker.expression(update)).collect()
        });
        let condition = condition.map(|condition| {
            self.bring_into_scope(&condition.when_false);
            condition.value
        });
        StmtKind::Loop(Box::new(Loop { id, condition, tests_first, updates, body }))
    }

    pub(super) fn for_loop(
        &mut self,
        init: &[ast::Stmt],
        condition: Option<&ast::Expr>,
        updates: &[ast::Expr],
        body: &ast::Stmt,
        span: Span,
    ) -> StmtKind {
        // Without variables of its own it is a `while`, and its condition's bindings may outlive it.
        if init.is_empty() {
            return self.while_loop(condition, updates, body, true);
        }
        self.scoped(|checker| {
            let mut statements = checker.statements(init);
            statements.push(Stmt::new(checker.while_loop(condition, updates, body, true), span));
            StmtKind::Block(statements)
        })
    }

    pub(super) fn for_each(
        &mut self,
        written: &ast::VariableDecl,
        source: &ast::Expr,
        body: &ast::Stmt,
    ) -> StmtKind {
        let source = self.value(source);
        let element = self.element_type(&source);
        let ty = match written.ty.kind {
            TypeExprKind::Inferred => self.type_for_var(&element, is_stable(&written.binding)),
            _ => self.resolve_type(&written.ty),
        };
        self.assign(Expr::new(ExprKind::Error, element.clone(), source.span), &ty);
        let variable = self.new_local(&written.binding, ty, None);
        let (id, _, body) =
            self.jump_target(JumpKind::Loop, |checker| checker.nested(body, &[variable]));
        StmtKind::ForEach(Box::new(ForEach { id, variable, source, element, body }))
    }

    fn element_type(&self, source: &Expr) -> Type {
        let world = self.world;
        match world.upper_form(&source.ty) {
            Type::Array(element) => Type::clone(&element),
            Type::Error => Type::Error,
            _ => {
                let iterable = world.known(Known::Iterable);
                let found = world.class_bounds(&source.ty).iter().find_map(|bound| {
                    world.value_supertype(&source.ty, &world.capture(bound), iterable)
                });
                match found {
                    Some(iterable) => {
                        iterable.arguments.first().cloned().unwrap_or_else(|| world.object())
                    }
                    None => {
                        let message = format!(
                            "`for` needs an array or an `Iterable`, not `{}`",
                            world.show(&world.inexact(&source.ty))
                        );
                        self.fail(Code::TypeMismatch, source.span, message).ty
                    }
                }
            }
        }
    }
}

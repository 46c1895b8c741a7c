//! Blocks, `if`, and the statements too small for a file of their own.

use super::Checker;
use super::classes::check_local_class;
use crate::diagnostics::Code;
use crate::model::*;
use crate::syntax::ast;
use crate::typed::*;
use crate::{declare, flow};

impl Checker<'_> {
    /// Checks statements in the current scope, which their declarations extend.
    pub(super) fn statements(&mut self, statements: &[ast::Stmt]) -> Vec<Stmt> {
        let mut checked = Vec::with_capacity(statements.len());
        for statement in statements {
            self.statement(statement, &mut checked);
        }
        checked
    }

    pub(super) fn block_body(&mut self, block: &ast::Block) -> Vec<Stmt> {
        self.scoped(|checker| checker.statements(&block.statements))
    }

    pub(super) fn block(&mut self, block: &ast::Block) -> Stmt {
        Stmt::new(StmtKind::Block(self.block_body(block)), block.span)
    }

    /// Checks the body of another statement, in a scope of its own that has the bindings.
    pub(super) fn nested(&mut self, statement: &ast::Stmt, bindings: &[LocalId]) -> Stmt {
        let mut checked = Vec::with_capacity(1);
        self.with_bindings(bindings, |checker| checker.statement(statement, &mut checked));
        if checked.len() == 1 {
            checked.remove(0)
        } else {
            Stmt::new(StmtKind::Block(checked), statement.span)
        }
    }

    pub(super) fn statement(&mut self, statement: &ast::Stmt, checked: &mut Vec<Stmt>) {
        if self.world.has_given_up() {
            return;
        }
        use ast::StmtKind as Kind;
        let span = statement.span;
        let nothing = || StmtKind::Expression(Expr::error(span));
        let kind = match &statement.kind {
            Kind::Variables(variables) => {
                return checked.extend(variables.iter().map(|written| {
                    let (local, value) = self.variable(written);
                    Stmt::new(StmtKind::Declare(local, value), written.span)
                }));
            }
            Kind::Empty => StmtKind::Block(Vec::new()),
            Kind::Block(block) => StmtKind::Block(self.block_body(block)),
            Kind::Class(syntax) => {
                self.require_new_class_name(&syntax.name);
                let class = declare::declare_local_class(self.world, &self.scope, syntax);
                self.scope = self.scope.with(Frame::LocalClass(class));
                StmtKind::Classes(check_local_class(self.world, class))
            }
            Kind::Expression(expression) => StmtKind::Expression(self.expression(expression)),
            Kind::ConstructorCall(_) => StmtKind::Expression(self.fail(
                Code::BadConstructorCall,
                span,
                "this call can only open a constructor",
            )),
            Kind::If { condition, then, otherwise } => {
                self.if_statement(condition, then, otherwise.as_deref())
            }
            Kind::While { condition, body } => self.while_loop(Some(condition), &[], body, true),
            Kind::DoWhile { body, condition } => self.while_loop(Some(condition), &[], body, false),
            Kind::For { init, condition, update, body } => {
                self.for_loop(init, condition.as_ref(), update, body, span)
            }
            Kind::ForEach { variable, iterable, body } => self.for_each(variable, iterable, body),
            Kind::Labeled { label, body } => self.labeled(label, body),
            Kind::Switch(switch) => self.switch_statement(switch),
            Kind::Break(label) => {
                self.break_statement(label.as_ref(), span).unwrap_or_else(nothing)
            }
            Kind::Continue(label) => {
                self.continue_statement(label.as_ref(), span).unwrap_or_else(nothing)
            }
            Kind::Yield(value) => self.yield_statement(value, span).unwrap_or_else(nothing),
            Kind::Return(value) => {
                self.return_statement(value.as_ref(), span).unwrap_or_else(nothing)
            }
            Kind::Throw(exception) => {
                StmtKind::Throw(self.value_as(exception, &self.world.known_type(Known::Throwable)))
            }
            Kind::Try(statement) => self.try_statement(statement),
            Kind::Synchronized { lock, body } => {
                let lock = self.value(lock);
                if !lock.ty.is_reference() {
                    self.report(Code::TypeMismatch, lock.span, "`synchronized` needs an object");
                }
                StmtKind::Block(vec![Stmt::new(StmtKind::Expression(lock), span), self.block(body)])
            }
            Kind::Assert { condition, message } => StmtKind::Assert {
                condition: self.condition(condition).value,
                message: message.as_ref().map(|message| self.value(message)),
            },
        };
        self.world.budget.blame(span);
        checked.push(Stmt::new(kind, span));
    }

    fn require_new_class_name(&self, name: &ast::Ident) {
        let mut same_body =
            self.scope.frames().take_while(|frame| !matches!(frame, Frame::Class(_)));
        if same_body.any(|frame| {
            matches!(frame, Frame::LocalClass(class) if self.world.class(*class).simple_name == name.name)
        }) {
            let message = format!("there is already a class `{}` here", name.name);
            self.report(Code::DuplicateName, name.span, message);
        }
    }

    fn if_statement(
        &mut self,
        condition: &ast::Expr,
        then: &ast::Stmt,
        otherwise: Option<&ast::Stmt>,
    ) -> StmtKind {
        let condition = self.condition(condition);
        let then = Box::new(self.nested(then, &condition.when_true));
        let otherwise =
            otherwise.map(|otherwise| Box::new(self.nested(otherwise, &condition.when_false)));
        if !condition.when_true.is_empty() || !condition.when_false.is_empty() {
            // What follows is reached through one branch only, so that branch's bindings stay in scope.
            match (flow::can_complete(&then), otherwise.as_deref().is_none_or(flow::can_complete)) {
                (true, false) => self.bring_into_scope(&condition.when_true),
                (false, true) => self.bring_into_scope(&condition.when_false),
                _ => {}
            }
        }
        StmtKind::If { condition: condition.value, then, otherwise }
    }
}

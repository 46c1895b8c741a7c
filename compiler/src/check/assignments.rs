//! Assignment, compound assignment, `++` and `--`.

use super::Checker;
use super::operators::{Operation, right_operand};
use crate::declare;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, BinaryOperator, Fixity, StepOperator};
use crate::typed::*;

impl Checker<'_> {
    pub(super) fn assignment(&mut self, target: &ast::Expr, value: &ast::Expr, span: Span) -> Expr {
        self.store(target, span, |checker, target| {
            let value = checker.value_as(value, &target.ty);
            let ty = target.ty.clone();
            Expr::new(
                ExprKind::Assign { target: Box::new(target), value: Box::new(value) },
                ty,
                span,
            )
        })
    }

    pub(super) fn compound_assignment(
        &mut self,
        operator: BinaryOperator,
        target: &ast::Expr,
        value: &ast::Expr,
        span: Span,
    ) -> Expr {
        self.store(target, span, |checker, target| {
            let world = checker.world;
            let value = checker.value(value);
            let concatenates = operator == BinaryOperator::Add
                && (world.is_string(&target.ty) || world.is_string(&value.ty))
                && world.is_subtype(&world.known_type(Known::String), &target.ty);
            if concatenates {
                return update(
                    Update {
                        target,
                        operation: UpdateOperation::Concat,
                        value,
                        yields_old_value: false,
                    },
                    span,
                );
            }
            // The result is narrowed back to a primitive, but a box must be of its very type.
            if let Operation::Arithmetic(arithmetic) = operator.into()
                && let Some(working) = checker.working_type(arithmetic, &target.ty, &value.ty)
                && (!target.ty.is_reference() || world.unboxed(&target.ty) == Some(working))
            {
                let value = right_operand(world, arithmetic, value, working);
                let operation = UpdateOperation::Arithmetic(arithmetic, working);
                return update(Update { target, operation, value, yields_old_value: false }, span);
            }
            checker.bad_operands(&format!("{}=", operator.symbol()), &[&target, &value], span)
        })
    }

    pub(super) fn step(
        &mut self,
        operator: StepOperator,
        fixity: Fixity,
        target: &ast::Expr,
        span: Span,
    ) -> Expr {
        self.store(target, span, |checker, target| {
            let arithmetic = if operator == StepOperator::Increment {
                Arithmetic::Add
            } else {
                Arithmetic::Subtract
            };
            let Some(working) = checker.working_type(arithmetic, &target.ty, &Type::INT) else {
                return checker.bad_operands(operator.symbol(), &[&target], span);
            };
            let one = Expr::new(ExprKind::Constant(Constant::Int(1)), Type::INT, span);
            let value = right_operand(checker.world, arithmetic, one, working);
            let operation = UpdateOperation::Arithmetic(arithmetic, working);
            update(
                Update { target, operation, value, yields_old_value: fixity == Fixity::Postfix },
                span,
            )
        })
    }

    /// Whether another module has taken this variable for a final path to a class that could vary.
    fn names_family_elsewhere(&self, field: FieldId) -> bool {
        let (world, declared) = (self.world, self.world.field(field));
        declared.is_stable
            && !declared.is_final
            && world.class(declared.owner).module != self.scope.module
            && matches!(world.field_type(field), Type::Class(ty)
                if world.container_of(ty.class).is_some() || !declare::virtual_members(world, ty.class).is_empty())
    }

    /// Checks that `written` is a variable, and has `build` make the store to it.
    fn store(
        &mut self,
        written: &ast::Expr,
        span: Span,
        build: impl FnOnce(&mut Self, Expr) -> Expr,
    ) -> Expr {
        let written = written.without_parentheses();
        let target = match &written.kind {
            ast::ExprKind::Name(name) if let Some(variable) = self.find_variable(name) => {
                self.variable_place(variable, name.span)
            }
            ast::ExprKind::Name(_) | ast::ExprKind::Field { .. } | ast::ExprKind::Index { .. } => {
                self.value(written)
            }
            _ => self.fail(
                Code::TypeMismatch,
                written.span,
                "only a variable, a field or an array element can be assigned to",
            ),
        };
        match target.kind {
            ExprKind::Field { object: None, field } if self.names_family_elsewhere(field) => {
                let name = &self.world.field(field).name;
                let message = format!(
                    "`{name}` names a family, and is effectively final where it is declared"
                );
                let help = "types may depend on its class, so declare another variable";
                self.world.report(
                    Diagnostic::new(Code::FinalAssignment, target.span, message).help(help),
                );
                build(self, target)
            }
            ExprKind::Sequence(object, field) => {
                let store = build(self, *field);
                let ty = store.ty.clone();
                Expr::new(ExprKind::Sequence(object, Box::new(store)), ty, span)
            }
            ExprKind::Constant(_) | ExprKind::ArrayLength(_) => self.fail(
                Code::FinalAssignment,
                target.span,
                "this is final, and cannot be assigned to",
            ),
            _ => build(self, target),
        }
    }
}

fn update(update: Update, span: Span) -> Expr {
    let ty = update.target.ty.clone();
    Expr::new(ExprKind::Update(Box::new(update)), ty, span)
}

//! Declaring local variables, and the initialisers of fields, whose types and constant values other
//! code may ask for before their own class is checked.

use std::cell::RefCell;

use hashbrown::{HashMap, HashSet};

use super::{Checker, join};
use crate::declare;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, TypeExprKind};
use crate::syntax::has_room_for_a_tree;
use crate::typed::*;

#[derive(Default)]
pub struct Tables {
    /// Initialisers that were checked early, kept so that each is checked once.
    early_values: RefCell<HashMap<FieldId, Expr>>,
    in_progress: RefCell<HashSet<FieldId>>,
    /// The overloads that were chosen by trying their lambdas, by the place of the call.
    pub(super) settled_ties: RefCell<HashMap<Span, MethodId>>,
    pub(super) final_types: RefCell<HashMap<ModuleId, Type>>,
}

/// The value of a constant variable: one that is final, and initialised by a constant expression.
pub fn constant_of(world: &World, field: FieldId) -> Option<Constant> {
    let declared = world.field(field);
    if let Some(known) = declared.constant.get() {
        return known.clone();
    }
    let initializer = declared.syntax.as_ref().and_then(|syntax| syntax.initializer.as_ref());
    if !declared.is_final || !initializer.is_some_and(could_be_constant) {
        return declared.constant.get_or_init(|| None).clone();
    }
    let ty = world.field_type(field);
    let errors = world.diagnostics.count();
    let value = guarded(world, field, || check_initializer(world, field))?;
    // The initialiser is checked again with its class, which reports its mistakes.
    world.diagnostics.truncate(errors);
    declared.constant.get_or_init(|| constant_value(world, ty, &value)).clone()
}

/// The type of a top-level `var`.
pub fn infer_variable_type(world: &World, field: FieldId) -> Type {
    let declared = world.field(field);
    let Some(syntax) = &declared.syntax else { return Type::Error };
    let infer = || {
        Checker::for_initializer(world, declared.owner, true).inferred(syntax, declared.is_stable)
    };
    let Some((ty, value)) = guarded(world, field, infer) else {
        let message = format!("the type of `{}` depends on itself", declared.name);
        world.report(
            Diagnostic::new(Code::TypeMismatch, declared.span, message)
                .help("write its type in the place of `var`"),
        );
        return Type::Error;
    };
    if !ty.is_error() {
        world.checked.early_values.borrow_mut().insert(field, value);
    }
    ty
}

pub(super) fn initial_value(world: &World, field: FieldId) -> Option<Expr> {
    world.field_type(field);
    let early = world.checked.early_values.borrow_mut().remove(&field);
    early.or_else(|| check_initializer(world, field))
}

fn check_initializer(world: &World, field: FieldId) -> Option<Expr> {
    let declared = world.field(field);
    let syntax = declared.syntax.as_ref()?;
    let mut checker = Checker::for_initializer(world, declared.owner, declared.is_static);
    match syntax.ty.kind {
        TypeExprKind::Inferred => Some(checker.inferred(syntax, declared.is_stable).1),
        _ => Some(checker.value_as(syntax.initializer.as_ref()?, world.field_type(field))),
    }
}

/// Runs `check`, unless it is already running for this field.
fn guarded<T>(world: &World, field: FieldId, check: impl FnOnce() -> T) -> Option<T> {
    if world.checked.in_progress.borrow().len() > MAX_VARIABLE_CHAIN || !has_room_for_a_tree() {
        world.budget.exceed(Excess::VariableChain);
        world.budget.blame(world.field(field).span);
        return None;
    }
    if !world.checked.in_progress.borrow_mut().insert(field) {
        return None;
    }
    let result = check();
    world.checked.in_progress.borrow_mut().remove(&field);
    Some(result)
}

fn constant_value(world: &World, ty: &Type, value: &Option<Expr>) -> Option<Constant> {
    value.as_ref()?.constant().filter(|_| !ty.is_reference() || world.is_string(ty)).cloned()
}

fn could_be_constant(expression: &ast::Expr) -> bool {
    use ast::ExprKind::*;
    match &expression.kind {
        Literal(_) | Name(_) => true,
        Parenthesized(operand)
        | Unary { operand, .. }
        | Cast { operand, .. }
        | Field { target: operand, .. } => could_be_constant(operand),
        Binary { left, right, .. } => could_be_constant(left) && could_be_constant(right),
        Conditional { condition, then, otherwise } => {
            [condition, then, otherwise].iter().all(|part| could_be_constant(part))
        }
        _ => false,
    }
}

impl Checker<'_> {
    /// Declares a local variable, and gives it with its initial value.
    pub(super) fn variable(&mut self, written: &ast::VariableDecl) -> (LocalId, Option<Expr>) {
        let binding = &written.binding;
        let may_be_constant =
            binding.is_final && written.initializer.as_ref().is_some_and(could_be_constant);
        let (ty, value) = match written.ty.kind {
            TypeExprKind::Inferred => {
                let (ty, value) = self.inferred(written, is_stable(binding));
                (ty, Some(value))
            }
            _ => {
                let ty = self.resolve_type(&written.ty);
                let value = written
                    .initializer
                    .as_ref()
                    .filter(|_| may_be_constant)
                    .map(|value| self.value_as(value, &ty));
                (ty, value)
            }
        };
        let constant = constant_value(self.world, &ty, &value).filter(|_| may_be_constant);
        let local = self.new_local(binding, ty.clone(), constant);
        self.bring_into_scope(&[local]);
        // A variable is in scope in its own initialiser.
        let value = value.or_else(|| Some(self.value_as(written.initializer.as_ref()?, &ty)));
        (local, value)
    }

    /// The type and the value of a `var`.
    fn inferred(&mut self, written: &ast::VariableDecl, is_stable: bool) -> (Type, Expr) {
        let value = match &written.initializer {
            Some(initializer) => self.value(initializer),
            None => self.fail(
                Code::TypeMismatch,
                written.span,
                "`var` needs an initialiser to take its type from",
            ),
        };
        if value.ty == Type::Null {
            return (
                Type::Error,
                self.fail(Code::TypeMismatch, value.span, "`var` cannot take its type from `null`"),
            );
        }
        let ty = self.type_for_var(&self.type_in_family(&value), is_stable);
        // A later input of the REPL may assign any variable, so only a family stays exact.
        let is_open =
            !written.binding.is_final && declare::is_repl_input(self.world, self.scope.module);
        (if is_open { exact_only_if_family(self.world, &ty) } else { ty }, value)
    }

    /// A variable that is assigned again must be able to hold other classes, and other families.
    pub(super) fn type_for_var(&self, ty: &Type, is_stable: bool) -> Type {
        let ty = if is_stable { ty.clone() } else { self.world.inexact(ty) };
        join::project(self.world, &ty, &|root| !is_stable && matches!(root, PathStep::Unnamed(_)))
    }

    /// Makes a variable, which may not hide another of the same body. It is not yet in scope.
    pub(super) fn new_local(
        &self,
        binding: &ast::Binding,
        ty: Type,
        constant: Option<Constant>,
    ) -> LocalId {
        let world = self.world;
        let ast::Ident { name, span } = binding.name.clone();
        let is_in_body = |frame: &&Frame| !matches!(frame, Frame::Class(_));
        let earlier = self.scope.frames_for(world, &name).take_while(is_in_body).find_map(
            |frame| match frame {
                Frame::Local(local) => Some(world.local(*local)).filter(|local| local.name == name),
                _ => None,
            },
        );
        if let Some(earlier) = earlier {
            let diagnostic = Diagnostic::new(
                Code::DuplicateName,
                span,
                format!("there is already a variable `{name}` here"),
            );
            world.report(diagnostic.also(earlier.span, "declared here"));
        }
        world.add_local(Local {
            name,
            span,
            ty,
            is_final: binding.is_final,
            is_stable: is_stable(binding),
            constant,
        })
    }

    /// A variable that the program cannot name.
    pub(super) fn hidden_local(&self, ty: Type, span: Span) -> LocalId {
        self.world.add_local(Local {
            name: Name::default(),
            span,
            ty,
            is_final: true,
            is_stable: true,
            constant: None,
        })
    }
}

pub(super) fn is_stable(binding: &ast::Binding) -> bool {
    binding.is_final || !binding.reassigned.get()
}

/// `ty` without its `!`, unless it has virtual classes for that to pin down.
pub fn exact_only_if_family(world: &World, ty: &Type) -> Type {
    let has_members = |bound: ClassType| !declare::virtual_members(world, bound.class).is_empty();
    if world.class_bound(ty).is_some_and(has_members) { ty.clone() } else { world.inexact(ty) }
}

//! Casts and `instanceof`: refused only where no value could have both types.

use super::arguments::Argument;
use super::conversions::{convert, widens};
use super::{Checker, join};
use crate::compose;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast;
use crate::typed::*;

impl Checker<'_> {
    pub(super) fn cast(
        &mut self,
        types: &[ast::TypeExpr],
        operand: &ast::Expr,
        span: Span,
    ) -> Expr {
        let mut types = self.resolve_types(types);
        let to = if types.len() == 1 { types.remove(0) } else { join::meet(self.world, types) };
        let value = match self.argument(operand) {
            argument if is_function(&argument) => {
                return Expr { span, ..self.assign_argument(argument, &to) };
            }
            argument => self.standalone_value(argument),
        };
        if value.ty.is_error() || to.is_error() {
            return Expr::new(ExprKind::Error, to, span);
        }
        if !self.can_cast_value(&value.ty, &to) {
            self.report_impossible(&value.ty, &to, span);
            return Expr::new(ExprKind::Error, to, span);
        }
        let kind = match self.needed_family_test(&value, &to, span) {
            Some(test) => ExprKind::FamilyCast { value: Box::new(value), test },
            None if value.constant().is_some() && (value.ty == to || !to.is_reference()) => {
                convert(value, &to).kind
            }
            None => ExprKind::Convert(Box::new(value)),
        };
        Expr::new(kind, to, span)
    }

    pub(super) fn instance_of(
        &mut self,
        operand: &ast::Expr,
        written: &ast::TypeExpr,
        binding: Option<&ast::Binding>,
        span: Span,
    ) -> (Expr, Option<LocalId>) {
        let (value, ty) = (self.value(operand), self.resolve_type(written));
        if !value.ty.is_reference() || !ty.is_reference() {
            self.report(
                Code::TypeMismatch,
                span,
                "`instanceof` works on references, not on primitives",
            );
        } else if !self.is_castable(&value.ty, &ty) {
            self.report_impossible(&value.ty, &ty, span);
        } else if !self.is_reifiable(&ty) && !self.implies_arguments(&value.ty, &ty) {
            let message = format!(
                "`{}` cannot be tested for, since type arguments are erased",
                self.world.show(&ty)
            );
            self.report(Code::TypeMismatch, written.span, message);
        } else if binding.is_some() && self.is_java() && self.always_matches(&value.ty, &ty) {
            let message = "the value has this type already, so the pattern tests nothing";
            self.report(Code::TypeMismatch, written.span, message);
        }
        let binding = binding.map(|binding| self.new_local(binding, ty.clone(), None));
        let family = self.needed_family_test(&value, &ty, span);
        (
            Expr::new(
                ExprKind::InstanceOf { value: Box::new(value), ty, family, binding },
                Type::BOOLEAN,
                span,
            ),
            binding,
        )
    }

    fn always_matches(&self, value: &Type, pattern: &Type) -> bool {
        [value, pattern].iter().all(|ty| !ty.mentions(&mut Type::is_error))
            && self.world.is_subtype(value, pattern)
    }

    fn needed_family_test(&self, value: &Expr, to: &Type, span: Span) -> Option<Box<FamilyTest>> {
        if !to.is_dependent() || self.world.is_subtype(&self.precise_type(value, to), to) {
            return None;
        }
        self.family_test(to, span).map(Box::new)
    }

    /// Whether being a `from` could settle the type arguments of `to`.
    fn implies_arguments(&self, from: &Type, to: &Type) -> bool {
        let world = self.world;
        let settles = |bound: &ClassType| {
            let Type::Class(to) = to else { return false };
            let above = world.as_supertype(to, bound.class);
            !bound.arguments.is_empty()
                && above.is_some_and(|above| world.is_subtype(from, &above.into()))
        };
        from.is_error()
            || world.is_subtype(from, to)
            || world.class_bounds(from).iter().any(settles)
    }

    fn report_impossible(&self, from: &Type, to: &Type, span: Span) {
        let world = self.world;
        let (one, other) = (world.show(&world.inexact(from)), world.show(to));
        let message = format!("no value is both `{one}` and `{other}`");
        let mut error = Diagnostic::new(Code::TypeMismatch, span, message);
        if let (Some(from), Some(to)) = (world.class_bound(from), world.class_bound(to))
            && let Some(diamond) = czvm_dispatch::find_diamond(world, &[from.class, to.class])
            && ![from.class, to.class].contains(&diamond.shared)
        {
            let shared = world.show_class(diamond.shared);
            error = error.help(format!("both extend `{shared}`, so no class can extend them both"));
        }
        world.report(error);
    }

    fn can_cast_value(&self, from: &Type, to: &Type) -> bool {
        let world = self.world;
        match (from, to) {
            (Type::Primitive(from), Type::Primitive(to)) => {
                (*from == Primitive::Boolean) == (*to == Primitive::Boolean)
            }
            (Type::Primitive(_), _) => world.is_subtype(&world.boxed(from), to),
            (Type::Null, _) => to.is_reference(),
            (_, Type::Primitive(primitive)) => match world.unboxed(from) {
                Some(held) => widens(held, *primitive),
                None => self.is_castable(from, &world.boxed(to)),
            },
            _ => self.is_castable(from, to),
        }
    }

    /// Whether one object could have both of two reference types.
    pub(super) fn is_castable(&self, left: &Type, right: &Type) -> bool {
        let world = self.world;
        match (world.upper_form(left), world.upper_form(right)) {
            (Type::Error | Type::Null, _) | (_, Type::Error | Type::Null) => true,
            (Type::Intersection(parts), other) | (other, Type::Intersection(parts)) => {
                parts.iter().all(|part| self.is_castable(part, &other))
            }
            (Type::Array(left), Type::Array(right))
                if left.is_reference() && right.is_reference() =>
            {
                self.is_castable(&left, &right)
            }
            (Type::Class(left), Type::Class(right)) => {
                self.can_overlap(left.class, right.class) && !self.arguments_clash(&left, &right)
            }
            (left, right) => world.is_subtype(&left, &right) || world.is_subtype(&right, &left),
        }
    }

    fn can_overlap(&self, left: ClassId, right: ClassId) -> bool {
        let world = self.world;
        if world.is_subtype_class(left, right) || world.is_subtype_class(right, left) {
            return true;
        }
        if world.is_interface(left) || world.is_interface(right) {
            return !world.class(left).is_final && !world.class(right).is_final;
        }
        let in_families = world.container_of(left).is_some() && world.container_of(right).is_some();
        in_families || (!self.is_java() && !compose::are_disjoint(world, left, right))
    }

    fn arguments_clash(&self, left: &ClassType, right: &ClassType) -> bool {
        let world = self.world;
        let Some((left, right)) =
            (world.as_supertype(left, right.class).map(|left| (left, right.clone())))
                .or_else(|| Some((left.clone(), world.as_supertype(right, left.class)?)))
        else {
            return false;
        };
        let is_known = |ty: &Type| {
            !ty.mentions(&mut |part| {
                !matches!(part, Type::Class(_) | Type::Array(_) | Type::Primitive(_))
            })
        };
        let mut pairs = left.arguments.iter().zip(&*right.arguments);
        let excludes = |wanted: &Type, actual: &Type| {
            is_known(actual)
                && match wanted {
                    Type::Wildcard(Wildcard::Extends(bound)) => {
                        is_known(bound) && !world.is_subtype(actual, bound)
                    }
                    Type::Wildcard(Wildcard::Super(bound)) => {
                        is_known(bound) && !world.is_subtype(bound, actual)
                    }
                    _ => is_known(wanted) && !world.is_same_type(wanted, actual),
                }
        };
        pairs.any(|(left, right)| excludes(left, right) || excludes(right, left))
    }
}

fn is_function(argument: &Argument) -> bool {
    match argument {
        Argument::Value(..) => false,
        Argument::Function(_) => true,
        Argument::Choice(choice) => choice.branches.iter().any(|(branch, _)| is_function(branch)),
    }
}

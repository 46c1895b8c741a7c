//! Java's implicit conversions: widening, boxing, and the narrowing of constants.

use super::{Checker, folding};
use crate::model::*;
use crate::typed::*;

/// Which conversions a place allows. Each allows all that the one before it does.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Leniency {
    Strict,
    Boxing,
    Assignment,
}

pub(super) fn widens(from: Primitive, to: Primitive) -> bool {
    use Primitive::*;
    from == to || (from != Boolean && to != Char && from < to)
}

pub(super) fn is_integral(primitive: Primitive) -> bool {
    (Primitive::Byte..=Primitive::Long).contains(&primitive)
}

/// The type in which an operator works on two numbers.
pub(super) fn promoted(left: Primitive, right: Primitive) -> Primitive {
    left.max(right).max(Primitive::Int)
}

/// Whether the expression is an `int` constant that the smaller type can hold.
pub(super) fn narrows(value: &Expr, to: Primitive) -> bool {
    let Some(constant @ Constant::Int(_)) = value.constant() else { return false };
    (Primitive::Byte..=Primitive::Char).contains(&to)
        && folding::convert(constant, to).as_ref() == Some(constant)
}

/// Makes explicit a conversion that is known to be allowed.
pub(super) fn convert(value: Expr, to: &Type) -> Expr {
    let span = value.span;
    let is_free = value.ty.is_reference() && to.is_reference();
    if is_free || value.ty == *to || value.ty.is_error() {
        return value;
    }
    let folded = value
        .constant()
        .zip(to.as_primitive())
        .and_then(|(constant, to)| folding::convert(constant, to));
    Expr::new(
        folded.map_or_else(|| ExprKind::Convert(Box::new(value)), ExprKind::Constant),
        to.clone(),
        span,
    )
}

impl Checker<'_> {
    /// Whether the value converts to the type. What that asks of any holes is recorded.
    pub(super) fn converts(&mut self, value: &Expr, to: &Type, leniency: Leniency) -> bool {
        let world = self.world;
        let (from, to) = (value.ty.shallow(), to.shallow());
        let may_narrow = |to| leniency == Leniency::Assignment && narrows(value, to);
        match (&from, &to) {
            (Type::Error, _) | (_, Type::Error) => true,
            (Type::Void, _) | (_, Type::Void) => false,
            (Type::Primitive(from), Type::Primitive(to)) => widens(*from, *to) || may_narrow(*to),
            (Type::Primitive(_), _) | (_, Type::Primitive(_)) if leniency == Leniency::Strict => {
                false
            }
            (Type::Primitive(_), _) => {
                world.unboxed(&to).is_some_and(may_narrow)
                    || self.inference.subtype(&world.boxed(&from), &to)
            }
            (Type::Hole(hole), Type::Primitive(primitive)) => {
                let held = self.inference.boxed_primitive(hole).unwrap_or(*primitive);
                widens(held, *primitive)
                    && self.inference.same(&from, &world.boxed(&Type::Primitive(held)))
            }
            (_, Type::Primitive(to)) => world.unboxed(&from).is_some_and(|from| widens(from, *to)),
            _ => {
                let from = self.precise_type(value, &to);
                self.inference.fits(&from, &to)
            }
        }
    }

    /// Like [`convert`], where a constant may have to narrow before it is boxed.
    pub(super) fn coerce(&self, value: Expr, to: &Type) -> Expr {
        match self.world.unboxed(to) {
            Some(narrow) if narrows(&value, narrow) => {
                convert(convert(value, &Type::Primitive(narrow)), to)
            }
            _ => convert(value, to),
        }
    }

    /// Converts a checked value as an assignment would, or reports why it cannot.
    pub(super) fn assign(&mut self, value: Expr, to: &Type) -> Expr {
        self.assign_argument(value.into(), to)
    }
}

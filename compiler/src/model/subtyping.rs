//! Subtyping and type equality. Inference uses the same rules, and is told what they ask of its holes.

use super::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    /// The hole is a supertype of the type.
    Lower,
    Upper,
    Equal,
}

pub trait Holes {
    /// Records a bound on an unsolved hole, or says that it cannot have it.
    fn constrain(&mut self, hole: &Hole, bound: Bound, ty: &Type) -> bool;
}

/// Outside inference, a hole could still be anything.
struct Unconstrained;

impl Holes for Unconstrained {
    fn constrain(&mut self, _: &Hole, _: Bound, _: &Type) -> bool {
        true
    }
}

pub struct Relation<'a> {
    world: &'a World,
    holes: &'a mut dyn Holes,
}

impl World {
    /// Primitives are subtypes only of themselves: widening them is a conversion.
    pub fn is_subtype(&self, sub: &Type, sup: &Type) -> bool {
        Relation::new(self, &mut Unconstrained).subtype(sub, sup)
    }

    pub fn is_same_type(&self, left: &Type, right: &Type) -> bool {
        Relation::new(self, &mut Unconstrained).same(left, right)
    }
}

impl<'a> Relation<'a> {
    pub fn new(world: &'a World, holes: &'a mut dyn Holes) -> Self {
        Relation { world, holes }
    }

    pub fn subtype(&mut self, sub: &Type, sup: &Type) -> bool {
        self.world.budget.ask(|| self.subtype_step(&sub.shallow(), &sup.shallow()))
    }

    fn subtype_step(&mut self, sub: &Type, sup: &Type) -> bool {
        let world = self.world;
        match (sub, sup) {
            _ if sub == sup => true,
            (Type::Error, _) | (_, Type::Error) => true,
            _ if !sub.is_reference() || !sup.is_reference() => false,
            (Type::Null, _) => true,
            (Type::Hole(hole), _) => self.holes.constrain(hole, Bound::Upper, sup),
            (_, Type::Hole(hole)) => self.holes.constrain(hole, Bound::Lower, sub),
            _ if world.is_object(sup) => true,
            (_, Type::Intersection(parts)) => parts.iter().all(|part| self.subtype(sub, part)),
            (_, Type::Variable(variable)) => self.below_variable(sub, *variable),
            (Type::Variable(variable), _) => self.subtype(world.upper_bound(*variable), sup),
            (Type::Wildcard(_), _) => self.subtype(&world.upper_form(sub), sup),
            (_, Type::Class(class)) => self.below_class(sub, class),
            (Type::Intersection(parts), _) => parts.iter().any(|part| self.subtype(part, sup)),
            (Type::Array(sub), Type::Array(sup)) => {
                // A store into a widened array is checked against the class, but not the family.
                let is_invariant =
                    |element: &Type| !element.is_reference() || element.is_dependent();
                if is_invariant(sub) || is_invariant(sup) {
                    self.same(sub, sup)
                } else {
                    self.subtype(sub, sup)
                }
            }
            (Type::Dependent(path), Type::Array(_)) => self.subtype(&path.ty, sup),
            (_, Type::Member(member)) => self.below_member(sub, member),
            (Type::Class(class), Type::Exact(inner)) => {
                world.class(class.class).is_final && self.same(sub, inner)
            }
            _ => sup.is_exact() && self.same(sub, sup),
        }
    }

    fn below_variable(&mut self, sub: &Type, variable: TypeVariableId) -> bool {
        let (world, sup) = (self.world, Type::Variable(variable));
        let through_bound = match sub {
            Type::Variable(sub) => self.subtype(world.upper_bound(*sub), &sup),
            Type::Intersection(parts) => parts.iter().any(|part| self.subtype(part, &sup)),
            Type::Dependent(path) => self.subtype(&path.ty, &sup),
            _ => false,
        };
        through_bound
            || world
                .type_variable(variable)
                .lower
                .as_ref()
                .is_some_and(|lower| self.subtype(sub, lower))
    }

    fn below_class(&mut self, sub: &Type, sup: &ClassType) -> bool {
        let world = self.world;
        if let Type::Array(_) = world.upper_form(sub) {
            return [Known::Cloneable, Known::Serializable]
                .iter()
                .any(|&known| world.is_known(sup.class, known));
        }
        let bounds = world.class_bounds(sub);
        let Some(bound) =
            bounds.iter().find(|bound| world.is_subtype_class(bound.class, sup.class))
        else {
            return false;
        };
        if sup.arguments.is_empty() {
            return true;
        }
        let Some(actual) = world.value_supertype(sub, &world.capture(bound), sup.class) else {
            return false;
        };
        if actual.arguments.is_empty() {
            return sup
                .arguments
                .iter()
                .all(|argument| *argument == Type::Wildcard(Wildcard::Unbounded));
        }
        actual
            .arguments
            .iter()
            .zip(&*sup.arguments)
            .all(|(actual, wanted)| self.contained(actual, wanted))
    }

    fn below_member(&mut self, sub: &Type, sup: &MemberType) -> bool {
        let world = self.world;
        let family = match world.family_around(sup.bound.class) {
            Some(outer) => Some(world.class_of_path(world.enclosing_object(sub, outer))),
            None => world.container_of(sup.bound.class).and_then(|base| world.prefix(base, sub)),
        };
        family.is_some_and(|family| self.subtype(&family, &sup.container))
            && self.below_class(sub, &sup.bound)
    }

    fn contained(&mut self, actual: &Type, wanted: &Type) -> bool {
        match wanted {
            Type::Wildcard(Wildcard::Unbounded) => true,
            Type::Wildcard(Wildcard::Extends(upper)) => self.subtype(actual, upper),
            Type::Wildcard(Wildcard::Super(lower)) => self.subtype(lower, actual),
            _ => self.same(actual, wanted),
        }
    }

    pub fn same(&mut self, left: &Type, right: &Type) -> bool {
        self.world.budget.ask(|| self.same_step(&left.shallow(), &right.shallow()))
    }

    fn same_step(&mut self, left: &Type, right: &Type) -> bool {
        match (left, right) {
            _ if left == right => true,
            (Type::Error, _) | (_, Type::Error) => true,
            (Type::Hole(hole), other) | (other, Type::Hole(hole)) => {
                let can_fill = other.is_reference() && !matches!(other, Type::Wildcard(_));
                can_fill && self.holes.constrain(hole, Bound::Equal, other)
            }
            (Type::Class(left), Type::Class(right)) => {
                left.class == right.class && self.all_same(&left.arguments, &right.arguments)
            }
            (Type::Array(left), Type::Array(right))
            | (Type::Exact(left), Type::Exact(right))
            | (Type::Wildcard(Wildcard::Extends(left)), Type::Wildcard(Wildcard::Extends(right)))
            | (Type::Wildcard(Wildcard::Super(left)), Type::Wildcard(Wildcard::Super(right))) => {
                self.same(left, right)
            }
            (Type::Wildcard(Wildcard::Unbounded), Type::Wildcard(Wildcard::Extends(bound)))
            | (Type::Wildcard(Wildcard::Extends(bound)), Type::Wildcard(Wildcard::Unbounded)) => {
                self.same(bound, &self.world.object())
            }
            (Type::Intersection(left), Type::Intersection(right)) => self.all_same(left, right),
            (Type::Prefix(left), Type::Prefix(right)) => {
                left.bound.class == right.bound.class && self.same(&left.of, &right.of)
            }
            (Type::Member(left), Type::Member(right)) => {
                self.same(&left.container, &right.container)
                    && self.same(&left.bound.clone().into(), &right.bound.clone().into())
            }
            _ => false,
        }
    }

    fn all_same(&mut self, left: &[Type], right: &[Type]) -> bool {
        left.len() == right.len()
            && left.iter().zip(right).all(|(left, right)| self.same(left, right))
    }
}

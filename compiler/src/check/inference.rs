//! Infers type arguments. Each bound on a hole is checked against its others as it arrives, and a
//! trail lets overload resolution try a candidate and take it back.

use super::join;
use crate::model::*;

pub(super) struct Inference<'w> {
    world: &'w World,
    trail: Vec<Change>,
}

enum Change {
    Bounded(Hole, Bound),
    Solved(Hole, HoleState),
}

#[derive(Clone, Copy)]
pub(super) struct Mark(usize);

impl<'w> Inference<'w> {
    pub fn new(world: &'w World) -> Self {
        Inference { world, trail: Vec::new() }
    }

    pub fn mark(&self) -> Mark {
        Mark(self.trail.len())
    }

    pub fn undo(&mut self, mark: Mark) {
        for change in self.trail.drain(mark.0..).rev() {
            match change {
                Change::Solved(hole, before) => *hole.0.borrow_mut() = before,
                Change::Bounded(hole, bound) => {
                    if let HoleState::Open { lower, upper } = &mut *hole.0.borrow_mut() {
                        if bound == Bound::Lower { lower } else { upper }.pop();
                    }
                }
            }
        }
    }

    /// Makes a hole for each variable, within its declared bound, and binds it in `view`.
    pub fn open(&mut self, variables: &[TypeVariableId], view: &mut Substitution) -> Vec<Hole> {
        let holes: Vec<Hole> = variables.iter().map(|_| Hole::default()).collect();
        for (&variable, hole) in variables.iter().zip(&holes) {
            view.bind(variable, Type::Hole(hole.clone()));
        }
        for (&variable, hole) in variables.iter().zip(&holes) {
            let bound = view.apply(self.world, self.world.upper_bound(variable));
            self.subtype(&Type::Hole(hole.clone()), &bound);
        }
        holes
    }

    pub fn subtype(&mut self, sub: &Type, sup: &Type) -> bool {
        Relation::new(self.world, self).subtype(sub, sup)
    }

    pub fn same(&mut self, left: &Type, right: &Type) -> bool {
        Relation::new(self.world, self).same(left, right)
    }

    /// Subtyping, or Java's unchecked conversion from a raw type.
    pub fn fits(&mut self, sub: &Type, sup: &Type) -> bool {
        self.is_raw_form(sub, sup) || self.subtype(sub, sup)
    }

    fn is_raw_form(&self, sub: &Type, sup: &Type) -> bool {
        match (sub.shallow(), sup.shallow()) {
            (Type::Array(sub), Type::Array(sup)) => self.is_raw_form(&sub, &sup),
            (sub, Type::Class(sup)) if !sup.arguments.is_empty() => self
                .world
                .supertype_of(&sub, sup.class)
                .is_some_and(|found| found.arguments.is_empty()),
            _ => false,
        }
    }

    /// The primitive that a hole's bounds already commit it to box.
    pub fn boxed_primitive(&self, hole: &Hole) -> Option<Primitive> {
        let (lower, upper) = bounds(hole);
        lower.iter().chain(&upper).find_map(|bound| self.world.unboxed(bound))
    }

    /// Solves the holes, those with lower bounds first. Each has a solution afterwards, even if it
    /// breaks a bound, which makes the answer false.
    pub fn solve(&mut self, holes: &[Hole]) -> bool {
        let has_lower = |hole: &&Hole| {
            bounds(hole).0.iter().any(|bound| !matches!(bound.shallow(), Type::Hole(_)))
        };
        let (first, rest): (Vec<&Hole>, Vec<&Hole>) = holes.iter().partition(has_lower);
        let mut holds = true;
        for hole in first.into_iter().chain(rest) {
            holds &= self.solve_one(hole, &mut Vec::new());
        }
        holds
    }

    fn solve_one(&mut self, hole: &Hole, waiting: &mut Vec<Hole>) -> bool {
        if waiting.contains(hole) {
            return true;
        }
        if let Some(solution) = hole.solved() {
            return self.solve_within(&[solution], waiting);
        }
        waiting.push(hole.clone());
        let mut lower = bounds(hole).0;
        lower.retain(|bound| !matches!(bound.shallow(), Type::Hole(_)));
        let mut holds = self.solve_within(&lower, waiting);
        if self.proper(&lower).is_empty() {
            holds &= self.solve_within(&upper_bounds(hole), waiting);
        }
        waiting.pop();
        holds
            & if hole.solved().is_some() {
                self.solve_one(hole, waiting)
            } else {
                self.choose(hole)
            }
    }

    fn solve_within(&mut self, types: &[Type], waiting: &mut Vec<Hole>) -> bool {
        let holes: Vec<Hole> = types.iter().flat_map(Type::open_holes).collect();
        holes.iter().filter(|hole| !self.solve_one(hole, waiting)).count() == 0
    }

    fn choose(&mut self, hole: &Hole) -> bool {
        let world = self.world;
        let (lower, upper) = bounds(hole);
        let lower = self.proper(&lower);
        let (preferred, fallback) = if lower.is_empty() {
            // A bound that mentions the hole itself can only be met by its raw form.
            let usable = |bound: &Type| match bound.shallow() {
                Type::Hole(_) => None,
                bound if bound.open_holes().is_empty() => Some(world.resolved(&bound)),
                bound => Some(world.erasure(&bound)),
            };
            (join::meet(world, upper.iter().filter_map(usable).collect()), None)
        } else {
            // `List.of(new Calc())` is a `List<Calc>`, unless something needs a `List<Calc!>`.
            let inexact: Vec<Type> = lower.iter().map(|bound| world.inexact(bound)).collect();
            (join::join(world, &inexact), Some(join::meet(world, self.proper(&upper))))
        };
        for solution in std::iter::once(&preferred).chain(&fallback) {
            let mark = self.mark();
            if self.fill(hole, solution) {
                return true;
            }
            self.undo(mark);
        }
        self.record_solution(hole, &preferred);
        lower.is_empty()
    }

    fn proper(&self, bounds: &[Type]) -> Vec<Type> {
        let closed = bounds.iter().filter(|bound| bound.open_holes().is_empty());
        closed.map(|bound| self.world.resolved(bound)).collect()
    }

    fn record_solution(&mut self, hole: &Hole, solution: &Type) {
        let before = hole.0.replace(HoleState::Solved(solution.clone()));
        self.trail.push(Change::Solved(hole.clone(), before));
    }

    fn fill(&mut self, hole: &Hole, solution: &Type) -> bool {
        if !self.world.is_small_enough(solution) || solution.open_holes().contains(hole) {
            return false;
        }
        let (lower, upper) = bounds(hole);
        self.record_solution(hole, solution);
        lower.iter().all(|bound| self.fits(bound, solution))
            && upper.iter().all(|bound| self.fits(solution, bound))
    }

    /// Adds a bound, and says whether it is new.
    fn record_bound(&mut self, hole: &Hole, bound: Bound, ty: &Type) -> bool {
        let HoleState::Open { lower, upper } = &mut *hole.0.borrow_mut() else { return false };
        let known = if bound == Bound::Lower { lower } else { upper };
        if known.contains(ty) {
            return false;
        }
        known.push(ty.clone());
        self.trail.push(Change::Bounded(hole.clone(), bound));
        true
    }

    fn add_lower(&mut self, hole: &Hole, ty: &Type) -> bool {
        !self.record_bound(hole, Bound::Lower, ty)
            || upper_bounds(hole).iter().all(|upper| self.fits(ty, upper))
    }

    fn add_upper(&mut self, hole: &Hole, ty: &Type) -> bool {
        if let Type::Intersection(parts) = ty {
            return parts.iter().all(|part| self.subtype(&Type::Hole(hole.clone()), part));
        }
        let (lower, upper) = bounds(hole);
        if self.world.is_object(ty) || !self.record_bound(hole, Bound::Upper, ty) {
            return true;
        }
        if let Type::Hole(above) = ty
            && !self.add_lower(above, &Type::Hole(hole.clone()))
        {
            return false;
        }
        lower.iter().all(|lower| self.fits(lower, ty))
            && upper.iter().all(|other| self.can_share_subtype(ty, other))
    }

    /// Two upper bounds must agree on their type arguments, and cannot be unrelated final classes.
    fn can_share_subtype(&mut self, left: &Type, right: &Type) -> bool {
        let world = self.world;
        let (left, right) = match (left.shallow(), right.shallow()) {
            (Type::Class(left), Type::Class(right)) => (left, right),
            (array @ Type::Array(_), class @ Type::Class(_))
            | (class @ Type::Class(_), array @ Type::Array(_)) => {
                return world.is_subtype(&array, &class);
            }
            _ => return true,
        };
        let shared = world.as_supertype(&left, right.class).map(|left| (left, right.clone()));
        let Some((left, right)) =
            shared.or_else(|| Some((left.clone(), world.as_supertype(&right, left.class)?)))
        else {
            return !world.class(left.class).is_final && !world.class(right.class).is_final;
        };
        left.arguments.iter().zip(&*right.arguments).all(|pair| match pair {
            (Type::Wildcard(_), _) | (_, Type::Wildcard(_)) => true,
            (left, right) => self.same(left, right),
        })
    }
}

impl Holes for Inference<'_> {
    fn constrain(&mut self, hole: &Hole, bound: Bound, ty: &Type) -> bool {
        match bound {
            Bound::Lower => self.add_lower(hole, ty),
            Bound::Upper => self.add_upper(hole, ty),
            Bound::Equal => self.fill(hole, ty),
        }
    }
}

fn upper_bounds(hole: &Hole) -> Vec<Type> {
    match &*hole.0.borrow() {
        HoleState::Open { upper, .. } => upper.clone(),
        HoleState::Solved(_) => Vec::new(),
    }
}

/// The lower and the upper bounds of an open hole.
fn bounds(hole: &Hole) -> (Vec<Type>, Vec<Type>) {
    match &*hole.0.borrow() {
        HoleState::Open { lower, upper } => (lower.clone(), upper.clone()),
        HoleState::Solved(_) => Default::default(),
    }
}

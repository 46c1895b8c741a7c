//! The narrowest type above several, the widest below several, and the type that `var` takes.

use std::rc::Rc;

use crate::model::*;

/// `Integer` and `String` join to an endless `Comparable<? extends Comparable<…>>`, cut off here.
const MAX_NESTING: u32 = 2;

pub(super) fn join(world: &World, types: &[Type]) -> Type {
    join_nested(world, types, 0)
}

fn join_nested(world: &World, types: &[Type], nesting: u32) -> Type {
    let mut types: Vec<Type> = types.iter().filter(|ty| **ty != Type::Null).cloned().collect();
    types.dedup();
    let Some(first) = types.first() else { return Type::Null };
    let covers_all = |candidate: &Type| types.iter().all(|ty| world.is_subtype(ty, candidate));
    if let Some(widest) = types.iter().find(|candidate| covers_all(candidate)) {
        return widest.clone();
    }
    let element = |ty: &Type| match world.upper_form(ty) {
        Type::Array(element) if element.is_reference() && !element.is_dependent() => {
            Some(Type::clone(&element))
        }
        _ => None,
    };
    if let Some(elements) = types.iter().map(element).collect::<Option<Vec<_>>>() {
        return Type::array_of(join_nested(world, &elements, nesting));
    }
    let mut shared: Vec<Type> = Vec::new();
    let mut classes: Vec<ClassId> = Vec::new();
    for bound in world.class_bounds(first) {
        for &class in world.ancestors(bound.class) {
            if classes.iter().any(|&lower| world.is_subtype_class(lower, class)) {
                continue;
            }
            let views: Option<Vec<_>> =
                types.iter().map(|ty| world.supertype_of(ty, class)).collect();
            if let Some(views) = views {
                classes.push(class);
                let joined = join_arguments(world, &views, nesting);
                shared.push(
                    in_family_of(world, first, &joined).filter(covers_all).unwrap_or(joined.into()),
                );
            }
        }
    }
    meet(world, shared)
}

fn in_family_of(world: &World, member: &Type, class: &ClassType) -> Option<Type> {
    let family = world.prefix(world.container_of(class.class)?, member)?;
    let declared = world.class(class.class);
    let own = class.arguments.get(declared.outer_parameter_count..).unwrap_or_default();
    world.member_type(family, &declared.simple_name, own)
}

fn join_arguments(world: &World, views: &[ClassType], nesting: u32) -> ClassType {
    let first = &views[0];
    if views.iter().any(|view| view.arguments.is_empty()) {
        return ClassType::plain(first.class);
    }
    let join_at = |index: usize| {
        let arguments: Vec<&Type> = views.iter().map(|view| &view.arguments[index]).collect();
        if arguments.iter().all(|argument| world.is_same_type(argument, arguments[0])) {
            return arguments[0].clone();
        }
        if nesting == MAX_NESTING {
            return Type::Wildcard(Wildcard::Unbounded);
        }
        let upper = |argument: &&Type| match argument {
            Type::Wildcard(Wildcard::Extends(bound)) => Type::clone(bound),
            Type::Wildcard(_) => world.object(),
            other => Type::clone(other),
        };
        let uppers: Vec<Type> = arguments.iter().map(upper).collect();
        extends(world, join_nested(world, &uppers, nesting + 1))
    };
    ClassType::new(first.class, (0..first.arguments.len()).map(join_at))
}

fn extends(world: &World, bound: Type) -> Type {
    Type::Wildcard(if world.is_object(&bound) {
        Wildcard::Unbounded
    } else {
        Wildcard::Extends(Rc::new(bound))
    })
}

/// The intersection of the types, less those that add nothing, with classes before interfaces.
pub(super) fn meet(world: &World, types: Vec<Type>) -> Type {
    let mut parts: Vec<Type> = Vec::new();
    for ty in types {
        if !parts.iter().any(|part| world.is_subtype(part, &ty)) {
            parts.retain(|part| !world.is_subtype(&ty, part));
            parts.push(ty);
        }
    }
    parts.sort_by_key(|part| matches!(part, Type::Class(class) if world.is_interface(class.class)));
    match parts.len() {
        0 => world.object(),
        1 => parts.remove(0),
        _ => Type::Intersection(parts.into()),
    }
}

/// A supertype that mentions no captured wildcard, nor any path for which `is_lost` holds.
pub(super) fn project(world: &World, ty: &Type, is_lost: &dyn Fn(&PathStep) -> bool) -> Type {
    Projection { world, is_lost }.upward(&world.resolved(ty), 0)
}

struct Projection<'a> {
    world: &'a World,
    is_lost: &'a dyn Fn(&PathStep) -> bool,
}

impl Projection<'_> {
    fn upward(&self, ty: &Type, nesting: u32) -> Type {
        let world = self.world;
        if !self.is_affected(ty) {
            return ty.clone();
        }
        match ty {
            Type::Variable(variable) => {
                self.upward(&world.resolved(world.upper_bound(*variable)), nesting)
            }
            Type::Class(class) => ClassType::new(
                class.class,
                class.arguments.iter().map(|ty| self.argument(ty, nesting)),
            )
            .into(),
            Type::Array(element) if element.is_dependent() => world.object(),
            Type::Array(element) => Type::array_of(self.upward(element, nesting)),
            Type::Intersection(parts) => {
                meet(world, parts.iter().map(|ty| self.upward(ty, nesting)).collect())
            }
            Type::Wildcard(Wildcard::Extends(bound)) => self.upward(bound, nesting),
            _ => self.upward(&world.upper_form(ty), nesting),
        }
    }

    fn argument(&self, ty: &Type, nesting: u32) -> Type {
        if !self.is_affected(ty) {
            return ty.clone();
        }
        if let Type::Variable(variable) = ty
            && let Some(lower) = &self.world.type_variable(*variable).lower
            && !self.is_affected(lower)
        {
            return Type::Wildcard(Wildcard::Super(Rc::new(lower.clone())));
        }
        if nesting == MAX_NESTING {
            return Type::Wildcard(Wildcard::Unbounded);
        }
        extends(self.world, self.upward(ty, nesting + 1))
    }

    fn is_affected(&self, ty: &Type) -> bool {
        ty.mentions(&mut |part| match part {
            Type::Variable(variable) => self.world.type_variable(*variable).is_capture,
            Type::Dependent(path) => (self.is_lost)(path.root()),
            _ => false,
        })
    }
}

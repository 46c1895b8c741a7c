//! Replacing type variables by types, and the roots of final paths by other paths.

use std::cell::OnceCell;
use std::rc::Rc;

use super::*;

/// Applying one, even the empty one, also replaces solved holes by their solutions.
#[derive(Clone, Debug, Default)]
pub struct Substitution {
    variables: Vec<(TypeVariableId, Type)>,
    paths: Vec<(PathStep, Rc<FinalPath>)>,
}

impl Substitution {
    /// From the class's type parameters to the arguments. A raw type gives their erasures.
    pub fn of_class(world: &World, class_type: &ClassType) -> Substitution {
        let parameters = world.class(class_type.class).type_parameters.iter().copied();
        let variables = if class_type.arguments.is_empty() {
            parameters
                .map(|variable| (variable, world.erasure(&Type::Variable(variable))))
                .collect()
        } else {
            parameters.zip(class_type.arguments.iter().cloned()).collect()
        };
        Substitution { variables, paths: Vec::new() }
    }

    pub fn bind(&mut self, variable: TypeVariableId, ty: Type) {
        self.variables.push((variable, ty));
    }

    pub fn bind_path(&mut self, root: PathStep, path: impl Into<Rc<FinalPath>>) {
        self.paths.push((root, path.into()));
    }

    pub fn apply_class(&self, world: &World, class_type: &ClassType) -> ClassType {
        if class_type.arguments.is_empty() {
            return class_type.clone();
        }
        ClassType::new(
            class_type.class,
            class_type.arguments.iter().map(|ty| self.apply(world, ty)),
        )
    }

    /// This is the only way in which types grow, so it is what holds them to their limit.
    pub fn apply(&self, world: &World, ty: &Type) -> Type {
        let mut parts = 0;
        let applied = self.apply_counting(world, ty, &mut parts);
        world.budget.spend(parts);
        if parts > MAX_TYPE_PARTS {
            world.budget.exceed(Excess::TypeParts);
            return Type::Error;
        }
        applied
    }

    fn apply_counting(&self, world: &World, ty: &Type, parts: &mut u32) -> Type {
        *parts += 1;
        if *parts > MAX_TYPE_PARTS {
            return Type::Error;
        }
        let mut apply = |inner: &Type| self.apply_counting(world, inner, parts);
        match ty {
            Type::Error | Type::Void | Type::Null | Type::Primitive(_) => ty.clone(),
            Type::Class(class) if class.arguments.is_empty() => ty.clone(),
            Type::Class(class) => {
                ClassType::new(class.class, class.arguments.iter().map(apply)).into()
            }
            Type::Array(element) => Type::array_of(apply(element)),
            Type::Variable(variable) => {
                let bound = self.variables.iter().find(|(bound, _)| bound == variable);
                let replacement = bound.map_or(ty, |(_, replacement)| replacement);
                *parts += replacement.parts() - 1;
                replacement.clone()
            }
            Type::Wildcard(Wildcard::Unbounded) => ty.clone(),
            Type::Wildcard(wildcard @ (Wildcard::Extends(bound) | Wildcard::Super(bound))) => {
                Type::Wildcard(rebound(wildcard, apply(bound)))
            }
            Type::Intersection(all) => Type::Intersection(all.iter().map(apply).collect()),
            Type::Hole(hole) => {
                hole.solved().map_or_else(|| ty.clone(), |solution| apply(&solution))
            }
            Type::Exact(inner) => world.exact(apply(inner)),
            Type::Dependent(path) => world.class_of_path(self.apply_path(world, path)),
            Type::Prefix(prefix) => {
                world.prefix(prefix.bound.class, &apply(&prefix.of)).unwrap_or(Type::Error)
            }
            Type::Member(member) if world.container_of(member.bound.class).is_none() => {
                let ClassType { class, arguments } = &member.bound;
                let inner = ClassType::new(*class, arguments.iter().map(&mut apply));
                world.enclosed_by(apply(&member.container), inner)
            }
            Type::Member(member) => {
                let class = world.class(member.bound.class);
                let own = member.bound.arguments.iter().skip(class.outer_parameter_count);
                let own: Vec<Type> = own.map(&mut apply).collect();
                world
                    .member_type(apply(&member.container), &class.simple_name, &own)
                    .unwrap_or(Type::Error)
            }
        }
    }

    fn apply_path(&self, world: &World, path: &Rc<FinalPath>) -> Rc<FinalPath> {
        if let PathStep::Field(object, field) = &path.step {
            return world.field_path(&self.apply_path(world, object), *field);
        }
        let bound = self.paths.iter().find(|(root, _)| *root == path.step);
        bound.map_or(path, |(_, replacement)| replacement).clone()
    }
}

/// A wildcard like this one with another bound, which may itself be a wildcard.
fn rebound(wildcard: &Wildcard, bound: Type) -> Wildcard {
    match (wildcard, bound) {
        (Wildcard::Extends(_), Type::Wildcard(inner @ Wildcard::Extends(_)))
        | (Wildcard::Super(_), Type::Wildcard(inner @ Wildcard::Super(_))) => inner,
        (_, Type::Wildcard(_)) => Wildcard::Unbounded,
        (Wildcard::Extends(_), bound) => Wildcard::Extends(Rc::new(bound)),
        (_, bound) => Wildcard::Super(Rc::new(bound)),
    }
}

impl World {
    /// Notes the excess if it is not.
    pub fn is_small_enough(&self, ty: &Type) -> bool {
        let is_small = ty.parts() <= MAX_TYPE_PARTS;
        if !is_small {
            self.budget.exceed(Excess::TypeParts);
        }
        is_small
    }

    /// How the signatures of `holder`'s members read inside its subtype `class`.
    pub fn view_from(&self, class: ClassId, holder: ClassId) -> Substitution {
        self.view_through(&self.this_path(class), holder)
    }

    /// How the signatures of `holder`'s members read on the object that `receiver` names.
    pub fn view_through(&self, receiver: &Rc<FinalPath>, holder: ClassId) -> Substitution {
        let supertype = (self.class_bounds(&receiver.ty).iter())
            .find_map(|bound| self.supertype_on(bound, holder, &|| receiver.clone()));
        let mut view =
            supertype.map_or_else(Substitution::default, |ty| Substitution::of_class(self, &ty));
        view.bind_this(self, holder, receiver.clone());
        view
    }

    /// The type with its solved holes filled in.
    pub fn resolved(&self, ty: &Type) -> Type {
        let has_hole = ty.mentions(&mut |part| matches!(part, Type::Hole(_)));
        if has_hole { Substitution::default().apply(self, ty) } else { ty.clone() }
    }

    /// Gives each wildcard argument a fresh variable, so that members can be read in terms of it.
    pub fn capture(&self, class_type: &ClassType) -> ClassType {
        if !class_type.arguments.iter().any(|argument| matches!(argument, Type::Wildcard(_))) {
            return class_type.clone();
        }
        let fresh = |argument: &Type| {
            let Type::Wildcard(wildcard) = argument else { return argument.clone() };
            let lower = match wildcard {
                Wildcard::Super(lower) => Some(Type::clone(lower)),
                _ => None,
            };
            let variable =
                TypeVariable { name: "?".into(), upper: OnceCell::new(), lower, is_capture: true };
            Type::Variable(self.add_type_variable(variable))
        };
        let captured = ClassType::new(class_type.class, class_type.arguments.iter().map(fresh));
        let view = Substitution::of_class(self, &captured);
        let parameters = &self.class(class_type.class).type_parameters;
        for ((written, fresh), parameter) in
            class_type.arguments.iter().zip(&*captured.arguments).zip(parameters)
        {
            let (Type::Wildcard(wildcard), Type::Variable(fresh)) = (written, fresh) else {
                continue;
            };
            let declared = view.apply(self, self.upper_bound(*parameter));
            let upper = match wildcard {
                Wildcard::Extends(bound) => self.narrower_bound(bound, declared),
                _ => declared,
            };
            self.type_variable(*fresh).upper.get_or_init(|| upper);
        }
        captured
    }

    /// Compares by class alone, since the captures in `declared` have no bounds yet.
    fn narrower_bound(&self, written: &Type, declared: Type) -> Type {
        let Type::Class(declared_class) = &declared else { return written.clone() };
        if self.is_object(&declared) || self.supertype_of(written, declared_class.class).is_some() {
            return written.clone();
        }
        match written {
            Type::Class(class) if self.is_subtype_class(declared_class.class, class.class) => {
                declared
            }
            _ => Type::Intersection([written.clone(), declared].into()),
        }
    }
}

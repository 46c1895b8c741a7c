//! The inner classes of a family. Their code speaks of the family of the enclosing object, so their
//! types say which that is, as the types of virtual classes do.

use std::rc::Rc;

use super::*;
use crate::declare;

impl World {
    /// Whether the class is virtual, or has virtual classes.
    pub fn takes_part_in_family(&self, class: ClassId) -> bool {
        self.container_of(class).is_some() || !declare::virtual_members(self, class).is_empty()
    }

    /// The class around an inner class, if it takes part in a family.
    pub fn family_around(&self, class: ClassId) -> Option<ClassId> {
        let Nesting::Inner(outer) = self.class(class).nesting else { return None };
        self.takes_part_in_family(outer).then_some(outer)
    }

    /// The type `inner`, tied to the class of its enclosing object where that matters and is known.
    pub fn enclosed_by(&self, container: Type, inner: ClassType) -> Type {
        if container.is_exact() && self.family_around(inner.class).is_some() {
            Type::Member(Rc::new(MemberType { container, bound: inner }))
        } else {
            inner.into()
        }
    }

    /// The `outer` that encloses a value of type `ty`.
    pub fn enclosing_object(&self, ty: &Type, outer: ClassId) -> Rc<FinalPath> {
        let in_scope = |class: ClassId| {
            let next = |&inner: &ClassId| self.outer_instance_class(inner);
            let mut around = std::iter::successors(next(&class), next);
            around.find(|&it| self.is_subtype_class(it, outer)).map(|it| self.this_path(it))
        };
        let known = match ty.shallow() {
            Type::Exact(inner) => return self.enclosing_object(&inner, outer),
            Type::Variable(it) => return self.enclosing_object(self.upper_bound(it), outer),
            Type::Dependent(path) => match path.step {
                PathStep::This(class) => in_scope(class),
                _ => return self.enclosing_object(&path.ty, outer),
            },
            Type::Class(local) => match self.class(local.class).nesting {
                Nesting::Local { .. } => in_scope(local.class),
                _ => None,
            },
            Type::Member(member) => (self.family_around(member.bound.class))
                .filter(|_| self.supertype_of(&member.container, outer).is_some())
                .map(|_| self.unnamed_path(member.container.clone())),
            _ => None,
        };
        known.unwrap_or_else(|| self.unnamed_path(Type::plain(outer)))
    }
}

impl Substitution {
    /// Makes `object` the `this` of `class`, and what encloses it the `this` of the classes around.
    pub fn bind_this(&mut self, world: &World, mut class: ClassId, mut object: Rc<FinalPath>) {
        while let Some(outer) = world.family_around(class) {
            let enclosing = world.enclosing_object(&Type::Dependent(object.clone()), outer);
            self.bind_path(PathStep::This(class), object);
            (class, object) = (outer, enclosing);
        }
        self.bind_path(PathStep::This(class), object);
    }
}

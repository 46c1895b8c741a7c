//! Final paths and the types that depend on them, each built in its simplest form, so that two
//! spellings of one family compare equal.

use std::rc::Rc;

use super::*;
use crate::declare;

impl World {
    pub fn this_path(&self, class: ClassId) -> Rc<FinalPath> {
        Rc::new(FinalPath { step: PathStep::This(class), ty: self.own_type(class).into() })
    }

    pub fn local_path(&self, local: LocalId) -> Rc<FinalPath> {
        Rc::new(FinalPath { step: PathStep::Local(local), ty: self.local(local).ty.clone() })
    }

    pub fn static_path(&self, field: FieldId) -> Rc<FinalPath> {
        Rc::new(FinalPath { step: PathStep::Static(field), ty: self.field_type(field).clone() })
    }

    pub fn field_path(&self, object: &Rc<FinalPath>, field: FieldId) -> Rc<FinalPath> {
        let view = self.view_through(object, self.field(field).owner);
        let ty = view.apply(self, self.field_type(field));
        Rc::new(FinalPath { step: PathStep::Field(object.clone(), field), ty })
    }

    /// A path for the value of an expression that has none.
    pub fn unnamed_path(&self, ty: Type) -> Rc<FinalPath> {
        Rc::new(FinalPath { step: PathStep::Unnamed(self.fresh_number()), ty })
    }

    /// `path.class`
    pub fn class_of_path(&self, path: Rc<FinalPath>) -> Type {
        let ty = self.resolved(&path.ty);
        if ty.is_exact() || ty.is_error() { ty } else { Type::Dependent(path) }
    }

    /// `ty!`. An exact virtual class fixes its containers too.
    pub fn exact(&self, ty: Type) -> Type {
        let ty = match ty {
            Type::Class(class) => match self.container_type(&class) {
                Some(container) => {
                    let container = self.exact(container.into());
                    Type::Member(Rc::new(MemberType { container, bound: class }))
                }
                None => class.into(),
            },
            Type::Member(member) if !member.container.is_exact() => {
                let container = self.exact(member.container.clone());
                Type::Member(Rc::new(MemberType { container, bound: member.bound.clone() }))
            }
            Type::Member(_) => ty,
            other => return other,
        };
        Type::Exact(Rc::new(ty))
    }

    /// `container.name<own_arguments>`, if the container has such a virtual member.
    pub fn member_type(
        &self,
        container: Type,
        name: &Name,
        own_arguments: &[Type],
    ) -> Option<Type> {
        let outer = self.class_bound(&container)?;
        let member = declare::virtual_member(self, outer.class, name)?;
        let declared = self.class(member);
        let inherited = outer.arguments.iter().take(declared.outer_parameter_count);
        let mut bound = ClassType::new(member, inherited.chain(own_arguments).cloned());
        if bound.arguments.len() != declared.type_parameters.len() {
            bound = ClassType::plain(member);
        }
        Some(if container.is_dependent() {
            Type::Member(Rc::new(MemberType { container, bound }))
        } else {
            bound.into()
        })
    }

    /// `base[ty]`: the container of `ty` that derives from `base`.
    pub fn prefix(&self, base: ClassId, ty: &Type) -> Option<Type> {
        match ty {
            Type::Error => Some(Type::Error),
            Type::Member(member) => self
                .nearest_deriving(base, member.container.clone())
                .or_else(|| self.inherited_prefix(base, &member.bound)),
            Type::Class(class) => self
                .container_type(class)
                .and_then(|container| self.nearest_deriving(base, container.into()))
                .or_else(|| self.inherited_prefix(base, class)),
            Type::Exact(inner) => self.prefix(base, inner),
            Type::Dependent(path) => {
                let known = self.prefix(base, &path.ty)?;
                if known.is_exact() || known.is_error() {
                    return Some(known);
                }
                let bound = self.class_bound(&known)?;
                Some(Type::Prefix(Rc::new(PrefixType { of: ty.clone(), bound })))
            }
            Type::Prefix(prefix) => self.prefix(base, &prefix.of),
            Type::Variable(variable) => self.prefix(base, self.upper_bound(*variable)),
            Type::Hole(hole) => self.prefix(base, &hole.solved()?),
            Type::Intersection(parts) => parts.iter().find_map(|part| self.prefix(base, part)),
            _ => None,
        }
    }

    pub fn container_of(&self, class: ClassId) -> Option<ClassId> {
        match self.class(class).nesting {
            Nesting::Virtual(container) => Some(container),
            _ => None,
        }
    }

    /// Forgets which class a value has exactly, but not which family it belongs to.
    pub fn inexact(&self, ty: &Type) -> Type {
        match ty {
            Type::Exact(inner) => Type::clone(inner),
            Type::Dependent(_) | Type::Prefix(_) => {
                let upper = match ty {
                    Type::Dependent(path) => path.ty.clone(),
                    _ => self.upper_form(ty),
                };
                let in_family = || {
                    let bound = self.class_bound(&upper)?;
                    let container = self.prefix(self.container_of(bound.class)?, ty)?;
                    Some(Type::Member(Rc::new(MemberType { container, bound })))
                };
                in_family().unwrap_or(upper)
            }
            _ => ty.clone(),
        }
    }

    /// The layer that introduced a virtual class's name; any other class is its own.
    pub fn introducing_class(&self, mut class: ClassId) -> ClassId {
        while let Some(older) = self.header(class).overridden.last() {
            class = older.class;
        }
        class
    }

    fn container_type(&self, class: &ClassType) -> Option<ClassType> {
        let count = self.class(class.class).outer_parameter_count;
        Some(ClassType::new(
            self.container_of(class.class)?,
            class.arguments.iter().take(count).cloned(),
        ))
    }

    fn nearest_deriving(&self, base: ClassId, container: Type) -> Option<Type> {
        let derives = self.is_subtype_class(self.class_bound(&container)?.class, base);
        if derives { Some(container) } else { self.prefix(base, &container) }
    }

    /// A class outside a family that extends one of its members has fixed that family exactly.
    fn inherited_prefix(&self, base: ClassId, class: &ClassType) -> Option<Type> {
        self.ancestors(class.class)[1..].iter().find_map(|&ancestor| {
            self.container_of(ancestor)?;
            let container = self.container_type(&self.as_supertype(class, ancestor)?)?;
            self.nearest_deriving(base, self.exact(container.into()))
        })
    }
}

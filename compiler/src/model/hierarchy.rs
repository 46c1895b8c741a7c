//! Which classes stand above which, and with what type arguments.

use std::rc::Rc;

use hashbrown::HashSet;

use super::world::fill;
use super::*;

#[derive(Clone, Default)]
pub(super) struct Ancestry {
    in_order: Vec<ClassId>,
    sorted: Vec<ClassId>,
}

impl Ancestry {
    /// Adds those of the classes that are not in it yet.
    fn put_first(&mut self, classes: &[ClassId]) {
        let mut new = classes.to_vec();
        new.retain(|class| self.sorted.binary_search(class).is_err());
        self.in_order = [&new[..], &self.in_order].concat();
        self.sorted.reserve_exact(new.len());
        // In this order each goes to the end, if supertypes were declared first.
        for class in new.into_iter().rev() {
            self.sorted.insert(self.sorted.partition_point(|&lower| lower < class), class);
        }
    }
}

impl World {
    /// The class and each of its supertypes once, every one before its own supertypes.
    pub fn ancestors(&self, class: ClassId) -> &[ClassId] {
        &self.ancestry(class).in_order
    }

    pub fn is_subtype_class(&self, sub: ClassId, sup: ClassId) -> bool {
        sub == sup || self.ancestry(sub).sorted.binary_search(&sup).is_ok()
    }

    /// Whether `sub` inherits the state of `sup`, which merely requiring it does not give.
    pub fn is_subclass(&self, sub: ClassId, sup: ClassId) -> bool {
        let mut seen = HashSet::new();
        let mut pending = vec![sub];
        while let Some(class) = pending.pop() {
            if class == sup {
                return true;
            }
            let header = self.header(class);
            let above = header.overridden.iter().chain(&header.parents).map(|parent| parent.class);
            pending.extend(
                above.filter(|&next| self.is_subtype_class(next, sup) && seen.insert(next)),
            );
        }
        false
    }

    pub fn is_interface(&self, class: ClassId) -> bool {
        self.class(class).kind == ClassKind::Interface
    }

    /// The class applied to its own type parameters: the type of `this` in it.
    pub fn own_type(&self, class: ClassId) -> ClassType {
        ClassType::new(class, self.class(class).type_parameters.iter().copied().map(Type::Variable))
    }

    pub fn is_raw(&self, class_type: &ClassType) -> bool {
        class_type.arguments.is_empty() && !self.class(class_type.class).type_parameters.is_empty()
    }

    /// The supertype of `sub` whose class is `sup`, as it reads inside `sub`.
    pub fn as_supertype(&self, sub: &ClassType, sup: ClassId) -> Option<ClassType> {
        self.supertype_on(sub, sup, &|| self.this_path(sub.class))
    }

    /// The supertype whose class is `sup`, of a value of type `ty` that is bounded by `bound`.
    pub fn value_supertype(&self, ty: &Type, bound: &ClassType, sup: ClassId) -> Option<ClassType> {
        self.supertype_on(bound, sup, &|| match ty {
            Type::Dependent(path) => path.clone(),
            _ => self.unnamed_path(ty.clone()),
        })
    }

    /// A virtual class's clauses may name its family, which is that of `object`.
    pub fn supertype_on(
        &self,
        sub: &ClassType,
        sup: ClassId,
        object: &dyn Fn() -> Rc<FinalPath>,
    ) -> Option<ClassType> {
        if !self.is_subtype_class(sub.class, sup) {
            return None;
        }
        let mut current = sub.clone();
        while current.class != sup {
            if self.class(sup).type_parameters.is_empty() || self.is_raw(&current) {
                return Some(ClassType::plain(sup));
            }
            let mut supertypes = self.header(current.class).supertypes();
            let next = supertypes.find(|next| self.is_subtype_class(next.class, sup))?;
            let mut view = Substitution::of_class(self, &current);
            if self.container_of(current.class).or(self.family_around(current.class)).is_some() {
                view.bind_this(self, current.class, object());
            }
            current = view.apply_class(self, next);
        }
        Some(current)
    }

    pub fn supertype_of(&self, ty: &Type, sup: ClassId) -> Option<ClassType> {
        self.class_bounds(ty).iter().find_map(|bound| self.value_supertype(ty, bound, sup))
    }

    /// The class whose members a value of the type has; the first, if there are several.
    pub fn class_bound(&self, ty: &Type) -> Option<ClassType> {
        match self.upper_form(ty) {
            Type::Class(class) => Some(class),
            Type::Intersection(parts) => self.class_bound(parts.first()?),
            _ => None,
        }
    }

    pub fn class_bounds(&self, ty: &Type) -> Vec<ClassType> {
        match self.upper_form(ty) {
            Type::Class(class) => vec![class],
            Type::Intersection(parts) => {
                parts.iter().flat_map(|part| self.class_bounds(part)).collect()
            }
            _ => Vec::new(),
        }
    }

    /// Looks through variables, wildcards, solved holes and dependent types to what is known of them.
    pub fn upper_form(&self, ty: &Type) -> Type {
        match ty {
            Type::Variable(variable) => self.upper_form(self.upper_bound(*variable)),
            Type::Wildcard(Wildcard::Extends(inner)) | Type::Exact(inner) => self.upper_form(inner),
            Type::Wildcard(_) => self.object(),
            Type::Hole(hole) => {
                hole.solved().map_or_else(|| self.object(), |ty| self.upper_form(&ty))
            }
            Type::Dependent(path) => self.upper_form(&path.ty),
            Type::Prefix(prefix) => prefix.bound.clone().into(),
            Type::Member(member) => member.bound.clone().into(),
            _ => ty.clone(),
        }
    }

    pub fn enclosing_class(&self, class: ClassId) -> Option<ClassId> {
        match self.class(class).nesting {
            Nesting::TopLevel => None,
            Nesting::Static(outer)
            | Nesting::Inner(outer)
            | Nesting::Virtual(outer)
            | Nesting::Local { outer, .. } => Some(outer),
        }
    }

    /// The class of the enclosing instance that the class's objects hold.
    pub fn outer_instance_class(&self, class: ClassId) -> Option<ClassId> {
        match self.class(class).nesting {
            Nesting::Inner(outer) | Nesting::Local { outer, has_outer_instance: true } => {
                Some(outer)
            }
            _ => None,
        }
    }

    /// A class that is above several supertypes takes its place from the last, and so comes after
    /// all its subtypes.
    fn ancestry(&self, class: ClassId) -> &Ancestry {
        fill(self.ancestry_cell(class), || {
            let mut supertypes: Vec<_> =
                self.header(class).supertypes().map(|it| it.class).collect();
            let object = Some(self.known(Known::Object)).filter(|&object| object != class);
            let last = supertypes.pop().or(object);
            let mut ancestry = last.map(|last| self.ancestry(last).clone()).unwrap_or_default();
            for &earlier in supertypes.iter().rev() {
                ancestry.put_first(self.ancestors(earlier));
            }
            ancestry.put_first(&[class]);
            ancestry
        })
    }
}

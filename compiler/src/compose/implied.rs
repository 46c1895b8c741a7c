//! Implied originals: those that the checker adds, with no code of their own, so that the run time
//! needs no rule beyond the one lookup.

use std::cell::OnceCell;
use std::rc::Rc;

use czvm_dispatch::{Ancestry, Declaration, Hierarchy, most_specific};

use super::hierarchy::Winner;
use super::selector::{SelectorId, assign_selector, selector_of};
use super::signature::{Signature, is_same_method, is_visible_in, narrowest};
use super::slot::{Builder, Original, slot};
use crate::model::{
    BodyKind, ClassId, Method, MethodId, Parameter, Role, Substitution, Type, TypeVariable, World,
};
use crate::source::Language;

/// The most specific inherited originals that are the same method inside the class.
pub(super) type Group = Vec<Rc<Original>>;

impl Builder<'_> {
    pub fn add_implied_originals(&mut self) {
        if self.world.header(self.class).supertypes().count() < 2 {
            return;
        }
        for group in self.groups() {
            self.check_parents_agree(&group);
            let is_declared = self.slot.overriders.iter().any(|(_, overridden)| {
                overridden.iter().any(|it| group.iter().any(|member| member.path == it.path))
            });
            if !is_declared && let Some(body) = self.merge_as_java_does(&group) {
                self.imply(self.without_unrelated_externals(&group), body);
            } else {
                self.settle_conflicts(&group);
            }
        }
    }

    fn groups(&self) -> Vec<Group> {
        let (world, class) = (self.world, self.class);
        let mut groups: Vec<Group> = Vec::new();
        for original in self.inherited.iter().filter(|it| is_visible_in(world, it.method, class)) {
            let is_same = |group: &&mut Group| {
                group[0].roots.iter().any(|root| original.roots.contains(root))
                    || is_same_method(world, class, group[0].method, original.method)
            };
            match groups.iter_mut().find(is_same) {
                Some(group) => group.push(original.clone()),
                None => groups.push(vec![original.clone()]),
            }
        }
        groups
    }

    /// An external method is no part of a group that merely has its name and parameters.
    pub fn without_unrelated_externals(&self, group: &Group) -> Group {
        let is_related = |original: &&Rc<Original>| {
            let block = original.path.selector.block(self.world);
            block.is_none_or(|block| self.slot.blocks.contains(&block))
        };
        group.iter().filter(is_related).cloned().collect()
    }

    /// What `implements` does in Java: an inherited class's method wins, and abstract methods
    /// merge. The inner `None` is an abstract original.
    fn merge_as_java_does(&self, group: &Group) -> Option<Option<MethodId>> {
        let world = self.world;
        let group = self.without_unrelated_externals(group);
        if world.is_interface(self.class) {
            let is_java = world.module_of(self.class).language == Language::Java;
            return (is_java && self.are_several_abstract(&group)).then_some(None);
        }
        if !self.implements_any(&group) {
            return None;
        }
        match self.class_method(&group) {
            Some(winner) => Some(winner.body.map(|(_, body)| body)),
            None => self.are_several_abstract(&group).then_some(None),
        }
    }

    /// Whether an interface in the class's own `implements` clause has the group's method.
    pub fn implements_any(&self, group: &Group) -> bool {
        let world = self.world;
        world.header(self.class).interfaces.iter().any(|interface| {
            let slot = slot(world, interface.class, self.name);
            slot.originals.iter().any(|offered| {
                offered.path.class != world.root()
                    && group.iter().any(|member| member.overrides(world, offered.path))
            })
        })
    }

    /// The one declaration that the class inherits from a class.
    fn class_method(&self, group: &Group) -> Option<Winner> {
        let world = self.world;
        let named = self.named();
        let ancestry = Ancestry::inherited(&named, self.class);
        let mut candidates: Vec<Winner> =
            group.iter().flat_map(|member| ancestry.overridden_candidates(member.path)).collect();
        // `Object` has nothing to say against an interface that took the trouble to override it.
        let has_default = |it: &Winner| it.body.is_some() && world.is_interface(it.holder);
        let skipped = candidates.iter().any(has_default).then(|| world.root());
        candidates.retain(|candidate| {
            let writer = candidate.body.map_or(candidate.holder, |(writer, _)| writer);
            let is_external = candidate.origin.selector.block(world).is_some()
                && candidate.holder == candidate.origin.class;
            !(world.is_interface(writer)
                || Some(writer) == skipped
                || candidate.is_implied && candidate.body.is_none()
                || is_external)
        });
        let sole = |candidates: &[Winner]| match most_specific(world, candidates, |candidate| {
            candidate.holder
        })[..]
        {
            [only] => Some(*only),
            _ => None,
        };
        sole(&candidates).or_else(|| {
            candidates.retain(|candidate| !candidate.is_implied);
            sole(&candidates)
        })
    }

    fn are_several_abstract(&self, group: &Group) -> bool {
        let named = self.named();
        let ancestry = Ancestry::all(&named, self.class);
        let is_abstract = |member: &Rc<Original>| {
            ancestry.find_override(member.path).is_ok_and(|winner| winner.body.is_none())
        };
        group.len() > 1 && group.iter().all(is_abstract)
    }

    /// Adds an original over `overridden` that points to `body`, or is abstract.
    pub fn imply(&mut self, overridden: Group, body: Option<MethodId>) {
        let (world, class) = (self.world, self.class);
        let methods: Vec<_> = overridden.iter().map(|original| original.method).collect();
        let model = body.unwrap_or_else(|| narrowest(world, class, &methods));
        let widest = methods.iter().map(|&method| world.method(method).access).max();
        let method = world.add_method(Method {
            owner: class,
            receiver: Some(world.own_type(class)),
            access: widest.filter(|_| body.is_none()).unwrap_or(world.method(model).access),
            is_final: body.is_some() && world.method(model).is_final,
            role: Role::Implied(body),
            body: if body.is_some() { world.method(model).body } else { BodyKind::Abstract },
            syntax: None,
            ..as_inherited(world, class, model)
        });
        let selector = self.selector_for(model, &overridden);
        assign_selector(world, method, selector);
        let inherited = body.map(|body| (world.method(body).holder(), body));
        self.add_original(method, selector, Declaration::Implied { inherited }, overridden);
    }

    /// The model's selector, unless that would capture a branch which is to stay separate.
    fn selector_for(&self, model: MethodId, overridden: &Group) -> SelectorId {
        let selector = selector_of(self.world, model);
        let mut separate =
            self.branches().filter(|other| overridden.iter().all(|it| it.path != other.path));
        if selector.block(self.world).is_some() || separate.any(|it| it.has_selector(selector)) {
            selector.reserved_for(self.world, self.class, self.slot.originals.len() + 1)
        } else {
            selector
        }
    }
}

/// `method` as it reads inside `class`. Its type parameters are new, since their bounds may differ.
fn as_inherited(world: &World, class: ClassId, method: MethodId) -> Method {
    let signature = Signature::of(world, method, class);
    let mut renaming = Substitution::default();
    let mut type_parameters = Vec::new();
    for &(variable, _) in signature.type_parameters() {
        let name = world.type_variable(variable).name.clone();
        let fresh = TypeVariable { name, upper: OnceCell::new(), lower: None, is_capture: false };
        let fresh = world.add_type_variable(fresh);
        renaming.bind(variable, Type::Variable(fresh));
        type_parameters.push(fresh);
    }
    for (&fresh, (_, bound)) in type_parameters.iter().zip(signature.type_parameters()) {
        world.type_variable(fresh).upper.get_or_init(|| renaming.apply(world, bound));
    }
    let declared = world.method(method);
    let parameters = (declared.parameters.iter().zip(&signature.parameters))
        .map(|(parameter, ty)| Parameter { ty: renaming.apply(world, ty), ..parameter.clone() })
        .collect();
    let result = renaming.apply(world, &signature.result);
    Method { type_parameters, parameters, result, ..declared.clone() }
}

//! The fingerprint of each aspect of a class that another module may rely on.
//!
//! Files keep these, so what goes into each is part of format 1. A class gives the same ones whether
//! it was read from source or from its interface.

use std::collections::BTreeSet;

use czvm_bytecode::interface::*;
use hashbrown::{HashMap, HashSet};

use super::write::Writer;
use crate::compose;
use crate::declare::families;
use crate::model::*;

fn fingerprint(world: &World, observe: impl FnOnce(&mut Writer) -> Observation) -> u32 {
    let mut writer = Writer::new(world);
    observe(&mut writer).fingerprint(writer.references)
}

/// As it would be with that access.
pub(super) fn kind(world: &World, class: ClassId, access: Access) -> u32 {
    let class = world.class(class);
    fingerprint(world, |writer| Observation::Kind {
        kind: class.kind.into(),
        nesting: writer.nesting(class.nesting),
        access: access.into(),
        type_parameters: class.type_parameters.len(),
    })
}

pub(super) fn supertype(world: &World, class: ClassId, above: ClassId) -> u32 {
    let seen_as = world.as_supertype(&world.own_type(class), above);
    fingerprint(world, |writer| {
        writer.enter_class(class);
        Observation::Supertype(seen_as.map(|ty| writer.class_type(&ty)).unwrap_or_default())
    })
}

/// As it would be with that access.
pub(super) fn field(world: &World, field: FieldId, access: Access) -> u32 {
    fingerprint(world, |writer| {
        let (access, record) = (access.into(), writer.field(field));
        Observation::Field(FieldRecord { access, has_initializer: false, ..record })
    })
}

/// What a caller relies on.
pub(super) fn called_method(world: &World, id: MethodId) -> u32 {
    method(world, id, |record| MethodRecord { is_abstract: false, is_final: false, ..record })
}

fn method(world: &World, id: MethodId, adjust: fn(MethodRecord) -> MethodRecord) -> u32 {
    // A call to a static method dispatches on its arguments only if it was compiled to.
    let has_static_cases = world.method(id).is_static() && compose::has_cases(world, None, id);
    fingerprint(world, |writer| {
        let mut method = adjust(writer.method(id));
        method.parameters.iter_mut().for_each(|parameter| parameter.name = Name::default());
        method.type_parameters.iter_mut().for_each(|(name, _)| *name = Name::default());
        Observation::Method { method, has_static_cases }
    })
}

pub(super) fn abstractness(world: &World, class: ClassId) -> u32 {
    fingerprint(world, |_| Observation::Abstractness(compose::is_abstract(world, class)))
}

pub(super) fn constants(world: &World, class: ClassId) -> u32 {
    let constants = world.members(class).enum_constants.iter();
    let names = constants.map(|&constant| world.field(constant).name.clone());
    fingerprint(world, |_| Observation::Constants(names.collect()))
}

pub(super) fn disjointness(world: &World, class: ClassId) -> u32 {
    let header = world.header(class);
    let parents = header.parents.iter().map(|parent| (Clause::Extends, parent.class));
    let required = header.requires.iter().map(|required| (Clause::Requires, required.class));
    fingerprint(world, |writer| Observation::Disjointness {
        is_final: world.class(class).is_final,
        above: parents.chain(required).map(|(by, above)| (by, writer.reference(above))).collect(),
    })
}

/// Only the methods with `contested` names count.
pub(super) fn inheritance(world: &World, class: ClassId, contested: &HashSet<Name>) -> u32 {
    let is_layer = world.container_of(class).is_some();
    let mut passed_on = world.members(class).constructors.borrow().clone();
    passed_on.retain(|&id| is_layer || world.method(id).is_virtual_constructor());
    let is_contested = |&id: &MethodId| contested.contains(&world.method(id).name);
    passed_on.extend(dispatched_methods(world, class).filter(is_contested));
    let methods = passed_on.into_iter().map(|id| method(world, id, |record| record));
    let members = families::virtual_members(world, class).into_iter();
    let names = members.map(|member| world.class(member).simple_name.clone());
    fingerprint(world, |writer| Observation::Inheritance {
        header: writer.header(class, Vec::new()),
        is_final: world.class(class).is_final,
        is_sealed: world.class(class).is_sealed,
        is_abstract_layer: is_layer && families::is_written_abstract(world, class),
        methods: sorted(methods),
        virtual_members: sorted(names),
    })
}

pub(super) fn sorted<T: Ord>(items: impl IntoIterator<Item = T>) -> Vec<T> {
    BTreeSet::from_iter(items).into_iter().collect()
}

pub(super) fn dispatched_methods(world: &World, class: ClassId) -> impl Iterator<Item = MethodId> {
    let is_dispatched = |method: &Method| method.role != Role::Direct && !method.is_static();
    world.members(class).methods.iter().copied().filter(move |&id| is_dispatched(world.method(id)))
}

/// The names whose methods could conflict, or be missing, in a subtype of the `inherited` classes.
/// That leaves out bodies which only override one another down one line of classes.
pub(super) fn contested_names(
    world: &World,
    inherited: &[ClassId],
    watched: &[Name],
) -> HashSet<Name> {
    let mut contested: HashSet<Name> = watched.iter().cloned().collect();
    let mut downwards = inherited.to_vec();
    downwards.sort_by_key(|&class| world.ancestors(class).len());
    let mut lowest_holders = HashMap::new();
    for class in downwards {
        for method in dispatched_methods(world, class).map(|id| world.method(id)) {
            let is_in_line = lowest_holders.insert(&method.name, class).is_none_or(|above| {
                world.is_subclass(class, above)
                    || world.is_interface(above) && world.is_subtype_class(class, above)
            });
            if !is_in_line || method.is_abstract() {
                contested.insert(method.name.clone());
            }
        }
    }
    contested
}

//! The run-time identity of each method: its scope, its name and its erased parameters.

use std::cell::RefCell;

use czvm_bytecode::{self as bytecode, Scope, Selector};
use elsa::FrozenVec;
use hashbrown::HashMap;

use super::constructors::overridden_constructor;
use crate::model::{Access, ClassId, ClassKind, MethodId, World};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct SelectorId(u32);

/// An original, as the lookup rule names it.
pub(super) type Path = czvm_dispatch::Branch<ClassId, SelectorId>;

#[derive(Default)]
pub(super) struct Selectors {
    /// Each selector, with its block if it is external.
    by_id: FrozenVec<Box<(Selector, Option<ClassId>)>>,
    ids: RefCell<HashMap<Selector, SelectorId>>,
}

impl SelectorId {
    pub fn get(self, world: &World) -> &Selector {
        &world.composed.selectors.by_id[self.0 as usize].0
    }

    pub fn block(self, world: &World) -> Option<ClassId> {
        world.composed.selectors.by_id[self.0 as usize].1
    }

    /// A selector like this one that no other class uses for an original, and that therefore
    /// overrides only what it has bridges for.
    pub fn reserved_for(self, world: &World, class: ClassId, number: usize) -> SelectorId {
        let Selector { name, parameters, .. } = self.get(world).clone();
        let plain = name.split('@').next().unwrap_or(&name);
        let name = format!("{plain}@{}${number}", world.class(class).name).into();
        intern(world, Selector { scope: Scope::Public, name, parameters }, None)
    }
}

/// The selector that a method's own signature gives, unless it has been assigned another.
pub(super) fn selector_of(world: &World, method: MethodId) -> SelectorId {
    if let Some(&known) = world.composed.method_selectors.borrow().get(&method) {
        return known;
    }
    let declared = world.method(method);
    let owner = world.class(declared.owner);
    let block = (owner.kind == ClassKind::Block).then_some(declared.owner);
    let scope = match declared.access {
        _ if block.is_some() => Scope::Block(owner.name.clone()),
        Access::Package => Scope::Package(world.module_of(declared.owner).package.clone()),
        _ => Scope::Public,
    };
    let parameters = erased_parameters(world, method);
    let mut id = intern(world, Selector { scope, name: declared.name.clone(), parameters }, block);
    if declared.access == Access::Private && block.is_none() {
        id = id.reserved_for(world, declared.owner, 0);
    }
    assign_selector(world, method, id);
    id
}

pub(super) fn assign_selector(world: &World, method: MethodId, selector: SelectorId) {
    world.composed.method_selectors.borrow_mut().insert(method, selector);
}

pub(super) fn path_of(world: &World, original: MethodId) -> Path {
    Path { class: world.method(original).holder(), selector: selector_of(world, original) }
}

/// Constructors have no bridges, so one that overrides another keeps that one's erasure.
pub(super) fn erased_parameters(world: &World, mut method: MethodId) -> Vec<bytecode::Type> {
    while let Some(older) = overridden_constructor(world, method) {
        method = older;
    }
    let parameters = &world.method(method).parameters;
    parameters.iter().map(|parameter| world.erase_parameter(&parameter.ty)).collect()
}

fn intern(world: &World, selector: Selector, block: Option<ClassId>) -> SelectorId {
    let table = &world.composed.selectors;
    *table.ids.borrow_mut().entry(selector).or_insert_with_key(|selector| {
        table.by_id.push(Box::new((selector.clone(), block)));
        SelectorId(table.by_id.len() as u32 - 1)
    })
}

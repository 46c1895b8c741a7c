//! What a `method` block gives the lookup rule: an original for each unspecialised case.

use std::rc::Rc;

use czvm_dispatch::{Declaration, IdMap, most_specific};

use super::multimethod::specializers;
use super::selector::{Path, assign_selector, path_of};
use super::signature::has_subsignature;
use super::slot::{Entry, Original};
use crate::declare;
use crate::model::{ClassId, MethodId, Role, World};

#[derive(Default)]
pub(super) struct Block {
    /// One for each signature that the owner has an unspecialised case of.
    pub methods: Vec<ExternalMethod>,
    /// The cases that belong to none of them.
    pub strays: Vec<MethodId>,
    entries: IdMap<ClassId, Vec<Entry>>,
}

pub(super) struct ExternalMethod {
    pub root: MethodId,
    /// Every case, the root among them, in source order.
    pub cases: Vec<MethodId>,
    originals: Vec<Rc<Original>>,
}

impl Block {
    pub fn entries_for(&self, class: ClassId) -> &[Entry] {
        self.entries.get(&class).map_or(&[], Vec::as_slice)
    }

    fn add_case(&mut self, world: &World, case: MethodId) {
        let class = world.method(case).holder();
        let belongs = |method: &&mut ExternalMethod| {
            world.is_subclass(class, world.method(method.root).holder())
                && has_subsignature(world, class, case, method.root)
        };
        let Some(method) = self.methods.iter_mut().find(belongs) else {
            return self.strays.push(case);
        };
        let root = path_of(world, method.root);
        // A case on a subclass of a generic owner may erase differently, yet is the same method.
        assign_selector(world, case, root.selector);
        method.cases.push(case);
        let declaration = if world.method(case).role == Role::Case {
            let specializers = specializers(world, case);
            Declaration::Case { branch: root.class, specializers, body: case }
        } else {
            let path = Path { class, ..root };
            let original = Original { method: case, path, bridges: Vec::new(), roots: vec![root] };
            method.originals.push(Rc::new(original));
            Declaration::Original { body: Some(case) }
        };
        let entry = Entry { selector: root.selector, declaration, method: case };
        self.entries.entry(class).or_default().push(entry);
    }
}

pub(super) fn block(world: &World, class: ClassId) -> Rc<Block> {
    world.composed.blocks.get_or(class, || {
        let mut block = Block::default();
        let Some(owner) = declare::block_owner(world, class) else { return Rc::new(block) };
        let cases = &world.members(class).methods;
        for &root in cases {
            let case = world.method(root);
            if case.holder() == owner.class && case.role != Role::Case {
                let (cases, originals) = Default::default();
                block.methods.push(ExternalMethod { root, cases, originals });
            }
        }
        cases.iter().for_each(|&case| block.add_case(world, case));
        Rc::new(block)
    })
}

/// For each external method of `blocks`, the unspecialised case nearest above `class`.
pub(super) fn nearest_cases(
    world: &World,
    class: ClassId,
    blocks: &[ClassId],
) -> Vec<Rc<Original>> {
    let mut nearest = Vec::new();
    for &declared in blocks {
        for method in &block(world, declared).methods {
            let above = (method.originals.iter())
                .filter(|original| world.is_subtype_class(class, original.path.class));
            let lowest = most_specific(world, above, |original| original.path.class);
            nearest.extend(lowest.first().copied().cloned());
        }
    }
    nearest
}

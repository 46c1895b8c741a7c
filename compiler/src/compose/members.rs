//! The methods that a call on a given static type chooses among.

use std::rc::Rc;

use czvm_dispatch::Declaration;

use super::block::nearest_cases;
use super::selector::selector_of;
use super::signature::is_same_method;
use super::slot::{extend_distinct, own_slot, slot, written_methods};
use crate::declare;
use crate::model::{Access, ClassId, MethodId, ModuleId, Name, Role, World};

/// The most specific originals, the static and private methods that nothing hides, and the nearest
/// case of each external method that `from` sees. Two with one signature make a call ambiguous.
pub fn methods_named(world: &World, class: ClassId, name: &Name, from: ModuleId) -> Rc<[MethodId]> {
    world.composed.callable.get_or((class, name.clone(), from), || {
        let slot = slot(world, class, name);
        let mut methods: Vec<_> = slot.originals.iter().map(|original| original.method).collect();
        let mut blocks = declare::blocks_in_scope(world, from, name);
        extend_distinct(&mut blocks, slot.blocks.iter().copied());
        let mut externals = nearest_cases(world, class, &blocks);
        externals
            .retain(|case| !slot.originals.iter().any(|it| it.has_selector(case.path.selector)));
        methods.extend(externals.iter().map(|case| case.method));
        for &above in world.ancestors(class) {
            if above == class || !world.is_interface(above) {
                let written = written_methods(world, above, name).iter();
                methods
                    .extend(written.filter(|&&method| world.method(method).role == Role::Direct));
            }
        }
        let is_hidden = |method| methods.iter().any(|&other| hides(world, class, other, method));
        methods.iter().copied().filter(|&method| !is_hidden(method)).collect()
    })
}

/// Whether `lower` takes the place of a method that it cannot override: a static or private one,
/// or one from another package.
fn hides(world: &World, class: ClassId, lower: MethodId, upper: MethodId) -> bool {
    let (low, high) = (world.method(lower), world.method(upper));
    (high.role == Role::Direct || high.access == Access::Package)
        && low.owner != high.owner
        && world.is_subtype_class(low.owner, high.owner)
        && is_same_method(world, class, lower, upper)
}

/// The body in `class` that is marked `override branch`, whose original is `chosen`.
pub fn exact_body(
    world: &World,
    class: ClassId,
    branch: ClassId,
    chosen: MethodId,
) -> Option<MethodId> {
    let original = world.method(chosen);
    if original.holder() != branch {
        return None;
    }
    if class == branch {
        return match original.role {
            Role::Implied(body) => body,
            _ => (!original.is_abstract()).then_some(chosen),
        };
    }
    let selector = selector_of(world, chosen);
    own_slot(world, class, &original.name)?.entries.iter().find_map(|entry| {
        match entry.declaration {
            Declaration::BranchOverride { branch: replaced, body } if replaced == branch => {
                body.filter(|_| entry.selector == selector)
            }
            _ => None,
        }
    })
}

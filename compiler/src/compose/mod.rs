//! The rules of composition, checked on declarations alone.
//!
//! Facts are worked out on first use, for one class and one method name at a time (a
//! [`Slot`](slot::Slot)), in the very form that the machine reads. The checks then run the rules
//! of `czvm_dispatch` on them. Queries report nothing; only the `check_` functions and
//! [`resolve_super`] do.

mod abstracts;
mod account;
mod block;
mod conflict;
mod constructors;
mod duplicates;
mod emit;
mod external;
mod hierarchy;
mod implied;
mod layer_results;
mod layers;
mod members;
mod multimethod;
mod overriding;
mod parents;
mod selector;
mod signature;
mod slot;
mod super_call;
mod written;

use std::cell::RefCell;
use std::hash::Hash;
use std::rc::Rc;

use czvm_dispatch::IdMap;
use hashbrown::HashMap;

use crate::model::{ClassId, ClassKind, MethodId, ModuleId, Name, World};
pub use abstracts::{functional_method, is_abstract};
pub use account::{Account, accounts, specialized_static_cases, super_target};
pub use constructors::{constructors, constructors_below, unconstructed_parent};
pub use emit::{declarations, lambda_declarations, method_ref, path_ref};
pub use members::{exact_body, methods_named};
pub use multimethod::has_cases;
pub use parents::clause_span;
pub use super_call::{check_super_calls, resolve_super};

#[derive(Default)]
pub struct Tables {
    selectors: selector::Selectors,
    slots: Cache<(ClassId, Name), Rc<slot::Slot>>,
    blocks: Cache<ClassId, Rc<block::Block>>,
    callable: Cache<(ClassId, Name, ModuleId), Rc<[MethodId]>>,
    method_names: Cache<ClassId, Rc<[Name]>>,
    abstract_classes: Cache<ClassId, bool>,
    functional_methods: Cache<ClassId, Option<MethodId>>,
    method_selectors: RefCell<IdMap<MethodId, selector::SelectorId>>,
}

/// Remembers the results of a computation that may itself consult the cache.
struct Cache<Key, Value>(RefCell<HashMap<Key, Value>>);

impl<Key, Value> Default for Cache<Key, Value> {
    fn default() -> Self {
        Cache(RefCell::default())
    }
}

impl<Key: Eq + Hash, Value: Clone> Cache<Key, Value> {
    fn get_or(&self, key: Key, compute: impl FnOnce() -> Value) -> Value {
        if let Some(known) = self.0.borrow().get(&key) {
            return known.clone();
        }
        let value = compute();
        self.0.borrow_mut().entry(key).or_insert(value).clone()
    }
}

/// Checks one class's declarations against those of its supertypes.
pub fn check_class(world: &World, class: ClassId) {
    duplicates::check(world, class);
    multimethod::check_written_cases(world, class);
    match world.class(class).kind {
        ClassKind::Block => return external::check(world, class),
        ClassKind::Module => return,
        _ => {}
    }
    // Where the hierarchy itself is wrong, errors about its methods would only distract.
    if !(parents::check(world, class) && layers::check(world, class)) {
        return;
    }
    constructors::check(world, class);
    let mut faulty_names = Vec::new();
    for name in slot::names_settled_in(world, class) {
        let slot = slot::slot(world, class, &name);
        if slot.class != class {
            continue;
        }
        overriding::check(world, &slot, &name);
        if slot.errors.is_empty() {
            multimethod::check_inherited_cases(world, &slot, &name);
            layer_results::check(world, class, &name);
        } else {
            slot.errors.iter().cloned().for_each(|error| world.report(error));
            faulty_names.push(name);
        }
    }
    abstracts::check(world, class, &faulty_names);
}

/// Whether no object can belong to both of two classes.
pub fn are_disjoint(world: &World, first: ClassId, second: ClassId) -> bool {
    czvm_dispatch::are_disjoint(world, first, second)
}

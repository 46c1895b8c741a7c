//! The cache of a multimethod: a tree with one level for each parameter that some case specialises,
//! keyed on that argument's class. The receiver's class has already chosen the tree.

use std::cell::OnceCell;

use czvm_bytecode::Type;

use super::ClassTable;
use crate::DispatchCache;
use crate::heap::ClassId;
use crate::interpret::Slot;
use crate::link::{Case, Function};
use crate::machine::{Machine, Outcome};
use crate::meta::Meta;
use crate::translate::Tally;

#[derive(Default)]
#[repr(C)]
pub struct CaseNode {
    pub next: ClassTable<Meta<CaseNode>>,
    /// Set in a leaf.
    pub function: OnceCell<Meta<Function>>,
    /// How often the interpreter has come this way, so that the optimiser can test for it early.
    pub uses: Tally,
}

pub struct Cases {
    pub root: CaseNode,
    /// The indices of the specialised parameters, a receiver counted.
    pub specialized: Box<[Slot]>,
    /// The unspecialised one comes first.
    pub all: Vec<Case>,
    /// The types of the call's arguments. A receiver has none, being known to fit every case.
    pub offered: Vec<Option<Type>>,
    pub result: Option<Type>,
}

impl Cases {
    pub fn new(all: Vec<Case>, offered: Vec<Option<Type>>, result: Option<Type>) -> Cases {
        let mut cases =
            Cases { root: CaseNode::default(), specialized: Box::default(), all, offered, result };
        let first = cases.first_argument();
        let is_specialized = |&index: &usize| {
            cases.offered[index].as_ref().is_some_and(Type::is_reference)
                && cases.all.iter().any(|case| case.specializer(index - first).is_some())
        };
        let specialized = (first..cases.offered.len()).filter(is_specialized);
        cases.specialized = specialized.map(|index| Slot(index as u16)).collect();
        cases
    }

    /// The index of the first argument that is not the receiver.
    pub fn first_argument(&self) -> usize {
        usize::from(self.offered.first() == Some(&None))
    }

    #[inline(always)]
    pub fn cached(&self, class_of: impl Fn(Slot) -> ClassId) -> Option<Meta<Function>> {
        let (&first, rest) = self.specialized.split_first()?;
        let mut node = self.root.next.get(class_of(first))?;
        node.uses.add_one();
        for &slot in rest {
            node = node.next.get(class_of(slot))?;
            node.uses.add_one();
        }
        node.function.get().copied()
    }
}

impl Machine {
    #[cold]
    #[inline(never)]
    pub fn miss_case(
        &mut self,
        cases: Meta<Cases>,
        class_of: impl Fn(Slot) -> ClassId,
    ) -> Outcome<Meta<Function>> {
        self.stats.lookups += 1;
        let mut arguments = vec![None; cases.offered.len()];
        for &slot in &cases.specialized {
            let class = Some(class_of(slot)).filter(|&class| class != ClassId::NULL);
            arguments[usize::from(slot.0)] = class.map(|class| self.linker.class_by_id(class));
        }
        let resolved = self.linker.resolve_case(&cases, &arguments);
        let function = self.linked(resolved)?;
        if self.options.dispatch_cache != DispatchCache::Off {
            let mut node = cases.map(|cases| &cases.root);
            for class in cases.specialized.iter().map(|&slot| class_of(slot)) {
                let next = node
                    .next
                    .get(class)
                    .unwrap_or_else(|| self.linker.arena.keep(CaseNode::default()));
                node.next.insert(class, next);
                node = next;
            }
            node.function.get_or_init(|| function);
        }
        Ok(function)
    }
}

//! Where fields go. Each class's own fields form a block, and an instance has one block for each
//! of its class's supertypes. A block keeps one offset in all subclasses wherever that is possible,
//! at the price of small gaps, and its fields are then read at a constant offset.

use std::cmp::Reverse;
use std::ops::Range;

use czvm_bytecode as portable;
use czvm_dispatch::Ancestry;

use super::{Class, Linker};
use crate::heap::{ClassId, HEADER_SIZE, MIRROR_SIZE, Shape};
use crate::meta::Meta;
use crate::word::Storage;

/// The most bytes that an instance leaves unused so that a block can keep its offset.
const LARGEST_GAP: u32 = 32;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Placement {
    /// No class that can be instantiated has the block.
    Unused,
    Fixed(u32),
    Varies,
}

pub struct Block {
    size: u32,
    alignment: u32,
    /// For each of the class's fields, its offset in the block. A static field's means nothing.
    pub offsets: Box<[u32]>,
    references: Box<[u32]>,
}

impl Block {
    /// Larger fields go first, so that none needs padding.
    pub fn of(fields: &[portable::Field]) -> Block {
        let storage = |index: usize| Storage::of(&fields[index].ty);
        let mut order: Vec<usize> =
            (0..fields.len()).filter(|&index| !fields[index].is_static).collect();
        order.sort_by_key(|&index| Reverse(storage(index).size()));
        let mut offsets = vec![0; fields.len()];
        let mut size = 0;
        for &index in &order {
            offsets[index] = size;
            size += storage(index).size() as u32;
        }
        let references = order.iter().filter(|&&index| storage(index) == Storage::Reference);
        Block {
            size,
            alignment: order.first().map_or(1, |&index| storage(index).size() as u32),
            references: references.map(|&index| offsets[index]).collect(),
            offsets: offsets.into(),
        }
    }
}

/// The byte ranges of an instance that are taken, in order.
struct Taken(Vec<Range<u32>>);

impl Taken {
    fn end(&self) -> u32 {
        self.0.last().map_or(0, |range| range.end)
    }

    fn take(&mut self, wanted: Range<u32>) -> bool {
        let index = self.0.partition_point(|range| range.end <= wanted.start);
        let is_free = self.0.get(index).is_none_or(|range| range.start >= wanted.end);
        if is_free {
            self.0.insert(index, wanted);
        }
        is_free
    }

    fn take_first_free(&mut self, block: &Block) -> u32 {
        let mut start = 0;
        for range in &self.0 {
            if start + block.size <= range.start {
                break;
            }
            start = range.end.next_multiple_of(block.alignment);
        }
        self.take(start..start + block.size);
        start
    }
}

impl Linker {
    /// Lays out newly linked classes. Those with the most blocks go first, since the offsets that
    /// suit them suit their superclasses too.
    pub(super) fn lay_out(&mut self, classes: &[Meta<Class>]) {
        // An abstract library class is laid out as well: a subclass may be linked while code that
        // has assumed an offset is running.
        let needs_layout = |class: &&Meta<Class>| {
            class.is_concrete()
                || (class.is_library() && class.declared().is_some() && !class.is_interface())
        };
        let mut plans: Vec<_> = classes
            .iter()
            .filter(needs_layout)
            .map(|&class| (class, self.block_owners(class)))
            .collect();
        plans.sort_by_key(|(class, owners)| (!class.is_library(), Reverse(owners.len())));
        for (class, owners) in plans {
            self.shapes[class.id.index()] = match class.id {
                ClassId::STRING => Shape::String,
                ClassId::CLASS => {
                    Shape::Instance { size: MIRROR_SIZE as u32, references: Box::default() }
                }
                _ => place_blocks(class, &owners),
            };
        }
    }

    /// The supertypes that have instance fields, the most general first.
    fn block_owners(&self, class: Meta<Class>) -> Vec<Meta<Class>> {
        let mut owners = Ancestry::all(self, class).types().to_vec();
        owners.retain(|owner| owner.declared().is_some_and(|declared| declared.block.size > 0));
        owners.sort_unstable_by_key(|owner| owner.id);
        owners
    }
}

fn block_of(owner: &Class) -> &Block {
    &owner.declared().expect("only declared classes have fields").block
}

fn place_blocks(class: Meta<Class>, owners: &[Meta<Class>]) -> Shape {
    let packed_size: u32 =
        owners.iter().map(|owner| block_of(owner).size.next_multiple_of(8)).sum();
    let largest_size = HEADER_SIZE as u32 + packed_size + LARGEST_GAP;
    let mut taken = Taken(Vec::from([Range { start: 0, end: HEADER_SIZE as u32 }]));
    let mut unplaced = Vec::new();
    for &owner in owners {
        if let Placement::Fixed(start) = owner.placement.get() {
            let end = start + block_of(&owner).size;
            if (end <= largest_size || owner.is_library()) && taken.take(start..end) {
                owner.block_offsets.insert(class.id, start);
                continue;
            }
            owner.placement.set(Placement::Varies);
        }
        unplaced.push(owner);
    }
    for owner in unplaced {
        let start = taken.take_first_free(block_of(&owner));
        owner.block_offsets.insert(class.id, start);
        if owner.placement.get() == Placement::Unused {
            owner.placement.set(Placement::Fixed(start));
        }
    }
    let references = owners.iter().flat_map(|owner| {
        let start = owner.block_offset(class.id) as u32;
        block_of(owner).references.iter().map(move |offset| start + offset)
    });
    let size = taken.end().next_multiple_of(8);
    if class.is_concrete() {
        class.size.set(size);
    }
    Shape::Instance { size, references: references.collect() }
}

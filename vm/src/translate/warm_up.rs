//! When a function is translated again.
//!
//! Its first translation inlines nothing, and counts calls and the turns of each loop. By the time
//! a count runs out, sites have seen their receivers and classes have been initialised, so the next
//! translation can make use of both. A loop carries on in it at once.

use std::cell::{Cell, OnceCell};

use czvm_bytecode::Target;

use super::ir::Variable;
use crate::interpret::{Frame, Ip, Slot};
use crate::link::Function;
use crate::machine::Machine;
use crate::meta::Meta;

const BASE_TICKS: usize = 400;
/// Waiting in proportion to a function's size keeps translating a small part of the run time.
const TICKS_PER_INSTRUCTION: usize = 8;
/// Stress tests want the later translations exercised too.
const STRESS_TICKS: usize = 2;

/// Where a function counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spot {
    Entry,
    /// The portable instruction that a backward jump lands on.
    Loop(Target),
}

/// The slots of the portable registers that are live at some point, in the order of the registers.
pub type LiveRegisters = Box<[(Variable, Slot)]>;

/// A way into the middle of a translation, at the head of a loop.
pub struct LoopEntry {
    pub ip: Ip,
    pub live: LiveRegisters,
}

pub struct Counter {
    ticks_left: Cell<u32>,
    pub function: Meta<Function>,
    pub spot: Spot,
    pub live: LiveRegisters,
    /// Set when the count has run out: where a loop's activations go on, if they can.
    successor: OnceCell<Option<LoopEntry>>,
}

impl Counter {
    /// Counts one, and says whether the count has run out.
    #[inline(always)]
    pub fn tick(&self) -> bool {
        let left = self.ticks_left.get();
        self.ticks_left.set(left.saturating_sub(1));
        left == 0
    }

    pub fn slot_of(&self, register: Variable) -> Option<Slot> {
        let index = self.live.binary_search_by_key(&register, |&(live, _)| live).ok()?;
        Some(self.live[index].1)
    }
}

impl Machine {
    pub(super) fn new_counter(
        &mut self,
        function: Meta<Function>,
        spot: Spot,
        live: LiveRegisters,
    ) -> Meta<Counter> {
        let size = function.code().map_or(0, |code| code.instructions.len());
        let ticks = if self.options.gc_stress {
            STRESS_TICKS
        } else {
            BASE_TICKS + TICKS_PER_INSTRUCTION * size
        };
        let ticks_left = Cell::new(ticks as u32);
        self.linker.arena.keep(Counter {
            ticks_left,
            function,
            spot,
            live,
            successor: OnceCell::new(),
        })
    }

    /// Translates the counter's function again. For a loop, rearranges the frame to suit the new
    /// translation and gives the instruction to go on from.
    ///
    /// # Safety
    /// `frame` is running the counter's instruction.
    #[cold]
    #[inline(never)]
    pub unsafe fn warm_up(&mut self, counter: Meta<Counter>, frame: Frame) -> Option<Ip> {
        let successor = counter.successor.get_or_init(|| {
            counter.function.warm_spots.borrow_mut().insert(counter.spot);
            let entry = self.translate_from(counter.function, counter.spot);
            // A register may be missing because this translation found that it cannot matter.
            entry.filter(|entry| {
                entry.live.iter().all(|&(register, _)| counter.slot_of(register).is_some())
            })
        });
        let LoopEntry { ip, live } = successor.as_ref()?;
        // SAFETY: both translations are of one function, and at this point each of these slots
        // holds just what the portable register does.
        unsafe {
            let old_slots = live.iter().filter_map(|&(register, _)| counter.slot_of(register));
            let values: Vec<_> = old_slots.map(|slot| frame.word(slot)).collect();
            live.iter().zip(values).for_each(|(&(_, slot), value)| frame.set(slot, value));
        }
        Some(*ip)
    }
}

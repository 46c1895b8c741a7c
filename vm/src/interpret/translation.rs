//! A function in execution form, with the tables that lead back from it: to live references for the
//! collector, to portable instructions for traces, and to handlers.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::ops::Range;

use czvm_bytecode::Target;

use super::{Instruction, Ip, Op, Place, Slot};
use crate::link::{Class, Function};
use crate::meta::Meta;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct PositionId(pub u32);

/// A portable instruction, in the translated function or in one inlined into it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Position {
    pub function: Meta<Function>,
    pub instruction: Target,
    /// The call that was inlined.
    pub caller: Option<PositionId>,
}

/// A position and its callers, innermost first.
#[inline]
pub fn inlined_frames(positions: &[Position], id: PositionId) -> impl Iterator<Item = Position> {
    let position = |id: PositionId| positions[id.0 as usize];
    std::iter::successors(Some(position(id)), move |inner| inner.caller.map(position))
}

/// A time in a function's straight-line order. Each step reads at one and writes at the next.
pub type Moment = u32;

/// Where an instruction came from.
#[derive(Clone, Copy)]
pub struct Origin {
    pub position: PositionId,
    pub reads_at: Moment,
}

pub struct LiveReference {
    pub slot: Slot,
    pub during: Range<Moment>,
}

#[derive(Clone)]
pub struct Handler<T> {
    /// The portable instructions that it covers.
    pub covers: Range<Target>,
    pub class: Meta<Class>,
    pub target: T,
}

pub struct Translation {
    pub ops: Box<[Instruction]>,
    pub slot_count: usize,
    /// One for each instruction.
    pub origins: Box<[Origin]>,
    pub positions: Box<[Position]>,
    pub references: Box<[LiveReference]>,
    /// Each target is an index among the instructions.
    pub handlers: Box<[Handler<usize>]>,
}

impl Translation {
    pub fn function(&self) -> Meta<Function> {
        self.positions[0].function
    }

    #[inline]
    pub fn entry(&self) -> Ip {
        Ip(self.ops.as_ptr())
    }

    #[inline]
    fn contains(&self, ip: Ip) -> bool {
        self.ops.as_ptr_range().contains(&ip.0)
    }

    #[inline]
    fn origin(&self, ip: Ip) -> Origin {
        self.origins[(ip.0 as usize - self.entry().0 as usize) / size_of::<Instruction>()]
    }

    /// The slots that hold references as the instruction starts.
    pub fn references_at(&self, ip: Ip) -> impl Iterator<Item = Slot> {
        let moment = self.origin(ip).reads_at;
        self.references
            .iter()
            .filter(move |live| live.during.contains(&moment))
            .map(|live| live.slot)
    }

    /// The portable frames that this one stands for, innermost first.
    #[inline]
    pub fn positions_at(&self, ip: Ip) -> impl Iterator<Item = Position> {
        inlined_frames(&self.positions, self.origin(ip).position)
    }

    /// Where to go on if the instruction throws what `catches` accepts the class of a handler for.
    /// Only the outermost function has handlers.
    #[inline]
    pub fn handler_at(&self, ip: Ip, catches: impl Fn(Meta<Class>) -> bool) -> Option<Ip> {
        if self.handlers.is_empty() {
            return None;
        }
        let at = self.positions_at(ip).last()?.instruction;
        let applies =
            |handler: &&Handler<_>| handler.covers.contains(&at) && catches(handler.class);
        Some(self.entry().after(self.handlers.iter().find(applies)?.target))
    }
}

const RECENT: usize = 256;

/// Every translation that a frame may be in. Frames do not say which is theirs, as that would
/// slow each call.
pub struct Translations {
    all: Vec<Translation>,
    by_entry: BTreeMap<Ip, usize>,
    /// By the low bits of an instruction's address, where it was last found.
    recent: [Cell<u32>; RECENT],
}

impl Default for Translations {
    fn default() -> Self {
        let recent = [const { Cell::new(0) }; RECENT];
        Translations { all: Vec::new(), by_entry: BTreeMap::new(), recent }
    }
}

impl Translations {
    pub fn add(&mut self, translation: Translation) -> Ip {
        let entry = translation.entry();
        self.by_entry.insert(entry, self.all.len());
        self.all.push(translation);
        entry
    }

    pub fn iter(&self) -> impl Iterator<Item = &Translation> {
        self.all.iter()
    }

    /// The interpreter's frames from `top` down, which must be active.
    #[inline]
    pub fn frames(&self, mut top: Place) -> impl Iterator<Item = (Place, &Translation)> {
        std::iter::from_fn(move || {
            while !top.is_nowhere() {
                // SAFETY: every active frame has been linked to its caller.
                let caller = unsafe { top.frame.caller() };
                let place = std::mem::replace(&mut top, caller);
                // SAFETY: an active frame's instruction has not been dropped.
                if !matches!(unsafe { place.ip.op() }, Op::Leave(_))
                    && let Some(translation) = self.containing(place.ip)
                {
                    return Some((place, translation));
                }
            }
            None
        })
    }

    #[inline]
    pub fn containing(&self, ip: Ip) -> Option<&Translation> {
        let recent = &self.recent[ip.0 as usize / size_of::<Instruction>() % RECENT];
        let known = self.all.get(recent.get() as usize).filter(|known| known.contains(ip));
        known.or_else(|| self.search(ip, recent))
    }

    #[inline(never)]
    fn search(&self, ip: Ip, recent: &Cell<u32>) -> Option<&Translation> {
        let (_, &index) = self.by_entry.range(..=ip).next_back()?;
        let found = Some(&self.all[index]).filter(|found| found.contains(ip))?;
        recent.set(index as u32);
        Some(found)
    }
}

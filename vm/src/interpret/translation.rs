//! A function in execution form, with the tables that lead back from it: to live references for the
//! collector, to portable instructions for traces, and to handlers.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::ops::Range;

use czvm_bytecode::Target;

use super::{Instruction, Ip, Place, Slot};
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

    pub fn entry(&self) -> Ip {
        Ip(self.ops.as_ptr())
    }

    fn contains(&self, ip: Ip) -> bool {
        self.ops.as_ptr_range().contains(&ip.0)
    }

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
    pub fn positions_at(&self, ip: Ip) -> impl Iterator<Item = Position> {
        inlined_frames(&self.positions, self.origin(ip).position)
    }

    /// The handlers that cover the instruction, in order. Only the outermost function has any.
    pub fn handlers_at(&self, ip: Ip) -> impl Iterator<Item = (Meta<Class>, Ip)> {
        let instruction = self.positions_at(ip).last().map(|outermost| outermost.instruction);
        self.handlers
            .iter()
            .filter(move |handler| instruction.is_some_and(|at| handler.covers.contains(&at)))
            .map(|handler| (handler.class, Ip(&raw const self.ops[handler.target])))
    }
}

/// Every translation that a frame may be in. Frames do not say which is theirs, as that would
/// slow each call.
#[derive(Default)]
pub struct Translations {
    all: Vec<Translation>,
    by_entry: BTreeMap<Ip, usize>,
    /// Deep stacks are mostly one function.
    last_found: Cell<usize>,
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
    pub fn frames(&self, top: Place) -> impl Iterator<Item = (Place, &Translation)> {
        let active = |place: Place| Some(place).filter(|place| !place.is_nowhere());
        // SAFETY: every active frame has been linked to its caller.
        std::iter::successors(active(top), move |place| active(unsafe { place.frame.caller() }))
            .filter_map(|place| Some((place, self.containing(place.ip)?)))
    }

    pub fn containing(&self, ip: Ip) -> Option<&Translation> {
        let holding = |index: usize| self.all.get(index).filter(|found| found.contains(ip));
        holding(self.last_found.get()).or_else(|| {
            let (_, &index) = self.by_entry.range(..=ip).next_back()?;
            self.last_found.set(index);
            holding(index)
        })
    }
}

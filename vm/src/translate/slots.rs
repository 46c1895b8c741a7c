//! Packs variables into a frame. Those that a move joins share a slot if they can, which makes the
//! move vanish, and those that never live together may share one too.

use std::mem;

use czvm_bytecode::{Kind, Primitive, limits};

use super::ir::{Body, Input, Operation, Variable};
use super::liveness::{Life, Liveness};
use super::warm_up::LiveRegisters;
use crate::interpret::{LINK_WORDS, LiveReference, Moment, Slot};

/// Leaves room to number the arguments of any call.
const MAX_SLOTS: usize = u16::MAX as usize - LINK_WORDS - limits::PARAMETERS - 2;
/// How many slots at each end of a frame are tried before it grows.
const SEARCH_WIDTH: usize = 48;

pub struct Slots {
    by_variable: Vec<Slot>,
    /// The last takes results that nothing reads.
    pub count: usize,
}

impl Slots {
    pub fn of(&self, variable: Variable) -> Slot {
        self.by_variable[variable.index()]
    }

    pub fn scratch(&self) -> Slot {
        Slot(self.count as u16 - 1)
    }

    pub fn of_registers(&self, body: &Body, liveness: &Liveness, moment: Moment) -> LiveRegisters {
        let live = body.registers().filter(|&register| liveness.is_live(register, moment));
        live.map(|register| (register, self.of(register))).collect()
    }

    pub fn references(&self, body: &Body, liveness: &Liveness) -> Box<[LiveReference]> {
        let holders = body.variables().filter(|held| body.kinds[held.index()] == Kind::Reference);
        let references = holders.flat_map(|variable| {
            let (slot, life) = (self.of(variable), liveness.life(variable));
            life.iter().map(move |during| LiveReference { slot, during: during.clone() })
        });
        references.collect()
    }
}

/// The moments at which something is in use, as ascending ranges.
#[derive(Default)]
struct Occupancy(Life);

impl Occupancy {
    fn overlaps(&self, other: &Occupancy) -> bool {
        let (small, large) =
            if self.0.len() < other.0.len() { (self, other) } else { (other, self) };
        small.0.iter().any(|range| {
            let next = large.0.partition_point(|other| other.end <= range.start);
            large.0.get(next).is_some_and(|other| other.start < range.end)
        })
    }

    /// The two do not overlap. What is added mostly fits one gap, and then needs no sorting.
    fn absorb(&mut self, mut other: Occupancy) {
        if self.0.len() < other.0.len() {
            mem::swap(self, &mut other);
        }
        let Some(first) = other.0.first() else { return };
        let settled = self.0.partition_point(|range| range.start < first.start);
        let fits_one_gap = self
            .0
            .get(settled)
            .zip(other.0.last())
            .is_none_or(|(next, last)| last.start < next.start);
        self.0.insert_many(settled, other.0);
        if !fits_one_gap {
            self.0[settled..].sort_by_key(|range| range.start);
        }
    }
}

/// Sets of variables that share a slot. Each is led by its first, and so by its parameter if any.
pub struct Groups {
    leaders: Vec<usize>,
    occupancy: Vec<Occupancy>,
}

impl Groups {
    /// Joins the two ends of each move that `may_join` accepts, where they never live together.
    pub fn of(body: &Body, liveness: &Liveness, may_join: impl Fn(Kind, Kind) -> bool) -> Groups {
        let mut groups = Groups {
            leaders: (0..body.kinds.len()).collect(),
            occupancy: body
                .variables()
                .map(|each| Occupancy(liveness.life(each).clone()))
                .collect(),
        };
        for step in &body.steps {
            if let (Some(to), &[Input::Variable(from)]) = (step.to, &step.inputs[..])
                && let Operation::Move | Operation::Convert(Kind::Int, Primitive::Long) =
                    step.operation
                && may_join(body.kinds[to.index()], body.kinds[from.index()])
            {
                groups.join(to, from, body.function.parameters.len());
            }
        }
        groups
    }

    pub fn leader(&mut self, mut member: usize) -> usize {
        while self.leaders[member] != member {
            self.leaders[member] = self.leaders[self.leaders[member]];
            member = self.leaders[member];
        }
        member
    }

    fn join(&mut self, one: Variable, other: Variable, parameter_count: usize) {
        let (one, other) = (self.leader(one.index()), self.leader(other.index()));
        let (first, last) = (one.min(other), one.max(other));
        if first != last
            && last >= parameter_count
            && !self.occupancy[first].overlaps(&self.occupancy[last])
        {
            self.leaders[last] = first;
            let joined = mem::take(&mut self.occupancy[last]);
            self.occupancy[first].absorb(joined);
        }
    }
}

/// Fails if a frame cannot hold the variables.
pub fn assign(body: &Body, liveness: &Liveness) -> Option<Slots> {
    let parameter_count = body.parameters().count();
    let mut groups = Groups::of(body, liveness, |_, _| true);
    let mut frame: Vec<Occupancy> = Vec::new();
    let mut by_variable: Vec<Slot> = Vec::with_capacity(body.kinds.len());
    for variable in 0..body.kinds.len() {
        let leader = groups.leader(variable);
        if leader != variable {
            by_variable.push(by_variable[leader]);
            continue;
        }
        let occupancy = mem::take(&mut groups.occupancy[variable]);
        let free = find_free(&frame, &occupancy).filter(|_| variable >= parameter_count);
        let slot = free.unwrap_or(frame.len());
        if slot == MAX_SLOTS {
            return None;
        }
        frame.resize_with(frame.len().max(slot + 1), Occupancy::default);
        frame[slot].absorb(occupancy);
        by_variable.push(Slot(slot as u16));
    }
    Some(Slots { by_variable, count: frame.len() + 1 })
}

fn find_free(frame: &[Occupancy], wanted: &Occupancy) -> Option<usize> {
    let low = frame.len().min(SEARCH_WIDTH);
    let high = frame.len().saturating_sub(SEARCH_WIDTH).max(low);
    (0..low).chain(high..frame.len()).find(|&slot| !frame[slot].overlaps(wanted))
}

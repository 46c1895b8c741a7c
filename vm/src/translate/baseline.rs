//! A function's first translation. It changes nothing and takes a profile, so it is both what the
//! optimiser reads and what optimised code falls back on.

use std::cell::{Cell, RefCell};

use czvm_bytecode::Type;
use czvm_dispatch::IdMap;

use super::build::Builder;
use super::emit::{Emitted, Fusion, emit};
use super::ir::{Body, Label, Operation, Step, Variable};
use super::liveness::{Liveness, reads_at, writes_at};
use super::profile::Tally;
use super::slots::{self, Slots};
use super::{Counter, control};
use crate::interpret::Ip;
use crate::link::{Class, Function, LinkError};
use crate::machine::Machine;
use crate::meta::Meta;

/// With more steps than this, the distance of a jump might not fit its instruction.
const MOST_STEPS: usize = 1 << 24;

/// What the optimiser needs to know of a portable instruction, and its steps do not say.
#[derive(Clone, Copy, PartialEq)]
pub enum Note {
    Plain,
    /// It names a final field of this class.
    Final(Meta<Class>),
    /// It reads a string or a class from a root that never changes.
    Literal,
    /// Of the entry: what the function does depends much on its receiver's class.
    VariesWithReceiver,
}

pub struct Baseline {
    pub body: Body,
    /// Each variable's type.
    pub types: Vec<Type>,
    pub liveness: Liveness,
    pub slots: Slots,
    pub entry: Ip,
    pub counters: Vec<Meta<Counter>>,
    /// How often the interpreter's optimised code has been given up.
    pub generation: Cell<u32>,
    calls: Option<Meta<Tally>>,
    notes: Vec<Note>,
    label_steps: Vec<usize>,
    /// By the step that counts a loop's turns, the last step that jumps back to it.
    loop_ends: IdMap<usize, usize>,
    /// For each step, the index of its first instruction.
    starts: Vec<u32>,
    /// What `live_at` has given, since a function is walked wherever it is inlined.
    live_by_step: RefCell<IdMap<usize, Box<[Variable]>>>,
}

impl Baseline {
    pub fn call_count(&self) -> u32 {
        self.calls.map_or(0, |calls| calls.count())
    }

    pub fn note(&self, step: &Step) -> Note {
        self.notes[step.position.0 as usize]
    }

    pub fn step_of(&self, label: Label) -> usize {
        self.label_steps[label.index()]
    }

    pub fn loop_end(&self, head: usize) -> usize {
        self.loop_ends.get(&head).copied().unwrap_or(head)
    }

    pub fn ip_of(&self, step: usize) -> Ip {
        self.entry.after(self.starts[step] as usize)
    }

    /// The instruction that a callee of this step returns to.
    pub fn ip_of_call(&self, step: usize) -> Ip {
        self.entry.after(self.starts[step + 1] as usize - 1)
    }

    pub fn is_live_after(&self, variable: Variable, step: usize) -> bool {
        self.liveness.is_live(variable, writes_at(step))
    }

    pub fn live_at(&self, step: usize) -> Vec<Variable> {
        let is_live = |&each: &Variable| self.liveness.is_live(each, reads_at(step));
        let mut known = self.live_by_step.borrow_mut();
        known
            .entry(step)
            .or_insert_with(|| self.body.variables().filter(is_live).collect())
            .to_vec()
    }
}

impl Machine {
    pub fn baseline(&mut self, function: Meta<Function>) -> Meta<Baseline> {
        if let Some(baseline) = function.baseline.get() {
            return baseline;
        }
        let mut builder = Builder::new(self, function);
        builder.read_function();
        let baseline = finish(builder).unwrap_or_else(|| {
            let mut builder = Builder::new(self, function);
            builder.fail(LinkError(format!("`{}` is too large to run", *function)));
            finish(builder).expect("one step and the parameters fit a frame")
        });
        let baseline = self.linker.arena.keep(baseline);
        self.restart_counters(&baseline);
        self.stats.functions_translated += 1;
        function.baseline.set(Some(baseline));
        function.entry.set(baseline.entry);
        baseline
    }
}

/// Stretches each loop over those that start within it. They would otherwise overlap where an outer
/// loop jumps straight to the test of an inner one.
fn nest_loops(ends: &mut IdMap<usize, usize>) {
    let mut loops: Vec<(usize, usize)> = ends.iter().map(|(&head, &end)| (head, end)).collect();
    loops.sort_unstable();
    let mut later: Vec<(usize, usize)> = Vec::new();
    for (head, mut end) in loops.into_iter().rev() {
        while let Some((_, inner_end)) = later.pop_if(|(inner, _)| *inner <= end) {
            end = end.max(inner_end);
        }
        ends.insert(head, end);
        later.push((head, end));
    }
}

fn finish(Builder { machine, mut body, types, notes, calls, .. }: Builder<'_>) -> Option<Baseline> {
    control::tidy(&mut body);
    if body.steps.iter().map(|step| 1 + step.inputs.len()).sum::<usize>() > MOST_STEPS {
        return None;
    }
    let liveness = Liveness::of(&body);
    let slots = slots::assign(&body, &liveness)?;
    let Emitted { translation, starts, counters } =
        emit(machine, &body, &liveness, &slots, Fusion::Forbidden);
    let label_steps = body.label_indices();
    let mut loop_ends = IdMap::default();
    for (index, step) in body.steps.iter().enumerate() {
        if let Operation::Jump(target) = step.operation
            && label_steps[target.index()] < index
        {
            loop_ends.insert(label_steps[target.index()] + 1, index);
        }
    }
    nest_loops(&mut loop_ends);
    Some(Baseline {
        body,
        types,
        liveness,
        slots,
        entry: machine.translations.add(translation),
        counters,
        generation: Cell::new(0),
        calls,
        notes,
        label_steps,
        loop_ends,
        starts,
        live_by_step: RefCell::default(),
    })
}

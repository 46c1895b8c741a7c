//! The two rules that depend on the path taken: no register is read before it is written, and no
//! final field is stored twice.
//!
//! Both ask whether a hazard may reach an instruction. Hazards are followed 64 at a time, one bit
//! each, so memory stays linear in the code however many registers it has.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use hashbrown::HashMap;

use super::fault::CodeFault;
use super::{Fault, Verdict};
use crate::{Code, Handler, Instruction, Register, limits};

type Hazards = u64;
const BATCH: usize = Hazards::BITS as usize;

/// `arguments` is the number of registers that are written on entry.
pub(super) fn check(code: &Code, arguments: usize) -> Result<(), CodeFault> {
    let mut flow = Flow::new(code);
    let (numbers, count) = doubtful_registers(code, arguments);
    // One pass is always made, since its limit on steps also spares the machine from such code.
    for first in (0..count.max(1)).step_by(BATCH) {
        flow.follow(&Unwritten { numbers: &numbers, first })?;
    }
    check_final_stores(&mut flow, code)
}

/// Numbers the registers that have to be followed, and counts them. Most need not be: each read
/// comes after a write, with no way to jump in between.
fn doubtful_registers(code: &Code, arguments: usize) -> (Vec<Option<usize>>, usize) {
    let mut is_target = vec![false; code.instructions.len()];
    code.handlers.iter().for_each(|handler| is_target[handler.target.index()] = true);
    for instruction in &code.instructions {
        instruction.for_each_target(|target| is_target[target.index()] = true);
    }
    let mut last_write = vec![None; code.registers.len()];
    let mut numbers = vec![None; code.registers.len()];
    let (mut count, mut last_target) = (0, 0);
    for (index, instruction) in code.instructions.iter().enumerate() {
        if is_target[index] {
            last_target = index;
        }
        instruction.for_each_read(|register| {
            let register = register.index();
            let is_sure = register < arguments || last_write[register] >= Some(last_target);
            if !is_sure && numbers[register].is_none() {
                numbers[register] = Some(count);
                count += 1;
            }
        });
        if let Some(register) = instruction.written() {
            last_write[register.index()] = Some(index);
        }
    }
    (numbers, count)
}

fn check_final_stores(flow: &mut Flow<'_>, code: &Code) -> Result<(), CodeFault> {
    let mut fields = HashMap::new();
    for instruction in &code.instructions {
        if let Instruction::InitFinal { field, .. } = instruction {
            let number = fields.len();
            fields.entry(field.name.as_str()).or_insert(number);
        }
    }
    for first in (0..fields.len()).step_by(BATCH) {
        flow.follow(&Stored { fields: &fields, first })?;
    }
    Ok(())
}

/// The bit of hazard `number` in the batch that starts at `first`, or none.
fn bit(number: usize, first: usize) -> Hazards {
    number.checked_sub(first).filter(|&place| place < BATCH).map_or(0, |place| 1 << place)
}

trait Analysis {
    const ON_ENTRY: Hazards;

    /// The hazards after `instruction` has run, or the fault that it has given those before it.
    fn step(&self, instruction: &Instruction, before: Hazards) -> Verdict<Hazards>;

    fn after_writing(&self, register: Register, before: Hazards) -> Hazards;
}

/// The hazard that a register has not been written.
struct Unwritten<'a> {
    numbers: &'a [Option<usize>],
    first: usize,
}

impl Unwritten<'_> {
    fn hazard(&self, register: Register) -> Hazards {
        self.numbers[register.index()].map_or(0, |number| bit(number, self.first))
    }
}

impl Analysis for Unwritten<'_> {
    const ON_ENTRY: Hazards = Hazards::MAX;

    fn step(&self, instruction: &Instruction, before: Hazards) -> Verdict<Hazards> {
        let mut outcome = Ok(before);
        instruction.for_each_read(|register| {
            if before & self.hazard(register) != 0 {
                outcome = Err(Fault::ReadBeforeWrite(register).into());
            }
        });
        outcome
    }

    fn after_writing(&self, register: Register, before: Hazards) -> Hazards {
        before & !self.hazard(register)
    }
}

/// The hazard that a final field has been stored. Once register 0 has been overwritten it may hold
/// another object, any of whose fields may have been.
struct Stored<'a> {
    fields: &'a HashMap<&'a str, usize>,
    first: usize,
}

impl Analysis for Stored<'_> {
    const ON_ENTRY: Hazards = 0;

    fn step(&self, instruction: &Instruction, before: Hazards) -> Verdict<Hazards> {
        let Instruction::InitFinal { field, .. } = instruction else { return Ok(before) };
        let stored = bit(self.fields[field.name.as_str()], self.first);
        if before & stored != 0 {
            return Err(Fault::FinalStoredTwice(field.name.clone()).into());
        }
        Ok(before | stored)
    }

    fn after_writing(&self, register: Register, before: Hazards) -> Hazards {
        if register == Register(0) { Hazards::MAX } else { before }
    }
}

struct Flow<'a> {
    code: &'a Code,
    /// The hazards that may reach each instruction, once anything does.
    reaching: Vec<Option<Hazards>>,
    /// Lowest first, so that code without loops is visited once.
    pending: BinaryHeap<Reverse<usize>>,
    is_pending: Vec<bool>,
    handlers: Coverage<'a>,
    steps_left: usize,
}

impl<'a> Flow<'a> {
    fn new(code: &'a Code) -> Self {
        let length = code.instructions.len();
        let size = code.instructions.iter().map(size).sum::<usize>() + code.handlers.len();
        Flow {
            code,
            reaching: vec![None; length],
            pending: BinaryHeap::new(),
            is_pending: vec![false; length],
            handlers: Coverage::new(&code.handlers, length),
            steps_left: size.saturating_mul(limits::FLOW_STEPS),
        }
    }

    fn follow<A: Analysis>(&mut self, analysis: &A) -> Result<(), CodeFault> {
        self.reaching.fill(None);
        self.reach(0, A::ON_ENTRY);
        let mut covering = Vec::new();
        while let Some(Reverse(index)) = self.pending.pop() {
            self.is_pending[index] = false;
            let instruction = &self.code.instructions[index];
            let before = self.reaching[index].unwrap_or_default();
            // An instruction that throws has had no effect.
            self.handlers.find(index, &mut covering);
            for handler in &covering {
                self.reach(
                    handler.target.index(),
                    analysis.after_writing(handler.exception, before),
                );
            }
            let after = analysis.step(instruction, before).map_err(|f| CodeFault::at(index, f))?;
            let after = instruction.written().map_or(after, |to| analysis.after_writing(to, after));
            instruction.for_each_target(|target| self.reach(target.index(), after));
            if instruction.falls_through() {
                self.reach(index + 1, after);
            }
            self.spend(size(instruction) + covering.len())?;
        }
        Ok(())
    }

    fn reach(&mut self, index: usize, hazards: Hazards) {
        let merged = Some(self.reaching[index].unwrap_or_default() | hazards);
        let grew = std::mem::replace(&mut self.reaching[index], merged) != merged;
        if grew && !std::mem::replace(&mut self.is_pending[index], true) {
            self.pending.push(Reverse(index));
        }
    }

    fn spend(&mut self, steps: usize) -> Verdict {
        let what = "steps of flow analysis for each instruction";
        let left = self.steps_left.checked_sub(steps);
        self.steps_left = left.ok_or(Fault::Limit { what, limit: limits::FLOW_STEPS })?;
        Ok(())
    }
}

fn size(instruction: &Instruction) -> usize {
    let mut size = 1;
    instruction.for_each_read(|_| size += 1);
    instruction.for_each_target(|_| size += 1);
    size
}

/// Finds the handlers that cover an instruction without looking at the others.
///
/// It is a segment tree: instruction `i` is node `length + i`, node `n` lies under node `n / 2`,
/// and a handler is listed at the few nodes whose instructions make up its range.
struct Coverage<'a> {
    nodes: Vec<Vec<&'a Handler>>,
}

impl<'a> Coverage<'a> {
    fn new(handlers: &'a [Handler], length: usize) -> Self {
        let mut nodes = vec![Vec::new(); if handlers.is_empty() { 0 } else { 2 * length }];
        for handler in handlers {
            let (mut low, mut high) =
                (length + handler.start.index(), length + handler.end.index());
            while low < high {
                if low % 2 == 1 {
                    nodes[low].push(handler);
                }
                if high % 2 == 1 {
                    nodes[high - 1].push(handler);
                }
                (low, high) = (low.div_ceil(2), high / 2);
            }
        }
        Coverage { nodes }
    }

    fn find(&self, index: usize, covering: &mut Vec<&'a Handler>) {
        covering.clear();
        let mut node = self.nodes.len() / 2 + index;
        while node > 0 && !self.nodes.is_empty() {
            covering.extend(&self.nodes[node]);
            node /= 2;
        }
    }
}

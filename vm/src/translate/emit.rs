//! Writes the execution form: an instruction for each step that has work left to do.

use std::cell::Cell;

use czvm_bytecode::Kind;

use super::fuse::fuse;
use super::ir::{Body, Input, Label, Operation, Step};
use super::liveness::{Liveness, reads_at};
use super::resume::ResumeCall;
use super::select;
use super::slots::Slots;
use super::warm_up::Counter;
use crate::heap::{LARGE_SIZE, LENGTH_OFFSET};
use crate::interpret::{
    Call, Handler, Instruction, Jump, Keys, LINK_WORDS, LONG_CALL, LONGEST_STRAIGHT, Offset, Op,
    Origin, SHORT_CALL, Slot, SwitchTable, Translation,
};
use crate::machine::Machine;
use crate::meta::Meta;
use crate::runtime::{Routine, RuntimeCall};
use crate::word::{Storage, Word};

struct Emitter<'a> {
    machine: &'a mut Machine,
    body: &'a Body,
    liveness: &'a Liveness,
    slots: &'a Slots,
    fusion: Fusion,
    ops: Vec<Op>,
    origins: Vec<Origin>,
    /// For each label, the index of its instruction.
    labels: Vec<usize>,
    /// The index of the last instruction that a jump may land on.
    last_label: usize,
    /// The index after the last instruction that never falls through.
    last_break: usize,
    /// The object that the last instructions have made and filled in, whose stores need no barrier.
    newborn: Option<Slot>,
    origin: Origin,
    counters: Vec<Meta<Counter>>,
}

/// Until `resolve_jumps`, a jump holds its label's number.
fn unresolved(label: Label) -> Jump {
    Jump(label.0 as i32)
}

/// What a baseline needs to know of its instructions.
pub struct Emitted {
    pub translation: Translation,
    /// For each step, the index of its first instruction; and then their number.
    pub starts: Vec<u32>,
    pub counters: Vec<Meta<Counter>>,
}

/// Whether one instruction may stand for several steps. Control can then not be put between them.
#[derive(Clone, Copy, PartialEq)]
pub enum Fusion {
    Allowed,
    Forbidden,
}

pub fn emit(
    machine: &mut Machine,
    body: &Body,
    liveness: &Liveness,
    slots: &Slots,
    fusion: Fusion,
) -> Emitted {
    let mut emitter = Emitter {
        machine,
        body,
        liveness,
        slots,
        fusion,
        ops: Vec::with_capacity(body.steps.len()),
        origins: Vec::with_capacity(body.steps.len()),
        labels: vec![0; body.label_count as usize],
        last_label: 0,
        last_break: 0,
        newborn: None,
        origin: Origin { position: body.steps[0].position, reads_at: 0 },
        counters: Vec::new(),
    };
    let mut starts = Vec::with_capacity(body.steps.len() + 1);
    for (index, step) in body.steps.iter().enumerate() {
        starts.push(emitter.ops.len() as u32);
        let to = step.to.filter(|_| liveness.is_result_read(index));
        if to.is_some() || !step.operation.is_pure() {
            emitter.origin = Origin { position: step.position, reads_at: reads_at(index) };
            if index > 0 && !matches!(body.steps[index - 1].operation, Operation::FindBlock(_)) {
                emitter.break_straight();
            }
            emitter.emit(step, to.map_or(slots.scratch(), |to| slots.of(to)));
        }
    }
    starts.push(emitter.ops.len() as u32);
    emitter.resolve_jumps();
    let Emitter { ops, origins, labels, counters, .. } = emitter;
    // Optimised code may resume at any instruction of a baseline.
    let mut is_entry = vec![fusion == Fusion::Forbidden; ops.len() + 1];
    labels.iter().for_each(|&index| is_entry[index] = true);
    let handlers = body.handlers.iter().map(|handler| Handler {
        covers: handler.covers.clone(),
        class: handler.class,
        target: labels[handler.target.index()],
    });
    let translation = Translation {
        ops: Instruction::thread(&ops, |index| is_entry[index]),
        slot_count: slots.count,
        origins: origins.into(),
        positions: body.positions[..].into(),
        references: slots.references(body, liveness),
        handlers: handlers.collect(),
    };
    Emitted { translation, starts, counters }
}

impl Emitter<'_> {
    fn push(&mut self, op: Op) {
        if matches!(op, Op::Move(to, from) if to == from) {
            return;
        }
        self.ops.push(op);
        self.origins.push(self.origin);
        while self.fusion == Fusion::Allowed
            && let Some((count, fused)) = fuse(&self.ops[self.last_label..])
        {
            self.ops.truncate(self.ops.len() - count);
            self.ops.push(fused);
            self.origins.truncate(self.ops.len());
        }
        if op.is_call() || matches!(op, Op::Jump(_) | Op::Return(_) | Op::Resume(_)) {
            self.last_break = self.ops.len();
        }
    }

    /// Adds a jump to the next instruction, if there has been none for long.
    fn break_straight(&mut self) {
        if self.ops.len() >= self.last_break + LONGEST_STRAIGHT {
            self.push(Op::Jump(unresolved(Label(self.labels.len() as u32))));
            self.labels.push(self.ops.len());
            self.last_label = self.ops.len();
        }
    }

    fn resolve_jumps(&mut self) {
        for (index, op) in self.ops.iter_mut().enumerate() {
            let resolve = |Jump(label): Jump| {
                Jump(
                    (self.labels[label as usize] as i32 - index as i32)
                        * size_of::<Instruction>() as i32,
                )
            };
            if let Op::Switch(_, table) = op {
                table.jumps.iter().for_each(|jump| jump.set(resolve(jump.get())));
            } else if let Some(jump) = op.jump_mut() {
                *jump = resolve(*jump);
            }
        }
    }

    fn emit(&mut self, step: &Step, to: Slot) {
        let slots = self.slots;
        let slot = |index: usize| match step.inputs.get(index) {
            Some(&Input::Variable(variable)) => slots.of(variable),
            _ => slots.scratch(),
        };
        let (first, second) = (slot(0), slot(1));
        self.newborn = match step.operation {
            Operation::New(class) if class.instance_size() < LARGE_SIZE => Some(to),
            Operation::PutField(..) if self.fusion == Fusion::Allowed => self.newborn,
            _ => None,
        };
        let constant = match step.inputs.last() {
            Some(&Input::Constant(value)) => Some(value),
            _ => None,
        };
        if let Some(value) = constant {
            let op = with_constant(&step.operation, to, first, value);
            return self.push(op.expect("only what an instruction takes becomes a constant"));
        }
        let op = match step.operation {
            Operation::Label(label) => {
                self.last_label = self.ops.len();
                self.labels[label.index()] = self.ops.len();
                return;
            }
            Operation::Move => Op::Move(to, first),
            Operation::Convert(kind, target) => select::convert(kind, target, to, first),
            Operation::Negate(kind) => select::negate(kind, to, first),
            Operation::Arithmetic(operator, kind) => {
                select::arithmetic(operator, kind, to, first, second)
            }
            Operation::Math(function) => select::math(function, to, first, second),

            Operation::Jump(target) => Op::Jump(unresolved(target)),
            Operation::Branch { comparison, kind, when, target } => {
                select::branch(comparison, kind, when, first, second, unresolved(target))
            }
            Operation::Guard { class, otherwise } => {
                Op::IfNotClass(first, unresolved(otherwise), class.id)
            }
            Operation::Switch { ref keys, ref targets } => {
                Op::Switch(first, self.keep(switch_table(keys, targets)))
            }
            Operation::Return if step.inputs.is_empty() => Op::ReturnConstant(Word(0)),
            Operation::Return => Op::Return(first),
            Operation::Throw => Op::Throw(first),
            Operation::Catch => Op::Catch(to),

            Operation::New(class) => Op::New(to, class.id, class.size.get()),
            Operation::NewVirtual(site) => Op::NewVirtual(to, first, site),
            Operation::NewArray(class, storage) => {
                Op::NewArray(to, first, storage.size() as u16, class.id)
            }
            Operation::Integral(..) => unreachable!("the interpreter runs the library's code"),
            Operation::Box(Kind::Int, class, shared) => Op::BoxInt(to, first, class.id, shared),
            Operation::Box(_, class, shared) => Op::BoxLong(to, first, class.id, shared),
            Operation::Cast(class) => {
                self.push(Op::Cast(first, class.id, class));
                Op::Move(if to == slots.scratch() { first } else { to }, first)
            }
            Operation::InstanceOf(class) => Op::InstanceOf(to, first, class),
            Operation::CheckNull => Op::CheckNull(first),
            Operation::FindBlock(class) => Op::FindBlock(to, first, class),
            Operation::GetField(storage, offset) => select::get_field(storage)(to, first, offset),
            Operation::PutField(Storage::Reference, offset) if self.newborn == Some(first) => {
                Op::Put64(first, second, offset)
            }
            Operation::PutField(storage, offset) => {
                select::put_field(storage)(first, second, offset)
            }
            Operation::GetStatic(place) => Op::GetStatic(to, place),
            Operation::PutStatic(place) if self.reads_reference(step) => {
                Op::PutStaticReference(first, place)
            }
            Operation::PutStatic(place) => Op::PutStatic(first, place),
            Operation::Length => Op::Get32(to, first, Offset(LENGTH_OFFSET as u32)),
            Operation::GetElement(storage) => select::get_element(storage)(to, first, second),
            Operation::PutElement(storage) => select::put_element(storage)(first, second, slot(2)),
            Operation::CharAt => Op::CharAt(to, first, second),

            Operation::Call { function, checks_receiver } => {
                if checks_receiver {
                    self.push(Op::CheckNull(first));
                }
                let is_short = step.inputs.len() <= SHORT_CALL;
                let call = if is_short { Op::CallStatic } else { Op::CallStaticLong };
                call(self.pass_arguments(step, to), function)
            }
            Operation::Dispatch(site) => {
                let call = match step.inputs.len() {
                    _ if self.machine.options.stats => Op::CallObserved,
                    ..=SHORT_CALL => Op::CallCached,
                    _ => Op::CallCachedLong,
                };
                call(self.pass_arguments(step, to), site)
            }
            Operation::SelectCase(cases) => Op::SelectCase(cases),
            Operation::Runtime(Routine::Query(query)) => select::query(query, to, first, second),
            Operation::Runtime(ref routine) => {
                let arguments = (0..step.inputs.len()).map(slot).collect();
                Op::Runtime(to, self.keep(RuntimeCall { routine: routine.clone(), arguments }))
            }
            Operation::Initialize(class) => Op::Initialize(class),

            Operation::Resume(resumption) => {
                let inputs = (0..step.inputs.len()).map(slot).collect();
                Op::Resume(self.keep(ResumeCall { resumption, inputs }))
            }
            Operation::Count(spot) => {
                let live = slots.of_registers(self.body, self.liveness, self.origin.reads_at);
                let step = self.origin.reads_at as usize / 2;
                let counter = self.keep(Counter::new(self.body.function, spot, step, live));
                self.counters.push(counter);
                Op::Count(counter)
            }
            Operation::Tally(tally) => Op::Tally(tally),
            Operation::Survey(receivers) => Op::Survey(first, receivers),
            Operation::Heat { tally, limit, when_hot } => {
                Op::Heat(unresolved(when_hot), limit, tally)
            }
        };
        self.push(op);
    }

    fn keep<T: 'static>(&mut self, value: T) -> Meta<T> {
        self.machine.linker.arena.keep(value)
    }

    fn reads_reference(&self, step: &Step) -> bool {
        step.reads().any(|variable| self.body.kinds[variable.index()] == Kind::Reference)
    }

    /// A call copies its first few arguments itself. Moves put the others in the callee's frame.
    fn pass_arguments(&mut self, step: &Step, result: Slot) -> Call {
        let base = Slot((self.slots.count + LINK_WORDS) as u16);
        let mut call = Call { result, base, ..Call::default() };
        for (index, argument) in step.reads().enumerate() {
            let from = self.slots.of(argument);
            if index < LONG_CALL {
                call.arguments[index] = from;
            } else {
                self.push(Op::Move(Slot(base.0 + index as u16), from));
            }
        }
        call
    }
}

fn with_constant(operation: &Operation, to: Slot, first: Slot, value: Word) -> Option<Op> {
    match *operation {
        Operation::Move => Some(Op::Constant(to, value)),
        Operation::Return => Some(Op::ReturnConstant(value)),
        Operation::Arithmetic(operator, kind) => {
            select::arithmetic_by(operator, kind, to, first, value)
        }
        Operation::Branch {
            kind: Kind::Int | Kind::Long | Kind::Reference,
            comparison,
            when,
            target,
        } => select::branch_by(comparison, when, first, value.0, unresolved(target)),
        Operation::PutField(storage, offset) => select::put_constant(storage, first, offset, value),
        _ => None,
    }
}

/// Whether some instruction for the operation has `value` in the place of its last input.
pub fn takes_constant(operation: &Operation, value: Word) -> bool {
    with_constant(operation, Slot(0), Slot(0), value).is_some()
}

/// Keys that are close enough together have their gaps filled in.
fn switch_table(keys: &[i32], targets: &[Label]) -> SwitchTable {
    let jump = |index: usize| Cell::new(unresolved(targets[index]));
    let span = keys.first().zip(keys.last()).map(|(&low, &high)| low..=high);
    match span.filter(|span| span.end().abs_diff(*span.start()) as usize <= 4 * keys.len() + 128) {
        Some(span) => {
            let cases = span.clone().map(|key| keys.binary_search(&key).unwrap_or(keys.len()));
            SwitchTable {
                keys: Keys::From(*span.start()),
                jumps: cases.chain([keys.len()]).map(jump).collect(),
            }
        }
        None => SwitchTable {
            keys: Keys::Ascending(keys.into()),
            jumps: (0..targets.len()).map(jump).collect(),
        },
    }
}

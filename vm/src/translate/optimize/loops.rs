//! Loops. A head is walked before the body that leads back to it, so it has to assume what the body
//! changes: the registers that it writes, everything in the heap, and those fields of unmade objects
//! that loops have been seen to change. A wrong assumption is a lesson for the next attempt.

use std::slice;

use czvm_dispatch::{IdMap, IdSet};

use super::objects::{Field, Unmade};
use super::path::{Expression, Path};
use super::{Optimizer, Verdict};
use crate::heap::ClassId;
use crate::interpret::Offset;
use crate::link::FunctionId;
use crate::translate::ir::{Input, Inputs, Label, Operation, Variable};

/// The turns that a loop with no profile is taken to make.
const GUESSED_TURNS: f32 = 8.0;

#[derive(Clone, Copy, PartialEq)]
pub struct LoopId(usize);

/// What loops have been found to do with objects that were made before them.
#[derive(Default)]
pub struct Lessons {
    changed_fields: IdMap<ClassId, Vec<Field>>,
    /// The loop with this head needs the address of an object of this class.
    needed_objects: IdSet<(FunctionId, usize, ClassId)>,
}

#[derive(Clone, Copy, PartialEq)]
enum Holder {
    Register(Variable),
    Field(Variable, Offset),
}

impl Holder {
    fn value(self, path: &Path) -> Option<Input> {
        match self {
            Holder::Register(register) => Some(path.registers[register.index()]),
            Holder::Field(object, offset) => {
                Some(path.unmade(Input::Variable(object))?.get(offset))
            }
        }
    }
}

pub struct Loop {
    /// How many scopes there were.
    depth: usize,
    /// Its first and last steps in the baseline.
    head: usize,
    end: usize,
    /// The block that leads into it, and the one that each turn starts with.
    before: Label,
    start: Label,
    /// What changes, and the variable that has its value at the start of a turn.
    carried: Vec<(Holder, Variable)>,
    unchanged: Vec<(Variable, Input)>,
    objects: Vec<Unmade>,
    /// What has been worked out in `before` for the body's sake.
    hoisted: Vec<(Expression, Variable)>,
}

impl Optimizer<'_> {
    fn innermost_loop(&self, path: &Path) -> Option<&Loop> {
        Some(&self.loops[path.loops.last()?.0]).filter(|inner| inner.depth == self.scopes.len())
    }

    pub(super) fn is_in_loop_here(&self, path: &Path) -> bool {
        self.innermost_loop(path).is_some_and(|inner| inner.head == self.scope().at)
    }

    pub(super) fn leave_loops(&self, path: &mut Path) {
        let at = self.scope().at;
        // A jump to the head lands on the label before it.
        while self.innermost_loop(path).is_some_and(|inner| at + 1 < inner.head || at > inner.end) {
            path.loops.pop();
        }
    }

    pub(super) fn leave_scope_loops(&self, path: &mut Path) {
        path.loops.retain(|entered| self.loops[entered.0].depth < self.scopes.len());
    }

    pub(super) fn open_loop(&mut self, path: &mut Path) {
        let (baseline, head) = (self.baseline(), self.scope().at);
        let end = baseline.loop_end(head);
        self.spend((end - head) / 4);
        let mut is_written = vec![false; baseline.types.len()];
        for written in baseline.body.steps[head..=end].iter().filter_map(|step| step.to) {
            is_written[written.index()] = true;
        }
        let live = self.live_registers();
        self.settle_objects(slice::from_mut(path), &live);
        let (written, unchanged): (Vec<_>, Vec<_>) =
            live.into_iter().partition(|register| is_written[register.index()]);
        written.iter().for_each(|&register| self.make(path, path.registers[register.index()]));
        self.make_needed_objects(path);

        let mut carried = Vec::new();
        for register in written {
            let variable = self.new_variable(&baseline.types[register.index()]);
            self.copy(path.block, variable, path.registers[register.index()]);
            path.registers[register.index()] = Input::Variable(variable);
            carried.push((Holder::Register(register), variable));
        }
        for object in &mut path.objects {
            for field in self.changed_fields(object) {
                let variable = self.new_temporary(field.kind);
                self.copy(path.block, variable, object.get(field.offset));
                object.set(Field { value: Input::Variable(variable), ..field });
                carried.push((Holder::Field(object.variable, field.offset), variable));
            }
        }

        path.forget(Expression::may_change);
        path.weight = match (self.scope().weight_of_count, &baseline.body.steps[head + 1].operation)
        {
            (Some(unit), Operation::Tally(turns)) => unit * turns.count() as f32,
            _ => GUESSED_TURNS * path.weight,
        };
        let (before, start) = (path.block, self.new_block(path.weight));
        self.graph.connect(before, start);
        path.block = start;
        path.loops.push(LoopId(self.loops.len()));
        self.loops.push(Loop {
            depth: self.scopes.len(),
            head,
            end,
            before,
            start,
            carried,
            unchanged: unchanged.into_iter().map(|at| (at, path.registers[at.index()])).collect(),
            objects: path.objects.clone(),
            hoisted: Vec::new(),
        });
        self.count_heat(path);
    }

    fn changed_fields(&self, object: &Unmade) -> Vec<Field> {
        self.machine.lessons.changed_fields.get(&object.class.id).cloned().unwrap_or_default()
    }

    fn lesson_key(&self, object: &Unmade) -> (FunctionId, usize, ClassId) {
        (self.baseline().body.function.id, self.scope().at, object.class.id)
    }

    fn make_needed_objects(&mut self, path: &mut Path) {
        for object in path.objects.clone() {
            if !self.keeps_objects_through_loops
                || self.machine.lessons.needed_objects.contains(&self.lesson_key(&object))
            {
                self.make(path, Input::Variable(object.variable));
            }
            for field in self.changed_fields(&object) {
                self.make(path, object.get(field.offset));
            }
        }
    }

    pub(super) fn close_loop(&mut self, mut path: Path) {
        let Some(&LoopId(index)) = path.loops.last() else { return };
        let carried = self.loops[index].carried.clone();
        self.spend(carried.len() * carried.len() / 16);
        let values: Vec<_> = carried.iter().map(|(holder, _)| holder.value(&path)).collect();
        values.iter().flatten().for_each(|&value| self.make(&mut path, value));
        self.check_assumptions(&path, index);

        // The moves happen at once, so one that reads another's target takes its value first.
        let mut moves = Vec::new();
        for (&(_, to), value) in carried.iter().zip(values) {
            let Some(mut value) = value.filter(|&value| value != Input::Variable(to)) else {
                continue;
            };
            if carried.iter().any(|&(_, other)| value == Input::Variable(other)) {
                let held = self.new_temporary(self.body.kinds[to.index()]);
                self.copy(path.block, held, value);
                value = Input::Variable(held);
            }
            moves.push((to, value));
        }
        moves.into_iter().for_each(|(to, value)| self.copy(path.block, to, value));
        self.graph.connect(path.block, self.loops[index].start);
    }

    fn check_assumptions(&mut self, path: &Path, index: usize) {
        let Loop { carried, unchanged, objects, .. } = &self.loops[index];
        let mut verdict = Verdict::Sound;
        for expected in objects {
            let Some(object) = path.unmade(Input::Variable(expected.variable)) else {
                let key = self.lesson_key(expected);
                self.machine.lessons.needed_objects.insert(key);
                verdict = Verdict::TryAgain;
                continue;
            };
            for field in &object.fields {
                let holder = Holder::Field(object.variable, field.offset);
                if field.value != expected.get(field.offset)
                    && carried.iter().all(|&(other, _)| other != holder)
                {
                    let known = self.machine.lessons.changed_fields.entry(object.class.id);
                    let known = known.or_default();
                    known.retain(|other| other.offset != field.offset);
                    known.push(*field);
                    verdict = Verdict::TryAgain;
                }
            }
        }
        if unchanged.iter().any(|&(register, value)| path.registers[register.index()] != value) {
            verdict = Verdict::GiveUp;
        }
        self.verdict = self.verdict.max(verdict);
    }

    /// A variable for what an operation gives every time, written before the loop that the way is in
    /// if that saves work.
    pub(super) fn hoist(
        &mut self,
        path: &Path,
        expression: Expression,
        operation: Operation,
        inputs: Inputs,
        to: Variable,
    ) -> Variable {
        let saves_work = |entered: &&LoopId| {
            self.goal == super::Goal::Interpreter
                && self.graph.weight(self.loops[entered.0].before) < path.weight
        };
        let Some(&LoopId(index)) = path.loops.iter().find(saves_work) else {
            self.emit(path.block, operation, Some(to), inputs);
            return to;
        };
        let Loop { before, ref mut hoisted, .. } = self.loops[index];
        if let Some(&(_, variable)) =
            hoisted.iter().rev().take(64).find(|each| each.0 == expression)
        {
            return variable;
        }
        hoisted.push((expression, to));
        self.emit(before, operation, Some(to), inputs);
        to
    }
}

//! Follows the ways through a baseline, in the order of its steps.
//!
//! A way runs on alone through whatever it can decide without writing a step, and only then waits
//! for others. So the constant that an inlined predicate returns goes straight to the code that it
//! selects, and is never stored or tested.

use czvm_bytecode::{Comparison, Kind};
use czvm_dispatch::IdMap;

use super::Optimizer;
use super::path::Path;
use crate::translate::Spot;
use crate::translate::ir::{Input, Inputs, Label, Operation, Step, Variable};

/// A step, and when the ways that wait at it go on.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Turn {
    order: usize,
    step: usize,
}

impl Turn {
    pub fn at(step: usize) -> Turn {
        Turn { order: 2 * step, step }
    }

    /// A way that has come into a loop past its head goes round only when all the others have, too.
    fn after(end: usize, head: usize) -> Turn {
        Turn { order: 2 * end + 1, step: head }
    }
}

impl Optimizer<'_> {
    /// Walks until no way in the innermost scope is left waiting.
    pub(super) fn run(&mut self) {
        while let Some((Turn { step, .. }, paths)) = self.scope_mut().waiting.pop_first() {
            if !self.spend(1) {
                return;
            }
            self.go_to(step);
            let path = self.merge(paths);
            self.perform(path, step);
        }
    }

    /// Takes a way from `index` as far as it goes for nothing.
    pub(super) fn advance(&mut self, mut path: Path, mut index: usize) {
        let baseline = self.baseline();
        let mut furthest = index;
        while self.spend(1) {
            self.go_to(index);
            self.leave_loops(&mut path);
            furthest = furthest.max(index);
            let step = &baseline.body.steps[index];
            let mut target = None;
            match step.operation {
                Operation::Label(_) => {}
                Operation::Jump(label) => target = Some(label),
                Operation::Initialize(class) if class.is_usable() => {}
                Operation::Count(Spot::Entry) => self.count_heat(&mut path),
                Operation::Count(Spot::Loop(_)) if self.is_in_loop_here(&path) => {
                    return self.close_loop(path);
                }
                Operation::Count(Spot::Loop(_)) if furthest > index => {
                    return self.wait(path, Turn::after(baseline.loop_end(index), index));
                }
                Operation::Tally(tally) if tally.count() > 0 || !self.may_leave_out(index) => {
                    self.weigh(&mut path, tally.count());
                }
                Operation::Move if is_plain_copy(step, &baseline.body.kinds) => {
                    let value = path.values_of(step)[0];
                    self.assign(&mut path, step.to, Some(value));
                }
                Operation::Branch { comparison, kind, when, target: label } => {
                    match self.decide(&path, comparison, kind, &path.values_of(step)) {
                        Some(holds) => target = (holds == when).then_some(label),
                        None => return self.wait(path, Turn::at(index)),
                    }
                }
                Operation::Switch { ref keys, ref targets } => match path.values_of(step)[0] {
                    Input::Constant(key) => {
                        target =
                            Some(targets[keys.binary_search(&key.int()).unwrap_or(keys.len())]);
                    }
                    Input::Variable(_) => return self.wait(path, Turn::at(index)),
                },
                Operation::Return if self.scope().caller.is_some() => {
                    let result = path.values_of(step).first().copied();
                    self.leave_scope_loops(&mut path);
                    return self.scope_mut().returned.push((path, result));
                }
                Operation::Return => return self.emit_unchanged(&mut path, step, None),
                _ => return self.wait(path, Turn::at(index)),
            }
            index = target.map_or(index + 1, |label| baseline.step_of(label));
        }
    }

    fn wait(&mut self, path: Path, turn: Turn) {
        self.scope_mut().waiting.entry(turn).or_default().push(path);
    }

    fn weigh(&mut self, path: &mut Path, count: u32) {
        path.weight = match self.scope().weight_of_count {
            Some(unit) => path.weight.min(unit * count as f32),
            None => path.weight.min(1.0) * 0.75,
        };
        self.graph.set_weight(path.block, path.weight);
    }

    /// Does the step that ways have waited at, and sends them on.
    fn perform(&mut self, mut path: Path, index: usize) {
        let baseline = self.baseline();
        let step = &baseline.body.steps[index];
        let result = match step.operation {
            Operation::Tally(_) => return self.resume(path),
            Operation::Branch { .. } => return self.branch(path, step, index),
            Operation::Switch { .. } => return self.switch(path, step),
            Operation::Survey(receivers) => return self.survey(path, receivers, index),
            Operation::Call { function, checks_receiver } => {
                if checks_receiver {
                    let receiver = path.values_of(step)[0];
                    self.check_null(&mut path, receiver);
                }
                return self.call(path, function, index);
            }
            Operation::FindBlock(owner) => {
                self.access_block(&mut path, owner, index);
                return self.advance(path, index + 2);
            }
            Operation::Count(_) => {
                self.open_loop(&mut path);
                None
            }
            Operation::Catch => self.catch(&mut path, step),
            _ => self.evaluate(&mut path, step),
        };
        if step.operation.falls_through() {
            self.assign(&mut path, step.to, result);
            self.advance(path, index + 1);
        }
    }

    pub(super) fn assign(&mut self, path: &mut Path, to: Option<Variable>, value: Option<Input>) {
        let (Some(to), Some(value)) = (to, value) else { return };
        path.registers[to.index()] = value;
        if let (None, Some(&Some(pin))) = (&self.scope().caller, self.pinned.get(to.index())) {
            self.make(path, value);
            self.copy(path.block, pin, value);
        }
    }

    fn catch(&mut self, path: &mut Path, step: &Step) -> Option<Input> {
        let (baseline, exception) = (self.baseline(), self.new_result(step)?);
        self.definitions[exception.index()].is_not_null = true;
        self.emit(path.block, Operation::Catch, Some(exception), Inputs::new());
        for register in baseline.live_at(self.scope().at) {
            let pin = self.pinned[register.index()].expect("what a handler reads is pinned");
            let value = self.new_variable(&baseline.types[register.index()]);
            self.copy(path.block, value, Input::Variable(pin));
            path.registers[register.index()] = Input::Variable(value);
        }
        Some(Input::Variable(exception))
    }

    /// Another way, in a block that nothing leads to yet.
    pub(super) fn fork(&mut self, path: &Path) -> Path {
        self.spend(path.registers.len() / 16);
        Path { block: self.new_block(path.weight), ..path.clone() }
    }

    /// Ends the way's block with a step that may jump. The way goes on as the one that does not.
    pub(super) fn emit_jump(&mut self, path: &mut Path, operation: Operation, inputs: Inputs) {
        self.emit(path.block, operation, None, inputs);
        let next = self.new_block(path.weight);
        self.graph.connect(path.block, next);
        path.block = next;
    }

    fn branch(&mut self, mut path: Path, step: &Step, index: usize) {
        let Operation::Branch { comparison, kind, when, target } = step.operation else { return };
        let (values, mut operation) = (path.values_of(step), step.operation.clone());
        let inputs = self.operands(&mut path, &mut operation, &values, |_| kind);
        let mut taken = self.fork(&path);
        if let Some((tested, class)) = self.tests_for_leaf(comparison, &values) {
            let guard = Operation::Guard { class, otherwise: taken.block };
            self.emit_jump(&mut path, guard, Inputs::from_slice(&[Input::Variable(tested)]));
            if (comparison == Comparison::NotEqual) == when {
                std::mem::swap(&mut path, &mut taken);
            }
        } else {
            operation.targets_mut()[0] = taken.block;
            self.emit_jump(&mut path, operation, inputs);
        }
        if !matches!(kind, Kind::Float | Kind::Double) {
            self.learn_comparison(&mut taken, comparison, when, &values);
            self.learn_comparison(&mut path, comparison, !when, &values);
        }
        self.advance(path, index + 1);
        self.advance(taken, self.baseline().step_of(target));
    }

    fn switch(&mut self, mut path: Path, step: &Step) {
        let (values, mut operation) = (path.values_of(step), step.operation.clone());
        let inputs = self.operands(&mut path, &mut operation, &values, |_| Kind::Int);
        let mut blocks: IdMap<u32, Label> = IdMap::default();
        let mut ways = Vec::new();
        for target in operation.targets_mut() {
            if !self.spend(1) {
                return;
            }
            *target = *blocks.entry(target.0).or_insert_with(|| {
                ways.push((self.fork(&path), *target));
                ways[ways.len() - 1].0.block
            });
        }
        self.emit(path.block, operation, None, inputs);
        for (way, target) in ways {
            self.advance(way, self.baseline().step_of(target));
        }
    }
}

/// A move between kinds takes the bits of a floating-point number, and is real work.
fn is_plain_copy(step: &Step, kinds: &[Kind]) -> bool {
    step.reads().all(|from| step.to.is_none_or(|to| kinds[to.index()] == kinds[from.index()]))
}

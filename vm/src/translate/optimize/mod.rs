//! The optimiser. It walks a baseline's steps with symbols in the place of values, and writes out
//! only the work that it cannot do or prove needless on the way.
//!
//! | File        | Does                                                                    |
//! |-------------|-------------------------------------------------------------------------|
//! | `path`      | holds what is known along one way through the code                      |
//! | `walk`      | follows each way, and has ways wait for each other where they join      |
//! | `merge`     | joins them                                                              |
//! | `loops`     | gives a variable to whatever changes from one turn to the next          |
//! | `values`    | folds arithmetic, tests and casts                                       |
//! | `memory`    | reuses what has been loaded or stored                                   |
//! | `objects`   | puts off making an object until something needs its address             |
//! | `inline`    | guards on the classes that a call has seen, and walks into its targets  |
//! | `integrals` | names the calls that machine code has instructions for                  |
//! | `policy`    | says which targets are worth it                                         |
//! | `exits`     | ends a way that has never been taken, by going back to the baseline     |
//! | `graph`     | collects the blocks, and lays them out with the likely ways straight    |
//!
//! Each variable that it makes stands for one value, so what is learnt of it is never outdated.

mod exits;
mod graph;
mod inline;
mod integrals;
mod loops;
mod memory;
mod merge;
mod objects;
mod path;
mod policy;
mod values;
mod walk;

use std::collections::BTreeMap;

use czvm_bytecode::{Kind, Type};
use graph::Graph;
pub use loops::Lessons;
use loops::Loop;
use path::{Definition, Path};
use policy::Guessing;

use super::heat::Heat;
use super::ir::{Body, Input, Inputs, Label, Operation, Step, Variable};
use super::profile::Tally;
use super::resume::Cause;
use super::{Baseline, Spot};
use crate::interpret::{Handler, Position, PositionId};
use crate::machine::Machine;
use crate::meta::Meta;
use crate::word::Word;

/// Bounds the time that one function may take, in about the cost of walking one step.
const MOST_WORK: usize = 400_000;
/// After this many tries, objects are made before every loop.
const MOST_ATTEMPTS: usize = 4;
/// The weight of the loop that a running activation enters at.
const ENTERED_LOOP_WEIGHT: f32 = 8.0;

/// What will run the steps.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Interpreter,
    Native,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Verdict {
    Sound,
    /// A loop broke an assumption, which the next attempt will not make.
    TryAgain,
    GiveUp,
}

/// One function being walked: the optimised one, or one inlined into it.
struct Scope {
    baseline: Meta<Baseline>,
    /// The step being walked.
    at: usize,
    caller: Option<Caller>,
    /// Turns the baseline's counts into weights, if it has run.
    weight_of_count: Option<f32>,
    /// The ways that have come to a step and wait their turn, earliest first.
    waiting: BTreeMap<walk::Turn, Vec<Path>>,
    /// The ways that have returned, with their results.
    returned: Vec<(Path, Option<Input>)>,
}

/// The call that a scope is inlined at.
struct Caller {
    position: PositionId,
    step: usize,
    /// The values that the caller will need again.
    kept: Vec<(Variable, Input)>,
}

struct Optimizer<'a> {
    machine: &'a mut Machine,
    goal: Goal,
    body: Body,
    graph: Graph,
    /// One for each variable.
    definitions: Vec<Definition>,
    /// The outermost comes first.
    scopes: Vec<Scope>,
    loops: Vec<Loop>,
    /// For each register that a handler reads, a variable that always holds its latest value.
    pinned: Vec<Option<Variable>>,
    /// The block of each of the baseline's handlers that some step may throw to.
    handlers: Vec<Option<Label>>,
    /// Counts calls and loop turns, if there is a tier to move on to.
    heat: Option<Meta<Heat>>,
    guessing: Guessing,
    /// Why the code goes back to the baseline, when it has guessed wrong.
    surprise: Cause,
    keeps_objects_through_loops: bool,
    work: usize,
    verdict: Verdict,
}

pub fn optimize(
    machine: &mut Machine,
    baseline: Meta<Baseline>,
    spot: Spot,
    goal: Goal,
) -> Option<Body> {
    let counter = *baseline.counters.iter().find(|counter| counter.spot == spot)?;
    let heat = (machine.has_native_tier() && goal == Goal::Interpreter)
        .then(|| machine.linker.arena.keep(Heat::default()));
    let surprise = match goal {
        Goal::Interpreter => Cause::Surprise { generation: baseline.generation.get() },
        Goal::Native => Cause::NativeSurprise(machine.linker.arena.keep(Tally::default()), counter),
    };
    for attempt in 1..=MOST_ATTEMPTS {
        let mut optimizer = Optimizer {
            machine,
            goal,
            body: Body::new(baseline.body.function),
            graph: Graph::default(),
            definitions: Vec::new(),
            scopes: Vec::new(),
            loops: Vec::new(),
            pinned: Vec::new(),
            handlers: vec![None; baseline.body.handlers.len()],
            heat,
            guessing: Guessing::suited_to(goal, &baseline, &counter),
            surprise,
            keeps_objects_through_loops: attempt < MOST_ATTEMPTS,
            work: 0,
            verdict: Verdict::Sound,
        };
        optimizer.walk_function(baseline, spot, counter.step);
        match optimizer.verdict {
            Verdict::Sound => return Some(optimizer.finish(&baseline)),
            Verdict::TryAgain => {}
            Verdict::GiveUp => break,
        }
    }
    None
}

impl Scope {
    fn new(baseline: Meta<Baseline>, caller: Option<Caller>, weight: f32, count: u32) -> Scope {
        let weight_of_count = (count > 0).then(|| weight / count as f32);
        let (waiting, returned) = Default::default();
        Scope { baseline, at: 0, caller, weight_of_count, waiting, returned }
    }
}

impl Optimizer<'_> {
    fn walk_function(&mut self, baseline: Meta<Baseline>, spot: Spot, start: usize) {
        let Operation::Tally(arrivals) = baseline.body.steps[start + 1].operation else {
            unreachable!("a tally follows each counter")
        };
        let weight = if spot == Spot::Entry { 1.0 } else { ENTERED_LOOP_WEIGHT };
        self.scopes.push(Scope::new(baseline, None, weight, arrivals.count()));
        let start = if spot == Spot::Entry { 0 } else { start };
        self.go_to(start);

        let mut path = Path::new(self.new_block(1.0), 1.0, baseline.types.len());
        self.body.loop_entry = (spot != Spot::Entry).then_some(path.block);
        for ty in &baseline.types {
            self.new_variable(ty);
        }
        for register in baseline.live_at(start) {
            path.registers[register.index()] = Input::Variable(register);
        }
        if !baseline.body.function.is_static {
            let is_written = baseline.body.steps.iter().any(|step| step.to == Some(Variable(0)));
            self.definitions[0].is_not_null = spot == Spot::Entry || !is_written;
        }
        self.pin_registers(&path);
        self.advance(path, start);
        self.run();
    }

    fn pin_registers(&mut self, path: &Path) {
        let baseline = self.baseline();
        self.pinned = vec![None; baseline.types.len()];
        for handler in &baseline.body.handlers {
            if !self.spend(baseline.types.len()) {
                return;
            }
            for register in baseline.live_at(baseline.step_of(handler.target)) {
                if self.pinned[register.index()].is_none() {
                    let pin = self.new_variable(&baseline.types[register.index()]);
                    self.pinned[register.index()] = Some(pin);
                    self.copy(path.block, pin, path.registers[register.index()]);
                }
            }
        }
    }

    fn finish(mut self, baseline: &Baseline) -> Body {
        for (handler, target) in baseline.body.handlers.iter().zip(self.handlers) {
            self.body.handlers.extend(target.map(|target| Handler { target, ..handler.clone() }));
        }
        self.graph.lay_out(&mut self.body);
        self.heat.inspect(|heat| heat.start(&self.machine.options, &self.body));
        self.body
    }

    /// Counts work, and says whether to go on.
    fn spend(&mut self, work: usize) -> bool {
        self.work += work;
        if self.work > MOST_WORK {
            self.verdict = Verdict::GiveUp;
        }
        self.verdict != Verdict::GiveUp
    }

    fn scope(&self) -> &Scope {
        self.scopes.last().expect("a function is being walked")
    }

    fn scope_mut(&mut self) -> &mut Scope {
        self.scopes.last_mut().expect("a function is being walked")
    }

    fn baseline(&self) -> Meta<Baseline> {
        self.scope().baseline
    }

    fn go_to(&mut self, step: usize) {
        self.scope_mut().at = step;
    }

    /// Of the step being walked.
    fn position(&mut self) -> PositionId {
        let Scope { baseline, at, caller, .. } = self.scope();
        let own = baseline.body.positions[baseline.body.steps[*at].position.0 as usize];
        let position = Position { caller: caller.as_ref().map(|caller| caller.position), ..own };
        if self.body.positions.last() != Some(&position) {
            self.body.positions.push(position);
        }
        PositionId(self.body.positions.len() as u32 - 1)
    }

    fn new_block(&mut self, weight: f32) -> Label {
        self.graph.add_block(weight);
        self.body.new_label()
    }

    fn new_temporary(&mut self, kind: Kind) -> Variable {
        self.definitions.push(Definition::default());
        self.body.new_variable(kind)
    }

    fn new_variable(&mut self, ty: &Type) -> Variable {
        let variable = self.new_temporary(ty.kind());
        if ty.is_reference() {
            self.definitions[variable.index()].bound = self.machine.linker.class_of(ty).ok();
        }
        variable
    }

    /// A variable for the result of one of the baseline's steps.
    fn new_result(&mut self, step: &Step) -> Option<Variable> {
        let baseline = self.baseline();
        step.to.map(|to| self.new_variable(&baseline.types[to.index()]))
    }

    fn emit(&mut self, block: Label, operation: Operation, to: Option<Variable>, inputs: Inputs) {
        let step = Step { operation, to, inputs, position: self.position() };
        if !self.handlers.is_empty() && step.operation.may_throw() {
            self.open_handlers(&step);
        }
        self.graph.push(block, step);
    }

    fn copy(&mut self, block: Label, to: Variable, from: Input) {
        self.emit(block, Operation::Move, Some(to), Inputs::from_slice(&[from]));
    }

    /// Starts a way at each handler that the step is the first to throw to.
    fn open_handlers(&mut self, step: &Step) {
        let (baseline, at) = (self.scopes[0].baseline, self.body.outermost_instruction(step));
        self.spend(self.handlers.len() / 16);
        for (index, handler) in baseline.body.handlers.iter().enumerate() {
            if handler.covers.contains(&at) && self.handlers[index].is_none() {
                let path = Path::new(self.new_block(0.0), f32::MAX, baseline.types.len());
                self.handlers[index] = Some(path.block);
                let turn = walk::Turn::at(baseline.step_of(handler.target) + 1);
                self.scopes[0].waiting.insert(turn, vec![path]);
            }
        }
    }
}

const ZERO: Input = Input::Constant(Word(0));

//! Turns the optimiser's steps into a graph, spelling out every check that they imply. It is the
//! only pass that looks at the machine, and so the only one that runs on the machine's thread.

mod calls;
mod classes;
mod numbers;
mod objects;
mod queries;
mod throws;
mod writer;

use czvm_bytecode::{Comparison, Kind};
use czvm_dispatch::IdMap;

use super::graph::{Address, Block, BlockId, Entrance, Graph, Op, Test, Value, Values};
use super::places::Places;
use super::requests::{Check, Request};
use crate::interpret::{Position, PositionId};
use crate::machine::Machine;
use crate::translate::ir::{Body, Input, Label, Operation, Step, Variable};
use crate::word::Word;

/// A switch with more keys than this is better off with a table.
const MOST_COMPARED_KEYS: usize = 3;

struct Expander<'a> {
    machine: &'a mut Machine,
    places: Places,
    body: &'a Body,
    graph: Graph,
    /// The block being written, unless the last has just ended.
    current: Option<BlockId>,
    /// Each label's block.
    labels: Vec<BlockId>,
    label_steps: Vec<usize>,
    /// The step being expanded.
    step: &'a Step,
    /// A new object, while every step since it was made has stored to its fields.
    unread: Option<Value>,
    /// For each list of handlers, the block that picks among them.
    catchers: IdMap<Vec<usize>, BlockId>,
    /// For each kind of check and each catcher, the block that throws and the values that it reads.
    failures: IdMap<(Check, BlockId), (BlockId, Values)>,
}

/// Where the code starts.
pub struct Start<'a> {
    pub entrance: Entrance,
    /// The variables that it is given, in order.
    pub arguments: &'a [Variable],
    pub first_step: usize,
}

pub fn expand(machine: &mut Machine, body: &Body, start: Start) -> Graph {
    let mut graph = Graph::new(start.entrance);
    // A variable's value has the variable's number.
    body.kinds.iter().for_each(|&kind| _ = graph.new_value(kind));
    let weights =
        (0..body.label_count as usize).map(|at| body.weights.get(at).map_or(1.0, |&it| it));
    let blocks = weights.map(|weight| Block { weight, is_cold: weight == 0.0, ..Block::default() });
    let mut expander = Expander {
        places: machine.tier().places,
        labels: blocks.map(|block| graph.add_block(block)).collect(),
        label_steps: body.label_indices(),
        machine,
        body,
        graph,
        current: Some(BlockId::ENTRY),
        step: &body.steps[0],
        unread: None,
        catchers: IdMap::default(),
        failures: IdMap::default(),
    };
    for (index, &variable) in (0..).zip(start.arguments) {
        expander.add(Op::Argument(index), Some(Value(variable.0)), &[]);
    }
    let first_block = expander.new_block();
    expander.jump(first_block);
    for (index, step) in body.steps.iter().enumerate() {
        expander.step = step;
        let unread = expander.unread.map(|object| Input::Variable(Variable(object.0)));
        if !matches!(step.operation, Operation::PutField(..)) || Some(step.inputs[0]) != unread {
            expander.unread = None;
        }
        if index == start.first_step {
            expander.fall_into(first_block);
        }
        match step.label() {
            Some(label) => expander.fall_into(expander.block_of(label)),
            None if expander.current.is_some() => expander.expand_step(),
            None => {}
        }
    }
    expander.graph
}

impl Expander<'_> {
    fn block_of(&self, label: Label) -> BlockId {
        self.labels[label.index()]
    }

    fn position(&self) -> PositionId {
        self.step.position
    }

    /// The portable instruction that the step came from.
    fn origin(&self) -> Position {
        self.body.positions[self.position().0 as usize]
    }

    /// An input of the step, of whatever kind it has. A constant takes the kind `kind`.
    fn input(&mut self, index: usize, kind: Kind) -> Value {
        match self.step.inputs[index] {
            Input::Variable(variable) => Value(variable.0),
            Input::Constant(word) => self.graph.constant(kind, word),
        }
    }

    /// An input as a value of this kind. Steps work on words, and need not say when bits change kind.
    fn operand(&mut self, index: usize, kind: Kind) -> Value {
        match self.input(index, kind) {
            input if self.graph.kind(input) == kind => input,
            input => self.compute(Op::Reinterpret, kind, &[input]),
        }
    }

    /// The step's inputs, for something that takes words.
    fn inputs(&mut self) -> Values {
        (0..self.step.inputs.len()).map(|index| self.input(index, Kind::Long)).collect()
    }

    fn result_kind(&self) -> Option<Kind> {
        self.step.to.map(|to| self.body.kinds[to.index()])
    }

    /// Makes a value the step's result.
    fn give(&mut self, value: Value) {
        if let Some(to) = self.step.to {
            let is_same_kind = self.result_kind() == Some(self.graph.kind(value));
            let op = if is_same_kind { Op::Copy } else { Op::Reinterpret };
            self.add(op, Some(Value(to.0)), &[value]);
        }
    }

    fn keep(&mut self, request: Request) -> Address {
        self.machine.linker.arena.keep(request).into()
    }

    fn expand_step(&mut self) {
        let step = self.step;
        match step.operation {
            Operation::Label(_) => {}
            // Only the interpreter takes a profile.
            Operation::Count(_) | Operation::Tally(_) | Operation::Survey(_) => {}
            Operation::Heat { .. } => unreachable!("only the interpreter counts heat"),
            Operation::Box(..) => unreachable!("only the interpreter boxes in one step"),
            Operation::Move => {
                let value = self.input(0, self.result_kind().unwrap_or(Kind::Long));
                self.give(value);
            }
            Operation::Convert(from, to) => self.convert(from, to),
            Operation::Negate(kind) => self.negate(kind),
            Operation::Arithmetic(operator, kind) => self.arithmetic(operator, kind),
            Operation::Math(function) => self.math(function),
            Operation::Integral(function, kind) => self.integral(function, kind),

            Operation::Jump(target) => self.jump(self.block_of(target)),
            Operation::Branch { comparison, kind, when, target } => {
                self.compare(comparison, kind, when, self.block_of(target))
            }
            Operation::Guard { class, otherwise } => self.guard(class, otherwise),
            Operation::Switch { ref keys, ref targets } => self.switch(keys, targets),
            Operation::Return => {
                let value = self.inputs();
                self.end(Op::Return, None, &value, &[]);
            }
            Operation::Resume(resumption) => {
                let values = self.inputs();
                let request = self.keep(Request::Resume(resumption, values.len()));
                self.end(Op::Resume(request), None, &values, &[]);
            }
            Operation::Throw => self.throw(),
            Operation::Catch => self.catch(),

            Operation::New(class) => self.new_object(class),
            Operation::NewVirtual(site) => self.new_virtual(site),
            Operation::NewArray(class, storage) => self.new_array(class, storage),
            Operation::Cast(class) => self.cast(class),
            Operation::InstanceOf(class) => self.instance_of(class),
            Operation::CheckNull => _ = self.object(0),
            Operation::FindBlock(class) => self.find_block(class),
            Operation::GetField(storage, offset) => self.get_field(storage, offset),
            Operation::PutField(storage, offset) => self.put_field(storage, offset),
            Operation::GetStatic(place) => self.get_static(place),
            Operation::PutStatic(place) => self.put_static(place.into()),
            Operation::Length => self.length(),
            Operation::GetElement(storage) => self.get_element(storage),
            Operation::PutElement(storage) => self.put_element(storage),
            Operation::CharAt => self.char_at(),

            Operation::Call { function, checks_receiver } => self.call(function, checks_receiver),
            Operation::Dispatch(site) => self.dispatch(site),
            Operation::SelectCase(cases) => self.select_case(cases),
            Operation::Runtime(ref routine) => self.run_routine(routine),
            Operation::Initialize(class) => self.initialize(class),
        }
    }

    fn compare(&mut self, comparison: Comparison, kind: Kind, when: bool, target: BlockId) {
        let (left, right) = (self.operand(0, kind), self.operand(1, kind));
        let is_float = matches!(kind, Kind::Float | Kind::Double);
        let (test, operands, when) = match comparison {
            Comparison::Equal => (Test::Equal, [left, right], when),
            Comparison::NotEqual => (Test::Equal, [left, right], !when),
            Comparison::Less => (Test::Less, [left, right], when),
            Comparison::Greater => (Test::Less, [right, left], when),
            Comparison::LessOrEqual if is_float => (Test::LessOrEqual, [left, right], when),
            Comparison::GreaterOrEqual if is_float => (Test::LessOrEqual, [right, left], when),
            Comparison::LessOrEqual => (Test::Less, [right, left], !when),
            Comparison::GreaterOrEqual => (Test::Less, [left, right], !when),
        };
        self.branch(test, operands, when, target);
    }

    fn switch(&mut self, keys: &[i32], targets: &[Label]) {
        let value = self.operand(0, Kind::Int);
        let targets: Vec<_> = targets.iter().map(|&label| self.block_of(label)).collect();
        if keys.len() > MOST_COMPARED_KEYS {
            return self.end(Op::Switch(keys.into()), None, &[value], &targets);
        }
        for (&key, &target) in keys.iter().zip(&targets) {
            let key = self.int(key);
            self.branch(Test::Equal, [value, key], true, target);
        }
        self.jump(targets[keys.len()]);
    }

    fn int(&mut self, value: i32) -> Value {
        self.graph.constant(Kind::Int, value)
    }

    fn long(&mut self, value: impl Into<Word>) -> Value {
        self.graph.constant(Kind::Long, value)
    }

    fn address(&mut self, address: Address) -> Value {
        self.long(address.word())
    }
}

//! Writes a graph in Cranelift's form, a block at a time.

mod calls;
mod division;
mod heap;
mod numbers;
mod roots;

use std::mem;

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::{self as clif, BlockArg, InstBuilder, MemFlagsData, TrapCode, types};
use cranelift_frontend::{FunctionBuilder, Switch};
use czvm_bytecode::Kind;

pub use roots::Frame;
use roots::{Held, Roots};

use super::flow::Predecessors;
use super::frames::Whereabouts;
use super::graph::{Address, BlockId, Edge, Graph, Node, Op, Test, Value};
use super::places::Places;
use super::stubs::Stubs;

pub const WORD: clif::Type = types::I64;
/// Every access has been checked, and is aligned.
pub const TRUSTED: MemFlagsData = MemFlagsData::trusted();

/// The keys of a switch share a table if they are no further apart than this.
const WIDEST_GAP: u32 = 8;

fn type_of(kind: Kind) -> clif::Type {
    match kind {
        Kind::Int => types::I32,
        Kind::Long | Kind::Reference => WORD,
        Kind::Float => types::F32,
        Kind::Double => types::F64,
    }
}

struct Emitter<'a, 'f> {
    builder: &'a mut FunctionBuilder<'f>,
    graph: &'a Graph,
    predecessors: Predecessors,
    places: Places,
    stubs: Stubs,
    signatures: Vec<(clif::Signature, clif::SigRef)>,
    blocks: Vec<clif::Block>,
    /// Each value as it was made. A collection may since have moved it: see [`Roots`].
    values: Vec<Option<clif::Value>>,
    roots: Roots,
    /// The one being written.
    block: BlockId,
    held: Held,
    /// For each block that has one way in, what is held on that way.
    inherited: Vec<Held>,
    /// The block that ends the call after an interrupt, once a loop needs it.
    interrupted: Option<clif::Block>,
    /// The same, for going back to the interpreter. It takes the request.
    resuming: Option<clif::Block>,
}

/// Fills in the builder's function, and says what its frame holds.
pub fn emit(builder: &mut FunctionBuilder, graph: &Graph, places: Places, stubs: Stubs) -> Frame {
    let predecessors = Predecessors::of(graph);
    let mut emitter = Emitter {
        blocks: graph.blocks.iter().map(|_| builder.create_block()).collect(),
        signatures: Vec::new(),
        roots: Roots::plan(graph, &predecessors, builder),
        values: vec![None; graph.value_count()],
        block: BlockId::ENTRY,
        held: Held::default(),
        inherited: vec![Held::default(); graph.blocks.len()],
        interrupted: None,
        resuming: None,
        builder,
        graph,
        predecessors,
        places,
        stubs,
    };
    emitter.prologue();
    graph.block_ids().for_each(|block| emitter.emit_block(block));
    emitter.shared_exits();
    emitter.roots.frame
}

impl Emitter<'_, '_> {
    fn emit_block(&mut self, id: BlockId) {
        let (graph, target) = (self.graph, self.blocks[id.index()]);
        self.block = id;
        self.held = mem::take(&mut self.inherited[id.index()]);
        let types = graph[id].parameters.iter().map(|&parameter| type_of(graph.kind(parameter)));
        let values: Vec<_> = types.map(|ty| self.builder.append_block_param(target, ty)).collect();
        self.builder.switch_to_block(target);
        if graph[id].is_cold {
            self.builder.set_cold_block(target);
        }
        graph[id].parameters.iter().zip(values).for_each(|(&to, value)| self.define(to, value));
        if graph[id].polls {
            self.poll();
        }
        graph[id].nodes.iter().for_each(|node| self.emit_node(node));
    }

    /// A block of Cranelift's that belongs to the one being written.
    fn inner_block(&mut self) -> clif::Block {
        if self.graph[self.block].is_cold { self.cold_block() } else { self.builder.create_block() }
    }

    fn cold_block(&mut self) -> clif::Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Leaves for `target` if the condition holds, and otherwise goes on in a new block.
    fn leave_if(&mut self, condition: clif::Value, target: clif::Block) {
        let next = self.inner_block();
        self.builder.ins().brif(condition, target, &[], next, &[]);
        self.builder.switch_to_block(next);
    }

    fn address(&mut self, address: Address) -> clif::Value {
        self.builder.ins().iconst(WORD, address.word().0)
    }

    fn emit_node(&mut self, node: &Node) {
        let result = match node.op {
            Op::Copy => self.value(node.inputs[0]),
            Op::Argument(index) => self.argument(node, index as usize),
            Op::Reinterpret => {
                let word = self.word(node.inputs[0]);
                self.narrow(word, self.result_kind(node))
            }
            Op::Convert(to) => self.convert(node.inputs[0], to),
            Op::Negate => self.negate(node.inputs[0]),
            Op::Arithmetic(operator) => self.arithmetic(operator, node.inputs[0], node.inputs[1]),
            Op::Math(function) => self.math(function, &node.inputs),
            Op::Integral(function) => self.integral(function, &node.inputs),
            Op::Select(test) => {
                let condition = self.condition(test, true, &node.inputs);
                let (yes, no) = (self.value(node.inputs[2]), self.value(node.inputs[3]));
                self.builder.ins().select(condition, yes, no)
            }
            Op::Interior => self.indexed(&node.inputs, 1),
            Op::Load(access) => self.load(access, &node.inputs, self.result_kind(node)),
            Op::Store(access) => return self.store(access, &node.inputs),
            Op::Ask(request) => {
                let words: Vec<_> = node.inputs.iter().map(|&input| self.word(input)).collect();
                self.ask(request, &words);
                let answer = self.answer();
                self.narrow(answer, self.result_kind(node))
            }

            Op::Jump => return self.follow(0),
            Op::Branch { test, when } => return self.branch(test, when, &node.inputs),
            Op::Switch(ref keys) => return self.switch(keys, node.inputs[0]),
            Op::Allocate(position) => return self.allocate(node, position),
            Op::Call(position) => return self.call(node, position),
            Op::Serve(request, position) => {
                return self.serve(node, request, Whereabouts::At(position));
            }
            Op::Fail(request) => return self.serve(node, request, Whereabouts::Stored),
            Op::Unreachable => {
                self.builder.ins().trap(TrapCode::unwrap_user(1));
                return;
            }
            Op::Return => return self.give(node.inputs.first().copied()),
            Op::Unwind => return self.unwind(),
            Op::Resume(request) => return self.resume(request, &node.inputs),
        };
        self.define(node.to.expect("it has a result"), result);
    }

    fn result_kind(&self, node: &Node) -> Kind {
        self.graph.kind(node.to.expect("it has a result"))
    }

    /// Prepares to take one of the block's edges.
    fn edge(&mut self, index: usize) -> (clif::Block, Vec<BlockArg>) {
        let Edge { target, ref arguments } = self.graph[self.block].edges[index];
        let arguments = arguments.iter().map(|&value| self.value(value).into()).collect();
        // Cold code reads references from the frame, so that it ties up no register.
        if self.predecessors.arrivals(target).len() == 1 && !self.graph[target].is_cold {
            self.inherited[target.index()] = self.held.clone();
        }
        (self.blocks[target.index()], arguments)
    }

    fn follow(&mut self, index: usize) {
        let (target, arguments) = self.edge(index);
        self.builder.ins().jump(target, &arguments);
    }

    /// A block that takes one of the edges. If the edge has arguments, `finish_detours` fills it in.
    fn detour(&mut self, index: usize) -> clif::Block {
        let edge = &self.graph[self.block].edges[index];
        match (edge.arguments.is_empty(), self.graph[edge.target].is_cold) {
            (true, _) => self.edge(index).0,
            (false, true) => self.cold_block(),
            (false, false) => self.inner_block(),
        }
    }

    fn finish_detours(&mut self, detours: impl IntoIterator<Item = (usize, clif::Block)>) {
        let held = mem::take(&mut self.held);
        for (index, detour) in detours {
            if !self.graph[self.block].edges[index].arguments.is_empty() {
                self.held = held.clone();
                self.builder.switch_to_block(detour);
                self.follow(index);
            }
        }
        self.held = held;
    }

    fn condition(&mut self, test: Test, when: bool, operands: &[Value]) -> clif::Value {
        let (left, right) = (self.value(operands[0]), self.value(operands[1]));
        let (integers, floats) = match test {
            Test::Equal => (IntCC::Equal, FloatCC::Equal),
            Test::Less => (IntCC::SignedLessThan, FloatCC::LessThan),
            Test::LessOrEqual => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
            Test::Below => (IntCC::UnsignedLessThan, FloatCC::LessThan),
        };
        let ins = self.builder.ins();
        if type_of(self.graph.kind(operands[0])).is_float() {
            ins.fcmp(if when { floats } else { floats.complement() }, left, right)
        } else {
            ins.icmp(if when { integers } else { integers.complement() }, left, right)
        }
    }

    fn branch(&mut self, test: Test, when: bool, operands: &[Value]) {
        let condition = self.condition(test, when, operands);
        let [taken, next] = [0, 1].map(|index| self.detour(index));
        self.builder.ins().brif(condition, taken, &[], next, &[]);
        self.finish_detours([(0, taken), (1, next)]);
    }

    fn switch(&mut self, keys: &[i32], value: Value) {
        let value = self.value(value);
        let detours: Vec<_> = (0..=keys.len()).map(|index| self.detour(index)).collect();
        let mut switch = Switch::new();
        let mut add = |key: i32, case: usize| switch.set_entry((key as u32).into(), detours[case]);
        for (case, &key) in keys.iter().enumerate() {
            add(key, case);
            // Cranelift makes one table of keys only if they have no gaps.
            let next = keys.get(case + 1).filter(|next| next.abs_diff(key) <= WIDEST_GAP);
            next.into_iter().flat_map(|&next| key + 1..next).for_each(|gap| add(gap, keys.len()));
        }
        switch.emit(self.builder, value, detours[keys.len()]);
        self.finish_detours(detours.into_iter().enumerate());
    }
}

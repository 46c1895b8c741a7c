//! The few moves that every expansion is made of.

use czvm_bytecode::{Arithmetic, Kind};

use super::Expander;
use crate::jit::graph::{Access, Block, BlockId, Edge, Node, Op, Region, Test, Value, Values};
use crate::jit::requests::Request;
use crate::word::Storage;

impl Expander<'_> {
    pub fn new_block(&mut self) -> BlockId {
        self.graph.add_block(Block::default())
    }

    /// Writes a block that seldom runs, and then goes on with the current one.
    pub fn cold(&mut self, write: impl FnOnce(&mut Self)) -> BlockId {
        let block = self.graph.add_block(Block { is_cold: true, ..Block::default() });
        self.aside(block, write);
        block
    }

    /// Writes `block` to its end, and then goes on with the current one.
    pub fn aside(&mut self, block: BlockId, write: impl FnOnce(&mut Self)) {
        let current = self.current.replace(block);
        write(self);
        self.current = current;
    }

    /// Goes on in `block`, to which the current one leads unless it has ended.
    pub fn fall_into(&mut self, block: BlockId) {
        if self.current.is_some() {
            self.jump(block);
        }
        self.current = Some(block);
    }

    pub fn add(&mut self, op: Op, to: Option<Value>, inputs: &[Value]) {
        let block = self.current.expect("a block is being written");
        self.graph[block].nodes.push(Node { op, to, inputs: inputs.into() });
    }

    pub fn compute(&mut self, op: Op, kind: Kind, inputs: &[Value]) -> Value {
        let to = self.graph.new_value(kind);
        self.add(op, Some(to), inputs);
        to
    }

    pub fn apply(&mut self, left: Value, operator: Arithmetic, right: Value) -> Value {
        self.compute(Op::Arithmetic(operator), self.graph.kind(left), &[left, right])
    }

    /// Reads an `int`, or for 64 bits a `long`, of the machine's own state.
    pub fn peek(&mut self, storage: Storage, base: Value, offset: usize) -> Value {
        let kind = if storage.size() == 8 { Kind::Long } else { Kind::Int };
        self.compute(Op::Load(Access::new(Region::Volatile, storage, offset)), kind, &[base])
    }

    pub fn ask(&mut self, request: Request, kind: Kind, inputs: &[Value]) -> Value {
        let request = self.keep(request);
        self.compute(Op::Ask(request), kind, inputs)
    }

    pub fn end(&mut self, op: Op, to: Option<Value>, inputs: &[Value], targets: &[BlockId]) {
        self.add(op, to, inputs);
        let block = self.current.take().expect("a block is being written");
        let edges = targets.iter().map(|&target| Edge { target, arguments: Values::new() });
        self.graph[block].edges = edges.collect();
    }

    pub fn jump(&mut self, target: BlockId) {
        self.end(Op::Jump, None, &[], &[target]);
    }

    /// Leaves for `target` if the test gives `when`.
    pub fn branch(&mut self, test: Test, operands: [Value; 2], when: bool, target: BlockId) {
        let next = self.new_block();
        self.end(Op::Branch { test, when }, None, &operands, &[target, next]);
        self.current = Some(next);
    }

    /// Tells the later passes that the two are equal, or that they are not.
    pub fn assume(&mut self, operands: [Value; 2], are_equal: bool) {
        let never = self.cold(|this| this.end(Op::Unreachable, None, &[], &[]));
        self.branch(Test::Equal, operands, !are_equal, never);
    }

    pub fn branch_if_zero(&mut self, value: Value, target: BlockId) {
        let zero = self.graph.constant(self.graph.kind(value), 0);
        self.branch(Test::Equal, [value, zero], true, target);
    }

    /// Adds something that may throw.
    pub fn attempt(&mut self, op: Op, kind: Kind, inputs: &[Value]) -> Value {
        let (to, next, catcher) = (self.graph.new_value(kind), self.new_block(), self.catcher());
        self.end(op, Some(to), inputs, &[next, catcher]);
        self.current = Some(next);
        to
    }

    pub fn serve(&mut self, request: Request, kind: Kind, inputs: &[Value]) -> Value {
        let request = self.keep(request);
        self.attempt(Op::Serve(request, self.position()), kind, inputs)
    }
}

//! Decides which loops look out for interrupts. One that only steps through an array ends soon
//! enough by itself, and is also the kind that the test would slow most.

use czvm_bytecode::Arithmetic;

use crate::jit::flow::{Arrival, Dominators, Predecessors};
use crate::jit::graph::{BlockId, Graph, Node, Op, Region, Source, Value};

pub fn place(graph: &mut Graph) {
    let predecessors = Predecessors::of(graph);
    let dominators = Dominators::of(&predecessors);
    let loops = Loops { graph, sources: graph.sources(), predecessors, dominators };
    let heads = graph.block_ids().filter(|&block| loops.predecessors.is_loop_head(block));
    let polling: Vec<BlockId> = heads.filter(|&head| !loops.steps_through_array(head)).collect();
    polling.into_iter().for_each(|head| graph[head].polls = true);
}

struct Loops<'a> {
    graph: &'a Graph,
    sources: Vec<Source<'a>>,
    predecessors: Predecessors,
    dominators: Dominators,
}

impl Loops<'_> {
    /// Whether each turn is short, and touches an element at an index that it then moves on.
    fn steps_through_array(&self, head: BlockId) -> bool {
        let body = self.predecessors.loop_body(head);
        let in_every_turn = |&&block: &&BlockId| {
            self.turns(head).all(|turn| self.dominators.dominates(block, turn.from))
        };
        let nodes = body.iter().filter(in_every_turn).flat_map(|&block| &self.graph[block].nodes);
        let mut indices = nodes.filter_map(|node| match node.op {
            Op::Load(access) | Op::Store(access) if access.region == Region::Element => {
                Some(node.inputs[1])
            }
            _ => None,
        });
        body.iter().all(|&block| self.is_quick(block, head))
            && indices.any(|index| self.is_counter(self.split(index).0, head))
    }

    /// The edges that lead back to a loop's head.
    fn turns(&self, head: BlockId) -> impl Iterator<Item = &Arrival> {
        self.predecessors.arrivals(head).iter().filter(move |arrival| arrival.from >= head)
    }

    fn is_quick(&self, block: BlockId, head: BlockId) -> bool {
        let may_take_long = |node: &Node| node.op.may_collect() || matches!(node.op, Op::Ask(_));
        (block == head || (block > head && !self.predecessors.is_loop_head(block)))
            && !self.graph[block].nodes.iter().any(may_take_long)
    }

    /// Whether every turn adds the same amount to the value, and that is not zero.
    fn is_counter(&self, value: Value, head: BlockId) -> bool {
        let Source::Parameter(block, index) = self.sources[value.index()] else { return false };
        let mut next_values = self
            .turns(block)
            .map(|turn| self.split(self.graph[turn.from].edges[turn.edge].arguments[index]));
        block == head
            && next_values.next().is_some_and(|(base, step)| {
                base == value && step != 0 && next_values.all(|other| other == (base, step))
            })
    }

    /// A value as another plus a constant.
    fn split(&self, value: Value) -> (Value, i64) {
        if let Source::Node(_, node) = self.sources[value.index()]
            && let Op::Arithmetic(operator @ (Arithmetic::Add | Arithmetic::Subtract)) = node.op
            && let Some(constant) = self.graph.word(node.inputs[1])
        {
            let sign = if operator == Arithmetic::Add { 1 } else { -1 };
            return (node.inputs[0], constant.0.wrapping_mul(sign));
        }
        (value, 0)
    }
}

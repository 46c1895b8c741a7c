//! Decides which loops look out for interrupts. One that only steps through an array ends soon
//! enough by itself, and is also the kind that the test would slow most.

use czvm_bytecode::Arithmetic;

use crate::jit::flow::{Dominators, Predecessors};
use crate::jit::graph::{BlockId, Graph, Op, Region, Source, Value};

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
        let is_short = |&block: &BlockId| {
            block >= head
                && (block == head || !self.predecessors.is_loop_head(block))
                && !self.graph[block].end().op.is_call()
        };
        let turns = || self.predecessors.arrivals(head).iter().filter(|at| at.from >= head);
        let is_counter = |value: Value| {
            let Source::Parameter(block, index) = self.sources[value.index()] else { return false };
            let mut steps = turns().map(|at| {
                let (base, step) =
                    self.split(self.graph[at.from].edges[at.edge].arguments.get(index).copied()?);
                (base == value && step != 0).then_some(step)
            });
            block == head
                && steps.next().flatten().is_some_and(|first| steps.all(|step| step == Some(first)))
        };
        let in_every_turn =
            |&&block: &&BlockId| turns().all(|at| self.dominators.dominates(block, at.from));
        let nodes = body.iter().filter(in_every_turn).flat_map(|&block| &self.graph[block].nodes);
        let mut indices = nodes.filter_map(|node| match node.op {
            Op::Load(access) | Op::Store(access) if access.region == Region::Element => {
                Some(node.inputs[1])
            }
            _ => None,
        });
        body.iter().all(is_short) && indices.any(|index| is_counter(self.split(index).0))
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

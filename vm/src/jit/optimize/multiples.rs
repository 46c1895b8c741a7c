//! Tests whether a number is a multiple of a power of two by its low bits, since the sign that a
//! remainder must have does not matter there.

use czvm_bytecode::{Arithmetic, Kind};
use smallvec::smallvec;

use super::facts::Question;
use crate::jit::graph::{BlockId, Graph, Node, Op, Source, Test, Value};
use crate::word::Word;

pub fn test_low_bits(graph: &mut Graph) {
    let sources = graph.sources();
    let tested = |block: BlockId| -> Option<(BlockId, Value, i64)> {
        let (Question { test, left, right }, _) = Question::ending(graph, block)?;
        let Source::Node(_, node) = sources[left.index()] else { return None };
        let is_it = (test, graph.word(right)) == (Test::Equal, Some(Word(0)))
            && node.op == Op::Arithmetic(Arithmetic::Remainder)
            && matches!(graph.kind(left), Kind::Int | Kind::Long);
        let divisor = is_it.then(|| graph.word(node.inputs[1]))??.0;
        (divisor > 0 && divisor.count_ones() == 1).then(|| (block, node.inputs[0], divisor - 1))
    };
    for (block, dividend, mask) in graph.block_ids().filter_map(tested).collect::<Vec<_>>() {
        let kind = graph.kind(dividend);
        let (bits, inputs) =
            (graph.new_value(kind), smallvec![dividend, graph.constant(kind, mask)]);
        let nodes = &mut graph[block].nodes;
        let end = nodes.len() - 1;
        nodes[end].inputs[0] = bits;
        nodes.insert(end, Node { op: Op::Arithmetic(Arithmetic::And), to: Some(bits), inputs });
    }
}

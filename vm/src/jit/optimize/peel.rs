//! Copies the first turn of a small loop out in front of it. A check or a load that is the same in
//! every turn is then dominated by its copy, and `number` removes it from the loop. No exception
//! comes early that way, and nothing runs for a loop that has no turns.

use czvm_dispatch::IdSet;

use crate::jit::flow::{self, Predecessors};
use crate::jit::graph::{BlockId, Graph, Node, Op, Region, Value};

/// The most nodes in a loop that is peeled.
const LARGEST_LOOP: usize = 120;

pub fn peel_loops(graph: &mut Graph) {
    let predecessors = Predecessors::of(graph);
    let heads = graph.block_ids().filter(|&block| predecessors.is_loop_head(block));
    let loops: Vec<Vec<BlockId>> = heads
        .map(|head| (head, predecessors.loop_body(head)))
        .filter(|(head, body)| {
            let is_innermost = body[1..].iter().all(|&block| !predecessors.is_loop_head(block));
            body[0] == *head && is_innermost && is_worth_peeling(graph, body)
        })
        .map(|(_, body)| body)
        .collect();
    for body in &loops {
        peel(graph, body);
    }
    flow::sort(graph);
}

/// Whether the loop is small, makes no call, and works out something that does not change.
fn is_worth_peeling(graph: &Graph, body: &[BlockId]) -> bool {
    let nodes = || body.iter().flat_map(|&block| &graph[block].nodes);
    if graph[body[0]].is_cold
        || nodes().filter(|node| !matches!(node.op, Op::Copy | Op::Jump)).count() > LARGEST_LOOP
        || nodes().any(|node| node.op.is_call())
    {
        return false;
    }
    let is_constant = |node: &&Node| node.op == Op::Copy && graph.word(node.inputs[0]).is_some();
    let written: IdSet<Value> =
        nodes().filter(|node| !is_constant(node)).filter_map(|node| node.to).collect();
    nodes().any(|node| {
        let is_reusable = match node.op {
            Op::Load(access) => access.region != Region::Volatile,
            _ => matches!(node.op, Op::Arithmetic(_) | Op::Convert(_) | Op::Math(_)),
        };
        is_reusable && node.inputs.iter().all(|input| !written.contains(input))
    })
}

fn peel(graph: &mut Graph, body: &[BlockId]) {
    let (head, first_copy) = (body[0], BlockId(graph.blocks.len() as u32));
    for block in graph.block_ids().filter(|block| body.binary_search(block).is_err()) {
        let entries = graph[block].edges.iter_mut().filter(|edge| edge.target == head);
        entries.for_each(|edge| edge.target = first_copy);
    }
    for &block in body {
        let mut copy = graph[block].clone();
        for edge in copy.edges.iter_mut().filter(|edge| edge.target != head) {
            if let Ok(index) = body.binary_search(&edge.target) {
                edge.target = BlockId(first_copy.0 + index as u32);
            }
        }
        graph.add_block(copy);
    }
}

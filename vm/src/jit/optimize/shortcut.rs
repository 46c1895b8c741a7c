//! Sends control past a branch whose answer is known on the way to it.

use super::facts::Question;
use crate::jit::flow::{self, Predecessors};
use crate::jit::graph::{BlockId, Graph, Node, Op, Value};

/// The most blocks that one jump skips.
const LONGEST_SHORTCUT: usize = 4;

/// For a block that has just set the constant that is tested. So the answer of an `instanceof` or an
/// `equals` is never stored. It runs before `ssa`, while copies can be repeated.
pub fn shorten_jumps(graph: &mut Graph) {
    let predecessors = Predecessors::of(graph);
    for id in graph.block_ids() {
        if let Some((copies, target)) = shortcut(graph, &predecessors, id) {
            let block = &mut graph[id];
            let end = block.nodes.len() - 1;
            block.nodes.splice(end..end, copies);
            block.edges[0].target = target;
        }
    }
    flow::sort(graph);
}

/// For a branch that leads straight to the same test. So the null that passes a cast goes on to the
/// next null check's failure, and what the cast found holds after it. It runs after `ssa`.
pub fn skip_repeated_tests(graph: &mut Graph) {
    let predecessors = Predecessors::of(graph);
    for from in graph.block_ids().rev() {
        let Some((question, when)) = Question::ending(graph, from) else { continue };
        for (edge, answer) in [when, !when].into_iter().enumerate() {
            let next = graph[from].edges[edge].target;
            if let Some((repeated, when)) = Question::ending(graph, next)
                && repeated == question
                && graph[next].nodes.len() == 1
                && graph[next].parameters.is_empty()
                && !predecessors.is_loop_head(next)
            {
                graph[from].edges[edge] = graph[next].edges[usize::from(answer != when)].clone();
            }
        }
    }
}

/// Where the block's jump is sure to lead, and the copies that are made on the way.
fn shortcut(
    graph: &Graph,
    predecessors: &Predecessors,
    from: BlockId,
) -> Option<(Vec<Node>, BlockId)> {
    let (mut block, mut copies) = (from, Vec::new());
    for _ in 0..LONGEST_SHORTCUT {
        if graph[block].end().op != Op::Jump {
            return None;
        }
        block = graph[block].edges[0].target;
        let (_, nodes) = graph[block].nodes.split_last()?;
        if predecessors.is_loop_head(block) || nodes.iter().any(|node| node.op != Op::Copy) {
            return None;
        }
        copies.extend_from_slice(nodes);
        if let Some((question, when)) = Question::ending(graph, block) {
            let [left, right] = [question.left, question.right]
                .map(|value| constant_after(graph, graph[from].nodes.iter().chain(&copies), value));
            let answer =
                Question { left: left?, right: right?, ..question }.evident_answer(graph)?;
            return Some((copies, graph[block].edges[usize::from(answer != when)].target));
        }
    }
    None
}

fn constant_after<'a>(
    graph: &Graph,
    nodes: impl DoubleEndedIterator<Item = &'a Node>,
    mut value: Value,
) -> Option<Value> {
    for node in nodes.rev() {
        if node.to == Some(value) {
            value = (node.op == Op::Copy).then(|| node.inputs[0])?;
        }
    }
    graph.word(value).map(|_| value)
}

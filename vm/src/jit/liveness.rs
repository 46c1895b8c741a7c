//! Finds the values that may yet be read as each block starts. It walks back from each read, so the
//! cost follows the length of the lives.

use std::mem;

use smallvec::SmallVec;

use super::flow::Predecessors;
use super::graph::{BlockId, Graph, Value};

/// For each block, in order, the `wanted` values that are live on the way in.
pub fn live_in(
    graph: &Graph,
    predecessors: &Predecessors,
    wanted: impl Fn(Value) -> bool,
) -> Vec<Vec<Value>> {
    let mut readers = vec![SmallVec::<[BlockId; 4]>::new(); graph.value_count()];
    let mut writers = readers.clone();
    for id in graph.block_ids() {
        let block = &graph[id];
        block.parameters.iter().for_each(|parameter| writers[parameter.index()].push(id));
        let nodes = block.nodes.iter().map(|node| (&node.inputs, node.to));
        for (inputs, to) in nodes.chain(block.edges.iter().map(|edge| (&edge.arguments, None))) {
            for &input in inputs {
                let is_written_here = writers[input.index()].last() == Some(&id);
                if !is_written_here && graph.word(input).is_none() && wanted(input) {
                    readers[input.index()].push(id);
                }
            }
            to.into_iter().for_each(|to| writers[to.index()].push(id));
        }
    }

    let mut live = vec![Vec::new(); graph.blocks.len()];
    let mut last_written = vec![None; graph.blocks.len()];
    for ((value, mut pending), writers) in (0..).map(Value).zip(readers).zip(writers) {
        writers.iter().for_each(|block| last_written[block.index()] = Some(value));
        while let Some(block) = pending.pop() {
            let mut values = mem::take(&mut live[block.index()]);
            if values.last() != Some(&value) {
                values.push(value);
                let before = predecessors.blocks(block);
                pending.extend(before.filter(|from| last_written[from.index()] != Some(value)));
            }
            live[block.index()] = values;
        }
    }
    live
}

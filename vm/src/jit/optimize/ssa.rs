//! Gives each write a value of its own. Where control joins, every live variable becomes a
//! parameter of the block; `sweep` drops those that turn out to have one source.

use std::mem;

use crate::jit::flow::Predecessors;
use crate::jit::graph::{Graph, Op, Value, Values};
use crate::jit::liveness::live_in;

pub fn convert(graph: &mut Graph) {
    let predecessors = Predecessors::of(graph);
    let live = live_in(graph, &predecessors, |_| true);
    // Each variable's value where the walk is. A constant is its own.
    let mut current: Vec<Value> = (0..graph.value_count() as u32).map(Value).collect();
    for id in graph.block_ids() {
        let variables = &live[id.index()];
        let mut block = mem::take(&mut graph[id]);
        let values: Values = match predecessors.arrivals(id) {
            // Only a path that cannot be taken reads a variable that nothing has written.
            [] => variables.iter().map(|&unset| graph.constant(graph.kind(unset), 0)).collect(),
            [only] => mem::take(&mut graph[only.from].edges[only.edge].arguments),
            _ => {
                let fresh = variables.iter().map(|&variable| graph.new_value(graph.kind(variable)));
                block.parameters = fresh.collect();
                Values::from_slice(&block.parameters)
            }
        };
        variables
            .iter()
            .zip(values)
            .for_each(|(variable, value)| current[variable.index()] = value);
        block.nodes.retain_mut(|node| {
            node.inputs.iter_mut().for_each(|input| *input = current[input.index()]);
            if let Some(variable) = node.to {
                let is_copy = node.op == Op::Copy;
                let value =
                    if is_copy { node.inputs[0] } else { graph.new_value(graph.kind(variable)) };
                current[variable.index()] = value;
                node.to = Some(value);
            }
            node.op != Op::Copy
        });
        for edge in &mut block.edges {
            let needed = &live[edge.target.index()];
            edge.arguments = needed.iter().map(|variable| current[variable.index()]).collect();
        }
        graph[id] = block;
    }
}

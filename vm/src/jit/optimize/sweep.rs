//! Clears up after the other passes.

use std::mem;

use crate::jit::flow::{self, Predecessors};
use crate::jit::graph::{BlockId, Graph, Op, Source, Value};

/// Marks as cold each block that leads only to cold ones, or that only cold ones lead to.
pub fn spread_cold(graph: &mut Graph) {
    for block in graph.block_ids().rev().filter(|&block| block != BlockId::ENTRY) {
        let is_dead_end = |next: BlockId| graph[next].is_cold && next > block;
        let returns = graph[block].end().op == Op::Return;
        let is_cold = !returns && graph[block].successors().all(is_dead_end);
        graph[block].is_cold |= is_cold;
    }
    let predecessors = Predecessors::of(graph);
    for block in graph.block_ids().skip(1) {
        let is_cold = predecessors.blocks(block).all(|from| graph[from].is_cold);
        graph[block].is_cold |= is_cold;
    }
}

/// Drops the branches that only stated facts.
pub fn drop_assumptions(graph: &mut Graph) {
    for block in graph.block_ids() {
        if let Op::Branch { .. } = graph[block].end().op
            && graph[graph[block].edges[0].target].end().op == Op::Unreachable
        {
            graph[block].keep_edge(1);
        }
    }
}

pub fn tidy(graph: &mut Graph) {
    flow::sort(graph);
    drop_trivial_parameters(graph);
    join_blocks(graph);
}

/// Appends a block to the one that jumps to it, if there is no other way in.
fn join_blocks(graph: &mut Graph) {
    let predecessors = Predecessors::of(graph);
    for id in graph.block_ids() {
        while let [edge] = &graph[id].edges[..]
            && graph[id].end().op == Op::Jump
            && edge.arguments.is_empty()
            && predecessors.arrivals(edge.target).len() == 1
        {
            let target = edge.target;
            let next = mem::take(&mut graph[target]);
            let block = &mut graph[id];
            block.nodes.pop();
            block.nodes.extend(next.nodes);
            block.edges = next.edges;
            block.weight = block.weight.max(next.weight);
        }
    }
    flow::sort(graph);
}

/// Replaces each parameter that only ever gets one value with that value.
fn drop_trivial_parameters(graph: &mut Graph) {
    let predecessors = Predecessors::of(graph);
    let mut same: Vec<Value> = (0..graph.value_count() as u32).map(Value).collect();
    let resolve = |same: &[Value], mut value: Value| {
        while same[value.index()] != value {
            value = same[value.index()];
        }
        value
    };
    let mut is_changing = true;
    while mem::take(&mut is_changing) {
        for block in graph.block_ids() {
            for (index, &parameter) in graph[block].parameters.iter().enumerate() {
                if same[parameter.index()] != parameter {
                    continue;
                }
                let edges = predecessors.arrivals(block).iter();
                let mut sources = edges
                    .map(|at| resolve(&same, graph[at.from].edges[at.edge].arguments[index]))
                    .filter(|&source| source != parameter);
                let first = sources.next();
                if let Some(only) = first.filter(|&first| sources.all(|other| other == first)) {
                    same[parameter.index()] = only;
                    is_changing = true;
                }
            }
        }
    }
    retain_parameters(graph, &predecessors, |parameter| same[parameter.index()] == parameter);
    for value in graph.blocks.iter_mut().flat_map(|block| block.uses_mut()) {
        *value = resolve(&same, *value);
    }
}

fn retain_parameters(graph: &mut Graph, predecessors: &Predecessors, keep: impl Fn(Value) -> bool) {
    for block in graph.block_ids() {
        let mut parameters = mem::take(&mut graph[block].parameters);
        for at in predecessors.arrivals(block) {
            let mut each = parameters.iter();
            let arguments = &mut graph[at.from].edges[at.edge].arguments;
            arguments.retain(|_| each.next().is_some_and(|&parameter| keep(parameter)));
        }
        parameters.retain(|&parameter| keep(parameter));
        graph[block].parameters = parameters;
    }
}

/// Drops the pure nodes and the parameters that nothing with an effect depends on.
pub fn drop_unused_values(graph: &mut Graph) {
    let predecessors = Predecessors::of(graph);
    let (sources, mut is_used) = (graph.sources(), vec![false; graph.value_count()]);
    let effects = graph.blocks.iter().flat_map(|block| &block.nodes).filter(|it| !it.op.is_pure());
    let mut pending: Vec<Value> = effects.flat_map(|node| node.inputs.iter().copied()).collect();
    while let Some(value) = pending.pop() {
        match sources[value.index()] {
            _ if mem::replace(&mut is_used[value.index()], true) => {}
            Source::Node(_, node) => pending.extend(&node.inputs),
            Source::Parameter(block, index) => {
                let edges = predecessors.arrivals(block).iter();
                pending.extend(edges.map(|at| graph[at.from].edges[at.edge].arguments[index]));
            }
            Source::Constant => {}
        }
    }
    let is_used = |value: Value| is_used[value.index()];
    retain_parameters(graph, &predecessors, is_used);
    for block in &mut graph.blocks {
        block.nodes.retain(|node| !node.op.is_pure() || node.to.is_some_and(is_used));
    }
}

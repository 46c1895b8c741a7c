//! The shape of a graph: the order of its blocks, their predecessors, dominators and loops.

use std::mem;

use smallvec::SmallVec;

use super::graph::{BlockId, Graph};

/// Drops the blocks that cannot run, and numbers the rest in reverse postorder. An edge then leads
/// to a later block unless it closes a loop. Every analysis here needs that order.
pub fn sort(graph: &mut Graph) {
    let mut is_seen = vec![false; graph.blocks.len()];
    let mut postorder = Vec::with_capacity(graph.blocks.len());
    let mut path = vec![(BlockId::ENTRY, 0)];
    while let Some((block, next_edge)) = path.pop() {
        let Some(edge) = graph[block].edges.get(next_edge) else {
            postorder.push(block);
            continue;
        };
        path.push((block, next_edge + 1));
        if !mem::replace(&mut is_seen[edge.target.index()], true) {
            path.push((edge.target, 0));
        }
    }
    let mut numbers = vec![BlockId::ENTRY; graph.blocks.len()];
    for (number, block) in (0..).zip(postorder.iter().rev()) {
        numbers[block.index()] = BlockId(number);
    }
    graph.blocks = postorder.iter().rev().map(|&block| mem::take(&mut graph[block])).collect();
    for edge in graph.blocks.iter_mut().flat_map(|block| &mut block.edges) {
        edge.target = numbers[edge.target.index()];
    }
}

/// An edge, by its block and its place among that block's edges.
#[derive(Clone, Copy)]
pub struct Arrival {
    pub from: BlockId,
    pub edge: usize,
}

/// For each block, the edges that lead to it, in the order of their blocks.
pub struct Predecessors(Vec<SmallVec<[Arrival; 2]>>);

impl Predecessors {
    pub fn of(graph: &Graph) -> Predecessors {
        let mut arrivals = vec![SmallVec::new(); graph.blocks.len()];
        for from in graph.block_ids() {
            for (edge, target) in graph[from].successors().enumerate() {
                arrivals[target.index()].push(Arrival { from, edge });
            }
        }
        Predecessors(arrivals)
    }

    pub fn arrivals(&self, block: BlockId) -> &[Arrival] {
        &self.0[block.index()]
    }

    pub fn blocks(&self, block: BlockId) -> impl Iterator<Item = BlockId> {
        self.arrivals(block).iter().map(|arrival| arrival.from)
    }

    pub fn is_loop_head(&self, block: BlockId) -> bool {
        self.arrivals(block).last().is_some_and(|arrival| arrival.from >= block)
    }

    /// The blocks that may run between two visits of `head`, in order. If the loop has a second
    /// way in, some of them come before the head.
    pub fn loop_body(&self, head: BlockId) -> Vec<BlockId> {
        let mut is_in = vec![false; self.0.len()];
        is_in[head.index()] = true;
        let mut body = vec![head];
        let mut pending: Vec<BlockId> = self.blocks(head).filter(|&from| from >= head).collect();
        while let Some(block) = pending.pop() {
            if !mem::replace(&mut is_in[block.index()], true) {
                body.push(block);
                pending.extend(self.blocks(block));
            }
        }
        body.sort_unstable();
        body
    }
}

/// Each block's subtree of the dominator tree, as a range of numbers in preorder.
pub struct Dominators(Vec<(u32, u32)>);

impl Dominators {
    /// By Cooper, Harvey and Kennedy's iteration.
    pub fn of(predecessors: &Predecessors) -> Dominators {
        const UNKNOWN: usize = usize::MAX;
        let count = predecessors.0.len();
        let mut parents = vec![UNKNOWN; count];
        parents[0] = 0;
        let mut is_changing = true;
        while mem::take(&mut is_changing) {
            for block in 1..count {
                let known = predecessors.blocks(BlockId(block as u32)).map(BlockId::index);
                let common = known.filter(|&from| parents[from] != UNKNOWN).reduce(|a, b| {
                    let (mut early, mut late) = (a.min(b), a.max(b));
                    while early != late {
                        (early, late) = (early.min(parents[late]), early.max(parents[late]));
                    }
                    early
                });
                let common = common.expect("an earlier block leads to each but the entry");
                is_changing |= mem::replace(&mut parents[block], common) != common;
            }
        }
        let mut sizes = vec![1; count];
        (1..count).rev().for_each(|block| sizes[parents[block]] += sizes[block]);
        let mut ranges = vec![(0, sizes[0]); count];
        let mut next_child = vec![1; count];
        for block in 1..count {
            let start = next_child[parents[block]];
            next_child[parents[block]] += sizes[block];
            next_child[block] = start + 1;
            ranges[block] = (start, start + sizes[block]);
        }
        Dominators(ranges)
    }

    /// Whether every path to `block` passes through `above`, which may be the block itself.
    pub fn dominates(&self, above: BlockId, block: BlockId) -> bool {
        let (start, end) = self.0[above.index()];
        (start..end).contains(&self.0[block.index()].0)
    }
}

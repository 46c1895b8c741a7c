//! Numbers the states of memory. Two loads of one place give one value if the place's version is
//! the same at both, and each store or call gives a new version to all that it may change.

use czvm_dispatch::IdMap;

use crate::jit::flow::Predecessors;
use crate::jit::graph::{Access, BlockId, Graph, Node, Op, Region};

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Version(u32);

/// Loads through any more kinds of access than this are left alone.
const MOST_ACCESSES: usize = 96;

pub struct Memory {
    /// Those that some load makes, and that something can change.
    accesses: Vec<Access>,
    indices: IdMap<Access, usize>,
    /// A version for each access.
    current: Vec<Version>,
    at_end: Vec<Vec<Version>>,
    newest: Version,
}

impl Memory {
    pub fn new(graph: &Graph) -> Memory {
        let (mut accesses, mut indices) = (Vec::new(), IdMap::default());
        for node in graph.blocks.iter().flat_map(|block| &block.nodes) {
            if let Op::Load(access) = node.op
                && !matches!(access.region, Region::Fixed | Region::Volatile)
                && accesses.len() < MOST_ACCESSES
            {
                indices.entry(access).or_insert_with(|| {
                    accesses.push(access);
                    accesses.len() - 1
                });
            }
        }
        Memory {
            current: vec![Version(0); accesses.len()],
            at_end: vec![Vec::new(); graph.blocks.len()],
            newest: Version(0),
            accesses,
            indices,
        }
    }

    /// Nothing, if a load must be made each time.
    pub fn version(&self, access: Access) -> Option<Version> {
        match access.region {
            Region::Fixed => Some(Version(0)),
            _ => self.indices.get(&access).map(|&index| self.current[index]),
        }
    }

    /// Starts on a block, which control reaches from the earlier blocks `from`.
    pub fn enter(
        &mut self,
        graph: &Graph,
        predecessors: &Predecessors,
        block: BlockId,
        from: &[BlockId],
    ) {
        self.newest.0 += 1;
        let Some((first, others)) = from.split_first() else {
            return self.current.fill(self.newest);
        };
        self.current.clone_from(&self.at_end[first.index()]);
        for other in others {
            for (version, other) in self.current.iter_mut().zip(&self.at_end[other.index()]) {
                if version != other {
                    *version = self.newest;
                }
            }
        }
        if predecessors.is_loop_head(block) {
            let body = predecessors.loop_body(block);
            body.iter().flat_map(|&block| &graph[block].nodes).for_each(|node| self.pass(node));
        }
    }

    /// Takes account of what a node may write.
    pub fn pass(&mut self, node: &Node) {
        self.newest.0 += 1;
        if let Op::Store(stored) = node.op {
            for (access, version) in self.accesses.iter().zip(&mut self.current) {
                if stored.may_overlap(*access) {
                    *version = self.newest;
                }
            }
        } else if node.op.is_call() {
            self.current.fill(self.newest);
        }
    }

    pub fn leave(&mut self, block: BlockId) {
        self.at_end[block.index()] = self.current.clone();
    }
}

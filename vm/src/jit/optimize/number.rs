//! Global value numbering. A computation or a load that a dominating one has made is dropped, and
//! so is a branch whose answer is known. That is how repeated null, bounds and class checks go.

use std::mem;

use czvm_bytecode::Kind;
use smallvec::SmallVec;

use super::algebra;
use super::facts::{Facts, Question, Scoped};
use super::memory::{Memory, Version};
use crate::interpret::numeric;
use crate::jit::graph::{BlockId, Entrance, Graph, Node, Op, Test, Value, Values};
use crate::word::Word;

#[derive(PartialEq, Eq, Hash)]
struct Computation {
    op: Op,
    kind: Kind,
    inputs: Values,
    version: Version,
}

struct Numbering<'a> {
    graph: &'a mut Graph,
    facts: Facts,
    memory: Memory,
    results: Scoped<Computation, Value>,
    /// What stands for each value that has been dropped.
    replacements: Vec<Option<Value>>,
    /// For each value, the constant that a branch last found it equal to, and from which block on.
    equalities: Vec<Option<(BlockId, Value)>>,
    is_reached: Vec<bool>,
}

pub fn number_values(graph: &mut Graph) -> Facts {
    let mut numbering = Numbering {
        facts: Facts::new(graph),
        memory: Memory::new(graph),
        results: Scoped::new(),
        replacements: vec![None; graph.value_count()],
        equalities: vec![None; graph.value_count()],
        is_reached: vec![false; graph.blocks.len()],
        graph,
    };
    numbering.graph.block_ids().for_each(|block| numbering.visit(block));
    numbering.facts
}

impl Numbering<'_> {
    fn visit(&mut self, block: BlockId) {
        let predecessors = &self.facts.predecessors;
        let still_leads_here = |from: &BlockId| {
            self.is_reached[from.index()] && self.graph[*from].successors().any(|to| to == block)
        };
        let from: SmallVec<[BlockId; 4]> =
            predecessors.blocks(block).filter(still_leads_here).collect();
        // A loop that has a second way in may be reached from a block that is yet to be visited.
        let is_loop_head = predecessors.is_loop_head(block);
        let dominators = &self.facts.dominators;
        let has_later_entry = predecessors
            .blocks(block)
            .any(|late| late > block && !dominators.dominates(block, late));
        if from.is_empty() && block != BlockId::ENTRY && !has_later_entry {
            return;
        }
        self.is_reached[block.index()] = true;
        self.memory.enter(self.graph, predecessors, block, &from);
        if let ([only], false) = (&from[..], is_loop_head) {
            self.learn_from_edge(*only, block);
        }
        let mut nodes = mem::take(&mut self.graph[block].nodes);
        nodes.retain_mut(|node| self.is_needed(block, node));
        self.graph[block].nodes = nodes;
        self.memory.leave(block);
        let mut edges = mem::take(&mut self.graph[block].edges);
        for argument in edges.iter_mut().flat_map(|edge| &mut edge.arguments) {
            *argument = self.best_name(block, *argument);
        }
        self.graph[block].edges = edges;
        if let Some((question, when)) = Question::ending(self.graph, block)
            && let Some(answer) = self.facts.answer(self.graph, block, question)
        {
            self.graph[block].keep_edge(usize::from(answer != when));
        }
    }

    fn learn_from_edge(&mut self, from: BlockId, block: BlockId) {
        let Some((question, when)) = Question::ending(self.graph, from) else { return };
        let answer = when == (self.graph[from].edges[0].target == block);
        self.facts.learn(block, question, answer);
        let Question { test, left, right } = question;
        if answer
            && test == Test::Equal
            && self.graph.kind(left) == Kind::Int
            && self.graph.word(right).is_some()
        {
            self.equalities[left.index()] = Some((block, right));
        }
    }

    /// The earlier value or the constant that a value is known to equal in a block, or else itself.
    fn best_name(&self, block: BlockId, value: Value) -> Value {
        let value = self.replacements.get(value.index()).copied().flatten().unwrap_or(value);
        match self.equalities.get(value.index()) {
            Some(&Some((from, constant))) if self.facts.dominators.dominates(from, block) => {
                constant
            }
            _ => value,
        }
    }

    fn is_needed(&mut self, block: BlockId, node: &mut Node) -> bool {
        node.inputs.iter_mut().for_each(|input| *input = self.best_name(block, *input));
        self.memory.pass(node);
        if let (Op::Store(access), [place @ .., value]) = (&node.op, &node.inputs[..]) {
            // A narrower store keeps only part of its value.
            if let Some(version) =
                self.memory.version(*access).filter(|_| access.storage.size() >= 4)
            {
                let (op, kind) = (Op::Load(*access), self.graph.kind(*value));
                self.results.insert(
                    block,
                    Computation { op, kind, inputs: place.into(), version },
                    *value,
                );
            }
        }
        let Some(to) = node.to else { return true };
        let constant = self.folded(node).map(|word| self.graph.constant(self.graph.kind(to), word));
        if let Some(same) = constant.or_else(|| algebra::identity(self.graph, node)) {
            self.replacements[to.index()] = Some(same);
            return false;
        }
        let version = match node.op {
            Op::Allocate(_) => return self.learn_not_null(block, to),
            Op::Argument(0)
                if matches!(self.graph.entrance, Entrance::Call { has_receiver: true, .. }) =>
            {
                return self.learn_not_null(block, to);
            }
            Op::Load(access) => self.memory.version(access),
            Op::Interior => None,
            _ => node.op.is_pure().then(Version::default),
        };
        let Some(version) = version else { return true };
        let (op, kind, inputs) = (node.op.clone(), self.graph.kind(to), node.inputs.clone());
        let computation = Computation { op, kind, inputs, version };
        let earlier = self.results.get(&self.facts.dominators, block, &computation);
        if earlier.is_none() {
            self.results.insert(block, computation, to);
        }
        self.replacements[to.index()] = earlier;
        earlier.is_none()
    }

    fn folded(&self, node: &Node) -> Option<Word> {
        let word = |index: usize| self.graph.word(node.inputs[index]);
        let kind = self.graph.kind(*node.inputs.first()?);
        match node.op {
            Op::Arithmetic(operator) => numeric::fold(operator, kind, word(0)?, word(1)?),
            Op::Convert(to) => Some(numeric::convert(word(0)?, kind, to)),
            _ => None,
        }
    }

    fn learn_not_null(&mut self, block: BlockId, object: Value) -> bool {
        self.facts.learn(block, Question::is_null(self.graph, object), false);
        true
    }
}

//! What is known of values. Each fact holds in the blocks that the one where it was learnt dominates.

use czvm_dispatch::IdMap;
use smallvec::SmallVec;

use crate::jit::flow::{Dominators, Predecessors};
use crate::jit::graph::{BlockId, Graph, Op, Test, Value};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Question {
    pub test: Test,
    pub left: Value,
    pub right: Value,
}

impl Question {
    /// What a block's end asks, and the answer that takes its first edge.
    pub fn ending(graph: &Graph, block: BlockId) -> Option<(Question, bool)> {
        let end = graph[block].end();
        let Op::Branch { test, when } = end.op else { return None };
        Some((Question { test, left: end.inputs[0], right: end.inputs[1] }, when))
    }

    pub fn is_null(graph: &mut Graph, value: Value) -> Question {
        Question { test: Test::Equal, left: value, right: graph.constant(graph.kind(value), 0) }
    }

    /// The answer, if it is the same everywhere.
    pub fn evident_answer(self, graph: &Graph) -> Option<bool> {
        use czvm_bytecode::Kind::{Double, Float};
        let (left, right) = match (graph.word(self.left), graph.word(self.right)) {
            _ if matches!(graph.kind(self.left), Float | Double) => return None,
            (Some(left), Some(right)) => (left.0, right.0),
            _ if self.left == self.right => (0, 0),
            _ => return None,
        };
        Some(match self.test {
            Test::Equal => left == right,
            Test::Less => left < right,
            Test::LessOrEqual => left <= right,
            Test::Below => (left as u64) < right as u64,
        })
    }
}

/// A map whose entries are seen only from the blocks that theirs dominate.
pub struct Scoped<K, V>(IdMap<K, SmallVec<[(BlockId, V); 1]>>);

impl<K: Eq + std::hash::Hash, V: Copy> Scoped<K, V> {
    /// Bounds the search when many branches, none above another, learn the same thing.
    const LONGEST_SEARCH: usize = 16;

    pub fn new() -> Self {
        Scoped(IdMap::default())
    }

    pub fn insert(&mut self, block: BlockId, key: K, value: V) {
        self.0.entry(key).or_default().push((block, value));
    }

    pub fn get(&self, dominators: &Dominators, block: BlockId, key: &K) -> Option<V> {
        let mut newest = self.0.get(key)?.iter().rev().take(Self::LONGEST_SEARCH);
        newest.find(|&&(from, _)| dominators.dominates(from, block)).map(|&(_, value)| value)
    }
}

/// It describes the blocks as they were numbered, and the edges as they were, when it was made.
pub struct Facts {
    pub predecessors: Predecessors,
    pub dominators: Dominators,
    answers: Scoped<Question, bool>,
}

impl Facts {
    pub fn new(graph: &Graph) -> Facts {
        let predecessors = Predecessors::of(graph);
        Facts { dominators: Dominators::of(&predecessors), predecessors, answers: Scoped::new() }
    }

    pub fn learn(&mut self, block: BlockId, question: Question, answer: bool) {
        self.answers.insert(block, question, answer);
    }

    pub fn answer(&self, graph: &Graph, block: BlockId, question: Question) -> Option<bool> {
        let evident = question.evident_answer(graph);
        evident.or_else(|| self.answers.get(&self.dominators, block, &question))
    }

    /// The answer for control that goes from one block straight to another.
    pub fn answer_between(
        &self,
        graph: &Graph,
        (from, to): (BlockId, BlockId),
        question: Question,
    ) -> Option<bool> {
        let edges = &graph[from].edges;
        match Question::ending(graph, from) {
            Some((asked, when)) if asked == question && edges[0].target != edges[1].target => {
                Some(when == (edges[0].target == to))
            }
            _ => self.answer(graph, from, question),
        }
    }
}

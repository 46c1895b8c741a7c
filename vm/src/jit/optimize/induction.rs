//! Decides a branch on a block's parameter from what is known on every edge into that block. That
//! removes the null check of a loop that walks a list, and the bounds check of one that counts
//! along an array.

use czvm_bytecode::Arithmetic;

use super::facts::{Facts, Question};
use crate::heap::LENGTH_OFFSET;
use crate::jit::graph::{BlockId, Graph, Op, Region, Source, Test, Value};

/// How many joins deep a proof may go.
const DEEPEST: usize = 3;

struct Prover<'a> {
    graph: &'a Graph,
    facts: &'a Facts,
    sources: Vec<Source<'a>>,
}

pub fn decide_branches(graph: &mut Graph, facts: &Facts) {
    let prover = Prover { graph, facts, sources: graph.sources() };
    let decide = |block: BlockId| {
        let (question, when) = Question::ending(graph, block)?;
        Some((block, usize::from(prover.answer(block, question)? != when)))
    };
    let decided: Vec<(BlockId, usize)> = graph.block_ids().filter_map(decide).collect();
    decided.into_iter().for_each(|(block, edge)| graph[block].keep_edge(edge));
}

impl Prover<'_> {
    fn answer(&self, block: BlockId, question: Question) -> Option<bool> {
        let is_less = || {
            let less = Question { test: Test::Less, ..question };
            self.facts.answer(self.graph, block, less) == Some(true)
                || self.holds_on_entry(less, true, DEEPEST)
        };
        match question.test {
            Test::Equal if self.holds_on_entry(question, false, DEEPEST) => Some(false),
            Test::Below if is_less() && self.is_natural(question.left, DEEPEST) => Some(true),
            Test::Below if self.is_masked_below(question) => Some(true),
            _ => None,
        }
    }

    /// Whether the left value has only the bits of a constant that is less than the right one.
    fn is_masked_below(&self, Question { left, right, .. }: Question) -> bool {
        let (Source::Node(_, node), Some(end)) =
            (self.sources[left.index()], self.graph.word(right))
        else {
            return false;
        };
        let mut masks = node.inputs.iter().filter_map(|&input| self.graph.word(input));
        node.op == Op::Arithmetic(Arithmetic::And) && masks.any(|mask| (0..end.0).contains(&mask.0))
    }

    /// The edges into a parameter's block, each with the value that it gives the parameter.
    fn arguments(&self, block: BlockId, index: usize) -> impl Iterator<Item = (BlockId, Value)> {
        self.facts.predecessors.blocks(block).flat_map(move |from| {
            let edges = self.graph[from].edges.iter().filter(move |edge| edge.target == block);
            edges.map(move |edge| (from, edge.arguments[index]))
        })
    }

    /// Whether the left value is a parameter, and every edge gives it one with this answer.
    fn holds_on_entry(&self, question: Question, answer: bool, depth: usize) -> bool {
        let Source::Parameter(block, index) = self.sources[question.left.index()] else {
            return false;
        };
        // An edge knows of the value that the right one had then, so that must not change.
        let is_right_fixed = match self.sources[question.right.index()] {
            Source::Constant => true,
            Source::Node(home, _) | Source::Parameter(home, _) => {
                home != block && self.facts.dominators.dominates(home, block)
            }
        };
        is_right_fixed
            && depth > 0
            && self.arguments(block, index).all(|(from, left)| {
                let question = Question { left, ..question };
                self.facts.answer_between(self.graph, (from, block), question) == Some(answer)
                    || self.holds_on_entry(question, answer, depth - 1)
            })
    }

    /// Whether an `int` is never negative.
    fn is_natural(&self, value: Value, depth: usize) -> bool {
        match self.sources[value.index()] {
            Source::Constant => self.graph.word(value).is_some_and(|word| word.0 >= 0),
            _ if depth == 0 => false,
            Source::Node(_, node) => match node.op {
                Op::Load(access) => {
                    access.region == Region::Fixed && access.offset as usize == LENGTH_OFFSET
                }
                Op::Arithmetic(Arithmetic::And) => {
                    node.inputs.iter().any(|&input| self.is_natural(input, depth - 1))
                }
                _ => false,
            },
            Source::Parameter(block, index) => self.arguments(block, index).all(|(_, argument)| {
                self.is_natural(argument, depth - 1) || self.is_safe_step(value, argument)
            }),
        }
    }

    /// Whether the last branch on the way from one block to another found the value less than some.
    fn was_found_less(&self, value: Value, (mut from, mut to): (BlockId, BlockId)) -> bool {
        loop {
            match (Question::ending(self.graph, from), self.facts.predecessors.arrivals(from)) {
                (Some((asked, _)), _) => {
                    return (asked.test, asked.left) == (Test::Less, value)
                        && self.facts.answer_between(self.graph, (from, to), asked) == Some(true);
                }
                (None, [only]) => (from, to) = (only.from, from),
                (None, _) => return false,
            }
        }
    }

    /// Whether `next` is `counter + 1`, and that cannot overflow as the counter is less than
    /// something whenever it gets a value.
    fn is_safe_step(&self, counter: Value, next: Value) -> bool {
        let (Source::Node(_, node), Source::Parameter(block, index)) =
            (self.sources[next.index()], self.sources[counter.index()])
        else {
            return false;
        };
        let is_bounded = |(from, argument): (BlockId, Value)| {
            let is_small = self.graph.word(argument).is_some_and(|word| word.int() < i32::MAX);
            is_small || self.was_found_less(argument, (from, block))
        };
        node.op == Op::Arithmetic(Arithmetic::Add)
            && node.inputs[0] == counter
            && self.graph.word(node.inputs[1]).is_some_and(|step| step.0 == 1)
            && self.arguments(block, index).all(is_bounded)
    }
}

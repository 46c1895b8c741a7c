//! Replaces a branch that goes both ways, and only picks between values, with conditional moves.
//! The processor then has nothing to predict.

use czvm_bytecode::{Arithmetic, Kind};
use smallvec::smallvec;

use super::facts::Question;
use crate::jit::flow::Predecessors;
use crate::jit::graph::{Block, BlockId, Graph, Node, Op, Value};

/// Both arms will run every time, so each may have only this many nodes.
const LONGEST_ARM: usize = 3;
const MOST_SELECTS: usize = 2;
/// A branch that goes one way less often than this is predicted well enough.
const LEAST_SHARE: f32 = 0.1;

pub fn replace_branches(graph: &mut Graph) {
    let predecessors = Predecessors::of(graph);
    for block in graph.block_ids() {
        let Some((question, when)) = Question::ending(graph, block) else { continue };
        let [yes, no] = [!when, when].map(|edge| graph[block].edges[usize::from(edge)].target);
        let is_own = |arm: BlockId| predecessors.arrivals(arm).len() == 1;
        if is_own(yes) && is_own(no) && are_worth_merging(graph, &graph[yes], &graph[no]) {
            merge_arms(graph, block, question, [yes, no]);
        }
    }
}

fn is_integer(graph: &Graph, value: Value) -> bool {
    !matches!(graph.kind(value), Kind::Float | Kind::Double)
}

fn is_cheap(graph: &Graph, arm: &Block) -> bool {
    let is_cheap = |node: &Node| match node.op {
        Op::Arithmetic(Arithmetic::Divide | Arithmetic::Remainder) => {
            let divisor = graph.word(node.inputs[1]).filter(|_| is_integer(graph, node.inputs[1]));
            divisor.is_some_and(|word| word.0 > 0 && word.0.count_ones() == 1)
        }
        Op::Arithmetic(_) | Op::Negate | Op::Convert(_) => is_integer(graph, node.inputs[0]),
        _ => node.op == Op::Jump,
    };
    !arm.is_cold && arm.nodes.len() <= LONGEST_ARM + 1 && arm.nodes.iter().all(is_cheap)
}

fn are_worth_merging(graph: &Graph, yes: &Block, no: &Block) -> bool {
    if !is_cheap(graph, yes) || !is_cheap(graph, no) || yes.edges[0].target != no.edges[0].target {
        return false;
    }
    let pairs = yes.edges[0].arguments.iter().zip(&no.edges[0].arguments);
    let mut differing = pairs.filter(|(one, other)| one != other);
    yes.weight.min(no.weight) >= LEAST_SHARE * (yes.weight + no.weight)
        && differing.clone().count() <= MOST_SELECTS
        && differing.all(|(&value, _)| is_integer(graph, value))
}

fn merge_arms(graph: &mut Graph, block: BlockId, question: Question, arms: [BlockId; 2]) {
    let [mut yes, mut no] = arms.map(|arm| graph[arm].clone());
    let jump = yes.nodes.pop().and(no.nodes.pop());
    let mut nodes = [yes.nodes, no.nodes].concat();
    for (argument, &other) in yes.edges[0].arguments.iter_mut().zip(&no.edges[0].arguments) {
        if *argument != other {
            let inputs = smallvec![question.left, question.right, *argument, other];
            *argument = graph.new_value(graph.kind(other));
            nodes.push(Node { op: Op::Select(question.test), to: Some(*argument), inputs });
        }
    }
    let block = &mut graph[block];
    block.nodes.pop();
    block.nodes.extend(nodes.into_iter().chain(jump));
    block.edges = yes.edges;
}

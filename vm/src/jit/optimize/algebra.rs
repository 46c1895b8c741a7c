//! Rewrites integer arithmetic that has a cheaper equal.

use czvm_bytecode::{Arithmetic, Kind};
use smallvec::smallvec;

use super::facts::Question;
use crate::jit::graph::{BlockId, Graph, Node, Op, Source, Test, Value};
use crate::translate::ir::Integral;
use crate::word::Word;

/// The input that a node gives back unchanged, if there is one.
pub fn identity(graph: &Graph, node: &Node) -> Option<Value> {
    use Arithmetic::*;
    let (&Op::Arithmetic(operator), &[left, right]) = (&node.op, &node.inputs[..]) else {
        return None;
    };
    let neutral = match operator {
        _ if !matches!(graph.kind(left), Kind::Int | Kind::Long) => return None,
        Remainder => return None,
        Multiply | Divide => Word(1),
        And => Word(-1),
        _ => Word(0),
    };
    let commutes = matches!(operator, Add | Multiply | And | Or | Xor);
    match (graph.word(left), graph.word(right)) {
        (_, constant) if constant == Some(neutral) => Some(left),
        (constant, _) => (commutes && constant == Some(neutral)).then_some(right),
    }
}

/// The variable, the operator and the constant of the integer arithmetic that makes a value.
fn by_constant(
    graph: &Graph,
    sources: &[Source],
    value: Value,
) -> Option<(Value, Arithmetic, i64)> {
    let Source::Node(_, Node { op: Op::Arithmetic(operator), inputs, .. }) = sources[value.index()]
    else {
        return None;
    };
    let is_integer = matches!(graph.kind(value), Kind::Int | Kind::Long);
    Some((inputs[0], *operator, graph.word(inputs[1]).filter(|_| is_integer)?.0))
}

/// Tests for a multiple of a power of two by the low bits, since a remainder's sign does not matter
/// there.
pub fn test_low_bits(graph: &mut Graph) {
    let sources = graph.sources();
    let tested = |block: BlockId| {
        let (Question { test, left, right }, _) = Question::ending(graph, block)?;
        let (dividend, operator, divisor) = by_constant(graph, &sources, left)?;
        let is_it = (operator, test) == (Arithmetic::Remainder, Test::Equal)
            && graph.word(right) == Some(Word(0));
        (is_it && divisor > 0 && divisor.count_ones() == 1).then(|| (block, dividend, divisor - 1))
    };
    for (block, dividend, mask) in graph.block_ids().filter_map(tested).collect::<Vec<_>>() {
        let kind = graph.kind(dividend);
        let (bits, inputs) =
            (graph.new_value(kind), smallvec![dividend, graph.constant(kind, mask)]);
        let nodes = &mut graph[block].nodes;
        let end = nodes.len() - 1;
        nodes[end].inputs[0] = bits;
        nodes.insert(end, Node { op: Op::Arithmetic(Arithmetic::And), to: Some(bits), inputs });
    }
}

/// Turns `x << n | x >>> width - n` into a rotation.
pub fn find_rotations(graph: &mut Graph) {
    let sources = graph.sources();
    let rotation = |left: Value, right: Value| {
        let width = if graph.kind(left) == Kind::Long { 64 } else { 32 };
        let (value, first, up) = by_constant(graph, &sources, left)?;
        let (other, second, down) = by_constant(graph, &sources, right)?;
        let shifts = (first, second) == (Arithmetic::ShiftLeft, Arithmetic::ShiftRightUnsigned);
        (shifts && value == other && (up + down) % width == 0).then_some((value, up))
    };
    let mut found = Vec::new();
    for block in graph.block_ids() {
        for (index, node) in graph[block].nodes.iter().enumerate() {
            if let (Op::Arithmetic(Arithmetic::Or), &[one, other]) = (&node.op, &node.inputs[..]) {
                let rotation = rotation(one, other).or_else(|| rotation(other, one));
                found.extend(rotation.map(|rotation| (block, index, rotation)));
            }
        }
    }
    for (block, index, (value, distance)) in found {
        let inputs = smallvec![value, graph.constant(Kind::Int, distance)];
        let node = &mut graph[block].nodes[index];
        (node.op, node.inputs) = (Op::Integral(Integral::RotateLeft), inputs);
    }
}

//! What a glance at portable code tells.

use czvm_bytecode::{Code, Instruction};

pub fn writes(code: &Code, register: usize) -> bool {
    let handlers = code.handlers.iter().map(|handler| handler.exception);
    code.instructions
        .iter()
        .filter_map(Instruction::written)
        .chain(handlers)
        .any(|written| written.index() == register)
}

/// For each instruction, whether it leads straight to a throw.
pub fn cold_instructions(code: &Code) -> Vec<bool> {
    let mut is_cold = vec![false; code.instructions.len()];
    let mut throws = false;
    for (index, instruction) in code.instructions.iter().enumerate().rev() {
        instruction.for_each_target(|_| throws = false);
        if !instruction.falls_through() {
            throws = matches!(instruction, Instruction::Throw { .. });
        }
        is_cold[index] = throws;
    }
    is_cold
}

/// For each instruction, whether a backward jump lands on it.
pub fn loop_heads(code: &Code) -> Vec<bool> {
    let mut is_head = vec![false; code.instructions.len()];
    for (index, instruction) in code.instructions.iter().enumerate() {
        instruction.for_each_target(|target| is_head[target.index()] |= target.index() <= index);
    }
    is_head
}

/// Whether code has no handlers, no loops, and at most `largest` instructions that are not cold.
pub fn is_small_and_straight(code: &Code, largest: usize) -> bool {
    code.instructions.len() <= 3 * largest
        && code.registers.len() <= 4 * largest
        && code.handlers.is_empty()
        && !loop_heads(code).contains(&true)
        && cold_instructions(code).into_iter().filter(|&is_cold| !is_cold).count() <= largest
}

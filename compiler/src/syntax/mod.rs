//! From the text of a CZ or Java file to its syntax tree.

pub mod ast;
pub mod lexer;
mod parser;
mod reassignment;
#[cfg(test)]
mod tests;

use crate::diagnostics::Diagnostics;
use crate::source::{FileId, SourceFile};

/// How deep brackets, blocks and `else if`s may nest.
pub const MAX_NESTING: u32 = 5_000;

/// How deep the tree may be, counting each link of a chain such as `a + b + c` or `a.b().c()`.
pub const MAX_TREE_DEPTH: u32 = 12_000;

/// Reserved address space: only the part that deep recursion touches costs memory.
const STACK_BYTES: usize = 256 << 20;

/// Parses a file, reporting its errors and leaving out of the tree what they spoil.
pub fn parse(file: &SourceFile, id: FileId, diagnostics: &Diagnostics) -> ast::Module {
    let text = lexer::TranslatedText::new(&file.text);
    let module = parser::Parser::new(&text, id, file.language, diagnostics).module();
    reassignment::mark(&module);
    module
}

/// Runs `work` on a stack that has room to build, walk and drop a tree of the greatest depth.
pub fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(STACK_BYTES / 8 * 7, STACK_BYTES, work)
}

/// Whether work that waits on the stack has left enough of it for a tree of the greatest depth.
pub fn has_room_for_a_tree() -> bool {
    stacker::remaining_stack().is_none_or(|left| left > STACK_BYTES / 2)
}

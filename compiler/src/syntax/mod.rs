//! From the text of a CZ or Java file to its syntax tree.

pub mod ast;

//! The machine on hand-made bytecode and a library of a few classes, with no compiler involved.

mod execution;
mod linking;
mod support;

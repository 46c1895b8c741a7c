//! The CZ checker and compiler (internal to czvm).

pub mod diagnostics;
pub mod dubious;
pub mod source;
pub mod syntax;
pub mod check;
pub mod compose;
pub mod declare;
mod flow;
pub mod lower;
pub mod model;
pub mod typed;

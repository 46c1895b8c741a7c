//! The CZ checker and compiler (internal to czvm).

pub mod diagnostics;
pub mod source;
pub mod syntax;

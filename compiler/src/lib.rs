//! The CZ checker and compiler (internal to czvm).
//!
//! Source goes through [`syntax`], [`declare`], [`compose`], [`check`], `flow` and [`lower`], which
//! share the symbols and types of [`model`]. A [`Compiler`] runs them in order.

pub mod check;
pub mod compose;
pub mod declare;
pub mod diagnostics;
mod driver;
pub mod dubious;
pub mod explain;
mod flow;
pub mod lower;
pub mod model;
pub mod source;
pub mod syntax;
pub mod typed;

pub use driver::{
    Compiler, Failure, Goal, Increment, Input, Options, Session, Variable, build_standard_library,
};

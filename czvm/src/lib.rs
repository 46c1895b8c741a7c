//! Runs CZ and Java programs inside a Rust program.
//!
//! Compile a [`Program`] once, then run it on any number of [`Vm`]s:
//!
//! ```
//! use czvm::{Program, Vm};
//!
//! let program = Program::compile("greet.cz", r#"
//!     String greet(String name, int times) { return ("Hello, " + name + "! ").repeat(times); }
//! "#)?;
//! let mut vm = Vm::new(&program)?;
//! let greeting: String = vm.call("greet", ("Ada", 2))?;
//! assert_eq!(greeting, "Hello, Ada! Hello, Ada! ");
//! # Ok::<(), czvm::Error>(())
//! ```
//!
//! A script gets no files, input or process exit unless a [`VmBuilder`] grants them. Whatever goes
//! wrong comes back as an [`Error`], and the machine stays usable afterwards.

#![warn(missing_docs)]

#[doc(hidden)]
pub mod cli;
mod error;
mod output;
mod program;
mod value;
mod vm;

pub use error::{Diagnostic, Error, Exception};
pub use output::CapturedOutput;
pub use program::Program;
pub use value::{Arguments, Object, Value};
pub use vm::{Interrupter, Vm, VmBuilder};

#[cfg(doctest)]
#[doc = include_str!("../../docs/embedding.md")]
struct EmbeddingGuide;

//! The interactive CZ prompt (internal to czvm).
//!
//! Each input is a module, compiled against the interfaces of the earlier ones and linked into the
//! same machine.

mod amendment;
mod commands;
mod completion;
mod definitions;
mod editor;
mod highlight;
mod input;
mod listing;
mod outline;
mod prompt;
mod redefinition;
mod screen;
mod session;
mod shared_output;
mod standard_input;
mod values;
mod waiting;

use std::io::{self, IsTerminal};

use czvm_compiler::Compiler;
use czvm_compiler::source::{Encoding, describe_io_error};

pub use shared_output::SharedOutput;
pub use values::quoted;

pub struct Settings {
    pub compiler: Compiler,
    pub machine: czvm_vm::Options,
    pub encoding: Option<Encoding>,
    /// Whether a terminal may be sent colour.
    pub color: bool,
    /// Whether the checker's errors are printed as JSON.
    pub json: bool,
}

/// Why the prompt could not start, or go on.
#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("cannot read the input: {}", describe_io_error(.0))]
    Input(#[from] io::Error),
    #[error("cannot write the output: {}", describe_io_error(.0))]
    Output(io::Error),
    #[error("cannot use the terminal: {0}")]
    Terminal(#[from] rustyline::error::ReadlineError),
    #[error("cannot start the machine: {0}")]
    Machine(#[from] czvm_vm::Error),
}

/// Reads and runs inputs until they end, and gives the exit code.
pub fn run(mut settings: Settings) -> Result<i32, Error> {
    let is_interactive = io::stdin().is_terminal();
    settings.color &= is_interactive;
    let prompt = prompt::Prompt::new(settings, is_interactive)?;
    if is_interactive { editor::run(prompt) } else { prompt.run_piped() }
}

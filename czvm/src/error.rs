//! Everything that can go wrong, as values.

use std::fmt;
use std::path::PathBuf;

use czvm_compiler::Failure;
use czvm_compiler::diagnostics::Report;
use czvm_compiler::source::describe_io_error;

/// Why a program could not be compiled or loaded, or why a call ended early.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A file could not be read.
    #[error("cannot read `{}`: {}", path.display(), describe_io_error(error))]
    Unreadable {
        /// The file.
        path: PathBuf,
        /// What the system said.
        error: std::io::Error,
    },
    /// What the script printed could not be written.
    #[error("cannot write the output: {}", describe_io_error(.0))]
    Output(std::io::Error),
    /// The checker rejected the source, with at least one error.
    #[error("{}", .0.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n\n"))]
    Rejected(Vec<Diagnostic>),
    /// Bytecode is damaged, or names something that is not there.
    #[error("{0}")]
    Load(String),
    /// The host named a method that is not there, or a value does not fit its type.
    #[error("{0}")]
    Mismatch(String),
    /// The script threw an exception and did not catch it.
    #[error("{}", .0.trace.trim_end())]
    Exception(Exception),
    /// The script called `System.exit`, having been [allowed to](crate::VmBuilder::allow_exit).
    #[error("the program exited with status {0}")]
    Exit(i32),
    /// The call outlasted its [time limit](crate::VmBuilder::timeout).
    #[error("the time limit was reached")]
    Timeout,
    /// An [`Interrupter`](crate::Interrupter) stopped the call.
    #[error("the program was interrupted")]
    Interrupted,
}

/// An exception that reached the host.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Exception {
    /// The full name of its class, such as `java.lang.ArithmeticException`.
    pub class: String,
    /// What `getMessage` gives.
    pub message: Option<String>,
    /// What `printStackTrace` prints.
    pub trace: String,
}

/// One error in a source file. It displays as the command line prints it, without colour.
#[derive(Clone, Debug)]
pub struct Diagnostic(pub(crate) Report);

impl Diagnostic {
    /// The kind of error, such as `type-mismatch`.
    pub fn code(&self) -> &str {
        self.0.code
    }

    /// What is wrong, in one line.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The file, line and column, counting from 1, if the error has a place.
    pub fn place(&self) -> Option<(&str, u32, u32)> {
        self.0.place.as_ref().map(|place| (&*place.file, place.line, place.column))
    }
}

impl fmt::Display for Diagnostic {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0.render(false))
    }
}

// These are not `From`s, which would put the internal crates' types in the public interface.
impl Error {
    pub(crate) fn from_compiler(failure: Failure) -> Self {
        match failure {
            Failure::Unreadable { path, error } => Error::Unreadable { path, error },
            Failure::Rejected(reports) => {
                Error::Rejected(reports.into_iter().map(Diagnostic).collect())
            }
        }
    }

    pub(crate) fn from_machine(error: czvm_vm::Error) -> Self {
        match error {
            czvm_vm::Error::Uncaught(exception) => {
                let czvm_vm::Exception { class, message, trace, .. } = *exception;
                Error::Exception(Exception { class, message, trace })
            }
            czvm_vm::Error::Exit(status) => Error::Exit(status),
            czvm_vm::Error::Timeout => Error::Timeout,
            czvm_vm::Error::Interrupted => Error::Interrupted,
            czvm_vm::Error::Link(message) => Error::Load(message),
            czvm_vm::Error::Mismatch(message) => Error::Mismatch(message),
        }
    }
}

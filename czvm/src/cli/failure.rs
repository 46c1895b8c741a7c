//! How a command that fails says so: a message on standard error, and an exit code.

use std::io::{self, Write};

use czvm_compiler::diagnostics::printable;

use super::arguments::MessageFormat;
use super::output::wants_color;
use crate::{Diagnostic, Error};

const UNCAUGHT_EXCEPTION: i32 = 1;
const BAD_USAGE: i32 = 2;
const REJECTED: i32 = 3;
const LIMIT_REACHED: i32 = 4;

pub enum Failure {
    /// The command cannot be carried out as it was given.
    Usage(String),
    Program(Error),
    /// `czvm step` has shown this many dispatches, and the program has more.
    StepLimit(u64),
}

impl From<czvm_compiler::Failure> for Failure {
    fn from(failure: czvm_compiler::Failure) -> Self {
        Error::from_compiler(failure).into()
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Failure::Program(error)
    }
}

impl Failure {
    /// Prints the failure, and gives the exit code for it.
    pub fn report(&self, format: MessageFormat) -> i32 {
        let text = match self {
            Failure::Program(Error::Exit(_)) => String::new(),
            Failure::Program(Error::Rejected(diagnostics)) => render(diagnostics, format),
            Failure::Program(Error::Exception(exception)) => {
                format!("Exception in thread \"main\" {}", printable(&exception.trace))
            }
            Failure::Program(error) => render_message(&error.to_string(), format),
            Failure::StepLimit(limit) => render_message(
                &format!("stopped at the limit of {limit} dispatches; `--limit` raises it"),
                format,
            ),
            Failure::Usage(message) => render_message(message, format),
        };
        // If standard error is closed, the exit code is all that can be said.
        let _ = io::stderr().write_all(text.as_bytes());
        self.exit_code()
    }

    fn exit_code(&self) -> i32 {
        match self {
            Failure::Program(Error::Exit(status)) => *status,
            Failure::Program(Error::Exception(_) | Error::Interrupted) => UNCAUGHT_EXCEPTION,
            Failure::Usage(_) | Failure::Program(Error::Unreadable { .. } | Error::Output(_)) => {
                BAD_USAGE
            }
            Failure::Program(Error::Rejected(_) | Error::Load(_) | Error::Mismatch(_)) => REJECTED,
            Failure::Program(Error::Timeout) | Failure::StepLimit(_) => LIMIT_REACHED,
        }
    }
}

fn render(diagnostics: &[Diagnostic], format: MessageFormat) -> String {
    let reports = diagnostics.iter().map(|diagnostic| &diagnostic.0);
    match format {
        MessageFormat::Json => reports.map(|report| report.to_json() + "\n").collect(),
        MessageFormat::Human => {
            let color = wants_color(&io::stderr());
            reports.map(|report| report.render(color) + "\n").collect::<Vec<_>>().join("\n")
        }
    }
}

fn render_message(message: &str, format: MessageFormat) -> String {
    let message = printable(message);
    let rendered = format!("error: {message}");
    match format {
        MessageFormat::Human => rendered + "\n",
        MessageFormat::Json => {
            let record = serde_json::json!({ "code": null, "message": message, "related": [], "help": [], "rendered": rendered });
            format!("{record}\n")
        }
    }
}

//! What the prompt itself prints: results to standard output, and errors to standard error.

use std::cell::RefCell;
use std::fmt::Display;
use std::io::{self, Write};
use std::rc::Rc;

use czvm_compiler::Failure;
use czvm_compiler::diagnostics::printable;
use czvm_compiler::source::ReadError;

use crate::{Settings, SharedOutput};

/// A longer trace, as from runaway recursion, is cut.
const MAX_TRACE_LINES: usize = 20;

#[derive(Clone)]
pub struct Screen {
    pub output: SharedOutput,
    /// Whether a person is typing.
    pub is_interactive: bool,
    color: bool,
    json: bool,
    lost_output: Rc<RefCell<Option<io::Error>>>,
}

impl Screen {
    pub fn new(settings: &Settings, is_interactive: bool) -> Self {
        let (output, lost_output) = Default::default();
        Screen { output, is_interactive, color: settings.color, json: settings.json, lost_output }
    }

    /// Remembers a failure to write to standard output.
    pub fn note(&self, outcome: io::Result<()>) {
        if let Err(error) = outcome {
            self.lost_output.replace(Some(error));
        }
    }

    pub fn take_lost_output(&self) -> Option<io::Error> {
        self.lost_output.take()
    }

    /// Ends a line that running code left unfinished.
    pub fn start_line(&self) {
        self.note(self.output.start_line());
    }

    pub fn say(&self, text: impl Display) {
        self.note(self.output.write_line(&printable(text.to_string().trim_end())));
    }

    pub fn error(&self, message: impl Display) {
        self.complain(&printable(&format!("error: {message}")));
    }

    pub fn failure(&self, failure: Failure) {
        match failure {
            Failure::Unreadable { path, error } => self.error(ReadError::Io { path, error }),
            Failure::Rejected(reports) if self.json => {
                reports.iter().for_each(|report| self.complain(&report.to_json()));
            }
            Failure::Rejected(reports) => {
                let rendered: Vec<_> = reports.iter().map(|it| it.render(self.color)).collect();
                self.complain(&rendered.join("\n\n"));
            }
        }
    }

    /// Says why running code ended early.
    pub fn stopped(&self, error: &czvm_vm::Error) {
        match error {
            czvm_vm::Error::Uncaught(exception) => {
                self.complain(&printable(&format!("Exception {}", tidy_trace(&exception.trace))));
            }
            // The terminal has just echoed `^C`.
            czvm_vm::Error::Interrupted => self.complain("\ninterrupted"),
            _ => self.error(error),
        }
    }

    fn complain(&self, text: &str) {
        self.start_line();
        // If standard error is closed there is nobody left to tell.
        let _ = writeln!(io::stderr(), "{text}");
    }
}

/// The trace without the names that were made up for inputs, and no longer than a screen.
fn tidy_trace(trace: &str) -> String {
    let tidy = |line: &str| match line.strip_prefix("\tat input#").and_then(|it| it.split_once('.'))
    {
        Some((_, frame)) => format!("\tat {frame}"),
        None => line.into(),
    };
    let mut lines: Vec<String> = trace.lines().map(tidy).collect();
    if lines.len() > MAX_TRACE_LINES {
        let left_out = lines.drain(MAX_TRACE_LINES..).count();
        lines.push(format!("\t... and {left_out} more lines"));
    }
    lines.join("\n")
}

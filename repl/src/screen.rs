//! What the prompt itself prints: results to standard output, and errors to standard error.

use std::cell::Cell;
use std::fmt::Display;
use std::io::{self, Write};
use std::rc::Rc;

use czvm_compiler::Failure;
use czvm_compiler::diagnostics::printable;
use czvm_compiler::source::ReadError;

/// As a writer, it is the standard output of the code that the prompt runs.
#[derive(Clone)]
pub struct Screen {
    color: bool,
    json: bool,
    is_mid_line: Rc<Cell<bool>>,
}

impl Write for Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let count = io::stdout().write(bytes)?;
        if let Some(&last) = bytes[..count].last() {
            self.is_mid_line.set(last != b'\n');
        }
        Ok(count)
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}

// If a stream is closed there is nobody left to tell, so failures to write are dropped.
impl Screen {
    pub fn new(color: bool, json: bool) -> Self {
        Screen { color, json, is_mid_line: Rc::default() }
    }

    /// Ends a line that running code left unfinished.
    pub fn start_line(&self) {
        if self.is_mid_line.take() {
            let _ = writeln!(io::stdout());
        }
    }

    pub fn say(&self, text: impl Display) {
        self.start_line();
        let _ = writeln!(io::stdout(), "{}", printable(text.to_string().trim_end()));
    }

    pub fn complain(&self, text: impl Display) {
        self.start_line();
        let _ = writeln!(io::stderr(), "{}", printable(text.to_string().trim_end()));
    }

    pub fn error(&self, message: impl Display) {
        self.complain(format_args!("error: {message}"));
    }

    pub fn failure(&self, failure: Failure) {
        match failure {
            Failure::Unreadable { path, error } => self.error(ReadError::Io { path, error }),
            Failure::Rejected(reports) => {
                for report in reports {
                    let text = if self.json { report.to_json() } else { report.render(self.color) };
                    let _ = writeln!(io::stderr(), "{text}");
                }
            }
        }
    }
}

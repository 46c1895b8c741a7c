//! Standard output, shared by running code and a tool that prints lines of its own among the code's.

use std::cell::Cell;
use std::io::{self, Write};
use std::rc::Rc;

/// As a writer, it is the running code's standard output.
#[derive(Clone, Default)]
pub struct SharedOutput {
    is_mid_line: Rc<Cell<bool>>,
}

impl SharedOutput {
    /// Ends a line that the code left unfinished.
    pub fn start_line(&self) -> io::Result<()> {
        if self.is_mid_line.take() { writeln!(io::stdout()) } else { Ok(()) }
    }

    pub fn write_line(&self, line: &str) -> io::Result<()> {
        self.start_line()?;
        writeln!(io::stdout(), "{line}")
    }
}

impl Write for SharedOutput {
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

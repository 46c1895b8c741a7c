//! A place to collect what a script prints.

use std::io;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

/// A buffer that its clones share: give one to [`VmBuilder::output`](crate::VmBuilder::output), and
/// keep one to read.
///
/// ```
/// use czvm::{CapturedOutput, Program, Vm};
///
/// let output = CapturedOutput::new();
/// let program = Program::compile("answer.cz", "println(6 * 7);")?;
/// Vm::builder().output(output.clone()).build(&program)?.run(&[])?;
/// assert_eq!(output.take(), "42\n");
/// # Ok::<(), czvm::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct CapturedOutput(Arc<Mutex<Vec<u8>>>);

impl CapturedOutput {
    /// An empty buffer.
    pub fn new() -> Self {
        Self::default()
    }

    /// Empties the buffer, and gives what was in it.
    pub fn take(&self) -> String {
        String::from_utf8_lossy(&std::mem::take(&mut *self.bytes())).into_owned()
    }

    fn bytes(&self) -> MutexGuard<'_, Vec<u8>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl io::Write for CapturedOutput {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.bytes().write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

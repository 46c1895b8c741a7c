//! Where a command's result goes: to standard output, or to a file that is replaced in one step.

use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use czvm_compiler::source::describe_io_error;

use super::Failure;
use crate::Error;

/// Writes to standard output. A reader that has stopped reading is no failure.
pub fn print(bytes: impl AsRef<[u8]>) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    match output.write_all(bytes.as_ref()).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => Err(Error::Output(error).into()),
        _ => Ok(()),
    }
}

/// Whether to colour what goes to `stream`.
pub fn wants_color(stream: &impl IsTerminal) -> bool {
    let variable = |name| std::env::var_os(name).unwrap_or_default();
    stream.is_terminal() && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb"
}

/// Writes all of `bytes` to `path`, or else leaves what was there. `-` is standard output.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    if path == Path::new("-") {
        return print(bytes);
    }
    // Through a link, it is the file at the other end that is replaced.
    let target = path.canonicalize().unwrap_or_else(|_| path.into());
    // A device or a pipe cannot be replaced, only written to.
    let is_special = target.metadata().is_ok_and(|metadata| !metadata.is_file());
    let outcome = if is_special { fs::write(&target, bytes) } else { replace(&target, bytes) };
    outcome.map_err(|error| {
        Failure::Usage(format!("cannot write `{}`: {}", path.display(), describe_io_error(&error)))
    })
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made like any other file, since a temporary one would be readable by its owner alone.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_data()?;
    file.persist(path)?;
    Ok(())
}

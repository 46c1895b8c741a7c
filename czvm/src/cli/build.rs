//! `czvm build`

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use czvm_compiler::Goal;
use czvm_compiler::source::{Language, describe_io_error};

use super::arguments::Build;
use super::{Failure, compile};

pub fn build(command: &Build) -> Result<(), Failure> {
    let output = output_path(command)?;
    let goal = if command.lib { Goal::Module } else { Goal::Program };
    let bytes = compile(&command.source.file, &command.source.compiler, goal)?.to_bytes()?;
    write_file(&output, &bytes)
}

fn output_path(command: &Build) -> Result<PathBuf, Failure> {
    let file = &command.source.file;
    match &command.output {
        Some(output) if Language::of_path(output).is_some() || is_same_file(output, file) => {
            Err(Failure::Usage(format!("`-o {}` names a source file; give a name that ends in `.czb`", output.display())))
        }
        Some(output) => Ok(output.clone()),
        None if file == Path::new("-") => Err(Failure::Usage("building from standard input needs `-o OUT.czb`".into())),
        None => Ok(file.with_extension("czb")),
    }
}

fn is_same_file(first: &Path, second: &Path) -> bool {
    matches!((first.canonicalize(), second.canonicalize()), (Ok(first), Ok(second)) if first == second)
}

/// Writes all of `bytes` to `path`, or else leaves what was there.
pub fn write_file(path: &Path, bytes: &[u8]) -> Result<(), Failure> {
    // Through a link, it is the file at the other end that is replaced.
    let target = path.canonicalize().unwrap_or_else(|_| path.into());
    // A device or a pipe cannot be replaced, only written to.
    let is_special = target.metadata().is_ok_and(|metadata| !metadata.is_file());
    let outcome = if is_special { fs::write(&target, bytes) } else { replace(&target, bytes) };
    outcome.map_err(|error| Failure::Usage(format!("cannot write `{}`: {}", path.display(), describe_io_error(&error))))
}

fn replace(path: &Path, bytes: &[u8]) -> io::Result<()> {
    let folder = path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    // Made like any other file, since a temporary one would be readable by its owner alone.
    let mut file = tempfile::Builder::new().make_in(folder, |path| fs::File::create_new(path))?;
    file.as_file_mut().write_all(bytes)?;
    file.as_file().sync_data()?;
    file.persist(path)?;
    Ok(())
}

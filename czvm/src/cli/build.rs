//! `czvm build`

use std::path::{Path, PathBuf};

use czvm_compiler::Goal;
use czvm_compiler::source::Language;

use super::arguments::Build;
use super::output::write_file;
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
            Err(Failure::Usage(format!(
                "`-o {}` names a source file; give a name that ends in `.czb`",
                output.display()
            )))
        }
        Some(output) => Ok(output.clone()),
        None if file == Path::new("-") => {
            Err(Failure::Usage("building from standard input needs `-o OUT.czb`".into()))
        }
        None => Ok(file.with_extension("czb")),
    }
}

fn is_same_file(first: &Path, second: &Path) -> bool {
    matches!((first.canonicalize(), second.canonicalize()), (Ok(first), Ok(second)) if first == second)
}

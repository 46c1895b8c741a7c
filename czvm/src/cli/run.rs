//! `czvm run`

use std::io::{self, Write};
use std::path::Path;

use czvm_compiler::Goal;

use super::arguments::Run;
use super::{Failure, compile};
use crate::Vm;

pub fn run(command: &Run) -> Result<(), Failure> {
    let (file, arguments) = (Path::new(&command.file_and_arguments[0]), &command.file_and_arguments[1..]);
    let arguments: Vec<_> = arguments.iter().map(|argument| argument.to_string_lossy()).collect();
    let program = compile(file, &command.compiler, Goal::Run)?;
    let builder = Vm::builder().input(io::stdin()).allow_files().allow_exit();
    let mut vm = builder.with_options(command.machine.to_machine()).build(&program)?;
    let outcome = vm.run(&arguments.iter().map(AsRef::as_ref).collect::<Vec<_>>());
    if command.machine.stats {
        let _ = writeln!(io::stderr(), "{}", vm.stats());
    }
    // The process is about to end, which frees the heap faster than dropping it would.
    std::mem::forget((vm, program));
    Ok(outcome?)
}

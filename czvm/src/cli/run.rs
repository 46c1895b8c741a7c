//! `czvm run`

use std::io::{self, Write};
use std::path::Path;

use czvm_compiler::Goal;
use czvm_stdlib::Host;
use czvm_vm::{Observer, Vm};

use super::arguments::Run;
use super::{Failure, compile};
use crate::{Error, Program};

pub fn run(command: &Run) -> Result<(), Failure> {
    let program = compile(command.file(), &command.compiler, Goal::Run)?;
    let outcome = execute(command, &program, Host::process(), None);
    // The process is about to end, which frees memory faster than dropping would.
    std::mem::forget(program);
    Ok(outcome?)
}

/// Runs the program to its end, and flushes its output whichever way it ends.
pub fn execute(
    command: &Run,
    program: &Program,
    host: Host,
    observer: Option<Observer>,
) -> Result<(), Error> {
    let entry = program.entry(&format!("`{}`", command.file().display()))?;
    let (natives, console) = czvm_stdlib::natives(host);
    let machine = Vm::new(command.machine.to_machine(), czvm_stdlib::library(), natives);
    let mut machine = machine.map_err(Error::from_machine)?;
    machine.load(program.0.modules.clone()).map_err(|error| cannot_load(command.file(), &error))?;
    if let Some(observer) = observer {
        machine.set_observer(observer);
    }
    let outcome = machine.run_main(entry, &command.program_arguments());
    let flushed = console.flush();
    if command.machine.stats {
        let _ = writeln!(io::stderr(), "{}", machine.stats());
    }
    std::mem::forget(machine);
    match outcome {
        Ok(()) | Err(czvm_vm::Error::Exit(0)) => flushed.map_err(Error::Output),
        Err(error) => Err(Error::from_machine(error)),
    }
}

fn cannot_load(file: &Path, error: &czvm_vm::Error) -> Error {
    Error::Load(format!("cannot load `{}`: {error}", file.display()))
}

//! `czvm run`

use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;
use std::{process, thread};

use czvm_compiler::Goal;
use czvm_stdlib::Host;
use czvm_vm::{Observer, Vm};

use super::arguments::{MessageFormat, Run};
use super::{Failure, compile};
use crate::{Error, Program};

/// How long a machine has to notice that its time is up.
const GRACE: Duration = Duration::from_secs(1);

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
    if let Some(timeout) = command.machine.timeout {
        end_process_after(timeout, command.compiler.message_format);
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

/// A machine cannot stop while the system holds it, waiting for input or for room in a pipe.
fn end_process_after(timeout: Duration, format: MessageFormat) {
    // Without this thread, the machine's own time limit still stops everything else.
    let _ = thread::Builder::new().spawn(move || {
        thread::sleep(timeout.saturating_add(GRACE));
        process::exit(Failure::Program(Error::Timeout).report(format));
    });
}

fn cannot_load(file: &Path, error: &czvm_vm::Error) -> Error {
    Error::Load(format!("cannot load `{}`: {error}", file.display()))
}

//! Runs a program in the checked build, briefly, with no files, input or exit.

use std::sync::{Mutex, Once};
use std::time::Duration;
use std::{io, thread};

use czvm_bytecode::Program;
use czvm_stdlib::Host;
use czvm_vm::{DispatchCache, Error, Interrupter, Jit, Options, Vm};
use rustix::time::{ClockId, clock_gettime};

/// In CPU time, so that a run gets as far on a busy machine as on an idle one.
const TIME_LIMIT: Duration = Duration::from_millis(40);
const HEAP_LIMIT: usize = 16 << 20;

/// The machine that is running, and the CPU time at which it is to be stopped.
static WATCHED: Mutex<Option<(Interrupter, Duration)>> = Mutex::new(None);

/// `variant` picks the machine's options; any number will do.
pub fn run(program: Program, variant: usize) -> Result<(), Error> {
    let (natives, _console) = czvm_stdlib::natives(Host {
        out: Box::new(io::sink()),
        err: Box::new(io::sink()),
        input: None,
        interactive: false,
        files: false,
        exit: false,
    });
    let mut vm = Vm::new(options(variant), czvm_stdlib::library(), natives)?;
    vm.load(program.modules)?;
    let Some(entry) = &program.entry else { return Ok(()) };
    watch(vm.interrupter());
    vm.run_main(entry, &[])
}

fn options(variant: usize) -> Options {
    use DispatchCache::{Global, Inline, Off};
    Options {
        dispatch_cache: [Inline, Inline, Inline, Global, Off][variant % 5],
        gc_stress: variant.is_multiple_of(3),
        jit: if variant.is_multiple_of(2) { Jit::Always } else { Jit::Off },
        max_heap: Some(HEAP_LIMIT),
        asserts: true,
        ..Options::default()
    }
}

fn watch(machine: Interrupter) {
    static WATCHER: Once = Once::new();
    *WATCHED.lock().unwrap() = Some((machine, cpu_time() + TIME_LIMIT));
    WATCHER.call_once(|| {
        thread::spawn(|| {
            loop {
                thread::sleep(TIME_LIMIT / 4);
                if let Some((machine, deadline)) = &*WATCHED.lock().unwrap()
                    && cpu_time() > *deadline
                {
                    machine.interrupt();
                }
            }
        });
    });
}

fn cpu_time() -> Duration {
    clock_gettime(ClockId::ProcessCPUTime).try_into().expect("CPU time is not negative")
}

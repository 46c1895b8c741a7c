//! What a host grants to a program, and the natives for clocks, memory, the environment and exit.

use std::hash::{BuildHasher, RandomState};
use std::io::{self, IsTerminal, Read, Write};
use std::time::{Duration, Instant, SystemTime};
use std::{env, thread};

use czvm_vm::{Abort, Natives, Value};

pub(crate) const CLASS: &str = "czvm.internal.Host";

/// How often a native that is waiting asks whether the machine should stop.
pub(crate) const INTERRUPT_CHECK_PERIOD: Duration = Duration::from_millis(10);

/// The world outside a machine.
pub struct Host {
    pub out: Box<dyn Write>,
    pub err: Box<dyn Write>,
    /// Standard input. With none, reading it throws `SecurityException`.
    pub input: Option<Box<dyn Read>>,
    /// Whether someone is watching `out`, so that it is not held back.
    pub interactive: bool,
    /// Whether the program may use files and environment variables.
    pub files: bool,
    /// Whether the program may call `System.exit`.
    pub exit: bool,
}

impl Host {
    /// This process, with everything granted.
    pub fn process() -> Self {
        Host {
            out: Box::new(io::stdout()),
            err: Box::new(io::stderr()),
            input: Some(Box::new(io::stdin())),
            interactive: io::stdout().is_terminal(),
            files: true,
            exit: true,
        }
    }
}

pub(crate) fn require(is_granted: bool, what: &str) -> Result<(), Abort> {
    if is_granted { Ok(()) } else { Err(refusal(what)) }
}

pub(crate) fn refusal(what: &str) -> Abort {
    Abort::throw("java.lang.SecurityException", format!("the host has not granted {what}"))
}

pub(crate) fn define(natives: &mut Natives, host: &Host) {
    let (files, exit) = (host.files, host.exit);
    let start = Instant::now();
    natives.define(CLASS, "nanoTime", move |_| Ok(Value::Long(start.elapsed().as_nanos() as i64)));
    natives.define(CLASS, "currentTimeMillis", |_| {
        let since_epoch = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        Ok(Value::Long(since_epoch.as_millis() as i64))
    });
    natives.define(CLASS, "sleep", |call| {
        let (start, length) = (Instant::now(), Duration::from_nanos(call.long(0).max(0) as u64));
        while start.elapsed() < length && !call.is_interrupted() {
            thread::sleep(length.saturating_sub(start.elapsed()).min(INTERRUPT_CHECK_PERIOD));
        }
        Ok(Value::Void)
    });
    // The system seeds each `RandomState`, and no two are alike.
    natives
        .define(CLASS, "randomBits", |_| Ok(RandomState::new().hash_one(0).cast_signed().into()));
    natives.define(CLASS, "heapInUse", |call| Ok(Value::Long(call.heap_in_use() as i64)));
    natives.define(CLASS, "heapLimit", |call| {
        Ok(Value::Long(call.heap_limit().try_into().unwrap_or(i64::MAX)))
    });
    natives.define(CLASS, "systemName", |call| call.new_string(env::consts::OS));
    natives.define(CLASS, "environmentVariable", move |call| {
        require(files, "the environment")?;
        env::var(call.string(0)?).map_or(Ok(Value::Null), |value| call.new_string(&value))
    });
    natives.define(CLASS, "exit", move |call| {
        require(exit, "exit")?;
        Err(Abort::Exit(call.int(0)))
    });
}

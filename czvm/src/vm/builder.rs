//! What a machine may do, and how much of it.

use std::io::{Read, Write};
use std::time::Duration;

use czvm_stdlib::Host;
use czvm_vm::{Jit, Options};

use super::Vm;
use super::catalog::Catalog;
use super::natives::HostNatives;
use crate::{Error, Program, Value};

/// The settings of a [`Vm`]. By default a script prints to the process's standard output and error,
/// has no input, files or `System.exit`, no time limit, and up to 4 GiB of heap.
#[must_use]
pub struct VmBuilder {
    options: Options,
    host: Host,
    natives: HostNatives,
}

impl Default for VmBuilder {
    fn default() -> Self {
        let host = Host { input: None, files: false, exit: false, ..Host::process() };
        VmBuilder { options: Options::default(), host, natives: HostNatives::default() }
    }
}

impl VmBuilder {
    /// Caps the memory that live objects take. Past it, the script gets an `OutOfMemoryError`.
    pub fn max_heap(mut self, bytes: usize) -> Self {
        self.options.max_heap = Some(bytes);
        self
    }

    /// Caps the time of each call. Past it, the call ends with [`Error::Timeout`].
    ///
    /// ```
    /// use czvm::{Error, Program, Vm};
    ///
    /// let program = Program::compile("spin.cz", "void spin() { while (true) {} }")?;
    /// let mut vm = Vm::builder().timeout(std::time::Duration::from_millis(20)).build(&program)?;
    /// assert!(matches!(vm.call::<()>("spin", ()), Err(Error::Timeout)));
    /// # Ok::<(), Error>(())
    /// ```
    pub fn timeout(mut self, limit: Duration) -> Self {
        self.options.timeout = Some(limit);
        self
    }

    /// Runs `assert` statements, which are otherwise skipped.
    pub fn enable_asserts(mut self) -> Self {
        self.options.asserts = true;
        self
    }

    /// Only interprets, and never makes machine code.
    pub fn disable_jit(mut self) -> Self {
        self.options.jit = Jit::Off;
        self
    }

    /// Sends `System.out` here. It is flushed at the end of every call.
    pub fn output(mut self, output: impl Write + 'static) -> Self {
        self.host.out = Box::new(output);
        self.host.interactive = false;
        self
    }

    /// Sends `System.err` here.
    pub fn error_output(mut self, output: impl Write + 'static) -> Self {
        self.host.err = Box::new(output);
        self
    }

    /// Lets `System.in` read from `input`.
    pub fn input(mut self, input: impl Read + 'static) -> Self {
        self.host.input = Some(Box::new(input));
        self
    }

    /// Lets the script read and write any file that this process can, and read its environment.
    pub fn allow_files(mut self) -> Self {
        self.host.files = true;
        self
    }

    /// Lets `System.exit` end the current call with [`Error::Exit`]. The process goes on.
    pub fn allow_exit(mut self) -> Self {
        self.host.exit = true;
        self
    }

    /// Supplies the script's `native` functions and methods called `name`, or `Class.name`.
    ///
    /// An instance method's receiver is its first argument. An error that `function` returns is
    /// thrown in the script as a `RuntimeException`.
    ///
    /// ```
    /// use czvm::{Program, Vm};
    ///
    /// let program = Program::compile("shout.cz", r#"
    ///     native String upper(String text);
    ///     String shout(String text) { return upper(text) + "!"; }
    /// "#)?;
    /// let mut vm = Vm::builder()
    ///     .native("upper", |arguments| Ok(String::try_from(arguments[0].clone())?.to_uppercase()))
    ///     .build(&program)?;
    /// assert_eq!(vm.call::<String>("shout", ("hey",))?, "HEY!");
    /// # Ok::<(), czvm::Error>(())
    /// ```
    pub fn native<R: Into<Value>>(
        mut self,
        name: &str,
        mut function: impl FnMut(&[Value]) -> Result<R, Box<dyn std::error::Error>> + 'static,
    ) -> Self {
        self.natives.add(name, move |arguments| function(arguments).map(Into::into));
        self
    }

    /// Verifies `program` and loads it into a new machine. None of it runs yet.
    pub fn build(self, program: &Program) -> Result<Vm, Error> {
        let (mut natives, console) = czvm_stdlib::natives(self.host);
        natives.set_fallback(move |method| self.natives.find(method));
        let mut machine = czvm_vm::Vm::new(self.options, czvm_stdlib::library(), natives)
            .map_err(Error::from_machine)?;
        machine.load(program.0.modules.clone()).map_err(Error::from_machine)?;
        let catalog = Catalog::new(program.clone());
        Ok(Vm {
            machine,
            console,
            program: program.clone(),
            pending_statements: catalog.statements(),
            catalog,
        })
    }
}

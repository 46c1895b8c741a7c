//! `czvm step`: runs a program, and prints each dispatch and its result among the program's output.

mod names;
mod notation;

use std::cell::RefCell;
use std::io;
use std::ops::ControlFlow;
use std::rc::Rc;

use anstyle::{AnsiColor, Style};
use czvm_compiler::Goal;
use czvm_compiler::diagnostics::printable;
use czvm_repl::SharedOutput;
use czvm_stdlib::Host;
use czvm_vm::Event;

use super::arguments::Step;
use super::output::wants_color;
use super::run::execute;
use super::{Failure, compile};
use crate::Error;
use names::Names;

/// Deeper calls are numbered, since indenting them further would only push them off the screen.
const MAX_INDENTED_DEPTH: usize = 24;

pub fn step(command: &Step) -> Result<(), Failure> {
    let program = compile(command.run.file(), &command.run.compiler, Goal::Step)?;
    let output = SharedOutput::default();
    let trace = Rc::new(RefCell::new(Trace {
        names: Names::new(&program.0),
        output: output.clone(),
        style: if wants_color(&io::stdout()) { AnsiColor::Cyan.on_default() } else { Style::new() },
        open_calls: Vec::new(),
        depth: 0,
        dispatches_left: command.limit,
        failure: None,
    }));
    let observer = trace.clone();
    let observer = Box::new(move |event: Event<'_>| observer.borrow_mut().observe(event));
    let host = Host { out: Box::new(output), interactive: true, ..Host::process() };
    let outcome = execute(&command.run, &program, host, Some(observer));
    let mut trace = trace.borrow_mut();
    match (outcome, trace.failure.take()) {
        (_, Some(error)) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        (_, Some(error)) => Err(Error::Output(error).into()),
        (Err(Error::Interrupted), _) => Err(Failure::StepLimit(command.limit)),
        (Err(thrown @ Error::Exception(_)), _) => {
            while trace.depth > 0 && trace.observe(Event::Throw).is_continue() {}
            Err(thrown.into())
        }
        (outcome, _) => Ok(outcome?),
    }
}

struct Trace {
    names: Names,
    output: SharedOutput,
    style: Style,
    open_calls: Vec<OpenCall>,
    /// How many of the open calls were shown.
    depth: usize,
    dispatches_left: u64,
    failure: Option<io::Error>,
}

enum OpenCall {
    Shown,
    Hidden,
}

impl Trace {
    fn observe(&mut self, event: Event<'_>) -> ControlFlow<()> {
        match event {
            Event::Call(call) => self.open(notation::dispatch(&self.names, &call)),
            Event::Return(result) => self.close(|names| notation::value(names, &result)),
            Event::Throw => self.close(|_| "throws".into()),
        }
    }

    fn open(&mut self, dispatch: Option<String>) -> ControlFlow<()> {
        let Some(dispatch) = dispatch else {
            self.open_calls.push(OpenCall::Hidden);
            return ControlFlow::Continue(());
        };
        let Some(left) = self.dispatches_left.checked_sub(1) else { return ControlFlow::Break(()) };
        self.dispatches_left = left;
        self.print(&format!("→ {dispatch}"))?;
        self.open_calls.push(OpenCall::Shown);
        self.depth += 1;
        ControlFlow::Continue(())
    }

    fn close(&mut self, outcome: impl FnOnce(&Names) -> String) -> ControlFlow<()> {
        let Some(OpenCall::Shown) = self.open_calls.pop() else { return ControlFlow::Continue(()) };
        self.depth -= 1;
        self.print(&format!("← {}", outcome(&self.names)))
    }

    fn print(&mut self, text: &str) -> ControlFlow<()> {
        let Trace { style, depth, .. } = *self;
        let mut margin = "  ".repeat(depth.min(MAX_INDENTED_DEPTH));
        if depth > MAX_INDENTED_DEPTH {
            margin += &format!("[{depth}] ");
        }
        let line = format!("{margin}{style}{}{style:#}", printable(text));
        self.failure = self.output.write_line(&line).err();
        if self.failure.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }
}

//! The command line. It is here for the `czvm` binary alone, and is no part of the library's interface.

mod arguments;
mod build;
mod failure;
mod run;

use std::io::{self, IsTerminal, Write};
use std::path::Path;

use clap::{CommandFactory, Parser};
use czvm_compiler::source::{self, describe_io_error};
use czvm_compiler::{Goal, Input};


use crate::program::compiled_file;
use crate::{Error, Program, Vm};
use arguments::{Arguments, Command, CompilerOptions, MessageFormat, Repl, Source};
use failure::Failure;

/// Runs the command that the process's arguments name, and gives its exit code.
pub fn main() -> i32 {
    let command = Arguments::parse().command.unwrap_or_else(|| Command::Repl(Repl::default()));
    let (outcome, options) = match &command {
        Command::Run(arguments) => (run::run(arguments), &arguments.compiler),
        Command::Build(arguments) => (build::build(arguments), &arguments.source.compiler),
        Command::Check(source) => (check(source), &source.compiler),
        Command::Disasm(source) => (disassemble(source), &source.compiler),
        Command::Repl(arguments) => (repl(arguments), &arguments.compiler),
        Command::Completions { shell } => (completions(*shell), &CompilerOptions::default()),
    };
    outcome.map_or_else(|failure| failure.report(options.message_format), |()| 0)
}

/// What to compile for a `FILE` argument.
fn input(file: &Path, options: &CompilerOptions) -> Result<Input, Failure> {
    if let Some(folder) = options.library_folders.iter().find(|folder| !folder.is_dir()) {
        return Err(Failure::Usage(format!("`-L {}` does not name a folder", folder.display())));
    }
    if file != Path::new("-") {
        return Ok(Input::File(file.into()));
    }
    let name = Path::new("stdin");
    let text = source::read_from(io::stdin(), name, options.encoding);
    Ok(Input::Text { name: name.into(), text: text.map_err(|error| Error::from_compiler(error.into()))? })
}

fn compile(file: &Path, options: &CompilerOptions, goal: Goal) -> Result<Program, Failure> {
    Ok(Program::build(&options.compiler(), &input(file, options)?, goal)?)
}

fn check(source: &Source) -> Result<(), Failure> {
    let input = input(&source.file, &source.compiler)?;
    if compiled_file(&input).is_some() {
        Vm::new(&compile(&source.file, &source.compiler, Goal::Run)?)?;
        return Ok(());
    }
    Ok(source.compiler.compiler().check(&input).map_err(Error::from_compiler)?)
}

fn disassemble(source: &Source) -> Result<(), Failure> {
    let program = compile(&source.file, &source.compiler, Goal::Run)?;
    print(&czvm_compiler::diagnostics::printable(&czvm_bytecode::disassemble(&program.0)))
}

fn repl(arguments: &Repl) -> Result<(), Failure> {
    let settings = czvm_repl::Settings {
        compiler: arguments.compiler.compiler(),
        machine: arguments.machine.to_machine(),
        encoding: arguments.compiler.encoding,
        color: wants_color(&io::stdout()) && wants_color(&io::stderr()),
        json: arguments.compiler.message_format == MessageFormat::Json,
    };
    match czvm_repl::run(settings) {
        Ok(0) => Ok(()),
        Ok(status) => Err(Error::Exit(status).into()),
        Err(error) => Err(Failure::Usage(error.to_string())),
    }
}

fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "czvm", &mut script);
    print(&String::from_utf8_lossy(&script))
}

/// Writes to standard output. A reader that has stopped reading is no failure.
fn print(text: &str) -> Result<(), Failure> {
    let mut output = io::stdout().lock();
    match output.write_all(text.as_bytes()).and_then(|()| output.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::Usage(format!("cannot write the output: {}", describe_io_error(&error))))
        }
        _ => Ok(()),
    }
}

/// Whether to colour what goes to `stream`.
fn wants_color(stream: &impl IsTerminal) -> bool {
    let variable = |name| std::env::var_os(name).unwrap_or_default();
    stream.is_terminal() && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb"
}

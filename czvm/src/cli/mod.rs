//! The command line. It is here for the `czvm` binary alone, and is no part of the library's interface.

mod arguments;
mod build;
mod failure;
mod graph;
mod output;
mod run;
mod step;

use std::io;
use std::path::Path;

use clap::CommandFactory;
use czvm_compiler::diagnostics::{Report, printable};
use czvm_compiler::explain::Inspection;
use czvm_compiler::source::{self, Language};
use czvm_compiler::{Goal, Input};

use crate::program::compiled_file;
use crate::{Program, Vm};
use arguments::{Arguments, Command, CompilerOptions, Explain, MessageFormat, Repl, Source};
use failure::Failure;
use output::{print, wants_color};

/// Runs the command that the process's arguments name, and gives its exit code.
pub fn main() -> i32 {
    let command = Command::of_process();
    let (outcome, options) = match &command {
        Command::Run(arguments) => (run::run(arguments), &arguments.compiler),
        Command::Build(arguments) => (build::build(arguments), &arguments.source.compiler),
        Command::Check(source) => (check(source), &source.compiler),
        Command::Disasm(source) => (disassemble(source), &source.compiler),
        Command::Repl(arguments) => (repl(arguments), &arguments.compiler),
        Command::Explain(arguments) => (explain(arguments), &arguments.source.compiler),
        Command::Graph(arguments) => (graph::graph(arguments), &arguments.source.compiler),
        Command::Step(arguments) => (step::step(arguments), &arguments.run.compiler),
        Command::Completions { shell } => (completions(*shell), &CompilerOptions::default()),
    };
    outcome.map_or_else(|failure| failure.report(options.message_format), |()| 0)
}

/// What to compile for a `FILE` argument.
fn input(file: &Path, options: &CompilerOptions) -> Result<Input, Failure> {
    options.check()?;
    if file != Path::new("-") {
        return Ok(Input::File(file.into()));
    }
    let name = Path::new("stdin");
    let text = source::read_from(io::stdin(), name, options.encoding);
    Ok(Input::Text { name: name.into(), text: text.map_err(czvm_compiler::Failure::from)? })
}

fn compile(file: &Path, options: &CompilerOptions, goal: Goal) -> Result<Program, Failure> {
    Ok(Program::build(&options.compiler(), &input(file, options)?, goal)?)
}

/// Shows a checked program to `look`, and gives what it saw beside the checker's errors.
fn inspect<T>(
    source: &Source,
    look: impl FnOnce(Inspection<'_>) -> T,
) -> Result<(T, Vec<Report>), Failure> {
    let input = input(&source.file, &source.compiler)?;
    let refuse = |what| {
        let file = source.file.display();
        Err(Failure::Usage(format!("this command needs CZ or Java source, and `{file}` is {what}")))
    };
    if compiled_file(&input).is_some() {
        refuse("bytecode")
    } else if Language::of_path(&source.file) == Some(Language::Dubious) {
        refuse("Dubious; `czvm step` shows its dispatches")
    } else {
        Ok(source.compiler.compiler().inspect(&input, look)?)
    }
}

fn check(source: &Source) -> Result<(), Failure> {
    let (input, compiler) = (input(&source.file, &source.compiler)?, source.compiler.compiler());
    if compiled_file(&input).is_some() {
        Vm::new(&Program::build(&compiler, &input, Goal::Run)?)?;
        return Ok(());
    }
    Ok(compiler.check(&input)?)
}

fn disassemble(source: &Source) -> Result<(), Failure> {
    let program = compile(&source.file, &source.compiler, Goal::Run)?;
    print(printable(&czvm_bytecode::disassemble(&program.0)))
}

fn explain(command: &Explain) -> Result<(), Failure> {
    let (explanation, errors) = inspect(&command.source, |program| {
        program.errors.is_empty().then(|| program.explain(&command.subject))
    })?;
    let explanation = explanation.ok_or(czvm_compiler::Failure::Rejected(errors))?;
    print(printable(&explanation.map_err(Failure::Usage)?))
}

fn repl(arguments: &Repl) -> Result<(), Failure> {
    arguments.compiler.check()?;
    let settings = czvm_repl::Settings {
        compiler: arguments.compiler.compiler(),
        machine: arguments.machine.to_machine(),
        encoding: arguments.compiler.encoding,
        color: wants_color(&io::stdout()) && wants_color(&io::stderr()),
        json: arguments.compiler.message_format == MessageFormat::Json,
    };
    match czvm_repl::run(settings) {
        Ok(0) => Ok(()),
        Ok(status) => Err(crate::Error::Exit(status).into()),
        Err(error) => Err(Failure::Usage(error.to_string())),
    }
}

fn completions(shell: clap_complete::Shell) -> Result<(), Failure> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "czvm", &mut script);
    print(script)
}

//! The commands and options, and their help.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, CommandFactory, Parser, Subcommand, ValueEnum, ValueHint};
use czvm_compiler::dubious::System;
use czvm_compiler::source::{Encoding, Language};
use czvm_vm::{DispatchCache, Jit};

use super::Failure;

const EXIT_CODES: &str = "\
Exit codes: 0 success; 1 uncaught exception; 2 bad usage or unreadable file;
3 rejected by the checker or the loader; 4 --timeout or --limit reached; or what System.exit gives.";

type Choices<T> = &'static [(&'static str, T)];

const SYSTEMS: Choices<System> =
    &[("g", System::G), ("m", System::M), ("e", System::E), ("me", System::Me)];
const JIT_MODES: Choices<Jit> = &[("auto", Jit::Auto), ("off", Jit::Off), ("always", Jit::Always)];
const CACHES: Choices<DispatchCache> = &[
    ("inline", DispatchCache::Inline),
    ("global", DispatchCache::Global),
    ("off", DispatchCache::Off),
];

/// A compiler and virtual machine for CZ: core Java with multiple inheritance, multimethods and
/// class families. With no command it starts the interactive prompt, and with just a file it runs it.
#[derive(Parser)]
#[command(name = "czvm", version, after_help = EXIT_CODES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
}

#[derive(Subcommand)]
pub enum Command {
    /// Run a program, from source or from a .czb file
    #[command(override_usage = "czvm run [OPTIONS] <FILE> [ARGS]...")]
    Run(Run),
    /// Compile a program to one self-contained .czb file
    Build(Build),
    /// Report a program's errors without running it
    Check(Source),
    /// Print a program's bytecode
    Disasm(Source),
    /// Start the interactive prompt
    Repl(Repl),
    /// Say which bodies run for a class or a method, and why
    Explain(Explain),
    /// Draw a program's hierarchy, as DOT or SVG
    Graph(Graph),
    /// Run a program, and print each dispatch as it happens
    #[command(override_usage = "czvm step [OPTIONS] <FILE> [ARGS]...")]
    Step(Step),
    /// Print a completion script for a shell
    Completions { shell: clap_complete::Shell },
}

#[derive(Args)]
pub struct Source {
    /// A .cz, .fhj, .java, .dub or .czb file, or - for CZ on standard input
    #[arg(value_hint = ValueHint::FilePath)]
    pub file: PathBuf,
    #[command(flatten)]
    pub compiler: CompilerOptions,
}

#[derive(Args)]
pub struct Run {
    /// A .cz, .fhj, .java, .dub or .czb file, or - for CZ on standard input; then the program's
    /// own arguments
    // One list, so that nothing after the file is taken for an option of czvm's.
    #[arg(value_name = "FILE", required = true, trailing_var_arg = true, value_hint = ValueHint::FilePath)]
    pub file_and_arguments: Vec<OsString>,
    #[command(flatten)]
    pub compiler: CompilerOptions,
    #[command(flatten)]
    pub machine: RunOptions,
}

#[derive(Args)]
pub struct Build {
    /// Where to write [default: FILE with the extension .czb]
    #[arg(short, long, value_name = "OUT.czb")]
    pub output: Option<PathBuf>,
    /// Write just this module, for others to import
    #[arg(long)]
    pub lib: bool,
    #[command(flatten)]
    pub source: Source,
}

#[derive(Args)]
pub struct Explain {
    #[command(flatten)]
    pub source: Source,
    /// A class, one of its methods, or a function
    #[arg(value_name = "CLASS[.METHOD]", help_heading = None)]
    pub subject: String,
}

#[derive(Args)]
pub struct Graph {
    /// Where to write; the extension picks the format [default: DOT on standard output]
    #[arg(short, long, value_name = "OUT.svg|OUT.dot")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub source: Source,
}

#[derive(Args)]
pub struct Step {
    /// Stop the program after this many dispatches
    #[arg(long, value_name = "COUNT", default_value_t = 1000)]
    pub limit: u64,
    #[command(flatten)]
    pub run: Run,
}

#[derive(Args, Default)]
pub struct Repl {
    #[command(flatten)]
    pub compiler: CompilerOptions,
    #[command(flatten)]
    pub machine: RunOptions,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Compiler options")]
pub struct CompilerOptions {
    /// Also look for imported modules in this folder; may be repeated
    #[arg(short = 'L', value_name = "DIR", value_hint = ValueHint::DirPath)]
    pub library_folders: Vec<PathBuf>,
    /// The type system for .dub files
    #[arg(long, default_value = "g", value_parser = one_of(SYSTEMS))]
    pub system: System,
    /// The encoding of source files that have no byte-order mark [default: utf-8]
    #[arg(long, value_name = "NAME")]
    pub encoding: Option<Encoding>,
    /// How to print errors
    #[arg(long, value_enum, default_value_t, value_name = "FORMAT")]
    pub message_format: MessageFormat,
}

#[derive(Clone, Copy, Default, PartialEq, ValueEnum)]
pub enum MessageFormat {
    #[default]
    Human,
    Json,
}

#[derive(Args, Default)]
#[command(next_help_heading = "Run options")]
pub struct RunOptions {
    /// When to compile functions to machine code
    #[arg(long, default_value = "auto", value_name = "WHEN", value_parser = one_of(JIT_MODES))]
    pub jit: Jit,
    /// The first cache that a dispatched call consults
    #[arg(long, default_value = "inline", value_name = "LEVEL", value_parser = one_of(CACHES))]
    pub dispatch_cache: DispatchCache,
    /// Collect at every allocation, to test the collector
    #[arg(long)]
    pub gc_stress: bool,
    /// The most memory that live objects may take, such as 64m or 2g [default: 4g]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    pub max_heap: Option<usize>,
    /// Stop the program after this long
    #[arg(long, value_name = "SECONDS", value_parser = parse_seconds)]
    pub timeout: Option<Duration>,
    /// Run `assert` statements
    #[arg(long)]
    pub asserts: bool,
    /// Print counts of cache hits, collections and compilations to standard error
    #[arg(long)]
    pub stats: bool,
}

impl Command {
    /// Exits with a message if the process's arguments ask for help or make no sense.
    pub fn of_process() -> Command {
        let mut words: Vec<OsString> = std::env::args_os().collect();
        // `#!/usr/bin/env czvm` has no room for the word `run`.
        let is_command =
            |word| word == "help" || Arguments::command().find_subcommand(word).is_some();
        let is_script =
            |word| Path::new(word).is_file() || Language::of_path(Path::new(word)).is_some();
        if words.get(1).is_some_and(|word| is_script(word) && !is_command(word)) {
            words.insert(1, "run".into());
        }
        Arguments::parse_from(words).command.unwrap_or_else(|| Command::Repl(Repl::default()))
    }
}

impl Run {
    pub fn file(&self) -> &Path {
        Path::new(&self.file_and_arguments[0])
    }

    pub fn program_arguments(&self) -> Vec<String> {
        self.file_and_arguments[1..].iter().map(|word| word.to_string_lossy().into()).collect()
    }
}

impl CompilerOptions {
    pub fn check(&self) -> Result<(), Failure> {
        match self.library_folders.iter().find(|folder| !folder.is_dir()) {
            Some(it) => {
                Err(Failure::Usage(format!("`-L {}` does not name a folder", it.display())))
            }
            None => Ok(()),
        }
    }

    pub fn compiler(&self) -> czvm_compiler::Compiler {
        crate::program::compiler(czvm_compiler::Options {
            library_folders: self.library_folders.clone(),
            system: self.system,
            encoding: self.encoding,
            is_last_work: true,
            ..Default::default()
        })
    }
}

impl RunOptions {
    pub fn to_machine(&self) -> czvm_vm::Options {
        let RunOptions { jit, dispatch_cache, gc_stress, max_heap, timeout, asserts, stats } =
            *self;
        czvm_vm::Options { dispatch_cache, jit, gc_stress, max_heap, timeout, asserts, stats }
    }
}

fn one_of<T: Copy + Send + Sync>(choices: Choices<T>) -> impl TypedValueParser<Value = T> {
    PossibleValuesParser::new(choices.iter().map(|(name, _)| name)).try_map(|written| {
        let choice = choices.iter().find(|(name, _)| *name == written);
        choice.map(|&(_, value)| value).ok_or("this is not one of the choices")
    })
}

fn parse_size(text: &str) -> Result<usize, &'static str> {
    const ADVICE: &str = "write a positive whole number with k, m or g, such as 64m";
    let text = text.to_ascii_lowercase();
    let (digits, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let scale = match unit {
        "" | "b" => 1,
        "k" | "kb" | "kib" => 1 << 10,
        "m" | "mb" | "mib" => 1 << 20,
        "g" | "gb" | "gib" => 1 << 30,
        _ => return Err(ADVICE),
    };
    let count = digits.parse::<usize>().ok().filter(|&count| count > 0).ok_or(ADVICE)?;
    count.checked_mul(scale).ok_or("this is more than can be addressed")
}

fn parse_seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|seconds: &f32| *seconds > 0.0 && *seconds < 1e9);
    seconds.map(Duration::from_secs_f32).ok_or("write a positive number of seconds, such as 2.5")
}

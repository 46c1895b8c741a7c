//! Knows the command line of czvm and of each peer.

use std::env;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, ensure};
use clap::ValueEnum;
use tempfile::TempDir;

/// One way to run a program.
#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Runner {
    CzvmOff,
    Czvm,
    /// The interpreter without inline caches
    CzvmGlobalCache,
    /// The interpreter without any dispatch cache
    CzvmNoCache,
    Java,
    JavaXint,
    LuajitOff,
    Luajit,
    Lua,
}

#[derive(PartialEq)]
pub enum Platform {
    Czvm,
    Java,
    Lua,
}

impl Runner {
    pub const USUAL: &str = "czvm-off,czvm,java,java-xint,luajit-off,luajit,lua";

    /// The tool and its options.
    pub fn label(self) -> &'static str {
        match self {
            Self::CzvmOff => "czvm --jit off",
            Self::Czvm => "czvm",
            Self::CzvmGlobalCache => "czvm --jit off --dispatch-cache global",
            Self::CzvmNoCache => "czvm --jit off --dispatch-cache off",
            Self::Java => "java",
            Self::JavaXint => "java -Xint",
            Self::LuajitOff => "luajit -joff",
            Self::Luajit => "luajit",
            Self::Lua => "lua5.4",
        }
    }

    pub fn platform(self) -> Platform {
        match self {
            Self::CzvmOff | Self::Czvm | Self::CzvmGlobalCache | Self::CzvmNoCache => {
                Platform::Czvm
            }
            Self::Java | Self::JavaXint => Platform::Java,
            Self::LuajitOff | Self::Luajit | Self::Lua => Platform::Lua,
        }
    }

    /// The runners whose times this one's is divided by: an interpreter is held against
    /// interpreters, and a compiler against compilers.
    pub fn rivals(self) -> &'static [Runner] {
        match self {
            Self::CzvmOff => &[Self::LuajitOff, Self::Lua, Self::JavaXint],
            Self::Czvm => &[Self::Java, Self::Luajit, Self::CzvmOff],
            Self::CzvmGlobalCache | Self::CzvmNoCache => &[Self::CzvmOff],
            _ => &[],
        }
    }

    fn tool(self) -> &'static str {
        self.label().split_once(' ').map_or(self.label(), |(tool, _)| tool)
    }

    fn options(self) -> impl Iterator<Item = &'static str> {
        self.label().split(' ').skip(1)
    }
}

/// The czvm binary, and a folder for what the compilers write.
pub struct Toolbox {
    czvm: PathBuf,
    scratch: TempDir,
}

impl Toolbox {
    pub fn new(czvm: Option<PathBuf>) -> Result<Self> {
        Ok(Self { czvm: czvm.map_or_else(build_czvm, Ok)?, scratch: TempDir::new()? })
    }

    pub fn scratch(&self) -> &Path {
        self.scratch.path()
    }

    /// Those of `runners` that this machine has. The others are named on standard error.
    pub fn installed(&self, runners: &[Runner]) -> Vec<Runner> {
        let starts = |tool: &str, flag: &str| Command::new(tool).arg(flag).output().is_ok();
        let is_installed = |runner: &Runner| match runner.platform() {
            Platform::Czvm => true,
            Platform::Java => starts("java", "-version") && starts("javac", "-version"),
            Platform::Lua => starts(runner.tool(), "-v"),
        };
        let (found, missing): (Vec<_>, Vec<_>) = runners.iter().copied().partition(is_installed);
        for runner in missing {
            eprintln!("skipping `{}`: it is not installed", runner.label());
        }
        found
    }

    pub fn czvm(&self, subcommand: &str) -> Command {
        let mut command = Command::new(&self.czvm);
        command.arg(subcommand);
        command
    }

    pub fn javac(&self, source: &Path) -> Command {
        let mut command = Command::new("javac");
        command.arg("-d").arg(self.scratch()).arg(source);
        command
    }

    /// The command that runs `source`, or its Lua twin. czvm starts from the source, while `java`
    /// is given compiled classes.
    pub fn command(&self, runner: Runner, source: &Path, scale: f64) -> Result<Command> {
        let mut command = match runner.platform() {
            Platform::Czvm => self.czvm("run"),
            Platform::Java | Platform::Lua => Command::new(runner.tool()),
        };
        command.args(runner.options());
        match runner.platform() {
            Platform::Czvm => command.arg(source),
            Platform::Java => command.arg("-cp").arg(self.scratch()).arg(self.class_of(source)?),
            Platform::Lua => command.arg(source.with_extension("lua")),
        };
        command.arg(scale.to_string());
        Ok(command)
    }

    /// Compiles `source` if that has not been done, and names its main class.
    fn class_of(&self, source: &Path) -> Result<PathBuf> {
        let class = PathBuf::from(source.file_stem().context("a source needs a name")?);
        if !self.scratch().join(&class).with_extension("class").exists() {
            ensure!(self.javac(source).status()?.success(), "javac rejected {}", source.display());
        }
        Ok(class)
    }
}

fn build_czvm() -> Result<PathBuf> {
    let status = Command::new(env!("CARGO"))
        .args(["build", "--release", "--package", "czvm"])
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .status()?;
    ensure!(status.success(), "czvm did not build");
    let this_program = env::current_exe()?;
    let target = this_program.ancestors().nth(2).context("name the binary with --czvm")?;
    Ok(target.join("release/czvm").with_extension(env::consts::EXE_EXTENSION))
}

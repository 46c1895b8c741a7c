//! Runs the binary to its end, or to a deadline if it hangs.

use std::fs::File;
use std::io::{self, Read, Seek};
use std::path::PathBuf;
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;

use wait_timeout::ChildExt;

const DEADLINE: Duration = Duration::from_secs(120);

pub struct Outcome {
    status: ExitStatus,
    pub stdout: String,
    pub stderr: String,
}

impl Outcome {
    pub fn expect_exit(&self, code: i32) -> Result<(), String> {
        if self.status.code() == Some(code) {
            return Ok(());
        }
        Err(format!("expected exit {code}, got {}\n{}", self.status, self.stderr))
    }
}

/// The build under test: Cargo's, unless `CZVM_BINARY` names another.
pub fn binary() -> PathBuf {
    std::env::var_os("CZVM_BINARY").unwrap_or_else(|| env!("CARGO_BIN_EXE_czvm").into()).into()
}

pub fn czvm(subcommand: &str) -> Command {
    let mut command = Command::new(binary());
    command.arg(subcommand).stdin(Stdio::null());
    command
}

pub fn finish(command: &mut Command) -> io::Result<Outcome> {
    // Files never fill up as pipes do, so nothing needs to be read while waiting.
    let (stdout, stderr) = (tempfile::tempfile()?, tempfile::tempfile()?);
    let mut child = command.stdout(stdout.try_clone()?).stderr(stderr.try_clone()?).spawn()?;
    let Some(status) = child.wait_timeout(DEADLINE)? else {
        child.kill()?;
        child.wait()?;
        return Err(io::Error::new(io::ErrorKind::TimedOut, format!("no answer in {DEADLINE:?}")));
    };
    Ok(Outcome { status, stdout: contents(stdout)?, stderr: contents(stderr)? })
}

fn contents(mut file: File) -> io::Result<String> {
    let mut text = String::new();
    file.rewind()?;
    file.read_to_string(&mut text)?;
    Ok(text)
}

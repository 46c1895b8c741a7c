//! The compiler's limits, from both sides, and programs whose cost could explode.
//!
//! Each program goes through the built binary with its memory capped at 1 GB. Nothing is timed: what
//! is exponential here does not end, and meets the deadline of `process`.

mod growth;
#[path = "../cases/process.rs"]
mod process;
mod sizes;

use std::process::{Command, Stdio};

use tempfile::TempDir;

use crate::process::Outcome;

fn capped(subcommand: &str, program: &str) -> Outcome {
    let scratch = TempDir::new().unwrap();
    std::fs::write(scratch.path().join("main.cz"), program).unwrap();
    let mut command = if cfg!(target_os = "linux") {
        let mut shell = Command::new("sh");
        shell.args(["-c", r#"ulimit -v 1048576 && exec "$0" "$@""#]);
        shell.arg(process::binary()).arg(subcommand);
        shell
    } else {
        process::czvm(subcommand)
    };
    process::finish(command.arg("main.cz").current_dir(&scratch).stdin(Stdio::null())).unwrap()
}

#[track_caller]
fn prints(program: &str, expected: &str) {
    let outcome = capped("run", program);
    outcome.expect_exit(0).unwrap_or_else(|message| panic!("{message}"));
    assert_eq!(outcome.stdout.trim_end(), expected);
}

#[track_caller]
fn is_accepted(program: &str) {
    capped("check", program).expect_exit(0).unwrap_or_else(|message| panic!("{message}"));
}

/// Building the program fails with an error that gives the limit.
#[track_caller]
fn is_over(program: &str, limit: &str) {
    let outcome = capped("build", program);
    outcome.expect_exit(3).unwrap_or_else(|message| panic!("{message}"));
    let names_it = |line: &str| line.starts_with("error[limit]") && line.contains(limit);
    assert!(outcome.stderr.lines().any(names_it), "{}", outcome.stderr);
}

fn each(count: usize, separator: &str, part: impl Fn(usize) -> String) -> String {
    (0..count).map(part).collect::<Vec<_>>().join(separator)
}

fn nest(depth: usize, opening: &str, innermost: &str, closing: &str) -> String {
    opening.repeat(depth) + innermost + &closing.repeat(depth)
}

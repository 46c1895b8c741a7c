//! Runs every case under `tests/` and `examples/` through the built binary, in each mode.
//!
//! A test is named `MODE::PATH`, so a filter picks either: `cargo test --test cases czb::`, or
//! `cargo test --test cases families/`. `tests/README.md` describes cases.

mod case;
mod docs;
mod process;

use std::fs::{self, File};
use std::io;
use std::path::Path;
use std::process::ExitCode;

use libtest_mimic::{Arguments, Failed, Trial};
use tempfile::TempDir;

use crate::case::{Case, Expectation};
use crate::process::{Outcome, czvm};

const UNCAUGHT_EXCEPTION: i32 = 1;
const REJECTED: i32 = 3;

/// One way to run a case that the checker accepts.
struct Mode {
    name: &'static str,
    via_czb: bool,
    options: &'static [&'static str],
}

const MODES: &[Mode] = &[
    Mode { name: "source", via_czb: false, options: &["--jit", "auto"] },
    Mode { name: "czb", via_czb: true, options: &["--jit", "off"] },
    Mode { name: "gc-stress", via_czb: false, options: &["--jit", "off", "--gc-stress"] },
    #[cfg(feature = "jit")]
    Mode { name: "native", via_czb: false, options: &["--jit", "always"] },
    #[cfg(feature = "jit")]
    Mode { name: "native-stress", via_czb: false, options: &["--jit", "always", "--gc-stress"] },
    #[cfg(feature = "jit")]
    Mode { name: "guess-stress", via_czb: false, options: &["--jit", "auto", "--gc-stress"] },
];

fn main() -> ExitCode {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("the crate is in a workspace");
    let cases = ["tests", "examples"].into_iter().flat_map(|folder| case::find(&root.join(folder)));
    let trials = cases.flat_map(|case| trials_of(case, root)).chain(docs::trials(root)).collect();
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

fn trials_of(case: Case, root: &Path) -> Vec<Trial> {
    let path =
        case.path.strip_prefix(root).expect("cases are under the root").display().to_string();
    if !case.expected.errors.is_empty() {
        return vec![Trial::test(format!("check::{path}"), move || check(&case))];
    }
    if case.expected.output.is_empty() && case.expected.exception.is_none() {
        return vec![Trial::test(format!("source::{path}"), || Err("it expects nothing".into()))];
    }
    let trial = |mode: &'static Mode| {
        let case = case.clone();
        Trial::test(format!("{}::{path}", mode.name), move || run(&case, mode))
    };
    let mut trials: Vec<Trial> = MODES.iter().map(trial).collect();
    if case::sources(&case.path).len() > 1 {
        trials.push(Trial::test(format!("libraries::{path}"), move || run_with_libraries(&case)));
    }
    trials
}

fn check(case: &Case) -> Result<(), Failed> {
    let outcome = process::finish(czvm("check").args(&case.flags).arg(&case.entry))?;
    outcome.expect_exit(REJECTED)?;
    compare_lines("", &outcome.stdout)?;
    let reports: Vec<&str> = outcome.stderr.split("error[").collect();
    for error in &case.expected.errors {
        let is_it = |report: &&str| {
            report.starts_with(&format!("{}]", error.code)) && report.contains(&error.place)
        };
        if !reports.iter().any(is_it) {
            let found = &outcome.stderr;
            return Err(format!("no error[{}] {} in\n{found}", error.code, error.place).into());
        }
    }
    Ok(())
}

fn run(case: &Case, mode: &Mode) -> Result<(), Failed> {
    let scratch = TempDir::new()?;
    let mut command = czvm("run");
    command.args(mode.options);
    if mode.via_czb {
        let image = scratch.path().join("case.czb");
        process::finish(czvm("build").args(&case.flags).arg(&case.entry).arg("-o").arg(&image))?
            .expect_exit(0)?;
        command.arg(image);
    } else {
        command.args(&case.flags).arg(&case.entry);
    }
    if let Some(input) = case.input() {
        command.stdin(input);
    }
    judge_run(&process::finish(command.current_dir(&scratch))?, &case.expected)
}

/// Builds every module but the entry with `--lib`, and runs the entry where it sees only those.
/// A neighbour that is no library is left out, and the entry fails if it needs it.
fn run_with_libraries(case: &Case) -> Result<(), Failed> {
    let scratch = TempDir::new()?;
    for source in case::sources(&case.path) {
        let copy = scratch.path().join(source.strip_prefix(&case.path)?);
        fs::create_dir_all(copy.parent().expect("a file is in a folder"))?;
        if source == case.entry {
            fs::copy(&source, &copy)?;
            if let Some(mut input) = case.input() {
                io::copy(&mut input, &mut File::create(copy.with_extension("in"))?)?;
            }
        } else {
            let mut build = czvm("build");
            build
                .args(&case.flags)
                .arg("--lib")
                .arg(source)
                .arg("-o")
                .arg(copy.with_extension("czb"));
            process::finish(&mut build)?;
        }
    }
    let entry = scratch.path().join(case.entry.strip_prefix(&case.path)?);
    run(&Case { entry, ..case.clone() }, &MODES[0])
}

fn judge_run(outcome: &Outcome, expected: &Expectation) -> Result<(), Failed> {
    outcome.expect_exit(if expected.exception.is_some() { UNCAUGHT_EXCEPTION } else { 0 })?;
    if let Some(exception) = &expected.exception
        && !outcome.stderr.contains(exception)
    {
        return Err(format!("no uncaught {exception} in\n{}", outcome.stderr).into());
    }
    compare_lines(&expected.output, &outcome.stdout)
}

fn compare_lines(expected: &str, actual: &str) -> Result<(), Failed> {
    let lines = |text| str::split(text, '\n').map(Some).chain([None]);
    match lines(expected).zip(lines(actual)).zip(1..).find(|((want, have), _)| want != have) {
        None => Ok(()),
        Some(((want, have), line)) => {
            Err(format!("output line {line}\nexpected: {want:?}\n  actual: {have:?}").into())
        }
    }
}

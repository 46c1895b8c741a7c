//! Separate compilation, through the built binary.

mod damaged;
mod frozen;
#[path = "../cases/process.rs"]
mod process;
mod separate;
mod stale;

use std::fs;
use std::path::PathBuf;

use tempfile::TempDir;

use crate::process::{Outcome, czvm};

const REJECTED: i32 = 3;

/// A scratch folder with sources in `src`, libraries in `lib` and a program in `app`.
struct Project(TempDir);

impl Project {
    fn new() -> Self {
        Project(TempDir::new().unwrap())
    }

    /// The file's place, with the folders above it made.
    fn path(&self, file: &str) -> PathBuf {
        let path = self.0.path().join(file);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        path
    }

    fn write(&self, file: &str, text: impl AsRef<[u8]>) {
        fs::write(self.path(file), text).unwrap();
    }

    fn czvm(&self, line: &str) -> Outcome {
        let (subcommand, arguments) = line.split_once(' ').unwrap();
        let mut command = czvm(subcommand);
        process::finish(command.args(arguments.split(' ')).current_dir(&self.0)).unwrap()
    }

    /// Builds each of the files into `lib`, and then deletes them all.
    fn publish(&self, files: &[(&str, &str)]) -> &Self {
        for (file, text) in files {
            self.write(&format!("src/{file}"), text);
        }
        for (file, _) in files {
            let library = format!("lib/{}.czb", file.rsplit_once('.').unwrap().0);
            self.path(&library);
            succeeds(self.czvm(&format!("build --lib -L lib src/{file} -o {library}")));
        }
        fs::remove_dir_all(self.path("src")).unwrap();
        self
    }

    /// Runs a CZ program that sees only the libraries.
    fn run(&self, program: &str) -> Outcome {
        self.write("app/main.cz", program);
        self.czvm("run -L lib app/main.cz")
    }
}

#[track_caller]
fn succeeds(outcome: Outcome) -> String {
    outcome.expect_exit(0).unwrap_or_else(|message| panic!("{message}"));
    outcome.stdout
}

#[track_caller]
fn is_rejected(outcome: Outcome, code: &str, phrases: &[&str]) {
    outcome.expect_exit(REJECTED).unwrap_or_else(|message| panic!("{message}"));
    let Outcome { stdout, stderr, .. } = outcome;
    assert_eq!(stdout, "");
    assert!(stderr.starts_with(&format!("error[{code}]")), "{stderr}");
    assert!(phrases.iter().all(|phrase| stderr.contains(phrase)), "{phrases:?} in {stderr}");
}

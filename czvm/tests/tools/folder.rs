//! A scratch folder in which to run the binary.

use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

pub struct Folder(tempfile::TempDir);

#[derive(Debug, PartialEq)]
pub struct Outcome {
    pub code: i32,
    pub output: String,
    pub errors: String,
}

impl Folder {
    pub fn new() -> Self {
        Folder(tempfile::tempdir().unwrap())
    }

    pub fn with(name: &str, contents: impl AsRef<[u8]>) -> Self {
        let folder = Folder::new();
        folder.write(name, contents);
        folder
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        let path = self.path(name);
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(env!("CARGO_BIN_EXE_czvm"));
        command.args(arguments).current_dir(self.0.path());
        command
            .env("CZVM_HISTORY", self.path("history"))
            .env("TERM", "xterm")
            .env_remove("NO_COLOR");
        command
    }

    pub fn czvm(&self, arguments: &[&str]) -> Outcome {
        self.czvm_with_input(arguments, "")
    }

    pub fn czvm_with_input(&self, arguments: &[&str], input: &str) -> Outcome {
        let mut command = self.command(arguments);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        let mut child = command.spawn().unwrap();
        child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
        let result = child.wait_with_output().unwrap();
        Outcome {
            code: result.status.code().expect("killed by a signal"),
            output: String::from_utf8(result.stdout).unwrap(),
            errors: String::from_utf8(result.stderr).unwrap(),
        }
    }
}

impl Outcome {
    /// The output of a command that must have succeeded with no complaint.
    #[track_caller]
    pub fn success(self) -> String {
        assert!(self.code == 0 && self.errors.is_empty(), "{self:#?}");
        self.output
    }

    #[track_caller]
    pub fn assert_prints(&self, output: &str) {
        assert_eq!(*self, Outcome { code: 0, output: output.into(), errors: String::new() });
    }

    #[track_caller]
    pub fn assert_fails(&self, code: i32, saying: &str) {
        assert!(self.code == code && self.errors.contains(saying), "{self:#?}");
    }
}

//! A folder of generated programs, and the commands run on them.

use std::collections::BTreeMap;
use std::fs;
use std::path::PathBuf;
use std::process::Command;

use tempfile::TempDir;

use crate::process::{self, Outcome, czvm};

/// Each starts with its setting of `--jit`.
const MODES: [&[&str]; 7] = [
    &["--jit", "off"],
    &["--jit", "off", "--dispatch-cache", "global"],
    &["--jit", "off", "--dispatch-cache", "off"],
    &["--jit", "auto"],
    &["--jit", "auto", "--gc-stress"],
    &["--jit", "always"],
    &["--jit", "always", "--dispatch-cache", "off"],
];

fn modes() -> impl Iterator<Item = &'static [&'static str]> {
    let has_native_tier = cfg!(feature = "jit");
    MODES.into_iter().filter(move |mode| has_native_tier || mode[1] == "off")
}

/// An expression, and what it must print.
pub struct Probe {
    pub expression: String,
    pub expected: String,
}

/// Stays on disk if a test fails, so that the program can be looked at.
pub struct Workspace(TempDir);

impl Workspace {
    pub fn new() -> Self {
        Workspace(TempDir::new().expect("a temporary folder"))
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: &str, lines: &[String]) {
        let path = self.path(name);
        fs::create_dir_all(path.parent().expect("a folder")).expect("a writable folder");
        fs::write(path, lines.join("\n") + "\n").expect("a writable file");
    }

    pub fn command(&self, name: &str, arguments: &[&str]) -> Outcome {
        process::finish(czvm(name).args(arguments).current_dir(&self.0)).expect("czvm finishes")
    }

    /// Replaces a module's source by its library, so that only the interface can be consulted.
    pub fn build_library(&self, module: &str) {
        let [source, library, kept] = ["cz", "czb", "txt"].map(|it| format!("{module}.{it}"));
        let outcome = self.command("build", &["--lib", &source, "-o", &library]);
        outcome.expect_exit(0).unwrap_or_else(|failure| panic!("{module}: {failure}"));
        fs::rename(self.path(&source), self.path(&kept)).expect("a rename");
    }

    /// The codes of the errors on each line, counting from 0.
    pub fn errors(&self, file: &str) -> BTreeMap<usize, Vec<String>> {
        let outcome = self.command("check", &[file]);
        let mut errors: BTreeMap<usize, Vec<String>> = BTreeMap::new();
        for report in outcome.stderr.split("error[").skip(1) {
            let (code, rest) = report.split_once(']').expect("a code");
            let (_, place) = rest.split_once(&format!("{file}:")).expect("a place in the file");
            let line: usize =
                place.split(':').next().and_then(|it| it.parse().ok()).expect("a line");
            errors.entry(line - 1).or_default().push(code.to_owned());
        }
        outcome.expect_exit(if errors.is_empty() { 0 } else { 3 }).expect("a verdict");
        errors
    }

    /// What the program prints, which must be the same in every mode.
    pub fn output(&self, file: &str) -> String {
        let mut outputs = modes().map(|mode| {
            let outcome = self.command("run", &[mode, &[file]].concat());
            outcome.expect_exit(0).unwrap_or_else(|failure| panic!("{mode:?}: {failure}"));
            (mode, outcome.stdout)
        });
        let (_, first) = outputs.next().expect("there are modes");
        outputs
            .for_each(|(mode, output)| assert!(output == first, "{mode:?} prints something else"));
        first
    }

    /// Fills in the frame's `FUNCTIONS` and `CALLS`, and runs it in every mode and on the launcher
    /// that `CZVM_JAVA` names, if any. All must print the same, in this many lines.
    pub fn run_java(&self, frame: &str, functions: &str, calls: &str, lines: usize) {
        let file = "Main.java";
        self.write(file, &[frame.replace("FUNCTIONS", functions).replace("CALLS", calls)]);
        let output = self.output(file);
        assert_eq!(output.lines().count(), lines);
        if let Some(java) = std::env::var_os("CZVM_JAVA") {
            let mut command = Command::new(java);
            command.arg("-XX:-OmitStackTraceInFastThrow").arg(self.path(file));
            let outcome = process::finish(&mut command).expect("java finishes");
            outcome.expect_exit(0).expect("java runs the program");
            assert_eq!(output, outcome.stdout, "java prints something else");
        }
    }

    /// Runs the probes after the declarations, and compares what each prints.
    pub fn expect(&self, mut lines: Vec<String>, probes: &[Probe]) {
        assert!(!probes.is_empty(), "nothing was generated");
        // One function for all would be too long for its registers.
        for (number, batch) in probes.chunks(100).enumerate() {
            lines.push(format!("void probe{number}() {{"));
            lines.extend(batch.iter().map(|probe| format!("    println({});", probe.expression)));
            lines.push(format!("}}\nprobe{number}();"));
        }
        self.write("main.cz", &lines);
        let output = self.output("main.cz");
        for (probe, printed) in probes.iter().zip(output.lines()) {
            assert_eq!(printed, probe.expected, "{}", probe.expression);
        }
        assert_eq!(output.lines().count(), probes.len());
    }
}

impl Drop for Workspace {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.disable_cleanup(true);
            println!("the program is in {}", self.0.path().display());
        }
    }
}

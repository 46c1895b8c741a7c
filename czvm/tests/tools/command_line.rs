//! Commands, options and exit codes.

use std::io::{BufRead, BufReader, Write};
use std::process::Stdio;

use crate::folder::Folder;

const HELLO: &str = "println(\"hello\");\n";

#[test]
fn what_follows_the_file_belongs_to_the_program() {
    let source = "class Echo { public static void main(String[] a) { System.out.println(String.join(\"|\", a)); } }";
    let outcome = Folder::with("Echo.java", source).czvm(&[
        "run",
        "--asserts",
        "Echo.java",
        "--stats",
        "a b",
        "--",
        "-h",
    ]);
    outcome.assert_prints("--stats|a b|--|-h\n");
}

#[test]
fn a_dash_reads_standard_input_and_a_first_line_may_name_the_interpreter() {
    let script = format!("#!/usr/bin/env -S czvm run\n{HELLO}");
    Folder::new().czvm_with_input(&["run", "-"], &script).assert_prints("hello\n");
    let folder = Folder::with("script", script);
    folder.czvm(&["run", "script"]).assert_prints("hello\n");
    folder.czvm(&["script", "--for-the-program"]).assert_prints("hello\n");
    folder.czvm(&["scrip"]).assert_fails(2, "unrecognized subcommand");
    Folder::new().czvm_with_input(&["check", "-"], "\nnope();").assert_fails(3, "stdin:2:1");
}

#[test]
fn each_way_to_end_has_its_exit_code() {
    let run = |flags: &[&str], source| {
        Folder::with("a.cz", source).czvm(&[&["run"], flags, &["a.cz"]].concat())
    };
    let thrown = run(&[], "print(1); throw new IllegalStateException(\"no\");");
    thrown
        .assert_fails(1, "Exception in thread \"main\" java.lang.IllegalStateException: no\n\tat ");
    assert_eq!(thrown.output, "1");
    run(&["--max-heap", "lots"], HELLO).assert_fails(2, "such as 64m");
    run(&["--timeout", "0"], HELLO).assert_fails(2, "positive number of seconds");
    run(&["--encoding", "klingon"], HELLO).assert_fails(2, "no encoding has this name");
    run(&["-L", "nowhere"], HELLO).assert_fails(2, "does not name a folder");
    run(&[], "int x = true;").assert_fails(3, "error[type-mismatch]");
    run(&[], "class A {}").assert_fails(3, "nothing to run");
    let stopped = run(&["--timeout", "0.2"], "print(1); while (true) {}");
    stopped.assert_fails(4, "time limit");
    assert_eq!(stopped.output, "1");
    let exited = run(&[], "print(1); System.exit(42);");
    assert_eq!((exited.code, &*exited.output, &*exited.errors), (42, "1", ""));
}

#[test]
fn run_options_reach_the_machine() {
    let folder =
        Folder::with("a.cz", "assert false : \"checked\"; println(new int[8_000_000].length);");
    folder.czvm(&["run", "a.cz"]).assert_prints("8000000\n");
    folder.czvm(&["run", "--asserts", "a.cz"]).assert_fails(1, "AssertionError: checked");
    folder.czvm(&["run", "--max-heap", "16m", "a.cz"]).assert_fails(1, "OutOfMemoryError");
    folder.czvm(&["run", "--stats", "a.cz"]).assert_fails(0, "inline cache:");
}

#[test]
fn a_built_program_runs_without_its_source_and_builds_the_same_again() {
    let folder = Folder::with("a.cz", HELLO);
    folder.czvm(&["build", "a.cz"]).assert_prints("");
    folder.czvm(&["build", "a.cz", "-o", "renamed"]).assert_prints("");
    assert_eq!(folder.read("a.czb"), folder.read("renamed"));
    std::fs::remove_file(folder.path("a.cz")).unwrap();
    folder.czvm(&["run", "a.czb"]).assert_prints("hello\n");
    folder.czvm(&["run", "renamed"]).assert_prints("hello\n");
    folder.czvm(&["check", "a.czb"]).assert_prints("");
    assert!(folder.czvm(&["disasm", "a.czb"]).output.contains("\"hello\""));
}

#[test]
fn a_damaged_program_gets_one_line() {
    let folder = Folder::with("a.cz", HELLO);
    folder.czvm(&["build", "a.cz"]).assert_prints("");
    let whole = folder.read("a.czb");
    let mut altered = whole.clone();
    altered[whole.len() / 2] ^= 1;
    let mut future = whole.clone();
    future[4] += 1;
    for damaged in [&whole[..whole.len() - 1], &whole[..3], &[], &altered, &future] {
        folder.write("a.czb", damaged);
        let outcome = folder.czvm(&["run", "a.czb"]);
        outcome.assert_fails(3, "cannot load `a.czb`");
        assert_eq!(outcome.errors.lines().count(), 1);
    }
}

#[test]
fn a_failed_build_leaves_what_was_there() {
    let folder = Folder::with("a.cz", "nope();");
    folder.write("a.czb", "old");
    folder.czvm(&["build", "a.cz"]).assert_fails(3, "error[unknown-name]");
    assert_eq!(folder.read("a.czb"), b"old");
    folder.write("a.cz", HELLO);
    folder.czvm(&["build", "a.cz", "-o", "a.cz"]).assert_fails(2, "names a source file");
    assert_eq!(folder.read("a.cz"), HELLO.as_bytes());
    folder.czvm(&["build", "a.cz", "-o", "no/a.czb"]).assert_fails(2, "cannot write `no/a.czb`");
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_named() {
    Folder::with("a.cz", HELLO)
        .czvm(&["build", "a.cz", "-o", "/dev/full"])
        .assert_fails(2, "the disk is full");
    let full = std::fs::File::create("/dev/full").unwrap();
    let folder = Folder::with("a.cz", HELLO);
    let run = folder.command(&["run", "a.cz"]).stdout(full).output().unwrap();
    assert_eq!(run.stderr, b"error: cannot write the output: the disk is full\n");
    assert_eq!(run.status.code(), Some(2));
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let folder = Folder::with("a.cz", "while (true) println(\"y\");");
    let mut command = folder.command(&["run", "--timeout", "60", "a.cz"]);
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    assert_eq!(BufReader::new(child.stdout.take().unwrap()).lines().next().unwrap().unwrap(), "y");
    assert_eq!(child.wait_with_output().unwrap().stderr, b"");
}

#[test]
fn output_is_flushed_before_input_is_read() {
    let source =
        "import java.util.*; println(\"name?\"); println(\"hi \" + new Scanner(System.in).next());";
    let folder = Folder::with("a.cz", source);
    let mut child = folder
        .command(&["run", "a.cz"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .spawn()
        .unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert_eq!(lines.next().unwrap(), "name?");
    child.stdin.take().unwrap().write_all(b"Ada\n").unwrap();
    assert_eq!(lines.next().unwrap(), "hi Ada");
    assert!(child.wait().unwrap().success());
}

#[test]
fn errors_show_their_source_line() {
    let outcome = Folder::with("a.cz", "class A {\n    void f() {\n        int x = 1\n    }\n")
        .czvm(&["check", "a.cz"]);
    insta::assert_snapshot!(outcome.errors);
}

#[test]
fn json_errors_are_one_object_a_line() {
    let folder = Folder::with(
        "a.cz",
        "class A {}\nclass B extends A {}\nclass C extends A {}\nclass D extends B, C {}\n",
    );
    let first_error = |file| {
        let errors = folder.czvm(&["check", "--message-format", "json", file]).errors;
        serde_json::from_str::<serde_json::Value>(errors.lines().next().unwrap()).unwrap()
    };
    let error = first_error("a.cz");
    assert_eq!(
        (&error["code"], &error["file"], &error["line"]),
        (&"diamond".into(), &"a.cz".into(), &4.into())
    );
    assert_eq!(error["related"][0]["line"], 4);
    assert!(error["rendered"].as_str().unwrap().starts_with("error[diamond]"));
    assert_eq!(
        first_error("b.cz")["message"],
        "cannot read `b.cz`: there is no such file or folder"
    );
}

#[test]
fn help_version_and_completions_describe_the_binary() {
    let folder = Folder::new();
    folder.czvm(&["--version"]).assert_prints(concat!("czvm ", env!("CARGO_PKG_VERSION"), "\n"));
    assert!(folder.czvm(&["--help"]).output.contains("Exit codes"));
    for shell in ["bash", "zsh", "fish"] {
        assert!(folder.czvm(&["completions", shell]).output.contains("dispatch-cache"), "{shell}");
    }
}

//! The limits on source text: what is just within them runs, and what is past them is named.

use czvm::{CapturedOutput, Error, Program, Vm};
use czvm_compiler::source::MAX_SOURCE_BYTES;
use czvm_compiler::syntax::{MAX_NESTING, MAX_TREE_DEPTH};

use crate::folder::Folder;

/// Compiles and runs on the test's own small stack, as a host's thread would.
fn output_of(source: &str) -> String {
    let output = CapturedOutput::new();
    let program = Program::compile("deep.cz", source).unwrap_or_else(|error| panic!("{error}"));
    Vm::builder().output(output.clone()).build(&program).unwrap().run(&[]).unwrap();
    output.take()
}

fn wrapped(opener: &str, middle: &str, closer: &str, depth: usize) -> String {
    opener.repeat(depth) + middle + &closer.repeat(depth)
}

#[test]
fn the_longest_chains_run() {
    let links = MAX_TREE_DEPTH as usize - 10;
    assert_eq!(
        output_of(&format!("int x = 1; x++; print(0{});", "+x".repeat(links))),
        (2 * links).to_string()
    );
    let calls = format!("print(new StringBuilder(){}.length());", ".append('a')".repeat(links));
    assert_eq!(output_of(&calls), links.to_string());
}

#[test]
fn the_deepest_nesting_runs() {
    let depth = MAX_NESTING as usize - 10;
    assert_eq!(output_of(&format!("print({});", wrapped("(", "7", ")", depth))), "7");
    assert_eq!(output_of(&wrapped("{", "print(7);", "}", depth)), "7");
    let calls = format!(
        "int next(int n) {{ return n + 1; }} print({});",
        wrapped("next(", "0", ")", depth)
    );
    assert_eq!(output_of(&calls), depth.to_string());
    let branches: String =
        (0..depth).map(|case| format!("if (n == {case}) print({case}); else ")).collect();
    assert_eq!(output_of(&format!("void f(int n) {{ {branches} {{}} }} f(4321);")), "4321");
}

#[test]
fn deeper_text_is_refused_by_name() {
    for source in [wrapped("(", "7", ")", 1_000_000), "1".to_owned() + &"+1".repeat(1_000_000)] {
        let Err(Error::Rejected(errors)) = Program::compile("deep.cz", &source) else {
            panic!("accepted")
        };
        assert_eq!(errors.iter().map(|error| error.code()).collect::<Vec<_>>(), ["limit"]);
        assert!(errors[0].to_string().len() < 1_000);
    }
}

#[test]
fn a_larger_file_is_refused_by_name() {
    let folder = Folder::with("big.cz", " ".repeat(MAX_SOURCE_BYTES + 1));
    folder
        .czvm(&["check", "big.cz"])
        .assert_fails(3, "error[limit]: `big.cz` is larger than 16 MiB");
}

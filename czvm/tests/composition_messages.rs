//! The whole text of every composition error in the test suite, as a user sees it. This also
//! catches an error that follows needlessly from another.

#[path = "cases/process.rs"]
mod process;

use std::fs;
use std::path::Path;

use crate::process::czvm;

/// What `czvm check` prints for each `reject_` case of a topic.
fn messages(topic: &str) -> String {
    let tests = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests");
    let mut messages = String::new();
    for folder in ["conformance", "language"].map(|suite| tests.join(suite).join(topic)) {
        let entries = fs::read_dir(&folder).expect("the topic has a folder");
        let names = entries.filter_map(|entry| entry.ok()?.file_name().into_string().ok());
        let mut names: Vec<_> = names.filter(|name| name.starts_with("reject_")).collect();
        names.sort();
        for name in names {
            let entry = if folder.join(&name).is_dir() { name + "/main.cz" } else { name };
            let outcome = process::finish(czvm("check").arg(entry).current_dir(&folder));
            let outcome = outcome.expect("czvm finishes");
            outcome.expect_exit(3).expect("the case is rejected");
            messages += &(outcome.stdout + &outcome.stderr + "\n");
        }
    }
    messages
}

macro_rules! snapshots {
    ($($topic:ident),*) => {$(
        #[test]
        fn $topic() {
            insta::assert_snapshot!(messages(stringify!($topic)));
        }
    )*};
}

snapshots!(classes, paths, external, multi, modules, families);

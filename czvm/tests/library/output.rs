//! Output is held back, but none is lost or put out of order.

use std::fs::File;

use crate::folder::Folder;

#[test]
fn output_is_flushed_on_every_way_out() {
    for (ending, code) in [
        ("", 0),
        ("System.exit(7);", 7),
        ("throw new Error();", 1),
        ("int deep() { return 1 + deep(); } deep();", 1),
        ("var all = new long[1 << 30];", 1),
        ("while (true) {}", 4),
    ] {
        let folder = Folder::with("a.cz", format!("print(\"said\"); {ending}"));
        let timeout = if code == 4 { "0.3" } else { "60" };
        let outcome = folder.czvm(&["run", "--timeout", timeout, "a.cz"]);
        assert_eq!((outcome.code, outcome.output.as_str()), (code, "said"), "{ending}");
    }
}

#[test]
fn output_and_errors_keep_their_order_in_one_file() {
    let folder = Folder::with("a.cz", "print(1); System.err.print(2); print(3);");
    let log = File::create(folder.path("log")).unwrap();
    let mut command = folder.command(&["run", "a.cz"]);
    assert!(command.stdout(log.try_clone().unwrap()).stderr(log).status().unwrap().success());
    assert_eq!(folder.read("log"), b"123");
}

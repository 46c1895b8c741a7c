//! What Java has and the library lacks is refused by name, and a misspelling is not mistaken for it.

use crate::folder::Folder;

fn assert_refused(source: &str, error: &str) {
    Folder::with("a.cz", source).czvm(&["check", "a.cz"]).assert_fails(3, error);
}

#[test]
fn absent_classes_and_members_are_unsupported() {
    for (source, what) in [
        ("import java.net.Socket;", "class `java.net.Socket`"),
        (
            "import java.util.*; var map = new WeakHashMap<String, String>();",
            "class `java.util.WeakHashMap`",
        ),
        ("import java.net.*; URI.create(\"a\");", "class `java.net.URI`"),
        ("String.class.getMethods();", "method `java.lang.Class.getMethods`"),
        ("\"a\".wait();", "method `java.lang.Object.wait`"),
        ("println(java.util.Locale.FRANCE);", "field `java.util.Locale.FRANCE`"),
        ("new java.io.File(\"a\").list(null);", "1-parameter method `java.io.File.list`"),
        ("new Thread(() -> {}).start();", "1-parameter constructor of `java.lang.Thread`"),
        ("class Worker extends Thread {}", "0-parameter constructor of `java.lang.Thread`"),
    ] {
        assert_refused(source, &format!("error[unsupported]: the {what} is not in czvm's library"));
    }
}

#[test]
fn what_java_lacks_too_is_a_mistake() {
    assert_refused("\"a\".lenght();", "error[unknown-name]");
    assert_refused("import java.util.*; HashMop<String, String> map;", "error[unknown-name]");
    assert_refused("\"a\".substring(1, 2, 3);", "error[type-mismatch]");
    assert_refused("enum E { A } java.util.EnumSet.of(E.A, E.A, 1);", "error[type-mismatch]");
}

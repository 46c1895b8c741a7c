//! Source files as editors and documents leave them.

use crate::folder::Folder;

const CLEAN: &str = "// naïve\nString größe = \"\"\"\n    café\n    \"\"\";\nprint(größe);\n";
const WRONG: &str = "int größe = 1;\n\tint é = größe + nope;\n";

/// The same text, saved in each of several ways.
fn variants(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    vec![
        text.into(),
        text.trim_end().into(),
        format!("{text}\x1a").into(),
        text.replace('\n', "\r").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        marked.into(),
    ]
}

fn latin_1(text: &str) -> Vec<u8> {
    text.chars().map(|character| u8::try_from(character).unwrap()).collect()
}

#[test]
fn every_way_of_saving_gives_the_same_result() {
    for bytes in variants(CLEAN) {
        Folder::with("my études/Größe 1.CZ", bytes)
            .czvm(&["run", "my études/Größe 1.CZ"])
            .assert_prints("café\n");
    }
}

#[test]
fn every_way_of_saving_gives_the_same_column() {
    for bytes in variants(WRONG) {
        Folder::with("a.cz", bytes).czvm(&["check", "a.cz"]).assert_fails(3, "a.cz:2:18");
    }
}

#[test]
fn an_upper_case_java_extension_means_java() {
    Folder::with("A.JAVA", "class A requires B {}")
        .czvm(&["check", "A.JAVA"])
        .assert_fails(3, "a Java file cannot");
}

#[test]
fn a_legacy_code_page_is_located_and_can_be_named() {
    let folder = Folder::with("a.cz", latin_1(CLEAN));
    let refused = folder.czvm(&["run", "a.cz"]);
    refused.assert_fails(3, "error[encoding]: a.cz:1:6: ");
    refused.assert_fails(3, "--encoding windows-1252");
    folder.czvm(&["run", "--encoding", "windows-1252", "a.cz"]).assert_prints("café\n");
}

#[test]
fn utf_16_with_no_mark_is_recognised() {
    let folder =
        Folder::with("a.cz", CLEAN.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>());
    folder.czvm(&["run", "a.cz"]).assert_fails(3, "--encoding utf-16le");
    folder.czvm(&["run", "--encoding", "utf-16le", "a.cz"]).assert_prints("café\n");
}

#[test]
fn characters_from_documents_are_named() {
    for (source, name) in [
        ("print(“a”);", "curly quote"),
        ("int\u{a0}a;", "no-break space"),
        ("print(2 – 1);", "dash"),
    ] {
        Folder::with("a.cz", source).czvm(&["check", "a.cz"]).assert_fails(3, name);
    }
}

#[test]
fn control_characters_never_reach_the_terminal() {
    let is_raw =
        |character: char| (character.is_control() && character != '\n') || character == '\u{202e}';
    let folder = Folder::with("a\x1b.cz", "int a = \"\x1b[2J\u{9b}\x07\"; /* \u{202e} */");
    for format in ["human", "json"] {
        let outcome = folder.czvm(&["check", "--message-format", format, "a\x1b.cz"]);
        outcome.assert_fails(3, "type-mismatch");
        assert!(!outcome.errors.contains(is_raw), "{outcome:?}");
    }
    folder.write("thrower.cz", "throw new Error(\"\x1b[2J\");");
    assert!(!folder.czvm(&["run", "thrower.cz"]).errors.contains('\x1b'));
    folder.write("b.cz", "print(\"\x1b[2J\u{9b}\");");
    assert!(!folder.czvm(&["disasm", "b.cz"]).output.contains(is_raw));
}

#[test]
fn what_is_no_program_gets_a_plain_message() {
    let folder = Folder::with("empty.cz", "");
    folder.write("A.class", b"\xca\xfe\xba\xbe\0\0\0\x3d");
    folder.write("src/a.cz", "");
    folder.write("a.out", b"\x7fELF\x02\x01\x01\0\0\0\0");
    folder.write("rich.cz", "{\\rtf1\\ansi println(1);}");
    folder.write("wide.cz", b"\xff\xfe\0\0;\0\0\0");
    for (file, code, message) in [
        ("empty.cz", 3, "nothing to run"),
        ("A.class", 3, "Java class file"),
        ("a.out", 3, "binary file"),
        ("rich.cz", 3, "rich text"),
        ("wide.cz", 3, "UTF-32"),
        ("src", 2, "it is a folder"),
        ("missing.cz", 2, "no such file"),
    ] {
        let outcome = folder.czvm(&["run", file]);
        outcome.assert_fails(code, message);
        assert_eq!(outcome.errors.lines().count(), 1, "{outcome:?}");
    }
}

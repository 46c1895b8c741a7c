//! The prompt with piped input, on transcripts in which `cz> ` and `... ` mark what is typed.

use std::io::{Read, Write};
use std::process::Stdio;

use crate::folder::Folder;

/// What the prompt prints for `input`, with both streams in order.
fn replies(folder: &Folder, input: &str) -> String {
    let (mut reader, writer) = std::io::pipe().unwrap();
    let mut child = folder
        .command(&[])
        .stdin(Stdio::piped())
        .stdout(writer.try_clone().unwrap())
        .stderr(writer)
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(input.as_bytes()).unwrap();
    let mut printed = String::new();
    reader.read_to_string(&mut printed).unwrap();
    assert!(child.wait().unwrap().success(), "{printed}");
    printed
}

#[track_caller]
fn assert_transcript(transcript: &str) {
    let (mut typed, mut expected) = (String::new(), Vec::new());
    for line in transcript.trim().lines().map(str::trim) {
        match line.strip_prefix("cz> ").or(line.strip_prefix("... ")) {
            Some(input) => typed.extend([input, "\n"]),
            None => expected.push(line),
        }
    }
    assert_eq!(
        replies(&Folder::new(), &typed).lines().map(str::trim).collect::<Vec<_>>(),
        expected
    );
}

#[test]
fn the_guide_shows_real_sessions() {
    let guide = include_str!("../../../docs/repl.md");
    let sessions: Vec<&str> =
        guide.split("```").filter_map(|block| block.strip_prefix("repl\n")).collect();
    assert!(!sessions.is_empty());
    sessions.into_iter().for_each(assert_transcript);
}

#[test]
fn values_are_shown_as_they_are_written() {
    assert_transcript(
        r#"
        cz> "a\n\"" + 1
        String $1 = "a\n\"1"
        cz> 1e10f;
        float $2 = 1.0E10
        cz> new int[][] {{1}, {2, 3}}
        int[][] $3 = [[1], [2, 3]]
        cz> '\''
        char $4 = '\''
        cz> null
        Object $5 = null
        cz> print("x")
        x
        cz> long a = 1, b
        long a = 1
        long b = 0
        "#,
    );
}

#[test]
fn input_runs_on_until_it_is_whole() {
    assert_transcript(
        r#"
        cz> int twice(int n)
        ... {
        ...     return n *
        ...         2;
        ... }
        defined function twice(int)
        cz> if (twice(1) == 3) println("odd");
        ... else println("even");
        even
        cz> "a"
        ...     .repeat(2)
        String $1 = "aa"
        cz> new Scanner(System.in).nextLine()
        ... for the program
        String $2 = "for the program"
        "#,
    );
}

#[test]
fn a_rejected_input_leaves_no_trace() {
    let printed =
        replies(&Folder::new(), "int a = 1;\na = 2; class K {} int a = true;\nnew K()\na + 0\n");
    assert!(
        printed.contains("error[type-mismatch]") && printed.contains("error[unknown-name]"),
        "{printed}"
    );
    assert!(printed.ends_with("int $1 = 1\n"), "{printed}");
}

#[test]
fn state_survives_an_exception() {
    let printed = replies(&Folder::new(), "int a = 1; int b = a / 0;\na + b\n");
    assert!(
        printed.contains("ArithmeticException") && printed.ends_with("int $1 = 1\n"),
        "{printed}"
    );
}

#[test]
fn only_real_users_follow_a_redefinition() {
    assert_transcript(
        r#"
        cz> int n = 1
        int n = 1
        cz> String global() { return "" + n; }  int local(int n) { return n; }
        defined function global()
        defined function local(int)
        cz> int n = n + 1
        int n = 2
        cz> global()
        String $1 = "2"
        cz> double n = 3
        updated function global() to use the new definition
        double n = 3.0
        cz> global()
        String $2 = "3.0"
        "#,
    );
}

#[test]
fn a_definition_that_no_longer_fits_keeps_the_old_one() {
    let printed = replies(
        &Folder::new(),
        "int f() { return 1; }\nint g() { return f(); }\nString f() { return \"a\"; }\ng()\nint f() { return 2; }\ng()\n",
    );
    assert!(printed.contains("function g() still uses the old definition: "), "{printed}");
    assert!(printed.contains("int $1 = 1\n") && printed.ends_with("int $2 = 2\n"), "{printed}");
}

#[test]
fn later_classes_reach_code_that_has_already_run() {
    assert_transcript(
        r#"
        cz> class A { int a = 1; int get() { return a; } }  class Pad { long pad = 5; }
        defined class A
        defined class Pad
        cz> int sum(A x) { int s = 0; for (int i = 0; i < 100000; i++) s += x.get() + x.a; return s; }
        defined function sum(A)
        cz> sum(new A())
        int $1 = 200000
        cz> class B extends Pad, A { int get() { return 2; } }
        defined class B
        cz> sum(new B())
        int $2 = 300000
        "#,
    );
}

#[test]
fn families_and_external_methods_span_inputs() {
    assert_transcript(
        r#"
        cz> class Calc { class Num { int v = 1; } Num one() { return new Num(); } }
        defined class Calc
        cz> class Shown extends Calc { class Num { String show() { return "=" + v; } } }
        defined class Shown
        cz> new Shown().one().show()
        String $1 = "=1"
        cz> String Calc.title() { return "calc"; }
        defined method Calc.title
        cz> String heading() { return new Shown().title(); }
        defined function heading()
        cz> String Calc.title() { return "sums"; }
        replaced method Calc.title
        updated function heading() to use the new definition
        cz> heading()
        String $2 = "sums"
        "#,
    );
}

#[test]
fn variables_show_their_values_however_they_are_set() {
    assert_transcript(
        r#"
        cz> final int k = 3
        int k = 3
        cz> var o = new Object()
        Object o = Object
        cz> o = "s";
        Object o = "s"
        cz> switch (k) { case 3 -> 'y'; default -> 'n'; }
        char $1 = 'y'
        cz> Runnable r = () -> {}
        Runnable r = a lambda
        cz> 1 / (k - o.hashCode() * 0 - 3)
        Exception java.lang.ArithmeticException: / by zero
        at <main>(input:1)
        cz> k + 1
        int $2 = 4
        "#,
    );
}

#[test]
fn a_piped_program_may_use_names_before_it_defines_them() {
    assert_transcript(
        r#"
        cz> class Dog extends Pet { @Override String says() { return loud(super.says()); } }
        class Dog is waiting for `Pet`, `loud` to be defined
        cz> class Pet { String says() { return "woof"; } }
        defined class Pet
        cz> String loud(String text) { return text + "!"; }
        defined function loud(String)
        defined class Dog
        cz> new Dog().says()
        String $1 = "woof!"
        "#,
    );
}

#[test]
fn cases_may_come_in_any_order() {
    assert_transcript(
        r#"
        cz> class S {}  class C extends S {}
        defined class S
        defined class C
        cz> int meet(S@C a, S b) { return 1; }
        function meet(S@C, S) is waiting for another case to be defined
        cz> int meet(S a, S b) { return 0; }
        defined function meet(S, S)
        defined function meet(S@C, S)
        cz> int meet(S a, S@C b) { return 2; }
        function meet(S, S@C) is waiting for another case to be defined
        cz> int meet(S@C a, S@C b) { return 3; }
        defined function meet(S@C, S@C)
        defined function meet(S, S@C)
        cz> meet(new S(), new C()) + 10 * meet(new C(), new C())
        int $1 = 32
        "#,
    );
}

#[test]
fn a_definition_that_waits_in_vain_gets_its_error() {
    let folder = Folder::new();
    let never = replies(&folder, "int f() { return 1; }\nint f() { return nope; }\nf()\n");
    assert!(never.contains("int $1 = 1\nerror[unknown-name]"), "{never}");
    let wrong = replies(&folder, "int f() { return g(); }\nString g() { return \"\"; }\n");
    assert!(
        wrong.contains("error[type-mismatch]") && wrong.contains("dropped function f()"),
        "{wrong}"
    );
}

#[test]
fn a_variable_that_names_a_family_cannot_change_under_the_types_that_use_it() {
    let input = "class Calc { class Num {} Num one() { return new Num(); } }
        class Shown extends Calc { class Num {} }
        Calc calc = new Calc(); var one = calc.one();
        calc = new Shown()\n";
    let printed = replies(&Folder::new(), input);
    assert!(printed.contains("calc.class.Num one = Num\nerror[final-assignment]"), "{printed}");
}

#[test]
fn explain_follows_super_calls_across_inputs() {
    let input = "class A { int f() { return 1; } }
        class M requires A { int f() { return A.super.f(); } }
        class B extends M, A { int f() { return M.super.f(); } }
        :explain B.f\n";
    insta::assert_snapshot!(replies(&Folder::new(), input));
}

#[test]
fn commands_do_what_help_says() {
    let folder = Folder::with(
        "pets.cz",
        "class Pet { String says() { return noise(); } }\r\nString noise() { return \"woof\"; }",
    );
    for (command, expected) in [
        (":help", ":explain CLASS[.METHOD]"),
        (":type List.of(new Pet())", "List<Pet"),
        (":explain Pet.says", "Pet.says() on the path Pet"),
        (":disasm noise", "\"woof\""),
        (":disasm Pet.says", "INVOKE_DIRECT"),
        (":list", "String noise() { return"),
        ("exit", "did you mean `:quit`?"),
        (":stats", "inline cache:"),
        (":reset\nnoise()", "error[unknown-name]"),
        (":load absent.cz", "no such file"),
        (":type", "write `:type EXPRESSION`"),
        (":nonsense", "no command `:nonsense`"),
    ] {
        let printed = replies(&folder, &format!(":load pets.cz\n{command}\n"));
        assert!(printed.contains(expected), "{command}: {printed}");
    }
    assert_eq!(replies(&folder, ":q\nprintln(1);\n"), "");
    assert_eq!(folder.czvm_with_input(&["repl"], "System.exit(9);\n").code, 9);
}

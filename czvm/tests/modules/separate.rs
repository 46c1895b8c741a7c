//! Libraries are checked against each other's interfaces, and work together without their sources.

use std::fs;

use crate::{Project, is_rejected, succeeds};

const SHAPES: (&str, &str) = (
    "shapes.cz",
    "class Shape { String name() { return \"shape\"; } }
     class Circle extends Shape { String name() { return \"circle\"; } }",
);
const RINGS: (&str, &str) =
    ("rings.cz", "import shapes; class Ring extends Circle { String name() { return \"ring\"; } }");
const HITS: (&str, &str) = (
    "hits.cz",
    r#"import shapes;
    method Shape.hits {
        String Shape.hits(Shape other) { return name() + " misses " + other.name(); }
        String Circle.hits(Shape@Circle other) { return name() + " touches " + other.name(); }
    }"#,
);

#[test]
fn a_subclass_meets_an_external_multimethod_that_it_does_not_know() {
    let project = Project::new();
    project.publish(&[SHAPES]).publish(&[RINGS]).publish(&[HITS]);
    let program = "import shapes; import rings; import hits;
        Shape[] all = {new Shape(), new Ring()};
        for (Shape one : all) for (Shape other : all) println(one.hits(other));";
    let expected = "shape misses shape\nshape misses ring\nring misses shape\nring touches ring\n";
    assert_eq!(succeeds(project.run(program)), expected);

    succeeds(project.czvm("build -L lib app/main.cz -o whole.czb"));
    fs::remove_dir_all(project.path("lib")).unwrap();
    assert_eq!(succeeds(project.czvm("run whole.czb")), expected);
}

#[test]
fn a_library_holds_only_its_own_module() {
    let project = Project::new();
    project.publish(&[SHAPES, RINGS]);
    assert_eq!(succeeds(project.run("import rings; println(new Ring().name());")), "ring\n");
    is_rejected(project.run("import rings; new Circle();"), "unknown-name", &["`Circle`"]);
    fs::remove_file(project.path("lib/shapes.czb")).unwrap();
    is_rejected(project.run("import rings;"), "unknown-name", &["`rings`", "`shapes`", "-L"]);
}

#[test]
fn a_library_is_the_same_whether_its_imports_were_source_or_compiled() {
    let (together, apart) = (Project::new(), Project::new());
    together.publish(&[SHAPES, RINGS, HITS]);
    apart.publish(&[SHAPES]).publish(&[RINGS]).publish(&[HITS]);
    for file in ["lib/rings.czb", "lib/hits.czb"] {
        assert!(fs::read(together.path(file)).unwrap() == fs::read(apart.path(file)).unwrap());
    }
}

#[test]
fn the_checks_of_composition_reach_into_a_library() {
    let project = Project::new();
    project.publish(&[(
        "flow.cz",
        "abstract class Source { abstract int next(); private int secret; }
         class Doubled requires Source { int next() { return 2 * Source.super.next(); } }
         class Left extends Source { int next() { return 1; } }
         class Right extends Source { int next() { return 2; } }
         class Judge { int rank(Source a, Source b) { return 0; }
                       int rank(Source@Left a, Source b) { return 1; } }",
    )]);
    for (declaration, code) in [
        ("class Both extends Left, Right { }", "diamond"),
        ("class Alone extends Doubled { }", "unmet-requires"),
        ("class Empty extends Source { }", "missing-implementation"),
        ("int peek(Source source) { return source.secret; }", "inaccessible"),
        (
            "class Dry extends Doubled, Source { int next() { return Doubled.super.next(); } }",
            "abstract-super-call",
        ),
        (
            "class Biased extends Judge { int rank(Source a, Source@Right b) { return 2; } }",
            "ambiguous-multimethod",
        ),
    ] {
        is_rejected(project.run(&format!("import flow; {declaration}")), code, &["main.cz"]);
    }
}

#[test]
fn libraries_may_import_each_other() {
    let project = Project::new();
    let even = "import odd; class Even { Odd next() { return new Odd(); } }
        boolean isEven(int n) { return n == 0 || isOdd(n - 1); }";
    let odd = "import even; class Odd extends Even { }
        boolean isOdd(int n) { return n != 0 && isEven(n - 1); }";
    project.publish(&[("even.cz", even), ("odd.cz", odd)]);
    let program = "import even; println(isEven(10) + \" \" + isEven(7) + \" \" + new Even().next().getClass());";
    assert_eq!(succeeds(project.run(program)), "true false class Odd\n");

    // One of them is rebuilt against the other's interface, which names it.
    project.publish(&[("odd.cz", &odd.replace("n != 0 && isEven(n - 1)", "true"))]);
    assert_eq!(succeeds(project.run(program)), "true true class Odd\n");
}

#[test]
fn a_java_package_spans_many_libraries() {
    let project = Project::new();
    project.publish(&[
        (
            "bank/core/Account.java",
            "package bank.core;
             public class Account {
                 public static final int FEE = 2;
                 long cents;
                 protected void note(String text) { System.out.println(text); }
                 public long balance() { return cents; }
                 public Account pay(long amount) { Ledger.post(this, amount - FEE); return this; }
             }",
        ),
        (
            "bank/core/Ledger.java",
            "package bank.core;
             class Ledger { static void post(Account to, long cents) { to.cents += cents; to.note(\"posted\"); } }",
        ),
        (
            "bank/Savings.java",
            "package bank;
             import bank.core.*;
             public class Savings extends Account {
                 @Override protected void note(String text) { super.note(\"savings: \" + text); }
             }",
        ),
    ]);
    let run = |body: &str| {
        let text = format!(
            "import bank.*; import bank.core.*; import static bank.core.Account.FEE;
             public class Main {{ public static void main(String[] args) {{ {body} }} }}"
        );
        project.write("app/Main.java", text);
        project.czvm("run -L lib app/Main.java")
    };
    let paid = run("System.out.println(new Savings().pay(10).balance() + FEE);");
    assert_eq!(succeeds(paid), "savings: posted\n10\n");
    is_rejected(run("Ledger.post(null, 1);"), "inaccessible", &["`Ledger`"]);
    is_rejected(run("new Account().cents++;"), "inaccessible", &["cents"]);
}

#[test]
fn two_extensions_of_a_family_are_joined_without_any_source() {
    let project = Project::new();
    let calc = "class Calc {
        abstract class Expr { abstract int eval(); }
        class Num extends Expr { final int v; Num(int v) { this.v = v; } int eval() { return v; } }
        Expr seven() { return new Num(7); }
    }";
    let show = r#"import calc; class Show requires Calc {
        abstract class Expr { String show() { return "?"; } }
        class Num { String show() { return "<" + v + ">"; } }
    }"#;
    let negation = "import calc; class Negation requires Calc {
        class Neg extends Expr { final Expr of; Neg(Expr of) { this.of = of; } int eval() { return -of.eval(); } }
    }";
    project.publish(&[("calc.cz", calc)]).publish(&[("show.cz", show)]);
    project.publish(&[("negation.cz", negation)]);
    let program = r#"import calc; import show; import negation;
        class Lang extends Show, Negation, Calc {
            class Neg { String show() { return "-" + of.show(); } }
            Expr sample() { return new Neg(seven()); }
        }
        var sample = new Lang().sample();
        println(sample.show() + " = " + sample.eval());"#;
    assert_eq!(succeeds(project.run(program)), "-<7> = -7\n");
    let mixed = format!("{program} Lang!.Expr other = new Calc().seven();");
    is_rejected(project.run(&mixed), "type-mismatch", &["Calc", "Lang"]);
}

#[test]
fn a_virtual_package_is_extended_without_its_source() {
    let project = Project::new();
    project.publish(&[
        ("plain/package.cz", "virtual package plain;"),
        ("plain/Note.cz", "package plain; class Note { String text() { return \"hello\"; } }"),
        ("plain/Desk.cz", "package plain; class Desk { Note write() { return new Note(); } }"),
    ]);
    let loud = [
        ("loud/package.cz", "package loud extends plain;"),
        (
            "loud/Note.cz",
            "package loud; class Note { String text() { return super.text().toUpperCase(); } }",
        ),
    ];
    let program = "println(new loud.Desk().write().text() + new plain.Desk().write().text());";
    loud.iter().for_each(|(file, text)| project.write(&format!("app/{file}"), text));
    assert_eq!(succeeds(project.run(program)), "HELLOhello\n");

    fs::remove_dir_all(project.path("app")).unwrap();
    assert_eq!(succeeds(project.publish(&loud).run(program)), "HELLOhello\n");
}

#[test]
fn the_source_root_comes_first_and_then_each_folder_in_order() {
    let project = Project::new();
    let module = |name: &str| format!("String origin() {{ return \"{name}\"; }}");
    project.publish(&[("where.cz", &module("lib"))]);
    project.write("other/where.cz", module("other"));
    assert_eq!(succeeds(project.run("import where; print(origin());")), "lib");
    assert_eq!(succeeds(project.czvm("run -L other -L lib app/main.cz")), "other");
    assert_eq!(succeeds(project.czvm("run -L lib -L other app/main.cz")), "lib");
    project.write("app/where.cz", module("root"));
    assert_eq!(succeeds(project.czvm("run -L lib app/main.cz")), "root");
}

#[test]
fn programs_and_libraries_are_not_mistaken_for_each_other() {
    let project = Project::new();
    project.write("count.cz", "int start = 5; int next() { return ++start; } println(next());");
    is_rejected(project.czvm("build --lib count.cz"), "syntax", &["library", "count.cz:1:"]);
    project.path("lib/count.czb");
    succeeds(project.czvm("build count.cz -o lib/count.czb"));
    is_rejected(project.run("import count; println(next());"), "bad-module", &["--lib"]);
}

#[test]
fn a_library_that_was_renamed_is_refused() {
    let project = Project::new();
    project.publish(&[SHAPES]);
    fs::rename(project.path("lib/shapes.czb"), project.path("lib/forms.czb")).unwrap();
    is_rejected(project.run("import forms;"), "bad-module", &["forms.czb", "`forms`"]);
}

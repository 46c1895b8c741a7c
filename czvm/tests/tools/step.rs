//! `czvm step`

use insta::assert_snapshot;

use crate::explain::SHOP;
use crate::folder::{Folder, Outcome};

fn step(name: &str, source: &str) -> Outcome {
    Folder::with(name, source).czvm(&["step", name])
}

#[test]
fn every_kind_of_dispatch_is_shown_among_the_output() {
    assert_snapshot!(step("shop.cz", SHOP).success());
}

#[test]
fn dubious_calls_show_the_method_that_applies() {
    let source = "module Shapes {
        object yes
        object no
        object answer
        abstract object shape
        object circle isa shape
        object box isa shape
        object same isa (shape, shape) -> answer
        same has method(a, b) { answer }
        same has method(a@circle, b@circle) { same(box, a) }
    }
    import Shapes in same(circle, circle) end";
    assert_snapshot!(step("shapes.dub", source).success());
}

#[test]
fn library_calls_are_left_out_and_an_exception_ends_each_call() {
    let source = r#"class A { void run(Runnable r, char c, long[] all) { print("x".repeat(2)); r.run(); } }
        new A().run(() -> { throw new IllegalStateException(); }, '\n', new long[1]);"#;
    let outcome = step("a.cz", source);
    outcome.assert_fails(1, "IllegalStateException");
    assert_snapshot!(outcome.output);
}

#[test]
fn the_program_stops_at_the_limit() {
    let folder = Folder::with("a.cz", "class A { void f() { f(); } } new A().f();");
    for (arguments, limit) in
        [(&["step", "a.cz"][..], 1000), (&["step", "--limit", "3", "a.cz"], 3)]
    {
        let outcome = folder.czvm(arguments);
        outcome.assert_fails(4, &format!("stopped at the limit of {limit} dispatches"));
        assert_eq!(outcome.output.lines().count(), limit);
        assert!(outcome.output.lines().all(|line| line.len() < 150));
    }
    folder.write("b.cz", "class A { void f() {} } new A().f();");
    assert_eq!(folder.czvm(&["step", "--limit", "1", "b.cz"]).success().lines().count(), 2);
}

//! What Dubious refuses, what it says, and the cases that the paper leaves open.

use czvm_compiler::dubious::System;

use crate::{codes, errors};

fn in_one_module(declarations: &str, main: &str) -> Vec<String> {
    errors(&format!("module A {{ object a {declarations} }} import A in {main} end"), System::G)
}

#[track_caller]
fn refuses(declarations: &str, main: &str, error: &str) {
    assert_eq!(in_one_module(declarations, main), [error]);
}

#[track_caller]
fn accepts(declarations: &str, main: &str) {
    assert_eq!(in_one_module(declarations, main), [""; 0]);
}

#[test]
fn syntax() {
    assert_eq!(
        errors("", System::G),
        ["syntax: expected `module` or `import`, found the end of the file"]
    );
    refuses("object f isa (a, a)", "a", "syntax: expected `->`, found `}`");
    refuses("", "a(", "syntax: expected `,` or `)`, found the end of the file");
    refuses("", "a;", "syntax: unexpected `;`");
    refuses("", "\u{a0}a", "syntax: unexpected no-break space (U+00A0)");
    refuses("", "a end", "syntax: expected the end of the file, found `end`");
    accepts(
        "object f isa (a)→((a)->a) f has method(x) { ≤ } object ≤ isa (a)->a ≤ has method(x') { x' }",
        "f(a)(a)",
    );
    accepts(
        "object end object 42 object object isa () -> end object has method() { end }",
        "object()",
    );
}

#[test]
fn names() {
    refuses("object a", "a", "duplicate-name: `a` is declared twice");
    refuses("object b isa b", "a", "unknown-name: there is no object named `b` here");
    refuses(
        "object f isa (a, a) -> a f has method(x, x) { x }",
        "a",
        "duplicate-name: `x` is declared twice",
    );
    let twins = "module A { object x } module B { object x }";
    let check = |rest: &str| codes(&format!("{twins} {rest} import C in x end"), System::G);
    assert_eq!(check("module C imports A, B { }"), ["ambiguous-name"]);
    assert_eq!(check("module C imports A, B { object x }"), [""; 0]);
    assert_eq!(check("module C imports C { }"), ["unknown-name"]);
    assert_eq!(check("module A { } module C imports B { }"), ["duplicate-name"]);
}

#[test]
fn client_side_checks() {
    let function = "object b object f isa (a) -> a f has method(x) { x }";
    refuses(function, "a(a)", "type-mismatch: `a` is not a function: it descends from no arrow");
    refuses(function, "f()", "type-mismatch: `f` takes 1 argument, not 0");
    refuses(function, "f(b)", "type-mismatch: `b` does not descend from `a`");
    refuses(
        "object b object f isa () -> a f has method() { b }",
        "a",
        "type-mismatch: `b` does not descend from `a`",
    );
    refuses(
        "abstract object b",
        "b",
        "abstract-instantiation: `b` is not concrete, so it is not a value",
    );
    refuses(
        "interface object i object f isa (i) -> a f has method(x@i) { a }",
        "a",
        "bad-specializer: `i` cannot be a specialiser here: it is an interface object",
    );
    refuses(
        "object b object f isa (a) -> a f has method(x@b) { a }",
        "a",
        "bad-specializer: `b` cannot be a specialiser here: it does not descend from `a`",
    );
}

#[test]
fn a_function_has_one_most_specific_arrow() {
    refuses(
        "object b object f isa () -> a, () -> b",
        "a",
        "type-mismatch: `f` inherits `() -> a` and `() -> b`, neither of which descends from the other",
    );
    accepts("object b isa a object f isa () -> a, () -> b f has method() { b }", "f()");
    let marks = "module A { object a abstract object f isa (#a) -> a, (a) -> a } import A in a end";
    assert_eq!(codes(marks, System::E), ["type-mismatch"]);
    assert_eq!(codes(marks, System::M), [""; 0]);
}

#[test]
fn methods_are_not_inherited_or_replaced() {
    let function = "object f isa (a) -> a f has method(x) { x }";
    refuses(
        &format!("{function} object g isa f"),
        "a",
        "incomplete-multimethod: no method applies to `g(a)`",
    );
    refuses(
        &format!("{function} f has method(x@a) {{ a }}"),
        "a",
        "ambiguous-multimethod: `f(a)` has no most specific method",
    );
}

#[test]
fn an_orphan_may_hide_behind_a_local_abstract_object() {
    let text = "module A { object a abstract object shape object draw isa (#shape) -> a }
                module B imports A { abstract object polygon isa shape object box isa polygon }
                import B in draw(box) end";
    for system in [System::M, System::E] {
        assert_eq!(
            errors(text, system),
            ["incomplete-multimethod: no method applies to `draw(box)` in `B`"]
        );
    }
}

#[test]
fn e2_looks_through_local_objects_and_interfaces() {
    let library = "module A { object top object left isa top object right isa top }";
    let check = |objects: &str| {
        codes(
            &format!("{library} module B imports A {{ {objects} }} import B in top end"),
            System::E,
        )
    };
    assert_eq!(check("object l isa left object r isa right object both isa l, r"), ["e2"]);
    assert_eq!(check("interface object l isa left object both isa l, right"), ["e2"]);
    // An extender's method on `left` would rival this module's on `t`.
    assert_eq!(check("object l isa left object t isa top object both isa l, t"), ["e2"]);
    assert_eq!(check("object l isa left object m isa left object both isa l, m"), [""; 0]);
    assert_eq!(check("object l isa left object mixin object both isa l, mixin"), [""; 0]);
}

#[test]
fn an_extender_may_not_make_an_abstract_object_ambiguous() {
    let text = "module A {
                  object top object left isa top object right isa top
                  abstract object both isa left, right
                  object f isa (#top) -> top
                  f has method(x) { top }
                }
                module Importer imports A { object unseen isa both }
                module Extender extends A { f has method(x@left) { top } f has method(x@right) { top } }
                import A in top end";
    assert_eq!(
        errors(text, System::E),
        ["ambiguous-multimethod: `f(both)` has no most specific method in `Extender`"]
    );
}

#[test]
fn tuples_are_not_enumerated() {
    let objects: String = (0..200).map(|number| format!("object o{number} isa a ")).collect();
    let formals: Vec<_> = (0..40).map(|number| format!("x{number}")).collect();
    let (arrow, formals) = (["a"; 40].join(", "), formals.join(", "));
    accepts(&format!("{objects} object f isa ({arrow}) -> a f has method({formals}) {{ a }}"), "a");
}

#[test]
fn limits() {
    let identity = "object f isa (a) -> a f has method(x) { x }";
    let nested = |depth| format!("{}a{}", "f(".repeat(depth), ")".repeat(depth));
    accepts(identity, &nested(5_000));
    refuses(identity, &nested(5_001), "limit: this is over the limit of 5000 levels of nesting");

    let chain =
        |depth| -> String { (0..depth).map(|n| format!("object o{} isa o{n} ", n + 1)).collect() };
    accepts(&format!("object o0 {}", chain(4_095)), "a");
    refuses(
        &format!("object o0 {}", chain(4_096)),
        "a",
        "limit: this is over the limit of 4095 levels of inheritance",
    );

    let many: String = (0..30_000).map(|number| format!("object o{number} ")).collect();
    refuses(&many, "a", "limit: this is over the limit of 30000 objects and arrows");
    refuses(
        "",
        &format!("a({})", ["a"; 256].join(", ")),
        "limit: this is over the limit of 255 arguments",
    );
}

/// Each method specialises another position, so every subset of them applies to some tuple.
#[test]
fn a_function_that_is_too_hard_to_check_is_refused() {
    let method = |special| {
        let formal = |at| format!("x{at}{}", if at == special { "@b" } else { "" });
        format!("f has method({}) {{ a }} ", (0..60).map(formal).collect::<Vec<_>>().join(", "))
    };
    let methods: String = (0..60).map(method).collect();
    refuses(
        &format!("object b isa a object f isa ({}) -> a {methods}", ["a"; 60].join(", ")),
        "a",
        "limit: this is over the limit of 500000000 steps in checking argument tuples",
    );
}

//! Short programs that a careless compiler takes exponential time or memory over.

use crate::{capped, each, is_accepted, is_over, nest, prints};

const IMPORTS: &str = "import java.util.*; import java.util.function.*; import java.util.stream.*;";
const PAIR: &str = "record Pair<A, B>(A first, B second) { }";

#[test]
fn stacked_interface_diamonds() {
    let level = |n: usize| {
        format!(
            "interface L{n}<T> extends I{n}<T> {{ T pass(T value) {{ return value; }} }}
             interface R{n}<T> extends I{n}<T> {{ }}
             interface I{}<T> extends L{n}<T>, R{n}<T> {{ }}",
            n + 1
        )
    };
    let program = format!(
        "interface I0<T> {{ int ONE = 1; class Member {{ }} T pass(T value); }}
         {}
         class Bottom implements I60<String> {{ Member member; int one() {{ return ONE; }} }}
         I0<String> top = new Bottom();
         println(top.pass(\"up\") + ((Bottom) top).one() + (top instanceof R30<String>));",
        each(60, "\n", level)
    );
    prints(&program, "up1true");
}

#[test]
fn nested_generic_calls() {
    let program = format!(
        "{IMPORTS} <T> T same(T value) {{ return value; }}
         int one = {};
         Object lists = {};
         List<String> copies = {};
         println(one + \" \" + lists.toString().length() + \" \" + copies);",
        nest(100, "same(", "1", ")"),
        nest(60, "List.of(", "1", ")"),
        nest(60, "new ArrayList<>(", "", ")"),
    );
    prints(&program, "1 121 []");
}

#[test]
fn nested_lambdas() {
    let streams = each(40, "", |n| format!("Stream.of({n}).flatMap(x{n} -> "));
    let program = format!(
        "{IMPORTS} <T> T get(Supplier<T> supplier) {{ return supplier.get(); }}
         int one = {};
         println(one + {streams}Stream.of(x1 + x39){}.findFirst().get());",
        nest(60, "get(() -> ", "1", ")"),
        ")".repeat(40),
    );
    prints(&program, "41");
}

#[test]
fn nested_lambdas_that_choose_among_overloads() {
    let overloads = format!(
        "{IMPORTS} int run(IntSupplier it) {{ return it.getAsInt() + 1; }}
         int run(Supplier<String> it) {{ return -1; }}"
    );
    let plain = nest(30, "run(() -> ", "0", ")");
    let through_classes =
        nest(30, "run(() -> new Object() { int get() { return ", "0", "; } }.get())");
    prints(&format!("{overloads} println({plain} + {through_classes});"), "60");
    let mistaken = capped("check", &format!("{overloads} {};", nest(30, "run(() -> ", "no", ")")));
    assert!(mistaken.stderr.starts_with("error[unknown-name]"), "{}", mistaken.stderr);
}

#[test]
fn nested_finally_blocks() {
    let within_finally = nest(60, "try { if (++x < 0) return 0; } finally { ", "x++;", " }");
    let within_try = nest(60, "try { if (++x < 0) return 0; ", "x++;", " } finally { x++; }");
    prints(
        &format!(
            "int count(int x) {{ {within_finally} {within_try} return x; }} println(count(0));"
        ),
        "182",
    );
}

#[test]
fn types_that_double_at_each_step() {
    let outwards = "<T> Pair<T, T> twice(T value) { return new Pair<>(value, value); }";
    is_over(&format!("{PAIR} {outwards} Object o = {};", nest(60, "twice(", "1", ")")), "limit");
    let inwards = "<T> List<T> half(List<Pair<T, T>> pairs) { return null; }";
    let halves = nest(60, "half(", "null", ")");
    is_accepted(&format!("{IMPORTS} {PAIR} {inwards} List<String> l = {halves};"));
    let classes = each(60, "\n", |n| format!("class C{}<T> extends C{n}<Pair<T, T>> {{ }}", n + 1));
    is_over(
        &format!("{PAIR} class C0<T> {{ T item; }} {classes} new C60<String>().item = null;"),
        "limit",
    );
}

#[test]
fn supertypes_that_expand_without_end() {
    let deeper = "interface N<Z> { } interface C<X> extends N<N<? super C<C<X>>>> { }
        N<? super C<String>> widen(C<String> c) { return c; }";
    is_over(deeper, "500 levels");
    let wider = "interface N<Z> { } interface C<X> extends N<N<? super C<Pair<X, X>>>> { }
        N<? super C<String>> widen(C<String> c) { return c; }";
    is_over(&format!("{PAIR} {wider}"), "10000 parts");
}

#[test]
fn families_that_double_at_each_step() {
    let families = |levels| {
        let level = |n: usize| {
            format!(
                "class F{} {{ class Left extends F{n} {{ }} class Right extends F{n} {{ }} }}",
                n + 1
            )
        };
        format!("class F0 {{ class Leaf {{ }} }} {}", each(levels, "\n", level))
    };
    prints(&format!("{} println(new F3.Left.Right.Left.Leaf() != null);", families(6)), "true");
    is_over(&families(40), "100000 classes");
}

#[test]
fn constants_that_double_at_each_step() {
    let constants = each(60, "\n", |n| format!("static final String S{} = S{n} + S{n};", n + 1));
    let program = format!(
        "class C {{ static final String S0 = \"ab\"; {constants} }} println(C.S10.length());"
    );
    prints(&program, "2048");
}

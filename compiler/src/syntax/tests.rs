//! The parser on small inputs: the trees that it builds, and the errors that it reports.

use super::ast::*;
use super::{MAX_NESTING, MAX_TREE_DEPTH, parse, with_deep_stack};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Report};
use crate::source::{Language, SourceMap};

struct Outcome {
    module: Module,
    errors: Vec<Diagnostic>,
    sources: SourceMap,
}

fn parse_as(language: Language, text: &str) -> Outcome {
    let (sources, diagnostics) = (SourceMap::new(), Diagnostics::new());
    let id = sources.add("test.cz", text, language);
    let module = parse(sources.file(id), id, &diagnostics);
    Outcome { module, errors: diagnostics.take(), sources }
}

fn accepted(text: &str) -> Outcome {
    let outcome = parse_as(Language::Cz, text);
    assert_eq!(outcome.errors, [], "in {text}");
    outcome
}

/// The expression with each operator's operands in braces.
fn grouping(expression: &Expr, sources: &SourceMap) -> String {
    let group = |operand: &Expr| grouping(operand, sources);
    match &expression.kind {
        ExprKind::Binary { operator, left, right } => {
            format!("{{{} {} {}}}", group(left), operator.symbol(), group(right))
        }
        ExprKind::Assign { operator, target, value } => {
            format!(
                "{{{} {}= {}}}",
                group(target),
                operator.map_or("", BinaryOperator::symbol),
                group(value)
            )
        }
        ExprKind::Conditional { condition, then, otherwise } => {
            format!("{{{} ? {} : {}}}", group(condition), group(then), group(otherwise))
        }
        ExprKind::Cast { operand, .. } => format!("{{cast {}}}", group(operand)),
        ExprKind::NewArray(_) => "array".into(),
        ExprKind::New(_) => "object".into(),
        ExprKind::Call(call) => {
            format!("{{{} call}}", call.target.as_ref().map(group).unwrap_or_default())
        }
        _ => sources.text(expression.span).into(),
    }
}

#[test]
fn ambiguous_forms_group_as_in_java() {
    for (text, expected) in [
        ("a - b - c * d", "{{a - b} - {c * d}}"),
        ("a || b && c | d ^ e & f == g", "{a || {b && {c | {d ^ {e & {f == g}}}}}}"),
        ("a >>> b >> c >= d", "{{{a >>> b} >> c} >= d}"),
        ("a >>>= b >>= c", "{a >>>= {b >>= c}}"),
        ("i < n >> 1", "{i < {n >> 1}}"),
        ("a ? b : c ? d : e", "{a ? b : {c ? d : e}}"),
        ("a ? x -> 1 : x -> 2", "{a ? x -> 1 : x -> 2}"),
        ("(a) - b", "{(a) - b}"),
        ("(int) - b + c", "{{cast - b} + c}"),
        ("(a[i]) + b", "{(a[i]) + b}"),
        ("(List<List<T>>[]) b", "{cast b}"),
        ("(A & B) () -> 1", "{cast () -> 1}"),
        ("(p.class.Dish) b", "{cast b}"),
        ("x instanceof A a && b", "{x instanceof A a && b}"),
        ("f = Map<K, V>::get", "{f = Map<K, V>::get}"),
        ("f = int[]::new", "{f = int[]::new}"),
        ("e.Deck::draw()", "{e call}"),
        ("a.e.K@J::m()", "{a.e call}"),
        ("new X[y]", "array"),
        ("new X[y].clone()", "{array call}"),
        ("new X[y](1)", "object"),
        ("new X[this.class].Num(1)", "object"),
    ] {
        let outcome = accepted(text);
        let expression = outcome.module.final_expression.expect(text);
        assert_eq!(grouping(&expression, &outcome.sources), expected);
    }
}

#[test]
fn literals_have_their_java_values() {
    let string = |text: &str| Literal::String(text.encode_utf16().collect());
    for (text, expected) in [
        ("-2147483648", Literal::Int(i32::MIN)),
        ("-9_223_372_036_854_775_808L", Literal::Long(i64::MIN)),
        ("0xFFFF_FFFF", Literal::Int(-1)),
        ("0_17", Literal::Int(15)),
        ("0b101L", Literal::Long(5)),
        ("09.5", Literal::Double(9.5)),
        ("1.", Literal::Double(1.0)),
        (".5e-1f", Literal::Float(0.05)),
        ("0x1.8p1", Literal::Double(3.0)),
        ("0x1.fffffffffffffP+1023", Literal::Double(f64::MAX)),
        ("0x0.0000000000001P-1022", Literal::Double(f64::from_bits(1))),
        ("0x1.000001p0f", Literal::Float(1.0)),
        ("0x1.0000010000000000001p0f", Literal::Float(1.0 + f32::EPSILON)),
        (r"'\377'", Literal::Char(255)),
        (r"'\ud800'", Literal::Char(0xd800)),
        (r#""\400\s\uuu0041\\u0041\ud83d\ude00""#, string(" 0 A\\u0041😀")),
        (r"tr\u0075e", Literal::Boolean(true)),
        (
            "\"\"\"  \n    a \\\n    b  \n\n      \"c\"\\s\n   \"\"\"",
            string(" a  b\n\n   \"c\" \n"),
        ),
    ] {
        let kind = accepted(text).module.final_expression.expect(text).kind;
        assert!(
            matches!(&kind, ExprKind::Literal(found) if *found == expected),
            "{text}: {kind:?}"
        );
    }
}

#[test]
fn each_mistake_gets_one_error_that_names_it() {
    for (text, expected) in [
        ("int x = 2147483648;", "too large for `int`"),
        ("long x = 0x1_0000_0000_0000_0000L;", "too large for `long`"),
        ("float x = 1e39f;", "too large for `float`"),
        ("double x = 1e-400;", "too close to zero"),
        ("int x = 09;", "not a well-formed number"),
        ("int x = 1_;", "not a well-formed number"),
        ("char c = 'ab';", "one UTF-16 unit"),
        (r#"f("\q");"#, "not an escape"),
        ("f(\"abc);\ng();", "never closed"),
        ("/* f();", "never closed"),
        ("int\u{a0}x = 1;", "no-break space"),
        ("f(\u{1b});", "control character U+001B"),
        ("int x = 1\nint y = 2;", "expected `;`"),
        ("1 + 2;", "not a statement"),
        ("if (a) int x = 1;", "needs braces"),
        ("int class = 1;", "the keyword `class`"),
        ("var a = 1, b = 2;", "one variable at a time"),
        ("class A { f() {} }", "no return type"),
        ("class A { void f(int... a, int b) {} }", "only the last"),
        ("class A { void f() { g(; h(); } void k() {} }", "expected an expression"),
        ("class A { void f() {", "expected `}`"),
        ("class A { public public int x; }", "repeated"),
        ("switch (a) { case 1: f(); case 2 -> g(); }", "cannot mix"),
        ("switch (a) { case String s -> f(); }", "after Java 17"),
        ("int[] a = new int[2] {1, 2};", "not both"),
        ("try { f(); } g();", "no `catch`"),
        ("module a.b { }", "module-info"),
    ] {
        let errors = parse_as(Language::Cz, text).errors;
        assert!(
            matches!(&errors[..], [only] if only.message.contains(expected)),
            "{text}: {errors:?}"
        );
    }
}

#[test]
fn slips_and_foreign_habits_get_advice() {
    for (text, expected) in [
        ("if (a === b) {}", "write `==`"),
        ("if (a and b) {}", "write `&&`"),
        ("f(x => x);", "arrow is `->`"),
        ("x = a ** 2;", "Math.pow"),
        ("x == 1;", "to assign"),
        ("if (a) {} elif (b) {}", "`else if`"),
        ("if a { f(); }", "in brackets"),
        ("if (a); { f(); } else { g(); }", "has no `if`"),
        ("for (String s in all) {}", "item : items"),
        ("for (int i = 0, i < 3, i++) {}", "separated by `;`"),
        ("function f(x) { return x; }", "starts with its result type"),
        ("int f(int a, b) { return a; }", "a type and then a name"),
        ("const int x = 1;", "`final`"),
        ("class A : B {}", "`extends`"),
        ("class A extend B {}", "did you mean `extends`"),
        ("Class A {}", "did you mean `class`"),
        ("class A { pubic void f() {} }", "did you mean `public`"),
        ("void f() { retrun x + 1; }", "did you mean `return`"),
        ("class A { System.out.println(1); }", "into a method"),
        ("void f() { void g() {} }", "out of this block"),
        ("int a[3];", "new int[3]"),
        ("a = [1, 2];", "List.of"),
        ("f(1, 2,);", "last `,`"),
        ("# comment", "`//`"),
        ("f(`a`);", "double quotes"),
        ("f(\"a\nb\");", "text block"),
    ] {
        let errors = parse_as(Language::Cz, text).errors;
        assert!(
            matches!(&errors[..], [only] if only.help.concat().contains(expected)),
            "{text}: {errors:?}"
        );
    }
}

#[test]
fn indentation_shows_which_brace_is_at_fault() {
    for (text, blamed_lines) in [
        ("class A {\n  void f() {\n    if (a) {\n      g();\n  }\n}", [3, 5]),
        ("class A {\n  void f() {\n    g();\n  void g() {\n  }\n  void h() {}\n}", [2, 7]),
        ("class A\n    extends B {\n  int x;\n}\nvoid f() {\n  g();\n  }\n}", [5, 7]),
    ] {
        let Outcome { errors, sources, .. } = parse_as(Language::Cz, text);
        let [only] = &errors[..] else { panic!("{text}: {errors:?}") };
        let lines: Vec<_> = only.related.iter().map(|(span, _)| sources.line(*span)).collect();
        assert_eq!(lines, blamed_lines, "{text}");
    }
}

#[test]
fn java_files_refuse_each_piece_of_cz_syntax() {
    for text in [
        "class A extends B, C {}",
        "class A requires B {}",
        "class A { void f() override B {} }",
        "class A { void B.f() {} }",
        "class A { void f(B@C b) {} }",
        "class A { inner class B {} }",
        "class A { virtual A() {} }",
        "class A { B! b; }",
        "class A { this.class a; }",
        "class A { B[C] b; }",
        "class A { int x = b.B::f(); }",
        "package a extends b;",
        "void f() {}",
        "f();",
    ] {
        accepted(text);
        let errors = parse_as(Language::Java, text).errors;
        assert!(
            matches!(&errors[..], [only] if only.message.contains("a Java file")),
            "{text}: {errors:?}"
        );
    }
}

#[test]
fn contextual_keywords_are_still_names() {
    let text = "int method, requires, override, inner, virtual, record, sealed, yield, var;
        method = requires; inner++; virtual(record); yield = non - sealed; record.var(1);";
    assert_eq!(accepted(text).module.items.len(), 14);
}

#[test]
fn only_variables_assigned_in_their_scope_are_reassigned() {
    let text = "int a, b, c, d, e;
        void f(int b) { (a)++; b = 1; { int c; c = 1; } d.x = 1; e[c = 2] = 1; }
        class K { int d; void g() { d = 1; } }";
    let module = accepted(text).module;
    let reassigned = module.items.iter().filter_map(|item| match item {
        Item::Variable(variable) if variable.binding.reassigned.get() => {
            Some(&*variable.binding.name.name)
        }
        _ => None,
    });
    assert_eq!(reassigned.collect::<Vec<_>>(), ["a", "c"]);
}

#[test]
fn depth_is_refused_just_past_each_limit() {
    let codes = |text: String| {
        with_deep_stack(|| {
            parse_as(Language::Cz, &text).errors.iter().map(|error| error.code).collect::<Vec<_>>()
        })
    };
    let parentheses = |count: u32| "(".repeat(count as usize) + "1" + &")".repeat(count as usize);
    assert_eq!(codes(parentheses(MAX_NESTING - 1)), []);
    assert_eq!(codes(parentheses(MAX_NESTING)), [Code::Limit]);
    let sum = |terms: u32| "1".to_owned() + &"+1".repeat(terms as usize - 1);
    assert_eq!(codes(sum(MAX_TREE_DEPTH - 1)), []);
    assert_eq!(codes(sum(MAX_TREE_DEPTH)), [Code::Limit]);
    assert_eq!(codes(format!("({})+{}", sum(7_000), sum(7_000))), [Code::Limit]);
    for opener in
        ["{", "-~", "class A {", "x -> ", "f(", "A<", "if (a) f(); else ", "a.", "new A() { { "]
    {
        let text =
            if opener == "A<" { "new ".to_owned() } else { String::new() } + &opener.repeat(20_000);
        assert_eq!(codes(text), [Code::Limit], "{opener}");
    }
}

#[test]
fn scrambled_programs_are_parsed_and_their_errors_rendered() {
    let program = "package a ; import b . * ; class A < T > extends B , C requires D { int [ ] x = { 1 , 'é' } ;
        @ Override void f ( A @ B p , int ... q ) override B { for ( var i : q ) switch ( i ) { case 1 -> p . A :: g ( ) ;
        default -> { try ( r ) { } finally { yield \"\\u00e9\" ; } } } } enum E { X ( ) { } } } method A . m { int A . m ( ) { } }
        A ! a = ( p . class ) new P [ T ] ( x -> - 1 ) ;";
    let words: Vec<&str> = program.split(' ').collect();
    let mut random = fastrand::Rng::with_seed(1);
    let mut rejected = 0;
    for _ in 0..1_000 {
        let mut scrambled = words.clone();
        for _ in 0..random.usize(1..6) {
            scrambled[random.usize(..words.len())] = words[random.usize(..words.len())];
        }
        let outcome = parse_as(Language::Cz, &scrambled.join(" "));
        if let Some(error) = outcome.errors.last() {
            assert!(Report::new(error, &outcome.sources).render(false).starts_with("error["));
            rejected += 1;
        }
    }
    assert!(rejected > 500, "only {rejected} were rejected");
}

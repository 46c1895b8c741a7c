//! Large programs work, and larger ones are refused by the name of their limit.

use czvm::{Error, Program, Vm};

use crate::{capped, each, is_accepted, is_over, nest, prints};

fn sum(terms: usize) -> String {
    format!("int total(int x) {{ return {}; }}", vec!["x"; terms].join("+"))
}

fn else_if(branches: usize) -> String {
    let chain = each(branches, "\nelse ", |n| format!("if (x == {n}) return {};", 2 * n));
    format!("int pick(int x) {{ {chain} else return -1; }}")
}

fn hierarchy(depth: usize) -> String {
    let classes =
        each(depth, "\n", |n| format!("class C{} extends C{n} {{ int f{n} = {n}; }}", n + 1));
    format!("class C0 {{ int name() {{ return 7; }} }}\n{classes}")
}

#[test]
fn a_long_chain_of_operators() {
    prints(&format!("{} println(total(2));", sum(11_990)), "23980");
    is_over(&sum(12_001), "12000");
}

#[test]
fn a_long_chain_of_strings_or_of_calls() {
    let (terms, calls) = (vec!["s"; 5_000].join("+"), ".append('x')".repeat(5_000));
    let program = format!(
        "String s = \"ab\"; println(({terms}).length() + new StringBuilder(){calls}.length());"
    );
    prints(&program, "15000");
}

#[test]
fn a_long_else_if() {
    prints(&format!("{} println(pick(4900) + pick(-5));", else_if(4_990)), "9799");
    is_over(&else_if(5_001), "5000");
}

#[test]
fn deep_nesting() {
    let calls = nest(4_990, "next(", "0", ")");
    prints(&format!("int next(int n) {{ return n + 1; }} println({calls});"), "4990");
    is_over(&format!("int x = {};", nest(5_001, "(", "0", ")")), "5000");
    is_over(&nest(1_000_000, "{", "", "}"), "5000");
}

#[test]
fn a_large_array_initialiser() {
    let elements = each(100_000, ",", |n| n.to_string());
    prints(&format!("int[] a = {{{elements}}}; println(a.length + a[99999]);"), "199999");
}

#[test]
fn a_deep_hierarchy() {
    let uses = "C0 top = new C1000(); println(top.name() + ((C1000) top).f0 + ((C1000) top).f999);";
    prints(&format!("{} {uses}", hierarchy(1_000)), "1006");
    is_over(&hierarchy(4_096), "4096");
    let downwards = each(20_000, "\n", |n| format!("class C{n} extends C{} {{ }}", n + 1));
    is_over(&format!("{downwards} class C20000 {{ }}"), "4096");
}

#[test]
fn the_size_of_a_source_file() {
    let padded = |length: usize| format!("println(1); //{}", "x".repeat(length - 14));
    prints(&padded(16 << 20), "1");
    is_over(&padded((16 << 20) + 1), "16 MiB");
}

#[test]
fn parameters() {
    let function = |count| {
        let parameters = each(count, ",", |n| format!("int p{n}"));
        format!("int last({parameters}) {{ return p{}; }}", count - 1)
    };
    let arguments = each(255, ",", |n| n.to_string());
    prints(&format!("{} println(last({arguments}));", function(255)), "254");
    is_over(&function(256), "255");
}

#[test]
fn array_dimensions() {
    prints(&format!("int{} a = {{}}; println(a.length);", "[]".repeat(255)), "0");
    is_over(&format!("int{} a;", "[]".repeat(256)), "255");
}

#[test]
fn registers() {
    let function =
        |count| format!("void many() {{ int {}; }}", each(count, ",", |n| format!("v{n}")));
    prints(&format!("{} many(); println(1);", function(65_536)), "1");
    is_over(&function(65_537), "65536");
}

#[test]
fn the_length_of_a_name() {
    let class = |length| format!("class {} {{ }}", "N".repeat(length));
    capped("build", &class(4_096)).expect_exit(0).unwrap();
    is_over(&class(4_097), "4096");
}

#[test]
fn variables_that_wait_for_each_other() {
    let constants = |count| {
        let chain = each(count, "\n", |n| format!("static final int K{n} = C.K{} + 1;", n + 1));
        format!("class C {{ {chain} static final int K{count} = 0; }} println(C.K0);")
    };
    prints(&constants(4_000), "4000");
    is_over(&constants(5_000), "4096");
    let inferred = each(5_000, "\n", |n| format!("var v{} = v{n};", n + 1));
    is_over(&format!("int last() {{ return v5000; }} var v0 = 1; {inferred}"), "4096");
    // Few links, but each at the bottom of a deep tree.
    let tail = "+1".repeat(11_000);
    let heavy = each(40, "\n", |n| format!("static final int K{n} = C.K{}{tail};", n + 1));
    is_over(&format!("class C {{ {heavy} static final int K40 = 0; }}"), "long initialisers");
}

#[test]
fn the_parts_of_a_type() {
    let doubled = |times| {
        let calls = ".doubled()".repeat(times);
        format!(
            "class Two<A, B> {{ Two<Two<A, B>, Two<A, B>> doubled() {{ return null; }} }}
                 Object grow(Two<String, String> two) {{ return two{calls}; }}"
        )
    };
    is_accepted(&doubled(11));
    is_over(&doubled(12), "10000 parts");
}

#[test]
fn errors() {
    let mistakes =
        |count| each(count, "\n", |n| format!("class C{n} {{ int f() {{ return no{n}; }} }}"));
    let errors = capped("check", &mistakes(500)).stderr;
    assert_eq!(errors.matches("error[unknown-name]").count(), 500);
    assert!(!errors.contains("error[limit]"));
    is_over(&mistakes(5_000), "500 errors");
}

/// Rust gives a new thread 2 MiB of stack.
#[test]
fn a_hosts_ordinary_thread_has_the_same_limits() {
    let host = || {
        let source = [sum(5_000), else_if(2_000)].join("\n");
        let mut vm = Vm::new(&Program::compile("large.cz", &source).unwrap()).unwrap();
        assert_eq!(vm.call::<i32>("total", (3,)).unwrap(), 15_000);
        assert_eq!(vm.call::<i32>("pick", (1_999,)).unwrap(), 3_998);
        let deep = format!("{} int make() {{ return new C1000().name(); }}", hierarchy(1_000));
        let mut vm = Vm::new(&Program::compile("deep.cz", &deep).unwrap()).unwrap();
        assert_eq!(vm.call::<i32>("make", ()).unwrap(), 7);
        for source in [sum(12_001), else_if(5_001)] {
            let Err(Error::Rejected(errors)) = Program::compile("larger.cz", &source) else {
                panic!("it was not rejected")
            };
            assert_eq!(errors[0].code(), "limit");
        }
    };
    std::thread::spawn(host).join().unwrap();
}

#[cfg(target_os = "linux")]
#[test]
fn a_heap_that_outgrows_the_system_throws() {
    let program = "var kept = new java.util.ArrayList<long[]>();
        try { while (true) kept.add(new long[1000]); }
        catch (OutOfMemoryError full) { kept.clear(); print(full.getMessage()); }";
    prints(program, "Java heap space");
}

//! The library interface, as a host uses it.

use std::sync::mpsc;
use std::time::Duration;

use czvm::{CapturedOutput, Error, Object, Program, Value, Vm, VmBuilder};

use crate::folder::Folder;

fn load(builder: VmBuilder, source: &str) -> Vm {
    builder.build(&Program::compile("script.cz", source).unwrap()).unwrap()
}

#[track_caller]
fn assert_throws(outcome: Result<(), Error>, class: &str) {
    assert!(
        matches!(&outcome, Err(Error::Exception(thrown)) if thrown.class == class),
        "{outcome:?}"
    );
}

#[track_caller]
fn assert_mismatch<T: std::fmt::Debug>(outcome: Result<T, Error>, saying: &str) {
    assert!(
        matches!(&outcome, Err(Error::Mismatch(message)) if message.contains(saying)),
        "{outcome:?}"
    );
}

#[test]
fn overloads_are_chosen_as_in_java() {
    let mut vm = load(
        Vm::builder(),
        r#"String kind(long a) { return "long"; }        String kind(double a) { return "double"; }
        String kind(CharSequence a) { return "text"; }    String kind(Object a) { return "boxed " + a; }
        Object same(Object a) { return a; }               byte narrow(byte a) { return a; }
        class Shapes { static double half(double a) { return a / 2; } }"#,
    );
    for (argument, expected) in [
        (Value::Int(1), "long"),
        (1.5f32.into(), "double"),
        ("a".into(), "text"),
        (true.into(), "boxed true"),
    ] {
        assert_eq!(vm.call::<String>("kind", (argument,)).unwrap(), expected);
    }
    assert_eq!(vm.call::<i64>("same", (i64::MAX,)).unwrap(), i64::MAX);
    assert_eq!(vm.call::<Option<String>>("same", (None::<&str>,)).unwrap(), None);
    assert_eq!(vm.call::<f64>("Shapes.half", (3,)).unwrap(), 1.5);
    assert_eq!(vm.call::<i32>("narrow", (-7,)).unwrap(), -7);
    assert!(matches!(vm.call::<i32>("narrow", (300,)), Err(Error::Mismatch(_))));
    assert_mismatch(vm.call::<()>("absent", ()), "no `absent`");
    assert_mismatch(vm.call::<()>("kind", (1, 2)), "cannot take (int, int)");
    assert_mismatch(vm.call::<bool>("same", (1,)), "fits `bool`");
}

#[test]
fn calls_dispatch_by_path_and_by_argument() {
    let mut vm = load(
        Vm::builder(),
        r#"interface Deck { String draw() { return "card"; } }
        interface Drawable { String draw() { return "ink"; } }
        class Both implements Deck, Drawable { String draw() override Deck { return "ace"; } }
        String Both.twice() { return "again"; }
        String meet(Object a) { return "any"; }   String meet(Object@Both a) { return "both"; }
        java.util.List<String> names() { return java.util.List.of("a", "b"); }"#,
    );
    let both = vm.construct("Both", ()).unwrap();
    assert_eq!(vm.call_method::<String>(&both, "Deck::draw", ()).unwrap(), "ace");
    assert_eq!(vm.call_method::<String>(&both, "Drawable::draw", ()).unwrap(), "ink");
    assert_mismatch(vm.call_method::<String>(&both, "draw", ()), "ambiguous");
    assert_eq!(vm.call_method::<String>(&both, "twice", ()).unwrap(), "again");
    assert_eq!(vm.call::<String>("meet", (&both,)).unwrap(), "both");
    let names: Object = vm.call("names", ()).unwrap();
    assert_eq!(vm.call_method::<String>(&names, "get", (1,)).unwrap(), "b");
}

#[test]
fn a_host_can_call_a_lambda_and_build_a_collection() {
    let source = "import java.util.*; import java.util.function.*;
        IntUnaryOperator adder(int n) { return x -> x + n; }
        Function<String, Integer> measure() { return String::length; }
        int sum(List<Integer> all) { int sum = 0; for (int n : all) sum += n; return sum; }";
    let mut vm = load(Vm::builder(), source);
    let add_two: Object = vm.call("adder", (2,)).unwrap();
    assert_eq!(vm.call_method::<i32>(&add_two, "applyAsInt", (40,)).unwrap(), 42);
    let measure: Object = vm.call("measure", ()).unwrap();
    assert_eq!(vm.call_method::<i32>(&measure, "apply", ("four",)).unwrap(), 4);
    let list = vm.construct("java.util.ArrayList", ()).unwrap();
    (1..=3).for_each(|n| vm.call_method(&list, "add", (n,)).unwrap());
    assert_eq!(vm.call::<i32>("sum", (&list,)).unwrap(), 6);
    assert_eq!(vm.call::<f64>("java.lang.Math.sqrt", (16,)).unwrap(), 4.0);
}

#[test]
fn output_that_is_lost_is_an_error() {
    let too_small = std::io::Cursor::new([0; 2]);
    let mut vm = load(Vm::builder().output(too_small), "void greet() { print(\"hello\"); }");
    assert!(matches!(vm.call::<()>("greet", ()), Err(Error::Output(_))));
}

#[test]
fn a_handle_outlives_collections_and_fits_only_its_own_machine() {
    let source = "class Note { int n = 41; int read() { return ++n; } }
        Object last; void churn() { for (int i = 0; i < 50_000; i++) last = new long[1000]; }";
    let mut vm = load(Vm::builder().max_heap(8 << 20), source);
    let note = vm.construct("Note", ()).unwrap();
    vm.call::<()>("churn", ()).unwrap();
    assert_eq!(vm.call_method::<i32>(&note, "read", ()).unwrap(), 42);
    assert!(matches!(
        load(Vm::builder(), source).call_method::<i32>(&note, "read", ()),
        Err(Error::Mismatch(_))
    ));
}

#[test]
fn natives_give_values_and_throw() {
    let mut calls = 0;
    let builder = Vm::builder()
        .native("count", move |_| {
            calls += 1;
            Ok(calls)
        })
        .native("Text.parse", |arguments| {
            Ok(String::try_from(arguments[0].clone())?.parse::<i32>()?)
        })
        .native("wrong", |_| Ok("text"))
        .native::<()>("broken", |_| panic!("a fault in the host"));
    let mut vm = load(
        builder,
        r#"native long count(); native int wrong(); native void broken(); native void unbound();
        class Text { static native int parse(String text); }
        long twice() { return count() + count(); }
        String attempt(String text) { try { return "" + Text.parse(text); } catch (RuntimeException e) { return e.getMessage(); } }"#,
    );
    assert!(vm.call::<()>("wrong", ()).is_err());
    assert!(vm.call::<()>("unbound", ()).is_err());
    assert_throws(vm.call("broken", ()), "java.lang.Error");
    assert_eq!(vm.call::<i64>("twice", ()).unwrap(), 3);
    assert_eq!(vm.call::<String>("attempt", ("12",)).unwrap(), "12");
    assert_eq!(vm.call::<String>("attempt", ("x",)).unwrap(), "invalid digit found in string");
}

#[test]
fn the_machine_keeps_its_state_after_every_kind_of_failure() {
    let mut vm = load(
        Vm::builder().max_heap(8 << 20).timeout(Duration::from_secs(2)),
        "int calls = 10; int next() { return ++calls; }
        int divide(int by) { return 1 / by; }    int recurse() { return recurse() + 1; }
        void hoard() { Object[] all = null; while (true) all = new Object[] { all, new long[1000] }; }
        void spin() { while (true) try { while (true) {} } catch (Throwable ignored) {} }",
    );
    assert_eq!(vm.call::<i32>("next", ()).unwrap(), 11);
    assert_throws(vm.call("divide", (0,)), "java.lang.ArithmeticException");
    assert_throws(vm.call("recurse", ()), "java.lang.StackOverflowError");
    assert_throws(vm.call("hoard", ()), "java.lang.OutOfMemoryError");
    assert!(matches!(vm.call::<()>("spin", ()), Err(Error::Timeout)));
    assert_eq!(vm.call::<i32>("next", ()).unwrap(), 12);
}

#[test]
fn another_thread_can_interrupt() {
    let (started, wait) = mpsc::channel();
    let builder = Vm::builder().native("started", move |_| Ok(started.send(())?));
    let mut vm = load(
        builder,
        "native void started(); void spin() { started(); while (true) {} } int one() { return 1; }",
    );
    let interrupter = vm.interrupter();
    std::thread::spawn(move || wait.recv().map(|()| interrupter.interrupt()));
    assert!(matches!(vm.call::<()>("spin", ()), Err(Error::Interrupted)));
    assert_eq!(vm.call::<i32>("one", ()).unwrap(), 1);
}

#[test]
fn files_input_and_exit_need_permission() {
    let source = "import java.nio.file.*; import java.util.Scanner;
        String read(String path) { return Files.readString(Path.of(path)); }
        boolean hasInput() { return new Scanner(System.in).hasNext(); }
        void leave() { System.exit(7); }";
    let folder = Folder::with("note.txt", "private");
    let path = folder.path("note.txt").display().to_string();
    let mut confined = load(Vm::builder(), source);
    assert_throws(confined.call("read", (&*path,)), "java.lang.SecurityException");
    assert_throws(confined.call("leave", ()), "java.lang.SecurityException");
    assert_throws(confined.call("hasInput", ()), "java.lang.SecurityException");
    let mut trusted = load(Vm::builder().allow_files().allow_exit().input(&b"word"[..]), source);
    assert_eq!(trusted.call::<String>("read", (&*path,)).unwrap(), "private");
    assert!(matches!(trusted.call::<()>("leave", ()), Err(Error::Exit(7))));
    assert!(trusted.call::<bool>("hasInput", ()).unwrap());
}

#[test]
fn machines_on_different_threads_share_nothing() {
    let source = "int total; void add(int n) { total += n; print(total); System.err.print('!'); }";
    let program =
        Program::from_bytes(&Program::compile("a.cz", source).unwrap().to_bytes().unwrap())
            .unwrap();
    let work = |step: i32| {
        let (output, errors) = (CapturedOutput::new(), CapturedOutput::new());
        let mut vm = Vm::builder()
            .output(output.clone())
            .error_output(errors.clone())
            .build(&program)
            .unwrap();
        (0..3).for_each(|_| vm.call("add", (step,)).unwrap());
        output.take() + &errors.take()
    };
    let printed = std::thread::scope(|scope| {
        [1, 2].map(|step| scope.spawn(move || work(step))).map(|thread| thread.join().unwrap())
    });
    assert_eq!(printed, ["123!!!", "246!!!"]);
}

#[test]
fn only_a_program_opened_from_a_file_imports_from_files() {
    let source = "import shapes; int area() { return side() * side(); }";
    let folder = Folder::with("main.cz", source);
    folder.write("lib/shapes.cz", "int side() { return 3; }");
    let program =
        Program::open_with_libraries(folder.path("main.cz"), [folder.path("lib")]).unwrap();
    assert_eq!(Vm::new(&program).unwrap().call::<i32>("area", ()).unwrap(), 9);
    let beside_library = folder.path("lib/main.cz").display().to_string();
    assert!(matches!(Program::compile(&beside_library, source), Err(Error::Rejected(_))));
    assert!(matches!(Program::open(folder.path("absent.cz")), Err(Error::Unreadable { .. })));
}

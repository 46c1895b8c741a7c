//! What must still hold once a program is running as machine code.

use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};

use czvm::{Error, Program, Vm};

use crate::folder::Folder;

/// Both compile while the program waits: the first at once, and the second from a profile.
const EAGER_MODES: [&[&str]; 2] = [&["--jit", "always"], &["--jit", "auto", "--gc-stress"]];

fn functions_compiled(source: &str, options: &[&str]) -> u32 {
    let arguments = [&["run", "--stats"], options, &["a.cz"]].concat();
    let outcome = Folder::with("a.cz", source).czvm(&arguments);
    assert_eq!(outcome.code, 0, "{outcome:#?}");
    let (_, rest) =
        outcome.errors.split_once("functions compiled: ").expect("a line of statistics");
    rest.split(' ').next().unwrap().parse().unwrap()
}

#[test]
fn only_hot_code_is_compiled() {
    assert_eq!(functions_compiled("println(1);", &[]), 0);
    let hot =
        "long sum(int n) { long s = 0; for (int i = 0; i < n; i++) s += i; return s; } sum(99999);";
    assert_eq!(functions_compiled(hot, &["--jit", "off"]), 0);
    assert_eq!(functions_compiled(hot, EAGER_MODES[1]), 1, "the running loop is entered");
}

#[test]
fn a_function_that_keeps_surprising_is_compiled_only_a_few_times() {
    let cases: String = (0..200).map(|key| format!("case {key}: return x * {key};")).collect();
    let source = format!(
        "int pick(int key, int x) {{ switch (key) {{ {cases} }} return 0; }}
        for (int i = 0; i < 200000; i++) pick(i / 1000, i);"
    );
    assert!((1..=12).contains(&functions_compiled(&source, EAGER_MODES[1])));
}

#[test]
fn a_time_limit_stops_every_kind_of_loop() {
    for endless in [
        "void spin() { while (true) {} }",
        // Nothing is stored between the outer loop's test for an interrupt and the inner one's.
        "long spin() { for (long n = 1; ; n++) { long x = n; while (x != 5000) x += n < 5000 ? 1 : 0; } }",
        "int[] row = new int[64]; void spin() { for (;;) for (int i = 0; i < 64; i++) row[i]++; }",
        "int[] row = new int[64]; int step = 0; void spin() { for (int i = 0; i < 64; i += step) row[i]++; }",
        "int[] row = new int[999999]; void spin() { for (int i = 0; ; i++) row[i] = new int[i + 999999].length; }",
        "long fork(int n) { return n == 0 ? 1 : fork(n - 1) + fork(n - 1); } void spin() { fork(90); }",
        "void spin() { for (int zero = 0; ; ) try { zero = 1 / zero; } catch (Throwable e) { zero = 0; } }",
    ] {
        let folder = Folder::with("a.cz", format!("{endless} spin();"));
        for mode in EAGER_MODES {
            let arguments = [&["run", "--timeout", "0.3"], mode, &["a.cz"]].concat();
            assert_eq!(folder.czvm(&arguments).code, 4, "{endless}");
        }
    }
}

#[test]
fn a_full_heap_is_reported_and_can_be_caught() {
    let source = "record Link(long[] load, Link next) {}
        int fill() {
            Link all = null;
            try { while (true) all = new Link(new long[20], all); }
            catch (OutOfMemoryError e) { return all.next().load().length; }
        }
        println(fill() + fill());";
    for jit in ["auto", "always"] {
        let arguments = ["run", "--jit", jit, "--max-heap", "16m", "a.cz"];
        Folder::with("a.cz", source).czvm(&arguments).assert_prints("40\n");
    }
}

#[test]
fn a_trace_is_the_same_as_the_interpreters() {
    let source = "interface Step { int take(int n); }
        int down(Step step, int n) { return n % 4 == 0 ? step.take(n) : down(step, n + 1); }
        for (int i = 0; ; i++) down(n -> 1 / (40000 - n), i);";
    let folder = Folder::with("a.cz", source);
    let interpreted = folder.czvm(&["run", "--jit", "off", "a.cz"]);
    interpreted.assert_fails(1, "a.cz:2");
    for mode in EAGER_MODES {
        assert_eq!(folder.czvm(&[&["run"], mode, &["a.cz"]].concat()), interpreted);
    }
}

#[test]
fn a_class_added_at_the_prompt_outdates_compiled_code() {
    let input = "class Part { int size() { return 1; } }
        int total(Part part) { int sum = 0; for (int i = 0; i < 20000000; i++) sum += part.size(); return sum; }
        println(total(new Part()));
        class Padding { long a = 7, b = 8; }
        class Wide extends Padding, Part { int size() { return 2; } }
        println(total(new Wide()));\n";
    let output = Folder::new().czvm_with_input(&["repl"], input).success();
    let numbers: Vec<&str> = output.lines().filter(|line| line.ends_with("0000000")).collect();
    assert_eq!(numbers, ["20000000", "40000000"]);
}

/// Takes this many more bytes, and then panics once.
struct Fragile(Option<usize>);

impl Write for Fragile {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(room) = self.0.take() {
            self.0 =
                Some(room.checked_sub(bytes.len()).unwrap_or_else(|| panic!("the host's own")));
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_panic_in_the_hosts_output_passes_through_machine_code() {
    let source = "void talk() { while (true) try { print('x'); } catch (Throwable e) { return; } }";
    let program = Program::compile("a.cz", source).unwrap();
    let mut vm = Vm::builder().output(Fragile(Some(2_000_000))).build(&program).unwrap();
    let panic = panic::catch_unwind(AssertUnwindSafe(|| vm.call::<()>("talk", ()))).unwrap_err();
    assert_eq!(panic.downcast_ref::<&str>(), Some(&"the host's own"));
}

/// The permissions of each mapping that is executable and belongs to no file.
#[cfg(target_os = "linux")]
fn code_mappings() -> Vec<String> {
    let maps = std::fs::read_to_string("/proc/self/maps").unwrap();
    let mappings = maps.lines().map(|line| line.split_whitespace().collect::<Vec<_>>());
    let code = mappings.filter(|fields| fields.len() == 5 && fields[1].contains('x'));
    code.map(|fields| fields[1].to_owned()).collect()
}

/// Other tests' machines make code too, so this one runs again in a process of its own.
#[cfg(target_os = "linux")]
#[test]
fn a_host_thread_runs_deep_code_whose_pages_are_never_writable_and_then_freed() {
    if std::env::var_os("CZVM_ALONE").is_none() {
        let name = std::thread::current().name().unwrap().to_owned();
        let mut alone = std::process::Command::new(std::env::current_exe().unwrap());
        let result = alone.args(["--exact", &name]).env("CZVM_ALONE", "1").output().unwrap();
        let printed = String::from_utf8_lossy(&result.stdout);
        return assert!(printed.contains(" 1 passed"), "{printed}");
    }
    let host = || {
        let source = "long sum(int n) { return n == 0 ? 0 : n + sum(n - 1); }";
        let mut vm = Vm::new(&Program::compile("a.cz", source).unwrap()).unwrap();
        // The four stubs come first, and nothing says when the function itself is in place.
        wait_until(|| vm.call::<i64>("sum", (1000,)).is_ok() && !code_mappings().is_empty());
        (0..2000).for_each(|_| assert_eq!(vm.call::<i64>("sum", (1000,)).unwrap(), 500_500));
        assert_eq!(vm.call::<i64>("sum", (100_000,)).unwrap(), 5_000_050_000);
        let endless = vm.call::<i64>("sum", (-1,));
        assert!(matches!(endless, Err(Error::Exception(e)) if e.class.ends_with("OverflowError")));
        assert!(code_mappings().iter().all(|permissions| permissions == "r-xp"));
    };
    std::thread::Builder::new().stack_size(2 << 20).spawn(host).unwrap().join().unwrap();
    // The compiler's thread may be the last to let go.
    wait_until(|| code_mappings().is_empty());
}

#[cfg(target_os = "linux")]
#[track_caller]
fn wait_until(mut has_happened: impl FnMut() -> bool) {
    let pause = || std::thread::sleep(std::time::Duration::from_millis(1));
    assert!((0..60_000).inspect(|_| pause()).any(|_| has_happened()));
}

//! No call of the library outlasts `--timeout`, aborts for want of memory, or goes quadratic.

use std::process::Stdio;

use crate::folder::{Folder, Outcome};

const IMPORTS: &str = "import java.math.*; import java.nio.file.*; import java.util.*;\n";

fn run(options: &[&str], source: &str) -> Outcome {
    let folder = Folder::with("a.cz", format!("{IMPORTS}{source}"));
    folder.czvm(&[&["run"], options, &["a.cz"]].concat())
}

/// What was printed before survives only if the machine itself stops, and not the process.
#[test]
fn the_time_limit_stops_long_library_calls() {
    for call in [
        r#""a".repeat(60).matches("(a*)*\\1b")"#,
        r#""a".repeat(2000000).lastIndexOf("a".repeat(1000000) + "b")"#,
        r#"String.format("%.2000000000f", 1.0)"#,
        "BigInteger.ONE.shiftLeft(60000000).toString()",
        "BigInteger.ONE.shiftLeft(100000).nextProbablePrime()",
        "new Random().longs().sum()",
        "Thread.sleep(Long.MAX_VALUE)",
    ] {
        let stopped = run(&["--timeout", "0.3"], &format!("print(1); {call}; print(2);"));
        stopped.assert_fails(4, "time limit");
        assert_eq!(stopped.output, "1", "{call}");
    }
}

#[test]
fn the_time_limit_ends_a_wait_for_input_or_for_a_full_pipe() {
    for source in ["new Scanner(System.in).nextLine();", "while (true) println(1);"] {
        let folder = Folder::with("a.cz", format!("{IMPORTS}{source}"));
        let mut command = folder.command(&["run", "--timeout", "0.1", "a.cz"]);
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null());
        let mut child = command.spawn().unwrap();
        let _open_input = child.stdin.take();
        assert_eq!(child.wait().unwrap().code(), Some(4), "{source}");
    }
}

#[test]
fn a_huge_request_is_an_error_that_the_program_can_catch() {
    let mut requests = vec![
        r#""a".repeat(Integer.MAX_VALUE)"#,
        r#""ab".repeat(Integer.MAX_VALUE)"#,
        r#"String.format("%2000000000d", 1)"#,
        "new StringBuilder().setLength(Integer.MAX_VALUE)",
        "new ArrayList<String>(Integer.MAX_VALUE)",
        "new HashMap<Integer, Integer>(Integer.MAX_VALUE).put(1, 1)",
        "new BitSet().set(Integer.MAX_VALUE - 1)",
        "Collections.nCopies(Integer.MAX_VALUE, 1).toArray()",
    ];
    if cfg!(unix) {
        requests.push(r#"Files.readAllBytes(Path.of("/dev/zero"))"#);
    }
    for request in requests {
        let source = format!("try {{ {request}; }} catch (OutOfMemoryError full) {{ print(1); }}");
        assert_eq!(run(&["--max-heap", "16m"], &source).success(), "1", "{request}");
    }
}

#[test]
fn an_oversized_expression_or_number_is_refused_with_its_limit() {
    for (call, limit) in [
        (r#""".matches("a".repeat(250001))"#, "Longer than 250000 bytes"),
        (r#""".matches("(".repeat(49))"#, "Nesting deeper than 48 levels"),
        (r#""".matches("[" + "\\p{L}".repeat(1001) + "]")"#, "More than 1000 Unicode classes"),
        ("BigInteger.ONE.shiftLeft(Integer.MAX_VALUE)", "more than 67108864 bits"),
    ] {
        run(&[], &format!("{call};")).assert_fails(1, limit);
    }
}

/// In one chain, each of these 4,096 keys would be compared with 2,048 others on average.
#[test]
fn colliding_keys_cost_a_logarithm() {
    let source = r#"
        record Key(String text) implements Comparable<Key> {
            static long comparisons;
            public int hashCode() { return text.hashCode(); }
            public boolean equals(Object other) { return compareTo((Key) other) == 0; }
            public int compareTo(Key other) { comparisons++; return text.compareTo(other.text); }
        }
        List<Key> keys = new ArrayList<>();
        for (int i = 0; i < 4096; i++) {
            keys.add(new Key(Integer.toBinaryString(4096 + i).replace("0", "Aa").replace("1", "BB")));
        }
        println(keys.stream().map(Key::hashCode).distinct().count());
        List<Map<Key, Integer>> maps = List.of(new HashMap<>(), new LinkedHashMap<>(), new Hashtable<>());
        for (Map<Key, Integer> map : maps) {
            Key.comparisons = 0;
            for (Key key : keys) map.merge(key, 1, Integer::sum);
            for (Key key : keys) map.remove(key);
            println(map.isEmpty() && Key.comparisons < 300 * keys.size());
        }"#;
    run(&[], source).assert_prints("1\ntrue\ntrue\ntrue\n");
}

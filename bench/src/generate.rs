//! Writes programs that are too large or too regular to keep as files.

/// One service of the generated application. `#` stands for its number and `§` for that of the
/// service it calls.
const SERVICE: &str = include_str!("../probes/Service.template");

/// Concatenates `line(0)` to `line(count - 1)`, each on its own line.
pub fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).map(|index| line(index) + "\n").collect()
}

/// A Java program of at least `size` lines, whose public class is `Application`.
pub fn application(size: usize) -> String {
    let services = size.div_ceil(SERVICE.lines().count());
    let classes = lines(services, |number| {
        SERVICE.trim_end().replace('#', &number.to_string()).replace('§', &(number / 2).to_string())
    });
    let last = services - 1;
    format!(
        "import java.util.*;
import java.util.function.*;

public class Application {{
    public static void main(String[] args) {{ System.out.println(Service{last}.run({last})); }}
}}
{classes}"
    )
}

/// A CZ function with `cases` two-argument cases, whose specialisers are spread over `classes`
/// sibling classes. No two cases are alike as long as `cases` is at most `classes` squared.
pub fn multimethod(cases: usize, classes: usize) -> String {
    let hierarchy = lines(classes, |number| format!("class Kind{number} extends Thing {{ }}"));
    let bodies = lines(cases, |case| {
        let pair = case * classes * classes / cases;
        let (first, second) = (pair / classes, (pair + case * 7) % classes);
        format!("int meet(Thing@Kind{first} a, Thing@Kind{second} b) {{ return {case}; }}")
    });
    format!(
        "class Thing {{ }}
{hierarchy}
int meet(Thing a, Thing b) {{ return -1; }}
{bodies}
println(meet(new Kind0(), new Kind0()));
"
    )
}

/// A CZ program with `count` classes, each of which is instantiated and called.
pub fn classes(count: usize) -> String {
    let classes =
        lines(count, |n| format!("class Part{n} extends Whole {{ int size() {{ return {n}; }} }}"));
    classes + &summing("", count, |n| format!("new Part{n}().size()"))
}

/// A CZ program with one class of `count` methods, each of which is called.
pub fn methods(count: usize) -> String {
    let members = lines(count, |n| format!("int size{n}() {{ return {n}; }}"));
    summing(&members, count, |n| format!("whole.size{n}()"))
}

/// A CZ program with `count` calls of one method in one function.
pub fn call_sites(count: usize) -> String {
    summing("", count, |_| "whole.size()".to_owned())
}

/// Declares the class `Whole` with `members`, and prints the sum of `count` terms.
fn summing(members: &str, count: usize, term: impl Fn(usize) -> String) -> String {
    let statements = lines(count, |n| format!("sum += {};", term(n)));
    format!(
        "class Whole {{ int size() {{ return 1; }} {members} }}
long total(Whole whole) {{ long sum = 0; {statements} return sum; }}
println(total(new Whole()));
"
    )
}

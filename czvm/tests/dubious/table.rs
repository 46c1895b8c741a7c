//! Table 1 of "Modular Statically Typed Multimethods", cell by cell. Each idiom is one module,
//! which imports or extends a fixed library; an empty cell names the restrictions that refuse it.

use czvm_compiler::dubious::System;

use crate::codes;

const COLUMNS: [(System, &str); 6] = [
    (System::G, "imports"),
    (System::M, "imports"),
    (System::E, "imports"),
    (System::E, "extends"),
    (System::Me, "imports"),
    (System::Me, "extends"),
];

/// `$` stands where the declarer of a function chooses whether to write `#`.
const LIBRARY: &str = "
    module Shapes {
      object done
      abstract object shape
      object dot isa shape
      object left isa dot
      object right isa dot
      interface object named
      interface object counted

      object draw isa ($shape) -> done
      draw has method(d@dot) { done }
      object same isa ($dot, $dot) -> done
      same has method(a@dot, b@dot) { done }
    }";

const YES: &[&str] = &[];

fn check_row(idiom: &str, cells: [&[&str]; 6]) {
    for ((system, clause), cell) in COLUMNS.into_iter().zip(cells) {
        let text = format!(
            "{LIBRARY} module Idiom {clause} Shapes {{ {idiom} }} import Idiom in done end"
        );
        let [marked, unmarked] = ["#", ""].map(|mark| codes(&text.replace('$', mark), system));
        // Only System ME gives a choice, and it has an idiom if either choice does.
        let found = if system == System::Me && !marked.is_empty() { unmarked } else { marked };
        assert_eq!(found, cell, "{system:?}, {clause}");
    }
}

#[test]
fn single_dispatching() {
    check_row("object ring isa dot  draw has method(r@ring) { done }", [YES; 6]);
}

#[test]
fn abstract_objects() {
    check_row("object box isa shape  draw has method(b@box) { done }", [YES; 6]);
}

#[test]
fn binary_multimethods() {
    check_row("object ring isa dot  same has method(a@ring, b@ring) { done }", [YES; 6]);
}

#[test]
fn encapsulated_multimethods() {
    let idiom = "object ring isa dot  same has method(a@ring, b@left) { done }";
    check_row(idiom, [YES, YES, &["e1b"], YES, YES, YES]);
}

#[test]
fn arbitrary_multimethods() {
    let idiom = "same has method(a@left, b@right) { done }";
    check_row(idiom, [YES, &["m1"], &["e1b"], YES, &["m1"], YES]);
}

#[test]
fn open_objects() {
    let idiom = "object erase isa ($shape) -> done
                 erase has method(s@shape) { done }
                 erase has method(l@left) { done }";
    check_row(idiom, [YES, YES, &["e4a"], YES, YES, YES]);
}

#[test]
fn multiple_implementation_inheritance() {
    let idiom = "object both isa left, right";
    check_row(idiom, [YES, &["m2"], &["e2"], YES, &["e2", "m2"], &["m2"]]);
}

#[test]
fn multiple_interface_inheritance() {
    check_row("object tag isa dot, named, counted", [YES; 6]);
}

/// Two modules that clash, and one that joins them. The scope of a system's checks is how much of
/// this it must see before it objects.
#[test]
fn typechecking_scope() {
    let program = |clause: &str, modules: &[&str]| {
        let modules = modules.concat().replace("uses", clause);
        format!("{} {modules} import Shapes in done end", LIBRARY.replace('$', "#"))
    };
    let first = "module First uses Shapes { same has method(a@left, b) { done } }";
    let second = "module Second uses Shapes { same has method(a, b@right) { done } }";
    let joined = "module Joined extends First, Second { }";

    // Global: each is fine until the other is in the program, though no module sees both.
    assert_eq!(codes(&program("imports", &[first]), System::G), YES);
    assert_eq!(codes(&program("imports", &[second]), System::G), YES);
    assert_eq!(codes(&program("imports", &[first, second]), System::G), ["ambiguous-multimethod"]);

    // Local: a module is refused by itself.
    for (system, code) in [(System::M, "m1"), (System::E, "e1b"), (System::Me, "e1b")] {
        assert_eq!(codes(&program("imports", &[first]), system), [code]);
    }

    // Regional: linking wants a module that extends both, and that module finds the clash.
    for system in [System::E, System::Me] {
        let check = |modules: &[&str]| codes(&program("extends", modules), system);
        assert_eq!(check(&[first]), YES);
        assert_eq!(check(&[first, second]), ["most-extending"]);
        assert_eq!(check(&[first, second, joined]), ["ambiguous-multimethod"]);
    }
}

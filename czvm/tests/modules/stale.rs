//! A library that was built against an earlier version of another: refused if that matters, and
//! only then.

use crate::process::Outcome;
use crate::{Project, is_rejected, succeeds};

const BASE: &str = r#"
    final int LIMIT = 3;
    final int UNUSED = 4;
    int twice(int n) { return 2 * n; }
    String kind(Object o) { return "object"; }
    enum Colour { RED, GREEN }
    interface Named { String name(); }
    class Point implements Named {
        int x;
        Point(int x) { this.x = x; }
        String name() { return "point"; }
        private int helper() { return 1; }
    }
    class Animal { String sound() { return "..."; } String legs() { return "4"; } void eat() { } }
    class Dog extends Animal { }
    class Tag { }
    final class Coin { }
    class Note { }
    class Box<T> { T item; }
    class Kit { class Part { Part(int size) { } } }
"#;

const USER: &str = r#"
    import base;
    import java.util.*;
    class Puppy extends Dog, Tag {
        String sound() { return "yip"; }
        String walk() { return Dog.super.legs(); }
    }
    class Tagged extends Tag, ArrayList<String> { }
    String Note.fold() { return "folded"; }
    int worth(Object o) { return 0; }
    int worth(Object@Coin o) { return 1; }
    int worth(Object@Note o) { return 5; }
    Object part(Kit kit) { return new kit.class.Part(1); }
    String report() {
        Named named = new Point(LIMIT);
        Box<String> box = new Box<>();
        box.item = kind(named);
        return named.name() + twice(new Point(4).x) + Colour.GREEN + new Puppy().walk() + box.item;
    }
"#;

/// Runs `user` with a version of `base` in which `old` has become `new`.
fn after_change(user: &str, old: &str, new: &str) -> Outcome {
    assert!(BASE.contains(old), "{old}");
    let project = Project::new();
    project.publish(&[("base.cz", BASE), ("user.cz", user)]);
    project.publish(&[("base.cz", &BASE.replacen(old, new, 1))]);
    project.run("import user; print(report());")
}

macro_rules! harmless {
    ($($test:ident: $old:literal => $new:literal;)+) => {$(
        #[test]
        fn $test() {
            assert_eq!(succeeds(after_change(USER, $old, $new)), "point8GREEN4object");
        }
    )+};
}

macro_rules! stale {
    ($($test:ident: $old:literal => $new:literal, $named:literal;)+) => {$(
        #[test]
        fn $test() {
            let phrases = ["`user` was built against another version of `base`", $named];
            is_rejected(after_change(USER, $old, $new), "stale-library", &phrases);
        }
    )+};
}

harmless! {
    a_body_and_a_parameter_name: "int n) { return 2 * n;" => "int m) { return m + m;";
    a_private_member: "private int helper()" => "private String other; private long helper()";
    a_new_field_before_the_others: "int x;" => "long stamp = 9; Object note; int x;";
    a_new_class_and_a_new_overload: "class Tag" => "int twice(long n) { return 0; } class New { } class Tag";
    a_new_method_in_a_parent: "class Dog extends Animal {" => "class Dog extends Animal { void wag() { }";
    a_new_override_in_a_parent: "class Dog extends Animal {" => "class Dog extends Animal { void eat() { }";
    a_new_supertype_of_a_class_that_is_only_used: "Point implements Named" => "Point implements Cloneable, Named";
    a_constant_that_is_not_used: "UNUSED = 4" => "UNUSED = 5";
    a_new_constant_of_an_enum_without_a_switch: "RED, GREEN" => "BLUE, RED, GREEN";
    a_called_method_becomes_final: "int twice" => "final int twice";
}

stale! {
    a_function_is_gone: "int twice" => "int double_", "twice";
    a_result_changes: "int twice" => "long twice", "twice";
    a_function_gains_a_case: "enum" => "String kind(Object@Point o) { return \"p\"; } enum", "kind";
    a_constant_changes: "LIMIT = 3" => "LIMIT = 30", "LIMIT";
    a_field_becomes_private: "int x;" => "private int x;", "Point.x";
    a_generic_field_changes_its_type: "T item" => "Object item", "Box.item";
    a_constructor_changes: "Point(int x)" => "Point(int x, int y)", "constructor of `Point`";
    a_constructor_in_a_family_changes: "Part(int size)" => "Part(long size)", "constructor of `Kit.Part`";
    a_class_is_gone: "class Tag" => "class Label", "`Tag` is gone";
    a_class_becomes_abstract: "class Point" => "abstract class Point", "`Point` is abstract";
    a_supertype_is_lost: "Point implements Named" => "Point", "`Point` has lost";
    a_parent_becomes_final: "class Tag" => "final class Tag", "`Tag`";
    a_parent_gains_an_abstract_method: "class Tag {" => "abstract class Tag { abstract void print();", "`Tag`";
    two_parents_come_to_form_a_diamond: "class Tag" => "class Tag extends Animal", "`Tag`";
    an_overridden_method_becomes_final: "String sound" => "final String sound", "`Animal`";
    a_super_call_gets_a_nearer_body: "class Dog extends Animal {" => "class Dog extends Animal { String legs() { return \"3\"; }", "`Dog`";
    a_parent_contests_a_method_of_the_standard_library: "class Tag {" => "class Tag { int size() { return 0; }", "`Tag`";
    an_owner_gains_the_external_method: "class Note {" => "class Note { String fold() { return \"\"; }", "`Note`";
    two_specialisers_are_no_longer_disjoint: "final class Coin" => "class Coin", "`Coin`";
}

#[test]
fn the_constants_of_an_enum_change_under_a_switch() {
    let user = "import base; int report() { return switch (Colour.RED) { case RED -> 1; case GREEN -> 2; }; }";
    let outcome = after_change(user, "RED, GREEN", "GREEN, RED");
    is_rejected(outcome, "stale-library", &["`user`", "`base`", "`Colour`"]);
}

#[test]
fn a_family_gains_a_class_that_its_extension_lacks() {
    let user = "import base; class Big extends Kit { } Object report() { return new Big(); }";
    let outcome = after_change(user, "class Kit {", "class Kit { class Tool { }");
    is_rejected(outcome, "stale-library", &["`user`", "`base`", "`Kit`"]);
}

#[test]
fn a_change_in_source_is_noticed_and_building_again_cures_it() {
    let project = Project::new();
    project.publish(&[("base.cz", BASE), ("user.cz", USER)]);
    let (program, changed) =
        ("import user; print(report());", BASE.replace("int twice", "long twice"));
    project.write("app/base.cz", BASE);
    assert_eq!(succeeds(project.run(program)), "point8GREEN4object");
    project.write("app/base.cz", &changed);
    is_rejected(project.run(program), "stale-library", &["`user`", "`base`"]);
    is_rejected(project.czvm("check -L lib app/main.cz"), "stale-library", &["`user`", "`base`"]);
    project.publish(&[("base.cz", &changed), ("user.cz", USER)]);
    assert_eq!(succeeds(project.run(program)), "point8GREEN4object");
}

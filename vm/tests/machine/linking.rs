//! The linker and the caches: what they assume, and how later classes undo it.

use std::sync::Arc;

use czvm_bytecode::*;
use czvm_vm::{DispatchCache, Options, Value, Vm};

use crate::support::*;

/// Adds a static `ask` that calls `value()` on its argument.
fn add_asker(class: &mut Class, method: Arc<PathRef>) -> Arc<MethodRef> {
    let ty = Type::Class(class.name.clone());
    let ask = function(class, "ask", std::slice::from_ref(&ty), INT);
    define(
        class,
        &ask,
        code(&[ty, INT], vec![Instruction::InvokePath { method, call: call(1, &[0]) }, give(1)]),
    );
    ask
}

fn apply(vm: &mut Vm, function: &MethodRef, make: &MethodRef) -> String {
    let object = vm.call(make, &[]).unwrap();
    outcome(vm.call(function, &[object]))
}

#[test]
fn a_later_subclass_undoes_a_direct_call() {
    let (mut base, mut derived) = (class("Base", &[OBJECT]), class("Derived", &["Base"]));
    let value = declare_value(&mut base, Some(1));
    declare_value(&mut derived, Some(2));
    let (ask, make_base, make_derived) =
        (add_asker(&mut base, value), add_maker(&mut base), add_maker(&mut derived));
    let mut vm = machine(Options::default(), vec![base]);
    assert_eq!(apply(&mut vm, &ask, &make_base), "1");
    assert_eq!(vm.stats().direct_sites, 1);
    vm.load(vec![module(vec![derived])]).unwrap();
    assert_eq!(apply(&mut vm, &ask, &make_derived), "2");
    assert_eq!(outcome(vm.call(&ask, &[Value::Null])), "java.lang.NullPointerException");
}

/// A class with one field, and a static `bump` that adds `step` to it and gives the sum.
fn counter(name: &str, step: i32) -> (Class, Arc<MethodRef>, Arc<MethodRef>) {
    let (mut counter, ty) = (class(name, &[OBJECT]), Type::class(name));
    let field = add_field(&mut counter, "count", INT);
    let bump = function(&counter, "bump", std::slice::from_ref(&ty), INT);
    let instructions = vec![
        Instruction::GetField { to: r(1), object: r(0), field: field.clone() },
        int(2, step),
        arithmetic(1, 1, Arithmetic::Add, 2),
        Instruction::PutField { object: r(0), field, from: r(1) },
        give(1),
    ];
    define(&mut counter, &bump, code(&[ty, INT, INT], instructions));
    let make = add_maker(&mut counter);
    (counter, bump, make)
}

#[test]
fn a_later_class_with_two_parents_undoes_a_fixed_offset() {
    let ((left, bump_left, make_left), (right, bump_right, make_right)) =
        (counter("Left", 1), counter("Right", 100));
    let mut vm = machine(Options::default(), vec![left, right]);
    assert_eq!(apply(&mut vm, &bump_left, &make_left), "1");
    let old_right = [vm.call(&make_right, &[]).unwrap()];
    assert_eq!(outcome(vm.call(&bump_right, &old_right)), "100");

    let mut both = class("Both", &["Left", "Right"]);
    let make_both = add_maker(&mut both);
    vm.load(vec![module(vec![both])]).unwrap();
    let both = [vm.call(&make_both, &[]).unwrap()];
    let sums = [&bump_left, &bump_right, &bump_left].map(|bump| outcome(vm.call(bump, &both)));
    assert_eq!(sums, ["1", "100", "2"]);
    assert_eq!(outcome(vm.call(&bump_right, &old_right)), "200");
}

#[test]
fn every_cache_mode_gives_each_class_its_own_body() {
    let modes = [
        (DispatchCache::Inline, 20, 1),
        (DispatchCache::Global, 20, 0),
        (DispatchCache::Off, 60, 0),
    ];
    for (dispatch_cache, lookups, megamorphic_sites) in modes {
        let mut base = Class { kind: ClassKind::Abstract, ..class("Base", &[OBJECT]) };
        let value = declare_value(&mut base, None);
        let ask = add_asker(&mut base, value);
        let (mut classes, mut makers) = (vec![base], Vec::new());
        for number in 0..20 {
            let mut derived = class(&format!("Derived{number}"), &["Base"]);
            declare_value(&mut derived, Some(number));
            makers.push(add_maker(&mut derived));
            classes.push(derived);
        }
        let mut vm = machine(Options { dispatch_cache, ..Options::default() }, classes);
        for (number, make) in makers.iter().enumerate().cycle().take(60) {
            assert_eq!(apply(&mut vm, &ask, make), number.to_string());
        }
        assert_eq!(
            (vm.stats().lookups, vm.stats().megamorphic_sites),
            (lookups, megamorphic_sites)
        );
    }
}

#[test]
fn a_lookup_that_finds_no_body_is_a_link_error() {
    let mut hollow = class("Hollow", &[OBJECT]);
    let value = declare_value(&mut hollow, None);
    let (ask, make) = (add_asker(&mut hollow, value), add_maker(&mut hollow));
    let mut vm = machine(Options::default(), vec![hollow]);
    assert_eq!(
        apply(&mut vm, &ask, &make),
        "the method `value` of `Hollow` is abstract in `Hollow`"
    );
}

#[test]
fn a_string_cannot_be_made_as_an_instance() {
    let mut main = class("Main", &[OBJECT]);
    let forge = function(&main, "forge", &[], Type::class(STRING));
    let new = Instruction::New { to: r(0), class: STRING.into() };
    define(&mut main, &forge, code(&[Type::class(STRING)], vec![new, give(0)]));
    let mut vm = machine(Options::default(), vec![main]);
    assert_eq!(outcome(vm.call(&forge, &[])), "`java.lang.String` cannot be instantiated");
}

#[test]
fn a_refused_load_leaves_no_class_behind() {
    let mut vm = machine(Options::default(), Vec::new());
    let classes = vec![class("Sound", &[OBJECT]), class("Orphan", &["Missing"])];
    assert!(vm.load(vec![module(classes)]).is_err());
    vm.load(vec![module(vec![class("Sound", &[OBJECT])])]).unwrap();
}

#[test]
fn a_handle_is_refused_by_another_machine() {
    let (class, bump, make) = counter("Counter", 1);
    let object = machine(Options::default(), vec![class.clone()]).call(&make, &[]).unwrap();
    let mut other = machine(Options::default(), vec![class]);
    assert_eq!(outcome(other.call(&bump, &[object])), "the object belongs to another machine");
}

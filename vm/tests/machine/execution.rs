//! The interpreter: frames, handlers, roots, and being stopped.

use std::sync::Arc;
use std::time::Duration;

use czvm_bytecode::Arithmetic::*;
use czvm_bytecode::*;
use czvm_vm::{Event, Options, Value, Vm};

use crate::support::*;

/// A machine with `static int run(int)`, whose code may refer to that method.
fn with_function(
    options: Options,
    body: impl FnOnce(Arc<MethodRef>) -> Code,
) -> (Vm, Arc<MethodRef>) {
    let mut main = class("Main", &[OBJECT]);
    let run = function(&main, "run", &[INT], INT);
    define(&mut main, &run, body(run.clone()));
    (machine(options, vec![main]), run)
}

fn depth(method: Arc<MethodRef>) -> Code {
    let recurse = Instruction::InvokeDirect { method, call: call(0, &[0]) };
    let step = [arithmetic(0, 0, Subtract, 1), recurse, arithmetic(0, 0, Add, 1), give(0)];
    code(&[INT, INT], [vec![int(1, 1), branch(0, Comparison::Equal, 1, 5)], step.into()].concat())
}

#[test]
fn deep_recursion_works_and_endless_recursion_throws() {
    let (mut vm, run) = with_function(Options::default(), depth);
    assert_eq!(outcome(vm.call(&run, &[Value::Int(0)])), "java.lang.StackOverflowError");
    assert_eq!(outcome(vm.call(&run, &[Value::Int(100_000)])), "100000");
}

#[test]
fn immediates_give_what_registers_give() {
    let operators = [
        Add,
        Subtract,
        Multiply,
        Divide,
        Remainder,
        And,
        Or,
        Xor,
        ShiftLeft,
        ShiftRight,
        ShiftRightUnsigned,
    ];
    let values = [0, 1, -1, 2, 7, 31, 32, -33, i32::MAX, i32::MIN];
    for (operator, right) in
        operators.into_iter().flat_map(|operator| values.map(|right| (operator, right)))
    {
        let mut main = class("Main", &[OBJECT]);
        let (immediate, general) =
            (function(&main, "by", &[INT], INT), function(&main, "with", &[INT, INT], INT));
        let apply = vec![arithmetic(0, 0, operator, 1), give(0)];
        define(
            &mut main,
            &immediate,
            code(&[INT, INT], [vec![int(1, right)], apply.clone()].concat()),
        );
        define(&mut main, &general, code(&[INT, INT], apply));
        let mut vm = machine(Options::default(), vec![main]);
        for left in values {
            let expected = outcome(vm.call(&general, &[left.into(), right.into()]));
            assert_eq!(
                outcome(vm.call(&immediate, &[left.into()])),
                expected,
                "{left} {operator:?} {right}"
            );
        }
    }
}

#[test]
fn a_handler_sees_the_values_from_before_the_throw() {
    let (mut vm, run) = with_function(Options::default(), |_| Code {
        handlers: vec![Handler {
            start: Target(1),
            end: Target(4),
            exception: r(2),
            target: Target(4),
        }],
        ..code(
            &[INT, INT, Type::class("java.lang.ArithmeticException")],
            vec![int(1, 5), int(1, 42), arithmetic(1, 1, Divide, 0), give(1), give(1)],
        )
    });
    assert_eq!(outcome(vm.call(&run, &[Value::Int(2)])), "21");
    assert_eq!(outcome(vm.call(&run, &[Value::Int(0)])), "42");
}

#[test]
fn a_time_limit_stops_a_loop_and_a_handler_that_throws_to_itself() {
    let rethrow = Code {
        handlers: vec![Handler {
            start: Target(1),
            end: Target(2),
            exception: r(1),
            target: Target(1),
        }],
        ..code(
            &[INT, Type::class(THROWABLE)],
            vec![
                Instruction::Const { to: r(1), value: Constant::Null },
                Instruction::Throw { exception: r(1) },
            ],
        )
    };
    for endless in [code(&[INT], vec![jump(0)]), rethrow] {
        let options = Options { timeout: Some(Duration::from_millis(20)), ..Options::default() };
        let (mut vm, run) = with_function(options, |_| endless);
        assert_eq!(outcome(vm.call(&run, &[Value::Int(0)])), "the time limit was reached");
    }
}

/// Builds a list of as many nodes as the argument says, and then counts them.
fn with_list(options: Options) -> (Vm, Arc<MethodRef>) {
    let (mut node, ty) = (class("Node", &[OBJECT]), Type::class("Node"));
    let next = add_field(&mut node, "next", ty.clone());
    let (make, run) = (add_maker(&mut node), function(&node, "run", &[INT], INT));
    let instructions = vec![
        Instruction::Const { to: r(2), value: Constant::Null },
        int(1, 1),
        Instruction::InvokeDirect { method: make, call: call(3, &[]) },
        Instruction::PutField { object: r(3), field: next.clone(), from: r(2) },
        Instruction::Move { to: r(2), from: r(3) },
        arithmetic(0, 0, Subtract, 1),
        branch(0, Comparison::GreaterOrEqual, 1, 2),
        Instruction::GetField { to: r(2), object: r(2), field: next },
        arithmetic(0, 0, Add, 1),
        Instruction::Test { when: true, value: r(2), target: Target(7) },
        give(0),
    ];
    define(&mut node, &run, code(&[INT, INT, ty.clone(), ty], instructions));
    (machine(options, vec![node]), run)
}

#[test]
fn references_in_frames_follow_their_objects() {
    let (mut vm, run) = with_list(Options { gc_stress: true, ..Options::default() });
    assert_eq!(outcome(vm.call(&run, &[Value::Int(2000)])), "2000");
    assert!(vm.stats().minor_collections > 1000 && vm.stats().major_collections > 1);
}

#[test]
fn a_full_heap_throws_and_the_machine_goes_on() {
    let (mut vm, run) = with_list(Options { max_heap: Some(4 << 20), ..Options::default() });
    assert_eq!(outcome(vm.call(&run, &[Value::Int(1_000_000)])), "java.lang.OutOfMemoryError");
    assert_eq!(outcome(vm.call(&run, &[Value::Int(200_000)])), "200000");
}

#[test]
fn an_observer_sees_each_call_and_its_result() {
    let (mut vm, run) = with_function(Options::default(), depth);
    let (sender, events) = std::sync::mpsc::channel();
    vm.set_observer(Box::new(move |event| {
        let text = match event {
            Event::Call(call) => format!("{}({:?})", call.body.name, call.arguments[0].1),
            other => format!("{other:?}"),
        };
        sender.send(text).unwrap();
        std::ops::ControlFlow::Continue(())
    }));
    assert_eq!(outcome(vm.call(&run, &[Value::Int(3)])), "3");
    let expected = [
        "run(Plain(Int(2)))",
        "run(Plain(Int(1)))",
        "Return(Plain(Int(1)))",
        "Return(Plain(Int(2)))",
    ];
    assert_eq!(events.try_iter().collect::<Vec<_>>(), expected);
}

//! The verifier's rules for jumps, handlers and the paths through a method.

use czvm_bytecode::Instruction as I;
use czvm_bytecode::*;

use crate::build::*;

const SET: Instruction = I::Const { to: R2, value: Constant::Int(1) };
const USE: Instruction = I::Negate { to: R2, from: R2 };
const EXCEPTION: Register = Register(3);

fn jump(target: u32) -> Instruction {
    I::Jump { target: Target(target) }
}

fn maybe_jump(target: u32) -> Instruction {
    I::Test { when: true, value: R1, target: Target(target) }
}

fn store() -> Instruction {
    I::InitFinal { field: box_field("id"), from: R1 }
}

fn catch(start: u32, end: u32, target: u32) -> Handler {
    Handler { start: Target(start), end: Target(end), exception: EXCEPTION, target: Target(target) }
}

/// A constructor that is given `R0` and `R1`.
fn constructor(instructions: &[Instruction], handlers: &[Handler]) -> Program {
    let code = code(&[ty("Box"), INT, INT, ty(THROWABLE)], instructions);
    with_method(CONSTRUCTOR, false, 2, Code { handlers: handlers.to_vec(), ..code })
}

#[test]
fn control_stays_inside_the_code() {
    accepts(constructor(&[jump(0)], &[]));
    rejects!(constructor(&[jump(1)], &[]), Fault::TargetOutOfRange(_));
    let switch = I::Switch { value: R1, cases: [(0, Target(9))].into(), default: Target(0) };
    rejects!(constructor(&[switch], &[]), Fault::TargetOutOfRange(_));
    rejects!(constructor(&[], &[]), Fault::FallsOffEnd);
    rejects!(constructor(&[maybe_jump(0)], &[]), Fault::FallsOffEnd);
}

#[test]
fn handlers_are_well_formed() {
    let handled = |handler| constructor(&[SET, RETURN], &[handler]);
    accepts(handled(catch(0, 2, 1)));
    rejects!(handled(catch(0, 3, 1)), Fault::TargetOutOfRange(_));
    rejects!(handled(catch(0, 1, 2)), Fault::TargetOutOfRange(_));
    rejects!(handled(catch(2, 1, 1)), Fault::Unordered(_));
    rejects!(handled(Handler { exception: R0, ..catch(0, 1, 1) }), Fault::TypeMismatch { .. });
    let out_of_range = Handler { exception: Register(4), ..catch(0, 1, 1) };
    rejects!(handled(out_of_range), Fault::RegisterOutOfRange(_));
}

#[test]
fn lines_are_in_order_and_in_range() {
    let with_lines = |starts: [u32; 2]| {
        let lines = starts.map(|start| (Target(start), 1)).to_vec();
        with_method("m", true, 0, Code { lines, ..code(&[], &[RETURN, RETURN]) })
    };
    accepts(with_lines([0, 1]));
    rejects!(with_lines([1, 0]), Fault::Unordered(_));
    rejects!(with_lines([0, 3]), Fault::TargetOutOfRange(_));
}

#[test]
fn a_register_is_written_on_every_path_to_a_read() {
    accepts(constructor(&[maybe_jump(3), SET, jump(4), SET, USE, RETURN], &[]));
    accepts(constructor(&[jump(2), USE, SET, maybe_jump(1), RETURN], &[]));
    accepts(constructor(&[RETURN, USE, RETURN], &[]));
    rejects!(constructor(&[USE, RETURN], &[]), Fault::ReadBeforeWrite(R2));
    rejects!(constructor(&[maybe_jump(2), SET, USE, RETURN], &[]), Fault::ReadBeforeWrite(R2));
    let late_entry = [maybe_jump(4), SET, USE, RETURN, jump(2)];
    rejects!(constructor(&late_entry, &[]), Fault::ReadBeforeWrite(R2));
}

#[test]
fn a_handler_sees_only_what_was_written_before_its_whole_range() {
    let rethrow = I::Throw { exception: EXCEPTION };
    let instructions = [maybe_jump(1), SET, USE, USE, USE, RETURN, USE, rethrow.clone()];
    for start in 0..=6 {
        for end in start + 1..=6 {
            let program = constructor(&instructions, &[catch(start, end, 6)]);
            assert_eq!(verdict(&program).is_ok(), start > 1, "{start}..{end}");
        }
    }
    let falls_into_handler = constructor(&[SET, rethrow], &[catch(0, 1, 1)]);
    rejects!(falls_into_handler, Fault::ReadBeforeWrite(EXCEPTION));
}

#[test]
fn every_one_of_many_registers_is_followed() {
    for unwritten in [0, 63, 64, 65, 199] {
        let others = (0..200).filter(|&number| number != unwritten).map(Register);
        let mut instructions: Vec<_> =
            others.map(|to| I::Const { to, value: Constant::Int(0) }).collect();
        instructions.extend((0..200).map(Register).map(|from| I::Move { to: from, from }));
        instructions.push(RETURN);
        let program = with_method("m", true, 0, code(&[INT; 200], &instructions));
        assert_eq!(
            verdict(&program).unwrap_err().fault(),
            &Fault::ReadBeforeWrite(Register(unwritten))
        );
    }
}

#[test]
fn a_final_field_is_stored_at_most_once_on_any_path() {
    accepts(constructor(&[maybe_jump(3), store(), RETURN, store(), RETURN], &[]));
    accepts(constructor(&[SET, store(), RETURN, store(), RETURN], &[catch(0, 2, 3)]));
    rejects!(constructor(&[store(), store(), RETURN], &[]), Fault::FinalStoredTwice(_));
    rejects!(constructor(&[store(), maybe_jump(0), RETURN], &[]), Fault::FinalStoredTwice(_));
    let through_handler = constructor(&[store(), SET, RETURN, store(), RETURN], &[catch(0, 2, 3)]);
    rejects!(through_handler, Fault::FinalStoredTwice(_));
    let other_object = I::New { to: R0, class: "Box".into() };
    rejects!(constructor(&[other_object, store(), RETURN], &[]), Fault::FinalStoredTwice(_));
}

#[test]
fn many_handlers_are_fine_unless_they_all_overlap() {
    let instructions = [vec![SET; 10_000], vec![RETURN]].concat();
    let apart: Vec<_> = (0..10_000).map(|start| catch(start, start + 1, 10_000)).collect();
    accepts(constructor(&instructions, &apart));
    let overlapping = vec![catch(0, 10_000, 10_000); 10_000];
    rejects!(constructor(&instructions, &overlapping), Fault::Limit { .. });
}

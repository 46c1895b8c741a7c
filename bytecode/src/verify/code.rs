//! One method's code: that everything it names is in range, and then its types and its flow.

use super::classes::Classes;
use super::fault::{CodeFault, Place, within};
use super::typing::Typing;
use super::{Fault, Verdict, VerifyError, ensure, flow};
use crate::{Class, Code, Handler, Instruction, Method, Register, THROWABLE, Target, Type, limits};

pub(super) fn check(
    classes: &mut Classes<'_>,
    class: &Class,
    method: &Method,
) -> Result<(), VerifyError> {
    let Some(code) = method.body.code() else { return Ok(()) };
    let mut typing = Typing { classes, class, method, registers: &code.registers };
    check_code(&mut typing, code).map_err(|CodeFault { instruction, fault }| {
        let (class, method) = (class.name.clone(), method.name.clone());
        VerifyError::new(Place::Code { class, method, instruction }, fault)
    })
}

fn check_code(typing: &mut Typing<'_, '_>, code: &Code) -> Result<(), CodeFault> {
    let arguments = check_registers(typing)?;
    let ends = code.instructions.last().is_some_and(|last| !last.falls_through());
    ensure(ends, || Fault::FallsOffEnd)?;
    ensure(code.lines.is_sorted_by_key(|(start, _)| start), || Fault::Unordered("lines"))?;
    code.lines.iter().try_for_each(|&(start, _)| check_boundary(code, start))?;
    code.handlers.iter().try_for_each(|handler| check_handler(typing, code, handler))?;
    for (index, instruction) in code.instructions.iter().enumerate() {
        check_operands(code, instruction)
            .and_then(|()| typing.check(instruction))
            .map_err(|fault| CodeFault::at(index, fault))?;
    }
    flow::check(code, arguments)
}

/// Returns how many registers hold arguments on entry.
fn check_registers(typing: &mut Typing<'_, '_>) -> Verdict<usize> {
    let Typing { class, method, registers, .. } = *typing;
    within(registers.len(), limits::REGISTERS, "registers")?;
    typing.classes.check_types(registers)?;
    let receiver = (!method.is_static).then(|| Type::Class(class.name.clone()));
    let count = receiver.iter().len() + method.parameters.len();
    let agree = receiver.iter().chain(&method.parameters).eq(registers.iter().take(count));
    ensure(agree, || Fault::ParameterRegisters)?;
    Ok(count)
}

fn check_handler(typing: &mut Typing<'_, '_>, code: &Code, handler: &Handler) -> Verdict {
    ensure(handler.start <= handler.end, || Fault::Unordered("ends of a handler's range"))?;
    check_boundary(code, handler.end)?;
    check_target(code, handler.target)?;
    check_register(code, handler.exception)?;
    typing.reads(handler.exception, &Type::class(THROWABLE))
}

fn check_operands(code: &Code, instruction: &Instruction) -> Verdict {
    let (mut highest_register, mut furthest_target) = (instruction.written(), None);
    instruction.for_each_read(|register| highest_register = highest_register.max(Some(register)));
    instruction.for_each_target(|target| furthest_target = furthest_target.max(Some(target)));
    highest_register.map_or(Ok(()), |register| check_register(code, register))?;
    furthest_target.map_or(Ok(()), |target| check_target(code, target))
}

fn check_register(code: &Code, register: Register) -> Verdict {
    ensure(register.index() < code.registers.len(), || Fault::RegisterOutOfRange(register))
}

fn check_target(code: &Code, target: Target) -> Verdict {
    ensure(target.index() < code.instructions.len(), || Fault::TargetOutOfRange(target))
}

/// A range may end after the last instruction.
fn check_boundary(code: &Code, boundary: Target) -> Verdict {
    ensure(boundary.index() <= code.instructions.len(), || Fault::TargetOutOfRange(boundary))
}

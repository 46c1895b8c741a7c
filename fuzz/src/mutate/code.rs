//! Changes to a method's instructions, registers and handlers.

use czvm_bytecode::{
    Body, Call, Code, Handler, Instruction, Method, Register, THROWABLE, Target, Type,
};

use super::instructions::{self, new_register};
use super::pool::Pool;

pub fn change(method: &mut Method, pool: &mut Pool) -> Option<()> {
    let Body::Code(code) = &mut method.body else { return None };
    let (here, there) = (pool.position(&code.instructions)?, pool.position(&code.instructions)?);
    match pool.random.u8(..20) {
        0 => splice(code, here, 1, Vec::new()),
        1 => splice(code, here, 0, vec![code.instructions[there].clone()]),
        2 => code.instructions.swap(here, there),
        3 => splice(code, here, 0, vec![Instruction::Jump { target: target(there) }]),
        4 => {
            let mut jumps: Vec<_> = code.instructions.iter_mut().filter(|it| jumps(it)).collect();
            pool.item(&mut jumps)?.for_each_target_mut(|old| *old = target(there));
        }
        5..9 => {
            let mut operands = registers_of(&mut code.instructions[here]);
            let operand = pool.item(&mut operands)?;
            let kind = code.registers.get(operand.index())?.kind();
            **operand = instructions::existing(&code.registers, pool, |ty| ty.kind() == kind)?;
        }
        9 => *pool.item(&mut code.registers)? = pool.ty(),
        10 => {
            let is_constant = |it: &&mut Instruction| matches!(it, Instruction::Const { .. });
            let mut constants: Vec<_> = code.instructions.iter_mut().filter(is_constant).collect();
            let Instruction::Const { to, value } = pool.item(&mut constants)? else { return None };
            *value = pool.constant(code.registers.get(to.index())?);
        }
        11 => catch(code, here.min(there), here.max(there) + 1, pool.position(&code.instructions)?),
        12 => _ = pool.remove(&mut code.handlers)?,
        _ => {
            let added = instructions::generate(&mut code.registers, target(there), pool)?;
            let end = here + added.len();
            splice(code, here, usize::from(pool.one_in(8)), added);
            // Most new instructions throw, which would end the run before it has gone far.
            if !pool.one_in(3) {
                catch(code, here, end, end);
            }
        }
    }
    Some(())
}

fn target(index: usize) -> Target {
    Target(index as u32)
}

fn jumps(instruction: &Instruction) -> bool {
    let mut has_target = false;
    instruction.for_each_target(|_| has_target = true);
    has_target
}

fn catch(code: &mut Code, start: usize, end: usize, handler: usize) {
    let exception = new_register(&mut code.registers, Type::class(THROWABLE));
    let (start, end) = (target(start), target(end));
    code.handlers.insert(0, Handler { start, end, exception, target: target(handler) });
}

/// Replaces `removed` instructions at `at`, and keeps every target on its instruction.
fn splice(code: &mut Code, at: usize, removed: usize, added: Vec<Instruction>) {
    let count = added.len();
    let shift = |moved: &mut Target| {
        if moved.index() > at {
            *moved = target(moved.index() + count - removed);
        }
    };
    code.instructions.splice(at..at + removed, added);
    code.instructions.iter_mut().for_each(|instruction| instruction.for_each_target_mut(shift));
    code.lines.iter_mut().for_each(|(start, _)| shift(start));
    for Handler { start, end, target, .. } in &mut code.handlers {
        [start, end, target].into_iter().for_each(shift);
    }
}

fn registers_of(instruction: &mut Instruction) -> Vec<&mut Register> {
    use Instruction as I;
    match instruction {
        I::Jump { .. } => Vec::new(),
        I::Return { value } => value.iter_mut().collect(),
        I::Const { to, .. } | I::New { to, .. } | I::GetStatic { to, .. } => vec![to],
        I::InitFinal { from, .. } | I::PutStatic { from, .. } => vec![from],
        I::Test { value, .. } | I::Switch { value, .. } | I::CheckNull { value } => vec![value],
        I::Throw { exception } => vec![exception],
        I::Move { to, from }
        | I::Convert { to, from }
        | I::Negate { to, from }
        | I::Cast { to, from }
        | I::InstanceOf { to, from, .. }
        | I::NewVirtual { to, from, .. }
        | I::FamilyClass { to, from, .. }
        | I::GetField { to, object: from, .. }
        | I::ArrayLength { to, array: from } => vec![to, from],
        I::PutField { object, from, .. } => vec![object, from],
        I::Branch { left, right, .. } => vec![left, right],
        I::Arithmetic { to, left, right, .. } => vec![to, left, right],
        I::GetElement { to, array, index } => vec![to, array, index],
        I::PutElement { array, index, from } => vec![array, index, from],
        I::Concat { to, parts: rest } | I::NewArray { to, lengths: rest } => {
            rest.iter_mut().chain([to]).collect()
        }
        I::InvokeDirect { call, .. }
        | I::InvokePath { call, .. }
        | I::InvokeMulti { call, .. }
        | I::SuperDyn { call, .. } => {
            let Call { result, arguments } = call;
            arguments.iter_mut().chain(result).collect()
        }
    }
}

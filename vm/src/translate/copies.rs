//! Drops the steps whose results nothing needs, and the moves between variables that can be one.

use smallvec::SmallVec;

use super::ir::{Body, Input, Operation, Variable};
use super::liveness::Liveness;
use super::slots::Groups;

/// A variable is needed if a step with an effect reads it, or a step that writes a needed one.
pub fn drop_unused(body: &mut Body) {
    let mut sources = vec![SmallVec::<[Variable; 4]>::new(); body.kinds.len()];
    let mut pending = Vec::new();
    for step in &body.steps {
        match step.to {
            _ if !step.operation.is_pure() => pending.extend(step.reads()),
            Some(to) => sources[to.index()].extend(step.reads()),
            None => {}
        }
    }
    let mut is_needed = vec![false; body.kinds.len()];
    while let Some(variable) = pending.pop() {
        is_needed[variable.index()] = true;
        pending.extend(sources[variable.index()].drain(..));
    }
    body.steps.retain(|step| {
        !step.operation.is_pure() || step.to.is_some_and(|to| is_needed[to.index()])
    });
}

pub fn coalesce(body: &mut Body) {
    let liveness = Liveness::of(body);
    // A write that nothing reads is part of no life, and must not land in a shared variable.
    for (index, step) in body.steps.iter_mut().enumerate() {
        step.to = step.to.filter(|_| liveness.is_result_read(index));
    }
    let mut groups = Groups::of(body, &liveness, |to, from| to == from);
    let mut rename = |variable: &mut Variable| variable.0 = groups.leader(variable.index()) as u32;
    body.steps.retain_mut(|step| {
        step.to.iter_mut().for_each(&mut rename);
        for input in &mut step.inputs {
            if let Input::Variable(variable) = input {
                rename(variable);
            }
        }
        match (&step.operation, step.to) {
            (Operation::Move, Some(to)) => step.inputs[0] != Input::Variable(to),
            (operation, None) => !operation.is_pure(),
            _ => true,
        }
    });
}

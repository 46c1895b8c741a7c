//! Straightens control flow, since every jump costs the interpreter a dispatch.

use std::mem;

use super::ir::{Body, Label, Operation, Step};

/// The most steps that are copied to save a jump.
const LONGEST_TAIL: usize = 4;
/// Bounds the search along jumps, which may form a cycle.
const LONGEST_SEARCH: usize = 12;

/// Shortens chains of jumps, and drops what cannot run and the labels that nothing names.
pub fn tidy(body: &mut Body) {
    follow_jumps(body);
    drop_unreachable(body);
    drop_short_jumps(body);
    drop_unused_labels(body);
}

fn follow_jumps(body: &mut Body) {
    let mut onward: Vec<Option<Label>> = vec![None; body.label_count as usize];
    let mut next_jump = None;
    for step in body.steps.iter().rev() {
        match step.operation {
            Operation::Label(label) => onward[label.index()] = next_jump,
            Operation::Jump(target) => next_jump = Some(target),
            _ => next_jump = None,
        }
    }
    for target in body.steps.iter_mut().flat_map(|step| step.operation.targets_mut()) {
        let chain = std::iter::successors(Some(*target), |label| onward[label.index()]);
        *target = chain.take(LONGEST_SEARCH).last().unwrap_or(*target);
    }
}

fn drop_unreachable(body: &mut Body) {
    let indices = body.label_indices();
    let mut reached = vec![false; body.steps.len()];
    let mut starts: Vec<usize> =
        body.entries().map(|label| indices[label.index()]).chain([0]).collect();
    while let Some(start) = starts.pop() {
        for (step, reached) in body.steps[start..].iter().zip(&mut reached[start..]) {
            if mem::replace(reached, true) {
                break;
            }
            starts.extend(step.operation.targets().iter().map(|label| indices[label.index()]));
            if !step.operation.falls_through() {
                break;
            }
        }
    }
    let mut reached = reached.into_iter();
    body.steps.retain(|_| reached.next() == Some(true));
}

/// Drops a jump to the next step, and turns a branch over a jump into one branch.
fn drop_short_jumps(body: &mut Body) {
    let indices = body.label_indices();
    // For each step, the first at or after it that is no label.
    let mut first_work = vec![body.steps.len(); body.steps.len() + 1];
    for (index, step) in body.steps.iter().enumerate().rev() {
        first_work[index] = if step.label().is_some() { first_work[index + 1] } else { index };
    }
    let follows = |label: Label, index: usize| {
        (index..first_work[index + 1]).contains(&indices[label.index()])
    };
    let mut kept: Vec<Step> = Vec::with_capacity(body.steps.len());
    for (index, step) in mem::take(&mut body.steps).into_iter().enumerate() {
        if let Operation::Jump(destination) = step.operation {
            if follows(destination, index) {
                continue;
            }
            let is_adjacent = index > 0 && first_work[index - 1] == index - 1;
            if let Some(Step { operation: Operation::Branch { when, target, .. }, .. }) =
                kept.last_mut()
                && is_adjacent
                && follows(*target, index)
            {
                (*when, *target) = (!*when, destination);
                continue;
            }
        }
        kept.push(step);
    }
    body.steps = kept;
}

fn drop_unused_labels(body: &mut Body) {
    let mut is_used = vec![false; body.label_count as usize];
    let targets = body.steps.iter().flat_map(|step| step.operation.targets());
    for label in targets.copied().chain(body.entries()) {
        is_used[label.index()] = true;
    }
    body.steps.retain(|step| step.label().is_none_or(|label| is_used[label.index()]));
}

/// Where a jump follows a branch, the jump is the likelier way. This makes it the branch's.
pub fn branch_the_likely_way(body: &mut Body) {
    for index in 1..body.steps.len() {
        if let [branch, jump] = &mut body.steps[index - 1..=index]
            && let Operation::Branch { when, target, .. } = &mut branch.operation
            && let Operation::Jump(likely) = &mut jump.operation
        {
            *when = !*when;
            mem::swap(target, likely);
        }
    }
}

/// Replaces a jump with a copy of the few steps that it leads to, if they end in a branch or a
/// return. That puts a loop's test at its bottom.
pub fn duplicate_tails(body: &mut Body) {
    let indices = body.label_indices();
    let original = mem::take(&mut body.steps);
    let mut label_after: Vec<Option<Label>> = vec![None; original.len()];
    let mut tails = Vec::new();
    for (index, step) in original.iter().enumerate() {
        let Operation::Jump(target) = step.operation else { continue };
        let Some((mut tail, last)) = tail_at(&original, &indices, target) else { continue };
        if original[last].operation.falls_through() {
            let onward = *label_after[last].get_or_insert_with(|| body.new_label());
            tail.push(Step::new(Operation::Jump(onward), step.position));
        }
        tails.push((index, tail));
    }
    let mut tails = tails.into_iter().peekable();
    for (index, step) in original.into_iter().enumerate() {
        let label =
            label_after[index].map(|label| Step::new(Operation::Label(label), step.position));
        match tails.next_if(|&(jump, _)| jump == index) {
            Some((_, tail)) => body.steps.extend(tail),
            None => body.steps.push(step),
        }
        body.steps.extend(label);
    }
}

/// The steps to copy for a jump to `target`, and the index of the last.
fn tail_at(steps: &[Step], indices: &[usize], target: Label) -> Option<(Vec<Step>, usize)> {
    let mut tail = Vec::new();
    let mut index = indices[target.index()];
    for _ in 0..LONGEST_SEARCH {
        let step = &steps[index];
        match step.operation {
            Operation::Label(_) => {}
            Operation::Jump(onward) => index = indices[onward.index()],
            Operation::Branch { .. } | Operation::Return => {
                tail.push(step.clone());
                return Some((tail, index));
            }
            Operation::Length | Operation::GetField(..) if tail.len() + 1 < LONGEST_TAIL => {
                tail.push(step.clone())
            }
            _ if step.operation.is_pure() && tail.len() + 1 < LONGEST_TAIL => {
                tail.push(step.clone())
            }
            _ => return None,
        }
        index += 1;
    }
    None
}

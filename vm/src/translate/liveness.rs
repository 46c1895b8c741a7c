//! Finds when each variable holds a value that may yet be read.
//!
//! It walks back from each read to the writes that reach it, so the cost follows the length of the
//! lives and not the product of variables and blocks.

use std::ops::Range;

use smallvec::SmallVec;

use super::ir::{Body, Variable};
use crate::interpret::Moment;

pub fn reads_at(step: usize) -> Moment {
    2 * step as Moment
}

pub fn writes_at(step: usize) -> Moment {
    reads_at(step) + 1
}

/// Ascending ranges that do not touch.
pub type Life = SmallVec<[Range<Moment>; 2]>;

type Moments = SmallVec<[Moment; 4]>;

pub struct Liveness {
    lives: Vec<Life>,
    /// For each step, whether anything reads what it writes.
    is_result_read: Vec<bool>,
}

impl Liveness {
    pub fn of(body: &Body) -> Liveness {
        let mut reads = vec![Moments::new(); body.kinds.len()];
        let mut writes = vec![Moments::new(); body.kinds.len()];
        for (index, step) in body.steps.iter().enumerate() {
            step.reads().for_each(|variable| reads[variable.index()].push(reads_at(index)));
            if let Some(to) = step.to {
                writes[to.index()].push(writes_at(index));
            }
        }
        let blocks = Blocks::of(body);
        let mut entered_by = vec![usize::MAX; blocks.starts.len()];
        let mut is_result_read = vec![false; body.steps.len()];
        let mut lives = Vec::with_capacity(reads.len());
        let (mut needed_at, mut life) = (Vec::new(), Vec::new());
        for (variable, (reads, writes)) in reads.iter().zip(&writes).enumerate() {
            needed_at.extend_from_slice(reads);
            while let Some(moment) = needed_at.pop() {
                let block = blocks.of_step[moment as usize / 2] as usize;
                let start = blocks.starts[block];
                let earlier = &writes[..writes.partition_point(|&write| write <= moment)];
                if let Some(&write) = earlier.last().filter(|&&write| write >= start) {
                    is_result_read[write as usize / 2] = true;
                    life.push(write..moment + 1);
                } else {
                    life.push(start..moment + 1);
                    if std::mem::replace(&mut entered_by[block], variable) != variable {
                        needed_at.extend_from_slice(&blocks.entered_from[block]);
                    }
                }
            }
            normalize(&mut life);
            lives.push(life.drain(..).collect());
        }
        Liveness { lives, is_result_read }
    }

    pub fn life(&self, variable: Variable) -> &Life {
        &self.lives[variable.index()]
    }

    pub fn is_result_read(&self, step: usize) -> bool {
        self.is_result_read[step]
    }

    pub fn is_live(&self, variable: Variable, moment: Moment) -> bool {
        let life = self.life(variable);
        let index = life.partition_point(|range| range.end <= moment);
        life.get(index).is_some_and(|range| range.start <= moment)
    }
}

fn normalize(life: &mut Vec<Range<Moment>>) {
    life.sort_unstable_by_key(|range| range.start);
    life.dedup_by(|next, kept| {
        let touches = next.start <= kept.end;
        if touches {
            kept.end = kept.end.max(next.end);
        }
        touches
    });
}

/// Runs of steps that are entered only at their start.
struct Blocks {
    starts: Vec<Moment>,
    /// The moments from which control may pass to each block.
    entered_from: Vec<Moments>,
    of_step: Vec<u32>,
}

impl Blocks {
    fn of(body: &Body) -> Blocks {
        let mut blocks =
            Blocks { starts: vec![0], entered_from: vec![Moments::new()], of_step: vec![0] };
        let mut block_of = vec![0; body.label_count as usize];
        for (index, step) in body.steps.iter().enumerate().skip(1) {
            if let Some(label) = step.label() {
                let falls_in = body.steps[index - 1].operation.falls_through();
                block_of[label.index()] = blocks.starts.len();
                blocks.starts.push(reads_at(index));
                blocks
                    .entered_from
                    .push(falls_in.then(|| writes_at(index - 1)).into_iter().collect());
            }
            blocks.of_step.push(blocks.starts.len() as u32 - 1);
        }
        for (index, step) in body.steps.iter().enumerate() {
            for label in step.operation.targets() {
                blocks.entered_from[block_of[label.index()]].push(reads_at(index));
            }
        }
        if !body.handlers.is_empty() {
            blocks.add_throws(body, &block_of);
        }
        blocks
    }

    /// A step that throws has written nothing, so it enters a handler from the moment it reads.
    fn add_throws(&mut self, body: &Body, block_of: &[usize]) {
        let throwing = body.steps.iter().enumerate().filter(|(_, step)| step.operation.may_throw());
        let mut throws: Vec<_> = throwing
            .map(|(index, step)| (body.outermost_instruction(step), reads_at(index)))
            .collect();
        throws.sort_unstable();
        for handler in &body.handlers {
            let first = throws.partition_point(|&(at, _)| at < handler.covers.start);
            let covered = throws[first..].iter().take_while(|&&(at, _)| at < handler.covers.end);
            self.entered_from[block_of[handler.target.index()]]
                .extend(covered.map(|&(_, moment)| moment));
        }
    }
}

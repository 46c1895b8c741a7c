//! The blocks that the optimiser writes, and their order.

use std::mem;

use crate::interpret::PositionId;
use crate::translate::ir::{Body, Label, Operation, Step};

struct Block {
    /// Only the last may jump.
    steps: Vec<Step>,
    /// Where control goes after the steps, if it goes on.
    next: Option<Label>,
    /// How often it is expected to run in one call.
    weight: f32,
}

impl Block {
    fn successors(&self) -> impl Iterator<Item = Label> {
        let targets = self.steps.last().map_or(&[][..], |last| last.operation.targets());
        self.next.into_iter().chain(targets.iter().copied())
    }
}

/// Each block has the label of its index. Only a loop leads to a block with a lower one.
#[derive(Default)]
pub struct Graph {
    blocks: Vec<Block>,
    pub step_count: usize,
}

impl Graph {
    pub fn add_block(&mut self, weight: f32) {
        self.blocks.push(Block { steps: Vec::new(), next: None, weight });
    }

    pub fn push(&mut self, block: Label, step: Step) {
        self.step_count += 1;
        self.blocks[block.index()].steps.push(step);
    }

    pub fn connect(&mut self, from: Label, to: Label) {
        self.blocks[from.index()].next = Some(to);
    }

    pub fn weight(&self, block: Label) -> f32 {
        self.blocks[block.index()].weight
    }

    pub fn set_weight(&mut self, block: Label, weight: f32) {
        self.blocks[block.index()].weight = weight;
    }

    /// Writes out the steps. A block follows the one that most often leads to it, where that one has
    /// no likelier successor; and those that have never run come last.
    pub fn lay_out(mut self, body: &mut Body) {
        body.weights = self.blocks.iter().map(|block| block.weight).collect();
        let likeliest_source = self.likeliest_sources();
        let mut is_placed = vec![false; self.blocks.len()];
        let mut starts: Vec<usize> = (0..self.blocks.len()).collect();
        starts.sort_by_key(|&index| index > 0 && self.blocks[index].weight == 0.0);
        for start in starts {
            let mut current = Some(start).filter(|&start| !is_placed[start]);
            while let Some(index) = current {
                is_placed[index] = true;
                self.put_likelier_way_next(index);
                let Block { steps, next, .. } = &mut self.blocks[index];
                body.steps.push(Step::new(Operation::Label(Label(index as u32)), PositionId(0)));
                body.steps.append(steps);
                body.steps.extend(next.map(|next| Step::new(Operation::Jump(next), PositionId(0))));
                current = next
                    .map(Label::index)
                    .filter(|&next| !is_placed[next] && likeliest_source[next] == Some(index));
            }
        }
    }

    fn likeliest_sources(&self) -> Vec<Option<usize>> {
        let mut sources: Vec<Option<usize>> = vec![None; self.blocks.len()];
        for (index, block) in self.blocks.iter().enumerate() {
            for next in block.successors().filter(|next| next.index() > index) {
                let source = &mut sources[next.index()];
                if source.is_none_or(|other| self.blocks[other].weight < block.weight) {
                    *source = Some(index);
                }
            }
        }
        sources
    }

    fn put_likelier_way_next(&mut self, index: usize) {
        let mut steps = mem::take(&mut self.blocks[index].steps);
        if let Some(Step { operation: Operation::Branch { when, target, .. }, .. }) =
            steps.last_mut()
            && let Some(next) = self.blocks[index].next
            && self.weight(*target) > self.weight(next)
        {
            *when = !*when;
            self.blocks[index].next = Some(mem::replace(target, next));
        }
        self.blocks[index].steps = steps;
    }
}

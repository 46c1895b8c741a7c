//! Which calls are worth inlining, which classes are worth testing for, and where to guess.

use czvm_bytecode::Type;

use super::inline::Sightings;
use super::path::Path;
use super::{Goal, Optimizer, Scope};
use crate::cache::CallSite;
use crate::link::{Function, FunctionBody};
use crate::meta::Meta;
use crate::translate::ir::{Input, Operation, Step, Variable};
use crate::translate::{Baseline, Counter, Spot};

/// A function this small takes no more steps than calling it does.
const TINY: usize = 5;
/// For a call that is made at least this often in one call of the optimised function, the most
/// steps that its target may have.
const SIZE_BY_WEIGHT: [(f32, usize); 3] = [(1.5, 120), (0.15, 60), (0.01, 16)];
/// A function this small may be inlined into itself once; in machine code, one of half the size twice.
const LARGEST_RECURSIVE: usize = 24;
/// A function whose loops turn more often than this in a call gains little from being inlined.
const MOST_TURNS: u32 = 24;
/// Larger baselines are not even measured.
const LONGEST_BASELINE: usize = 1500;
/// In machine code, a function this small that calls nothing is inlined up to a larger budget. It
/// cannot lead to more, and the cases of a large `switch` are often made of such.
const SMALL_LEAF: usize = 16;
const LEAF_BUDGET: usize = 5000;
const IN_A_LOOP: f32 = 1.5;
/// Each polymorphic function that is inlined into another multiplies the code to compile.
const MOST_POLYMORPHIC: usize = 2;
const DEEPEST: usize = 12;

impl Goal {
    /// Past this many steps, a call with this weight is inlined only if its target is tiny; and past
    /// twice as many, not at all. Compiling takes long, so it keeps the most for calls in loops.
    fn budget(self, weight: f32) -> usize {
        match self {
            Goal::Native if weight < IN_A_LOOP => 500,
            _ => 1000,
        }
    }
}

/// Whether one of its calls has seen more than two classes. Those on its own receiver do not count,
/// since one test decides them all.
fn is_polymorphic(baseline: &Baseline) -> bool {
    let is_on_own_receiver =
        |step: &Step| !baseline.body.function.is_static && step.reads().next() == Some(Variable(0));
    baseline.body.steps.iter().any(|step| match &step.operation {
        _ if is_on_own_receiver(step) => false,
        Operation::Survey(receivers) => receivers.counts().len() > 2,
        _ => false,
    })
}

/// Where a way that has never been taken is left out.
#[derive(Clone, Copy, PartialEq)]
pub enum Guessing {
    Everywhere,
    InCallees,
    Nowhere,
}

impl Guessing {
    /// Compiling is too slow to repeat for long, so it guesses less as a function proves erratic.
    pub fn suited_to(goal: Goal, baseline: &Baseline, counter: &Counter) -> Guessing {
        match (goal, counter.native_generation.get(), baseline.generation.get()) {
            _ if baseline.call_count() == 0 => Guessing::Nowhere,
            (Goal::Interpreter, ..) | (Goal::Native, ..2, ..8) => Guessing::Everywhere,
            (Goal::Native, ..4, _) => Guessing::InCallees,
            (Goal::Native, ..) => Guessing::Nowhere,
        }
    }
}

/// What a baseline's profile says of it.
struct Measure {
    /// The steps that do work, on the ways that have been taken.
    size: usize,
    /// The most turns that any loop has made.
    turns: u32,
    is_leaf: bool,
}

fn measure(baseline: &Baseline) -> Measure {
    let steps = &baseline.body.steps;
    let (mut measure, mut is_seen) =
        (Measure { size: 0, turns: 0, is_leaf: true }, vec![false; steps.len()]);
    let mut pending = vec![0];
    while let Some(index) = pending.pop() {
        if std::mem::replace(&mut is_seen[index], true) {
            continue;
        }
        let operation = &steps[index].operation;
        match operation {
            Operation::Tally(tally) if tally.count() == 0 && baseline.call_count() > 0 => continue,
            Operation::Tally(tally) => measure.turns = measure.turns.max(tally.count()),
            Operation::Label(_) | Operation::Jump(_) | Operation::Move | Operation::Return => {}
            Operation::Count(_) | Operation::Survey(_) | Operation::Initialize(_) => {}
            _ => measure.size += 1,
        }
        measure.is_leaf &= !matches!(operation, Operation::Call { .. } | Operation::Dispatch(_));
        pending.extend(operation.targets().iter().map(|&label| baseline.step_of(label)));
        pending.extend(operation.falls_through().then_some(index + 1));
    }
    measure
}

impl Optimizer<'_> {
    pub(super) fn may_speculate(&self) -> bool {
        let scope = self.scope();
        scope.weight_of_count.is_some()
            && match self.guessing {
                Guessing::Everywhere => true,
                Guessing::InCallees => scope.caller.is_some(),
                Guessing::Nowhere => false,
            }
    }

    /// Whether to end a way at the tally at `index`, if that has counted nothing. A loop that has
    /// never run is always left out, or it would be compiled for good with no profile.
    pub(super) fn may_leave_out(&self, index: usize) -> bool {
        let Scope { baseline, weight_of_count, .. } = self.scope();
        let before = &baseline.body.steps[index - 1].operation;
        self.may_speculate()
            || (weight_of_count.is_some() && matches!(before, Operation::Count(Spot::Loop(_))))
    }

    pub(super) fn has_room_for_tests(&self, path: &Path) -> bool {
        path.weight > 0.0 && self.graph.step_count < self.goal.budget(path.weight)
    }

    /// The function's baseline, if a call with this weight should walk it.
    pub(super) fn inlinable(
        &mut self,
        path: &Path,
        weight: f32,
        function: Meta<Function>,
        arguments: &[Input],
    ) -> Option<Meta<Baseline>> {
        let (used, budget) = (self.graph.step_count.max(self.work / 16), self.goal.budget(weight));
        let is_short = function.code().is_none_or(|code| code.instructions.len() <= 4 * TINY);
        let leaf_budget = if self.goal == Goal::Native { LEAF_BUDGET } else { 0 };
        if used > leaf_budget.max(2 * budget)
            || self.scopes.len() == DEEPEST
            || (function.baseline.get().is_none() && !is_short)
        {
            return None;
        }
        let baseline = self.machine.baseline(function);
        if !baseline.body.handlers.is_empty() || baseline.body.steps.len() > LONGEST_BASELINE {
            return None;
        }
        self.spend(baseline.body.steps.len() / 16);
        let Measure { size, turns, is_leaf } = measure(&baseline);
        let allowed = SIZE_BY_WEIGHT.iter().find(|&&(least, _)| weight >= least);
        let mut largest = match allowed {
            Some(&(_, size)) if used < budget => size,
            Some(_) if is_leaf && used < leaf_budget => SMALL_LEAF,
            _ if used <= 2 * budget || is_leaf => TINY,
            _ => return None,
        };
        // An object that is passed to a call has to be made, and its class is no longer known.
        let is_revealing = |(&argument, declared): (&Input, &Type)| {
            path.unmade(argument).is_some()
                || (self.exact_class(path, argument).is_some()
                    && self.machine.linker.class_of(declared).is_ok_and(|it| it.is_interface()))
        };
        if arguments.iter().zip(&function.parameters).any(is_revealing) {
            largest *= 2;
        } else if turns / baseline.call_count().max(1) > MOST_TURNS {
            return None;
        }
        let is_active = |scope: &&Scope| scope.baseline == baseline;
        let knows_receiver = arguments.first().is_some_and(|&first| path.unmade(first).is_some());
        let polymorphic = self.scopes.iter().filter(|scope| is_polymorphic(&scope.baseline));
        let multiplies_code = self.goal == Goal::Native
            && is_polymorphic(&baseline)
            && polymorphic.count() >= MOST_POLYMORPHIC;
        match self.scopes.iter().filter(is_active).count() {
            _ if knows_receiver => {}
            _ if multiplies_code => return None,
            0 => {}
            1 => largest = largest.min(LARGEST_RECURSIVE),
            2 if self.goal == Goal::Native => largest = largest.min(LARGEST_RECURSIVE / 2),
            _ => return None,
        }
        (size <= largest).then_some(baseline)
    }

    /// A test costs less than a call's dispatch only if it leads to inlining, or is the only one.
    pub(super) fn worth_guarding(
        &mut self,
        path: &Path,
        mut seen: Sightings,
        site: Meta<CallSite>,
        call: usize,
    ) -> Sightings {
        if seen.is_complete && seen.classes.len() == 1 {
            return seen;
        }
        let arguments = path.values_of(&self.baseline().body.steps[call]);
        let mut inlined = seen.classes.clone();
        inlined.retain(|&mut (class, share)| {
            self.has_room_for_tests(path)
                && self.machine.answer(site.row, class).is_some_and(|target| {
                    matches!(target.body, FunctionBody::Cases(_))
                        || self.inlinable(path, path.weight * share, target, &arguments).is_some()
                })
        });
        let share: f32 = inlined.iter().map(|&(_, share)| share).sum();
        if share < 0.5 {
            seen = Sightings { classes: Default::default(), is_complete: false };
        } else if !seen.is_complete {
            inlined.retain(|&mut (_, share)| share >= 0.2);
            seen.classes = inlined;
        }
        seen
    }

    pub(super) fn is_worth_specializing(&self, path: &Path, seen: &Sightings) -> bool {
        let size = seen.classes.len() * self.baseline().body.steps.len();
        seen.classes.len() == 1
            || (self.has_room_for_tests(path) && size < self.goal.budget(IN_A_LOOP) / 2)
    }
}

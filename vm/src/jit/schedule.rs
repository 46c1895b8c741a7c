//! Decides what is compiled, and puts the code in place when it is ready.
//!
//! The queue is short. Hot code comes back to its counter again and again, and whatever comes while
//! the worker has room is taken. So the hottest code tends to go first, with the latest profile,
//! and a function that stops being called, because its caller has taken it in, is never compiled.

use std::rc::Rc;
use std::time::Instant;

use super::backend::Compiled;
use super::expand::{Start, expand};
use super::frames::Layout;
use super::graph::{Address, Entrance};
use super::places::TRANSFER_WORDS;
use super::stubs::Stubs;
use crate::Jit;
use crate::interpret::Position;
use crate::machine::Machine;
use crate::meta::Meta;
use crate::translate::ir::{Body, Operation, Step, Variable};
use crate::translate::{Baseline, Counter, Goal, NativeCode, Spot};

/// The worker has room while it has fewer jobs than this, or fewer steps in them all than the next.
const FEW_JOBS: usize = 2;
const FEW_STEPS: usize = 3000;
/// Cranelift's time grows faster than a function does.
const MOST_STEPS: usize = 40_000;
/// See [`is_slight`].
const SLIGHT_STEPS: usize = 50;

pub struct Job {
    counter: Meta<Counter>,
    positions: Vec<Position>,
    steps: usize,
    is_slight: bool,
}

fn fits(body: &Body) -> bool {
    body.steps.len() <= MOST_STEPS
        && body.steps.iter().all(|step| step.inputs.len() <= TRANSFER_WORDS)
}

/// Whether a call of it takes less time than going from the interpreter into machine code and back.
fn is_slight(body: &Body) -> bool {
    let indices = body.label_indices();
    let may_take_long = |(index, step): (usize, &Step)| {
        use Operation::{Call, Dispatch, SelectCase};
        matches!(step.operation, Call { .. } | Dispatch(_) | SelectCase(_))
            || step.operation.targets().iter().any(|label| indices[label.index()] < index)
    };
    body.steps.len() <= SLIGHT_STEPS && !body.steps.iter().enumerate().any(may_take_long)
}

impl Machine {
    /// Whether code is compiled as soon as its count runs out, while the program waits.
    pub(super) fn is_eager(&self) -> bool {
        self.options.jit == Jit::Always || self.options.gc_stress
    }

    /// Called when the interpreter finds the code that starts at the counter hot.
    pub(super) fn schedule(&mut self, counter: Meta<Counter>) {
        self.start_tier();
        let Some(baseline) = counter.current_baseline() else { return };
        // Calls go back to the interpreter's code when the stack has no room. It may have some now.
        if let NativeCode::Ready(_) = baseline.counters[0].native.get()
            && counter.function.entry.replace(baseline.entry) != baseline.entry
        {
            return;
        }
        let wanted = self.worth_compiling(&baseline, counter);
        self.install_finished();
        if let Some(wanted) = wanted
            && wanted.native.get() == NativeCode::Absent
            && self.worker_has_room()
        {
            let started = Instant::now();
            let submitted = self.submit(&baseline, wanted);
            wanted.native.set(submitted.map_or(NativeCode::Refused, |()| NativeCode::Compiling));
            if !self.is_eager() {
                self.stats.compile_time += started.elapsed();
            }
            self.install_finished();
        }
    }

    /// A function that is called again and again may never stay long in one of its loops. So such a
    /// loop gets code of its own only if it is still hot once the function has some, and nothing else
    /// is waiting.
    fn worth_compiling(&self, baseline: &Baseline, hot: Meta<Counter>) -> Option<Meta<Counter>> {
        let calls = baseline.counters[0];
        if baseline.call_count() <= 1 || self.options.jit == Jit::Always {
            return Some(hot);
        }
        match calls.native.get() {
            NativeCode::Absent | NativeCode::Compiling => Some(calls),
            NativeCode::Ready(_) => self.tier().jobs.is_empty().then_some(hot),
            NativeCode::Slight | NativeCode::Refused => Some(hot),
        }
    }

    fn worker_has_room(&self) -> bool {
        let jobs = &self.tier().jobs;
        jobs.len() < FEW_JOBS || jobs.iter().map(|job| job.steps).sum::<usize>() < FEW_STEPS
    }

    fn submit(&mut self, baseline: &Baseline, counter: Meta<Counter>) -> Option<()> {
        let function = counter.function;
        let optimized = self.optimized_body(function, counter.spot, Goal::Native).filter(fits);
        // What is too tangled for the optimiser is compiled as it stands.
        let (body, first_step) = match (&optimized, counter.spot) {
            (Some(body), _) => (body, 0),
            (None, Spot::Entry) => (&baseline.body, 0),
            (None, Spot::Loop(_)) => (&baseline.body, counter.step),
        };
        let (entrance, arguments): (_, Vec<Variable>) = match counter.spot {
            Spot::Loop(_) => (Entrance::Loop, counter.live.iter().map(|live| live.0).collect()),
            Spot::Entry => {
                let (arity, has_receiver) = (function.parameters.len(), !function.is_static);
                let entrance = Entrance::Call { function: function.into(), arity, has_receiver };
                (entrance, body.parameters().collect())
            }
        };
        if !fits(body) || arguments.len() > TRANSFER_WORDS {
            return None;
        }
        let is_slight = counter.spot == Spot::Entry && !self.is_eager() && is_slight(body);
        let graph = expand(self, body, Start { entrance, arguments: &arguments, first_step });
        let tier = self.tier_mut();
        tier.jobs.push_back(Job {
            counter,
            positions: body.positions.clone(),
            steps: body.steps.len(),
            is_slight,
        });
        tier.worker.submit(graph);
        Some(())
    }

    fn install_finished(&mut self) {
        while !self.tier().jobs.is_empty()
            && let Some(product) = self.tier_mut().worker.take()
        {
            let job = self.tier_mut().jobs.pop_front().expect("each product has its job");
            if let Some((compiled, _)) = &product {
                self.stats.functions_compiled += 1;
                self.stats.compile_time += compiled.time;
            }
            match (product, job.counter.current_baseline()) {
                (Some((compiled, stubs)), Some(baseline)) => {
                    self.install(job, &baseline, compiled, stubs)
                }
                _ => job.counter.native.set(NativeCode::Refused),
            }
        }
    }

    fn install(&mut self, job: Job, baseline: &Baseline, compiled: Compiled, stubs: Stubs) {
        let Job { counter, positions, is_slight, .. } = job;
        if self.tier().code.is_empty() {
            self.linker.reset_native_entries(stubs.interpret.0);
        }
        let Address(entry) = compiled.pages.entry();
        let layout = Rc::new(Layout { homes_depth: compiled.homes_depth, positions });
        let tier = self.tier_mut();
        let safepoints = compiled.safepoints.into_iter();
        tier.safepoints.extend(safepoints.map(|(at, safepoint)| (at, (safepoint, layout.clone()))));
        tier.code.push(compiled.pages);
        if counter.spot == Spot::Entry {
            counter.function.native_entry.set(entry);
        }
        if is_slight {
            return counter.native.set(NativeCode::Slight);
        }
        counter.native.set(NativeCode::Ready(entry));
        counter.rearm(0);
        if counter.spot == Spot::Entry {
            // The interpreter's calls come to the counter, and enter the code from there.
            counter.function.entry.set(baseline.entry);
        }
    }
}

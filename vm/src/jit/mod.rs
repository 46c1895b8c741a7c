//! The native tier: compiles hot functions and loops to machine code, with Cranelift.
//!
//! It starts from the optimiser's steps, in which calls have been inlined and guesses made.
//!
//! | Part                          | Does                                                        |
//! |-------------------------------|-------------------------------------------------------------|
//! | `schedule`, `worker`          | decide what to compile, and do so on a second thread        |
//! | `graph`, `flow`, `liveness`   | hold the tier's own form, and analyse it                    |
//! | `expand`                      | turns steps into a graph, with every check spelt out        |
//! | `optimize`                    | removes the checks and loads that are not needed            |
//! | `emit`, `backend`, `pages`    | write Cranelift's form, compile it and make it executable   |
//! | `enter`                       | goes from the interpreter into machine code                 |
//! | `stubs`, `requests`, `places` | go from machine code into the runtime and the interpreter   |
//! | `frames`                      | walks the frames of machine code                            |

mod backend;
mod emit;
mod enter;
mod expand;
mod flow;
mod frames;
mod graph;
mod liveness;
mod optimize;
mod pages;
mod places;
mod requests;
mod schedule;
mod stubs;
mod worker;

use std::any::Any;
use std::collections::VecDeque;

use frames::{Run, Safepoints};
use pages::Pages;
use places::{Places, Shared};
use schedule::Job;
use worker::Worker;

use crate::machine::Machine;

/// Whether this host calls functions, and keeps code, in the ways that the tier knows.
pub const IS_SUPPORTED: bool = cfg!(any(
    all(unix, target_arch = "x86_64"),
    all(target_os = "linux", target_arch = "aarch64", target_endian = "little"),
));

/// It is made when something first becomes hot, and dropped with all its code by the next load.
pub struct Tier {
    shared: Box<Shared>,
    places: Places,
    worker: Worker,
    /// What the worker has been given, oldest first.
    jobs: VecDeque<Job>,
    /// Code that has been given up stays too, since it may still be running.
    code: Vec<Pages>,
    safepoints: Safepoints,
    /// The outermost comes first.
    runs: Vec<Run>,
    /// The lowest address of the stack that the limit was last worked out for.
    stack_bottom: usize,
    /// What a host's function panicked with, while machine code unwinds.
    panic: Option<Box<dyn Any + Send>>,
}

impl Machine {
    fn start_tier(&mut self) {
        if self.tier.is_none() {
            let shared = Box::new(Shared::new());
            let places = Places::of(self, &shared);
            self.tier = Some(Tier {
                shared,
                places,
                worker: Worker::new(places, !self.is_eager()),
                jobs: VecDeque::new(),
                code: Vec::new(),
                safepoints: Safepoints::default(),
                runs: Vec::new(),
                stack_bottom: 0,
                panic: None,
            });
        }
    }

    /// Tells the heap of the places that machine code has pointed into the nursery.
    pub fn empty_barrier_log(&mut self) {
        let Some(tier) = &self.tier else { return };
        tier.shared.barrier_log.take().for_each(|place| self.heap.remember(place));
    }

    #[inline(always)]
    fn tier(&self) -> &Tier {
        self.tier.as_ref().expect("the tier has been started")
    }

    #[inline(always)]
    fn tier_mut(&mut self) -> &mut Tier {
        self.tier.as_mut().expect("the tier has been started")
    }
}

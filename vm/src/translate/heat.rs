//! When the interpreter's optimised code offers itself to the native tier.
//!
//! It counts calls and loop turns in one tally. The first offer waits until the code has run for
//! about as long as preparing it for the compiler will take, so lukewarm code costs little. Later
//! ones come often, since each is also the chance to put finished machine code in place.

use std::cell::Cell;

use super::Tally;
use super::ir::{Body, Operation};
use crate::Options;

/// The most calls and loop turns between two offers.
pub const PERIOD: u32 = 10_000;
/// Code that does much in each of them waits only for about this many steps.
const STEPS_IN_PERIOD: f32 = 500_000.0;
const STRESS_PERIOD: u32 = 8;
/// Where the longest period starts. A new tally starts lower, by the length of its first wait.
const WARM: u32 = 1 << 21;
/// The interpreter runs about this many steps in the time that one takes to prepare.
const STEPS_TO_PREPARE_ONE: f32 = 1500.0;

/// The count at which code that waits for this many periods makes an offer.
pub fn limit(options: &Options, periods: u32) -> u32 {
    WARM + periods * if options.gc_stress { STRESS_PERIOD } else { PERIOD }
}

#[derive(Default)]
pub struct Heat {
    pub tally: Tally,
    period_start: Cell<u32>,
}

impl Heat {
    pub fn start(&self, options: &Options, body: &Body) {
        let (mut period, mut wait) = (PERIOD, 0);
        if !options.gc_stress {
            let size = body.steps.iter().filter(|step| is_work(&step.operation)).count();
            let pace = steps_per_tick(body);
            period = ((STEPS_IN_PERIOD / pace) as u32).clamp(1, PERIOD);
            wait = (STEPS_TO_PREPARE_ONE * size as f32 / pace) as u32;
        }
        self.period_start.set(WARM + PERIOD - period);
        self.tally.set(self.period_start.get().saturating_sub(wait));
    }

    pub fn restart(&self) {
        self.tally.set(self.period_start.get());
    }
}

fn is_work(operation: &Operation) -> bool {
    !matches!(operation, Operation::Label(_) | Operation::Jump(_) | Operation::Move)
}

/// By the profile, how many steps run for each call or loop turn.
fn steps_per_tick(body: &Body) -> f32 {
    let (mut weight, mut steps, mut ticks) = (0.0, 0.0, 0.0);
    for step in &body.steps {
        match step.operation {
            Operation::Label(label) => weight = body.weights[label.index()],
            Operation::Heat { .. } => ticks += weight,
            ref other if is_work(other) => steps += weight,
            _ => {}
        }
    }
    (steps / ticks).max(1.0)
}

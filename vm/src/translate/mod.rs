//! Turns a function into execution form: into a baseline when it is first called, and into
//! optimised code when `warm_up` says. `heat` says when that code is offered to the native tier.
//!
//! 1. `build` and `calls` resolve the portable code into steps, which `baseline` keeps together with
//!    the `profile` that they take as they run;
//! 2. `optimize` makes new steps from baselines and their profiles. Where it has guessed wrong, the
//!    code goes back to the baseline by `resume`;
//! 3. `copies` drops needless steps, and `control` straightens jumps;
//! 4. `liveness` finds when each variable matters, and `slots` packs them into a frame;
//! 5. `emit` picks instructions, by the tables of `select` and the runs of `fuse`.
//!
//! Translating neither collects nor runs code, and never fails: what cannot be linked becomes a
//! step that reports the error if it is reached.

mod baseline;
mod build;
mod calls;
mod control;
mod copies;
mod emit;
mod fuse;
mod heat;
pub mod ir;
mod liveness;
mod optimize;
mod profile;
mod resume;
mod select;
mod slots;
mod warm_up;

pub use baseline::Baseline;
pub use optimize::{Goal, Lessons};
pub use profile::{Receivers, Tally};
pub use resume::{ResumeCall, Resumption, shared_box};
#[cfg(feature = "jit")]
pub use warm_up::NativeCode;
pub use warm_up::{Counter, Spot};

use crate::interpret::Ip;
use crate::link::Function;
use crate::machine::Machine;
use crate::meta::Meta;

impl Machine {
    /// Gives the function its baseline, and returns its entry.
    #[cold]
    pub fn translate(&mut self, function: Meta<Function>) -> Ip {
        self.baseline(function).entry
    }

    /// The function's optimised steps, entered at `spot`. There are none if it is too large or too
    /// tangled to be worth the time.
    pub fn optimized_body(
        &mut self,
        function: Meta<Function>,
        spot: Spot,
        goal: Goal,
    ) -> Option<ir::Body> {
        let baseline = self.baseline(function);
        let mut body = optimize::optimize(self, baseline, spot, goal)?;
        copies::drop_unused(&mut body);
        if goal == Goal::Interpreter {
            copies::coalesce(&mut body);
            control::tidy(&mut body);
            control::duplicate_tails(&mut body);
            control::tidy(&mut body);
            control::branch_the_likely_way(&mut body);
        }
        Some(body)
    }
}

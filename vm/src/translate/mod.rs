//! Turns a function into execution form when it is first called, and again when `warm_up` says.
//! Each pass has a file:
//!
//! 1. `build` resolves the portable code into steps, and `calls` decides how each call is made;
//! 2. `control` straightens jumps, and `propagate` folds in what is known of variables;
//! 3. `liveness` finds when each variable matters, and `slots` packs them into a frame;
//! 4. `emit` picks instructions, by the tables of `select` and the pairs of `fuse`.
//!
//! Translating neither collects nor runs code, and never fails: what cannot be linked becomes a
//! step that reports the error if it is reached.

mod build;
mod calls;
mod control;
mod emit;
mod fuse;
pub mod ir;
mod liveness;
mod propagate;
mod select;
mod slots;
mod survey;
mod warm_up;

use build::Builder;
use liveness::Liveness;
use warm_up::LoopEntry;
pub use warm_up::{Counter, Spot};

use crate::interpret::{Ip, Translation};
use crate::link::{Function, LinkError};
use crate::machine::Machine;
use crate::meta::Meta;

impl Machine {
    /// Gives the function a new translation, and returns its entry.
    #[cold]
    pub fn translate(&mut self, function: Meta<Function>) -> Ip {
        self.translate_from(function, Spot::Entry);
        function.entry.get()
    }

    /// The same, with a second way in if `spot` is a loop.
    fn translate_from(&mut self, function: Meta<Function>, spot: Spot) -> Option<LoopEntry> {
        let mut body = Builder::build(self, function, spot);
        let (translation, loop_entry) = loop {
            if let Some(lowered) = self.lower(body) {
                break lowered;
            }
            let error = LinkError(format!("`{}` has too many live variables", *function));
            body = Builder::build_failure(self, function, error);
        };
        self.stats.functions_translated += 1;
        function.entry.set(self.translations.add(translation));
        loop_entry
    }

    /// Fails if the variables do not fit a frame.
    fn lower(&mut self, mut body: ir::Body) -> Option<(Translation, Option<LoopEntry>)> {
        control::tidy(&mut body);
        control::duplicate_tails(&mut body);
        control::tidy(&mut body);
        if propagate::propagate(&mut body) {
            control::tidy(&mut body);
            propagate::propagate(&mut body);
            control::tidy(&mut body);
        }
        let liveness = Liveness::of(&body);
        let slots = slots::assign(&body, &liveness)?;
        Some(emit::emit(self, body, &liveness, slots))
    }
}

//! The interpreter, and the way into it from Rust.

mod chain;
#[cfg(feature = "checked")]
mod check;
mod cpu;
mod execute;
mod frame;
pub mod numeric;
mod op;
mod pairs;
mod thread;
mod translation;

use std::sync::atomic::Ordering;

pub use chain::Handed;
pub use frame::{Frame, Ip, LINK_WORDS, Place, Stack};
pub use op::*;
pub use thread::{Instruction, LONGEST_STRAIGHT};
pub use translation::*;

use crate::heap::ClassId;
use crate::link::Function;
use crate::machine::{Machine, Outcome, Unwind};
use crate::meta::Meta;
use crate::runtime::Fault;
use crate::word::Word;

/// What a function that Rust calls returns to: it reads the first as its call, and runs the second.
pub type Gateway = [Instruction; 2];

pub fn gateway() -> Gateway {
    [Instruction::new(Op::Leave(Call::default())); 2]
}

/// What came of offering a frame to the native tier.
#[cfg_attr(not(feature = "jit"), expect(dead_code, reason = "without the tier, all is declined"))]
pub enum Entered {
    Declined,
    Returned(Word),
    /// The interpreter goes on from here.
    Resumed(Place),
}

/// Calls from Rust nest only through class initialisers, each of which takes some of Rust's stack.
const MAX_NESTING: usize = 5000;
const RUST_STACK_RED_ZONE: usize = 128 << 10;
const RUST_STACK_SEGMENT: usize = 2 << 20;

impl Machine {
    /// Calls a function from Rust, above whatever is suspended at `self.top`.
    ///
    /// # Safety
    /// The arguments fit the function's parameters, and a receiver is not null.
    pub unsafe fn call(&mut self, function: Meta<Function>, arguments: &[Word]) -> Outcome<Word> {
        if self.nesting == MAX_NESTING {
            return Err(self.raise(Fault::StackLimit));
        }
        self.nesting += 1;
        // SAFETY: the caller vouches for the arguments.
        let outcome = stacker::maybe_grow(RUST_STACK_RED_ZONE, RUST_STACK_SEGMENT, || unsafe {
            self.run_above(|_, frame| Ok(frame.start(function, arguments)))
        });
        self.nesting -= 1;
        outcome
    }

    /// Links a new frame above `self.top`, has `prepare` fill it in, and runs until it returns.
    ///
    /// # Safety
    /// `prepare` does not collect, and gives a place that [`Machine::run`] may start from.
    pub unsafe fn run_above(
        &mut self,
        prepare: impl FnOnce(&mut Machine, Frame) -> Outcome<Place>,
    ) -> Outcome<Word> {
        let (suspended, first_free) = (self.top, self.next_frame());
        // This frame takes the result, and keeps the chain of frames unbroken.
        let gateway = self.empty_place(first_free);
        let frame = gateway.frame.above(1);
        if frame.address() >= self.signal.stack_limit.load(Ordering::Relaxed) {
            return Err(self.raise(Fault::StackLimit));
        }
        let start = prepare(self, frame)?;
        // SAFETY: both frames are below the limit, and the caller vouches for the start.
        let outcome = unsafe {
            gateway.frame.link(suspended);
            frame.link(gateway);
            self.interpret(start)
        };
        self.top = suspended;
        outcome
    }

    /// A frame as one that belongs to no function. It has one slot, and no roots.
    pub fn empty_place(&self, frame: Frame) -> Place {
        Place { ip: Ip(self.gateway.as_ptr()), frame }
    }

    /// The first free frame.
    fn next_frame(&mut self) -> Frame {
        if self.top.is_nowhere() {
            self.stack.first_frame()
        } else if self.top.ip == self.empty_place(self.top.frame).ip {
            self.top.frame.above(1)
        } else {
            let translation = self.translations.containing(self.top.ip);
            self.top.frame.above(translation.expect("any other frame runs one").slot_count)
        }
    }

    /// Runs from `start`, and from each handler that catches an exception, until the gateway.
    ///
    /// # Safety
    /// As for [`Machine::run`].
    unsafe fn interpret(&mut self, mut start: Place) -> Outcome<Word> {
        loop {
            // SAFETY: the caller vouches for the first start, and the translator for handlers.
            match unsafe { self.run(start) } {
                Ok(result) => return Ok(result),
                Err(Unwind) => start = self.find_handler()?,
            }
        }
    }

    /// The handler for the pending exception, among the frames above the nearest gateway.
    fn find_handler(&mut self) -> Outcome<Place> {
        // A handler may throw to itself, in a loop that has no jump.
        self.poll()?;
        let thrown = ClassId::of(self.exception);
        if thrown == ClassId::NULL {
            return Err(Unwind);
        }
        let mut place = self.top;
        while let Some(translation) = self.translations.containing(place.ip) {
            if let Some(ip) =
                translation.handler_at(place.ip, |class| self.linker.fits(thrown, class))
            {
                return Ok(Place { ip, frame: place.frame });
            }
            // SAFETY: the frames from `self.top` down are active.
            place = unsafe { place.frame.caller() };
        }
        Err(Unwind)
    }
}

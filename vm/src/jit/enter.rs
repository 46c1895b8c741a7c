//! The way from the interpreter into machine code.
//!
//! The code takes over the interpreter's frame, which stays on its stack as an empty one. Machine
//! code runs on the thread's own stack, and only while that has room: deeper calls are interpreted.

use std::sync::atomic::Ordering;
use std::{mem, panic, ptr};

use super::frames::Run;
use super::places::{Code, Reply, Status};
use super::requests::Request;
use crate::Jit;
use crate::interpret::{Entered, Frame, Slot};
use crate::machine::{Machine, Outcome, Unwind};
use crate::meta::Meta;
use crate::translate::{Counter, NativeCode, Spot};

/// The end of the thread's stack is left to the runtime, and to the interpreter that takes over.
const STACK_RESERVE: usize = 256 << 10;
/// For a thread whose stack has no limit.
const MOST_STACK: usize = 64 << 20;
const RESUMING_WORDS: usize = 16;

impl Machine {
    /// Runs the machine code that starts at a counter whose count has run out, or sees to it that
    /// there will be some.
    ///
    /// # Safety
    /// `frame` is that of `self.top`, and is running the counter's instruction.
    #[inline]
    pub unsafe fn enter_native(
        &mut self,
        counter: Meta<Counter>,
        frame: Frame,
    ) -> Outcome<Entered> {
        let is_hot = counter.is_hot.take()
            || (self.options.jit == Jit::Always && counter.native.get() == NativeCode::Absent);
        if is_hot {
            self.schedule(counter);
        }
        let NativeCode::Ready(code) = counter.native.get() else { return Ok(Entered::Declined) };
        // Code that gives up on a guess must find room for the interpreter to go on.
        let has_room = frame.above(RESUMING_WORDS).address() < self.stack.limit();
        let Some(outer) = has_room.then(|| self.limit_stack()).flatten() else {
            return Ok(Entered::Declined);
        };
        // SAFETY: the code was made for this counter, and the caller vouches for the frame.
        unsafe {
            let Reply { value, status } = self.run_code(code, counter, frame);
            self.restore_stack_limit(outer);
            if let Some(panic) = self.tier_mut().panic.take() {
                panic::resume_unwind(panic);
            }
            self.top = frame.caller();
            match status {
                Status::Returned => Ok(Entered::Returned(value)),
                Status::Unwinding => Err(Unwind),
                Status::Resuming => {
                    let request: &Request = &*ptr::with_exposed_provenance(value.0 as usize);
                    let &Request::Resume(resumption, count) = request else { unreachable!() };
                    self.resume(resumption, self.transferred(count), frame).map(Entered::Resumed)
                }
            }
        }
    }

    /// # Safety
    /// As for [`Machine::enter_native`], and `code` is the counter's.
    #[inline(always)]
    unsafe fn run_code(&mut self, code: usize, counter: Meta<Counter>, frame: Frame) -> Reply {
        // SAFETY: a frame starts with its parameters, and a counter knows where its registers are.
        let word = |slot: Slot| unsafe { frame.word(slot) };
        self.top = self.empty_place(frame);
        let machine = &raw mut *self;
        let tier = self.tier_mut();
        let transfer = &tier.shared.transfer;
        match counter.spot {
            Spot::Entry => {
                for index in 0..counter.function.parameters.len() as u16 {
                    transfer[usize::from(index)].set(word(Slot(index)));
                }
            }
            Spot::Loop(_) => {
                for (index, &(_, slot)) in counter.live.iter().enumerate() {
                    transfer[index].set(word(slot));
                }
            }
        }
        let [a, b, c, d, e, ..] = transfer;
        let (a, b, c, d, e) = (a.get(), b.get(), c.get(), d.get(), e.get());
        tier.runs.push(Run { base: frame, outer_exit: tier.shared.exit.get() });
        tier.shared.machine.set(machine);
        // SAFETY: all code has this signature, and stays until the next load. It never reads the
        // word in which a caller passes the function.
        let reply = unsafe { mem::transmute::<usize, Code>(code)(0, a, b, c, d, e) };
        let tier = self.tier_mut();
        tier.shared.exit.set(tier.runs.pop().expect("this run is the innermost").outer_exit);
        reply
    }

    /// Makes the limit that code tests suit the stack that this thread is now on, which changes when
    /// class initialisers nest deeply. Gives the limit and the bottom of the stack as they were, or
    /// nothing if there is no room to run.
    #[inline(always)]
    fn limit_stack(&mut self) -> Option<(usize, usize)> {
        let remaining = stacker::remaining_stack()?;
        let here = (&raw const remaining).addr();
        let bottom = here - remaining;
        let outer = (self.signal.native_limit.load(Ordering::Relaxed), self.tier().stack_bottom);
        // The bottom is known only roughly, as `here` is not quite where it was measured from.
        if outer.0 != 0 && outer.1.abs_diff(bottom) < STACK_RESERVE / 4 {
            return (here > outer.0).then_some(outer);
        }
        let limit = (bottom + STACK_RESERVE).max(here.saturating_sub(MOST_STACK));
        (here > limit && self.signal.move_native_limit(limit)).then(|| {
            self.tier_mut().stack_bottom = bottom;
            outer
        })
    }

    #[inline(always)]
    fn restore_stack_limit(&mut self, (limit, bottom): (usize, usize)) {
        if limit != 0 && bottom != self.tier().stack_bottom {
            self.tier_mut().stack_bottom = bottom;
            self.signal.move_native_limit(limit);
        }
    }
}

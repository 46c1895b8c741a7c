//! How control passes from one instruction to the next. A call in CZ never recurses in Rust.
//!
//! Each instruction starts with the address of a handler, which does its work and ends by calling the
//! next one's. An optimised build makes that call a jump; in any other, each handler returns to the
//! loop in `run`. Handlers also return there when they have made [`FUEL`] jumps, which is where
//! interrupts are noticed, and which would bound Rust's stack even if those calls stayed calls.

use std::marker::PhantomData;

use super::cpu::{Cpu, Flow, Stop};
use super::{Frame, Ip, Op, Place, execute};
use crate::machine::{Machine, Outcome, Unwind};
use crate::word::Word;

const FUEL: u32 = 2048;
/// The most instructions that may follow each other with no jump, and so with no use of fuel.
pub const LONGEST_STRAIGHT: usize = 256;

pub enum Exit {
    /// `Machine::top` is the next instruction.
    Paused,
    /// `Machine::top` is a gateway, whose frame holds the result.
    Left,
    Unwinding,
}

pub type Handler = unsafe fn(Ip, Frame, &mut Machine, u32) -> Exit;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Instruction {
    pub(super) handler: Handler,
    pub op: Op,
}

impl Instruction {
    pub fn new(op: Op) -> Instruction {
        Instruction { handler: execute::handler(&op), op }
    }
}

/// The work of one kind of instruction.
pub trait Execute {
    /// # Safety
    /// The processor is at an instruction of this kind, and its frame holds what is live there.
    unsafe fn execute<const CAREFUL: bool>(cpu: &mut Cpu<'_, CAREFUL>) -> Flow;
}

/// A handler, as a type from which longer ones can be built.
pub trait Continue {
    /// # Safety
    /// As for [`Machine::run`], and the instructions from `ip` are of the kinds that the type names.
    unsafe fn go(ip: Ip, frame: Frame, machine: &mut Machine, fuel: u32) -> Exit;

    /// # Safety
    /// As for [`Continue::go`], of which this is a copy.
    unsafe fn copy<const NUMBER: usize>(
        ip: Ip,
        frame: Frame,
        machine: &mut Machine,
        fuel: u32,
    ) -> Exit {
        // SAFETY: passed on from the caller. The assembly is a comment, which keeps the compiler from
        // merging the copies.
        unsafe {
            #[cfg(tail_calls)]
            std::arch::asm!("/* {} */", const NUMBER, options(nomem, nostack, preserves_flags));
            Self::go(ip, frame, machine, fuel)
        }
    }
}

/// Goes on with whichever handler the instruction names.
pub struct Dispatch;

/// Does an instruction of the kind `First`, and unless that jumps, goes on as `Rest` does.
pub struct Then<First, Rest = Dispatch>(PhantomData<(First, Rest)>);

impl Continue for Dispatch {
    #[inline(always)]
    unsafe fn go(ip: Ip, frame: Frame, machine: &mut Machine, fuel: u32) -> Exit {
        if cfg!(tail_calls) {
            // SAFETY: passed on from the caller.
            unsafe { ((*ip.0).handler)(ip, frame, machine, fuel) }
        } else {
            pause(ip, frame, machine)
        }
    }
}

impl<First: Execute, Rest: Continue> Continue for Then<First, Rest> {
    #[inline(always)]
    unsafe fn go(ip: Ip, frame: Frame, machine: &mut Machine, fuel: u32) -> Exit {
        // SAFETY: passed on from the caller; and an instruction leaves what the next one needs.
        unsafe {
            #[cfg(feature = "checked")]
            machine.check(Place { ip, frame });
            let mut cpu = Cpu::<false> { ip, frame, machine };
            match First::execute(&mut cpu) {
                Ok(()) => Rest::go(ip.next(), frame, machine, fuel),
                Err(Stop::Jumped) => jump(cpu.ip, cpu.frame, machine, fuel),
                Err(_) => carefully::<First>(ip, frame, machine, fuel),
            }
        }
    }
}

/// Does an instruction again from its start, this time with leave to call the runtime. Keeping such
/// calls apart spares the usual handlers from saving registers.
///
/// # Safety
/// As for [`Continue::go`].
#[cold]
#[inline(never)]
unsafe fn carefully<E: Execute>(ip: Ip, frame: Frame, machine: &mut Machine, fuel: u32) -> Exit {
    // SAFETY: passed on from the caller.
    unsafe {
        let (flow, Place { ip, frame }) = {
            let mut cpu = Cpu::<true> { ip, frame, machine };
            (E::execute(&mut cpu), Place { ip: cpu.ip, frame: cpu.frame })
        };
        match flow {
            Ok(()) => jump(ip.next(), frame, machine, fuel),
            Err(Stop::Jumped | Stop::NeedsCare) => jump(ip, frame, machine, fuel),
            Err(Stop::Left) => Exit::Left,
            Err(Stop::Unwinding) => Exit::Unwinding,
        }
    }
}

/// # Safety
/// As for [`Machine::run`].
#[inline(always)]
unsafe fn jump(ip: Ip, frame: Frame, machine: &mut Machine, fuel: u32) -> Exit {
    match fuel.wrapping_sub(1) {
        0 => pause(ip, frame, machine),
        // SAFETY: passed on from the caller.
        fuel => unsafe { Dispatch::go(ip, frame, machine, fuel) },
    }
}

#[cfg_attr(tail_calls, cold, inline(never))]
fn pause(ip: Ip, frame: Frame, machine: &mut Machine) -> Exit {
    machine.top = Place { ip, frame };
    // Were the result known, each handler would call this and then return it, which takes a frame.
    std::hint::black_box(Exit::Paused)
}

impl Machine {
    /// Runs from `start` until control returns to Rust, or an exception is thrown. In that case
    /// `self.top` is where it was.
    ///
    /// # Safety
    /// `start` is in translated code, and its frame is linked and holds what is live there.
    pub(super) unsafe fn run(&mut self, start: Place) -> Outcome<Word> {
        self.top = start;
        loop {
            let Place { ip, frame } = self.top;
            // SAFETY: the caller vouches for the first place, and the handlers for the others.
            unsafe {
                match ((*ip.0).handler)(ip, frame, self, FUEL) {
                    Exit::Paused => self.poll()?,
                    Exit::Left => {
                        let Op::Leave(call) = self.top.ip.op() else { unreachable!() };
                        return Ok(self.top.frame.word(call.result));
                    }
                    Exit::Unwinding => return Err(Unwind),
                }
            }
        }
    }
}

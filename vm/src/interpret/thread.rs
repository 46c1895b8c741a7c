//! How control passes from one instruction to the next. A call in CZ never recurses in Rust.
//!
//! Each instruction starts with the address of a handler, which does its work and ends by calling the
//! next one's. An optimised build makes that call a jump; in any other, each handler returns to the
//! loop in `run`. Handlers also return there when their [`Fuel`] runs out, which is where interrupts
//! are noticed.

use std::marker::PhantomData;

use super::chain::{Handed, Link};
use super::cpu::{Cpu, Flow, Stop};
use super::{Frame, Ip, Op, Place, execute, pairs};
use crate::machine::{Machine, Outcome, Unwind};
use crate::word::Word;

/// The most instructions that may follow each other with no jump, and so with no use of fuel.
pub const LONGEST_STRAIGHT: usize = 256;

/// An address below the top of Rust's stack, which rises with each jump and has run out when the two
/// meet. Nothing promises that a compiler makes calls into jumps: where it does not, the stack comes
/// down to meet the address, and so stays bounded.
#[derive(Clone, Copy)]
pub struct Fuel(usize);

impl Fuel {
    const BYTES: usize = 32 << 10;
    const BYTES_PER_JUMP: usize = 8;

    #[inline(always)]
    fn full() -> Fuel {
        Fuel(stack_top().saturating_sub(Fuel::BYTES))
    }

    #[inline(always)]
    fn burn(self) -> Option<Fuel> {
        Some(Fuel(self.0 + Fuel::BYTES_PER_JUMP)).filter(|left| left.0 < stack_top())
    }
}

/// Zero where handlers never call each other, so that there is no fuel.
#[inline(always)]
fn stack_top() -> usize {
    #[cfg(not(tail_calls))]
    let top = 0;
    #[cfg(tail_calls)]
    let top;
    // SAFETY: this only copies a register.
    #[cfg(tail_calls)]
    unsafe {
        #[cfg(target_arch = "x86_64")]
        std::arch::asm!("mov {}, rsp", out(reg) top, options(nomem, nostack, preserves_flags));
        #[cfg(target_arch = "aarch64")]
        std::arch::asm!("mov {}, sp", out(reg) top, options(nomem, nostack, preserves_flags));
    }
    top
}

pub enum Exit {
    /// `Machine::top` is the next instruction.
    Paused,
    /// `Machine::top` is a gateway, whose frame holds the result.
    Left,
    Unwinding,
}

pub type Handler = unsafe fn(Ip, Frame, &mut Machine, Fuel, Handed) -> Exit;

#[derive(Clone, Copy)]
#[repr(C)]
pub struct Instruction {
    handler: Handler,
    pub op: Op,
}

impl Instruction {
    pub fn new(op: Op) -> Instruction {
        Instruction { handler: execute::handler(Link::unchained(op)), op }
    }

    /// Each instruction gets a handler that does the next one too, if there is such. They all keep
    /// their own operands, so any of them may throw, and a jump may land on any that `is_entry`.
    pub fn thread(ops: &[Op], is_entry: impl Fn(usize) -> bool) -> Box<[Instruction]> {
        let mut links: Vec<Link> = Vec::with_capacity(ops.len());
        for (index, &op) in ops.iter().enumerate() {
            let before = links.last().filter(|_| !is_entry(index));
            links.push(before.map_or(Link::unchained(op), |before| Link::after(before.op, op)));
        }
        let instruction = |(index, &link): (usize, &Link)| {
            let both = links.get(index + 1).and_then(|&next| pairs::handler(link, next));
            Instruction { handler: both.unwrap_or_else(|| execute::handler(link)), op: link.op }
        };
        links.iter().enumerate().map(instruction).collect()
    }
}

/// The work of one kind of instruction.
pub trait Execute {
    /// # Safety
    /// The processor is at an instruction of this kind, and its frame holds what is live there.
    /// If the instruction is chained, `handed` is what the one before it gave.
    unsafe fn execute<const CAREFUL: bool>(
        cpu: &mut Cpu<'_, CAREFUL>,
        handed: Handed,
    ) -> Flow<Handed>;
}

/// A handler, as a type from which longer ones can be built.
pub trait Continue {
    /// # Safety
    /// As for [`Machine::run`], and the instructions from `ip` are of the kinds that the type names.
    unsafe fn go(ip: Ip, frame: Frame, machine: &mut Machine, fuel: Fuel, handed: Handed) -> Exit;
}

/// Goes on with whichever handler the instruction names.
pub struct Dispatch;

/// Does an instruction of the kind `First`, and unless that jumps, goes on as `Rest` does.
pub struct Then<First, Rest = Dispatch>(PhantomData<(First, Rest)>);

impl Continue for Dispatch {
    #[inline(always)]
    unsafe fn go(ip: Ip, frame: Frame, machine: &mut Machine, fuel: Fuel, handed: Handed) -> Exit {
        if cfg!(tail_calls) {
            // SAFETY: passed on from the caller.
            unsafe { ((*ip.0).handler)(ip, frame, machine, fuel, handed) }
        } else {
            pause(ip, frame, machine, handed)
        }
    }
}

impl<First: Execute, Rest: Continue> Continue for Then<First, Rest> {
    #[inline(always)]
    unsafe fn go(ip: Ip, frame: Frame, machine: &mut Machine, fuel: Fuel, handed: Handed) -> Exit {
        // SAFETY: passed on from the caller; and an instruction leaves what the next one needs.
        unsafe {
            #[cfg(feature = "checked")]
            machine.check(Place { ip, frame });
            let mut cpu = Cpu::<false> { ip, frame, machine };
            match First::execute(&mut cpu, handed) {
                Ok(handed) => Rest::go(ip.next(), frame, machine, fuel, handed),
                Err(Stop::Jumped) => jump(cpu.ip, cpu.frame, machine, fuel, Handed::uninit()),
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
unsafe fn carefully<E: Execute>(ip: Ip, frame: Frame, machine: &mut Machine, fuel: Fuel) -> Exit {
    // SAFETY: passed on from the caller.
    unsafe {
        let (flow, Place { ip, frame }) = {
            let mut cpu = Cpu::<true> { ip, frame, machine };
            (E::execute(&mut cpu, Handed::uninit()), Place { ip: cpu.ip, frame: cpu.frame })
        };
        match flow {
            Ok(handed) => jump(ip.next(), frame, machine, fuel, handed),
            Err(Stop::Jumped) => jump(ip, frame, machine, fuel, Handed::uninit()),
            Err(Stop::NeedsCare) => unreachable!("care has been taken"),
            Err(Stop::Left) => Exit::Left,
            Err(Stop::Unwinding) => Exit::Unwinding,
        }
    }
}

/// # Safety
/// As for [`Machine::run`].
#[inline(always)]
unsafe fn jump(ip: Ip, frame: Frame, machine: &mut Machine, fuel: Fuel, handed: Handed) -> Exit {
    match fuel.burn() {
        None => pause(ip, frame, machine, handed),
        // SAFETY: passed on from the caller.
        Some(fuel) => unsafe { Dispatch::go(ip, frame, machine, fuel, handed) },
    }
}

#[cfg_attr(tail_calls, cold, inline(never))]
fn pause(ip: Ip, frame: Frame, machine: &mut Machine, handed: Handed) -> Exit {
    (machine.top, machine.handed) = (Place { ip, frame }, handed);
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
            let (Place { ip, frame }, handed) = (self.top, self.handed);
            // SAFETY: the caller vouches for the first place, and the handlers for the others.
            unsafe {
                match ((*ip.0).handler)(ip, frame, self, Fuel::full(), handed) {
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

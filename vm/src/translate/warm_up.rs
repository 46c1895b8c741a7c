//! When a function is optimised, and when that is undone.
//!
//! A baseline counts calls and the turns of each loop. By the time a count runs out there is a
//! profile to go by, and classes have been initialised. A running loop moves to code of its own.

use std::cell::{Cell, RefCell};

use czvm_bytecode::Target;

use super::emit::{Fusion, emit};
use super::ir::Variable;
use super::liveness::Liveness;
use super::{Baseline, Goal, heat, slots};
use crate::interpret::{Entered, Frame, Ip, Place, Slot};
use crate::link::Function;
use crate::machine::{Machine, Outcome};
use crate::meta::Meta;
use crate::{Jit, jit};

const BASE_TICKS: usize = 1200;
/// Waiting in proportion to a function's size keeps optimising a small part of the run time.
const TICKS_PER_STEP: usize = 12;
/// A large function either does much in each call, or has few ways that the optimiser will walk.
const MOST_TICKS: usize = 4000;
/// Stress tests want optimised code, and the ways in and out of it, exercised too.
const STRESS_TICKS: usize = 2;
/// The calls that a function may still make in its baseline once one of its loops has been hot.
const CALLS_AFTER_LOOP: u32 = 1;

/// Going back to the baseline this often costs about as much as compiling again.
const TOLERATED_SURPRISES: u32 = 400;
const STRESS_SURPRISES: u32 = 3;

/// Where a function counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Spot {
    Entry,
    /// The portable instruction that a backward jump lands on.
    Loop(Target),
}

/// The slots of the portable registers that are live at some point, in the order of the registers.
pub type LiveRegisters = Box<[(Variable, Slot)]>;

/// Optimised code, and where it expects the registers.
struct Successor {
    ip: Ip,
    live: LiveRegisters,
}

/// How far the native tier has got with the code that starts at a counter.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[cfg_attr(not(feature = "jit"), expect(dead_code, reason = "without the tier, none is made"))]
pub enum NativeCode {
    #[default]
    Absent,
    Compiling,
    /// It starts at this address.
    Ready(usize),
    /// It is ready, but does so little that the interpreter is better off not entering it.
    Slight,
    Refused,
}

pub struct Counter {
    ticks_left: Cell<u32>,
    pub function: Meta<Function>,
    pub spot: Spot,
    /// Its index among the baseline's steps.
    pub step: usize,
    pub live: LiveRegisters,
    /// Whether the optimised code that starts here has run for long enough to be worth compiling.
    pub is_hot: Cell<bool>,
    pub native: Cell<NativeCode>,
    /// How often its machine code has been given up.
    pub native_generation: Cell<u32>,
    successor: RefCell<Option<Successor>>,
    /// Whether the optimiser has given up on the code that starts here.
    is_refused: Cell<bool>,
}

impl Counter {
    pub(super) fn new(
        function: Meta<Function>,
        spot: Spot,
        step: usize,
        live: LiveRegisters,
    ) -> Self {
        Counter {
            ticks_left: Cell::new(0),
            function,
            spot,
            step,
            live,
            is_hot: Cell::new(false),
            native: Cell::default(),
            native_generation: Cell::new(0),
            successor: RefCell::new(None),
            is_refused: Cell::new(false),
        }
    }

    /// Counts one, and says whether the count has run out.
    #[inline(always)]
    pub fn tick(&self) -> bool {
        let left = self.ticks_left.get();
        self.ticks_left.set(left.saturating_sub(1));
        left == 0
    }

    pub fn rearm(&self, ticks: u32) {
        self.ticks_left.set(ticks);
    }

    /// An activation may outlast its baseline, if a class has failed to initialise.
    pub fn current_baseline(&self) -> Option<Meta<Baseline>> {
        let is_own = |counter: &Meta<Counter>| std::ptr::eq(&**counter, self);
        self.function.baseline.get().filter(|now| now.counters.iter().any(is_own))
    }

    pub fn slot_of(&self, register: Variable) -> Option<Slot> {
        let index = self.live.binary_search_by_key(&register, |&(live, _)| live).ok()?;
        Some(self.live[index].1)
    }
}

impl Machine {
    /// Each wrong guess makes the next wait longer, so that guessing cannot take over the run time.
    pub(super) fn restart_counters(&self, baseline: &Baseline) {
        let ticks = match self.options.gc_stress {
            _ if self.has_native_tier() && self.options.jit == Jit::Always => 0,
            true => STRESS_TICKS,
            false => MOST_TICKS.min(BASE_TICKS + TICKS_PER_STEP * baseline.body.steps.len()),
        };
        let ticks = ticks.saturating_mul(1 + baseline.generation.get() as usize);
        let ticks = u32::try_from(ticks).unwrap_or(u32::MAX);
        for counter in &baseline.counters {
            let has_code = matches!(counter.native.get(), NativeCode::Ready(_));
            counter.rearm(if has_code { 0 } else { ticks });
            counter.is_hot.set(false);
            counter.successor.take();
        }
    }

    /// Gives up the interpreter's optimised code, and takes the profile for a while longer.
    pub fn abandon(&mut self, function: Meta<Function>) {
        let Some(baseline) = function.baseline.get() else { return };
        baseline.generation.set(baseline.generation.get() + 1);
        self.restart_counters(&baseline);
        function.entry.set(baseline.entry);
    }

    /// Gives up the machine code that starts at the counter. Its running activations go on.
    pub(super) fn abandon_native(&mut self, counter: Meta<Counter>) {
        if counter.current_baseline().is_none() {
            return;
        }
        counter.native.take();
        counter.native_generation.set(counter.native_generation.get() + 1);
        if counter.spot == Spot::Entry {
            counter.function.native_entry.set(self.linker.interpreter_stub);
        }
        self.abandon(counter.function);
    }

    /// Compiling is slow, so machine code stays until it has guessed wrong this many times.
    pub(super) fn tolerated_surprises(&self) -> u32 {
        if self.options.gc_stress { STRESS_SURPRISES } else { TOLERATED_SURPRISES }
    }

    /// An observer is shown frames, which machine code does not have.
    pub fn has_native_tier(&self) -> bool {
        jit::IS_SUPPORTED && self.options.jit != Jit::Off && self.observation.is_none()
    }

    /// Goes on in the best code that there is for a counter whose count has run out.
    ///
    /// # Safety
    /// `frame` is that of `self.top`, and is running the counter's instruction.
    #[inline(never)]
    pub unsafe fn move_on(&mut self, counter: Meta<Counter>, frame: Frame) -> Outcome<Entered> {
        // SAFETY: passed on from the caller.
        unsafe {
            if self.has_native_tier() {
                match self.enter_native(counter, frame)? {
                    Entered::Declined => {}
                    entered => return Ok(entered),
                }
            }
            let successor = self.warm_up(counter, frame);
            Ok(successor.map_or(Entered::Declined, |ip| Entered::Resumed(Place { ip, frame })))
        }
    }

    /// Gives the optimised code that goes on from the counter, having arranged the frame to suit it.
    ///
    /// # Safety
    /// `frame` is running the counter's instruction.
    #[cold]
    #[inline(never)]
    unsafe fn warm_up(&mut self, counter: Meta<Counter>, frame: Frame) -> Option<Ip> {
        if counter.successor.borrow().is_none() && !counter.is_refused.get() {
            counter.successor.replace(self.find_successor(counter));
        }
        let successor = counter.successor.borrow();
        let Some(Successor { ip, live }) = &*successor else {
            // The baseline goes on, and its own count says when it is worth compiling.
            counter.is_refused.set(true);
            counter.is_hot.set(true);
            counter.rearm(heat::PERIOD);
            return None;
        };
        if counter.spot == Spot::Entry && counter.current_baseline().is_some() {
            counter.function.entry.set(*ip);
        }
        // SAFETY: both translations are of one function, and at this point each of these slots
        // holds just what the portable register does.
        unsafe {
            let old_slots = live.iter().filter_map(|&(register, _)| counter.slot_of(register));
            let values: Vec<_> = old_slots.map(|slot| frame.word(slot)).collect();
            live.iter().zip(values).for_each(|(&(_, slot), value)| frame.set(slot, value));
        }
        Some(*ip)
    }

    fn find_successor(&mut self, counter: Meta<Counter>) -> Option<Successor> {
        let function = counter.function;
        let baseline = counter.current_baseline()?;
        let body = self.optimized_body(function, counter.spot, Goal::Interpreter)?;
        let liveness = Liveness::of(&body);
        let slots = slots::assign(&body, &liveness)?;
        let translation = emit(self, &body, &liveness, &slots, Fusion::Allowed).translation;
        let ip = self.translations.add(translation);
        self.stats.functions_translated += 1;
        if counter.spot == Spot::Entry {
            return Some(Successor { ip, live: Box::default() });
        }
        let calls = baseline.counters[0];
        calls.rearm(calls.ticks_left.get().min(CALLS_AFTER_LOOP));
        Some(Successor { ip, live: slots.of_registers(&body, &liveness, 0) })
    }
}

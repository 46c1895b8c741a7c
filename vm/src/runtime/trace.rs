//! Stack traces. One is recorded as a `long[]`, with a function and a portable instruction in each
//! element, and turned into text only if somebody asks.

use std::ops::ControlFlow;

use czvm_bytecode::{CONSTRUCTOR, Target};

use super::Arguments;
use crate::interpret::Position;
use crate::machine::{Machine, Outcome};
use crate::word::Word;

const MAX_FRAMES: usize = 1024;
/// The line numbers that Java gives a native method, and a method with no line table.
const NATIVE_LINE: i64 = -2;
const UNKNOWN_LINE: i64 = -1;

#[inline]
fn encode(position: Position) -> i64 {
    i64::from(position.function.id.0) << 32 | i64::from(position.instruction.0)
}

impl Machine {
    /// Shows `visit` the active portable frames that a trace has, innermost first, until it breaks.
    #[inline]
    fn walk_positions<T>(
        &self,
        mut visit: impl FnMut(Position) -> ControlFlow<T>,
    ) -> ControlFlow<T> {
        let mut show = |position: Position| match position.function.is_hidden() {
            true => ControlFlow::Continue(()),
            false => visit(position),
        };
        let mut frames = self.translations.frames(self.top);
        let mut next = frames.next();
        // A run of machine code has its place in the order from the frame that it took over.
        if let Some(tier) = &self.tier {
            for (base, mut run) in tier.positions() {
                while let Some((place, translation)) = next
                    && place.frame.address() >= base.address()
                {
                    translation.positions_at(place.ip).try_for_each(&mut show)?;
                    next = frames.next();
                }
                run.try_for_each(&mut show)?;
            }
        }
        while let Some((place, translation)) = next {
            translation.positions_at(place.ip).try_for_each(&mut show)?;
            next = frames.next();
        }
        ControlFlow::Continue(())
    }

    /// Records the frames from the first that is not `is_skipped`.
    pub(super) fn trace(&self, is_skipped: impl Fn(Position) -> bool, trace: &mut Vec<i64>) {
        trace.clear();
        _ = self.walk_positions(|position| {
            if !trace.is_empty() || !is_skipped(position) {
                trace.push(encode(position));
            }
            if trace.len() < MAX_FRAMES {
                ControlFlow::Continue(())
            } else {
                ControlFlow::Break(())
            }
        });
    }
}

/// `Throwable.captureTrace()`, which leaves out the frames that are making the exception.
pub fn capture(machine: &mut Machine, _: Arguments<'_>) -> Outcome<Word> {
    let throwable = machine.throwable()?.class;
    let is_making = |Position { function, .. }| {
        machine.linker.fits(function.class.id, throwable)
            && [CONSTRUCTOR, "fillInStackTrace", "captureTrace"]
                .iter()
                .any(|name| function.has_source_name(name))
    };
    let mut trace = machine.exceptions.trace.take();
    machine.trace(is_making, &mut trace);
    let array = machine.new_primitive_array(&trace);
    machine.exceptions.trace.set(trace);
    array.map(Word::from)
}

/// `Throwable.describeTrace(trace)`: for each frame its class, method, file and line.
pub fn describe(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    // SAFETY: the argument is a `long[]`, and nothing is allocated while it is read.
    let trace: &[i64] = unsafe { arguments.array(machine, 0)?.elements() };
    let mut parts = Vec::with_capacity(4 * trace.len());
    for &frame in trace {
        let Some(function) = machine.linker.functions.get((frame >> 32) as usize) else { continue };
        let line = match function.code() {
            Some(_) => function.line(Target(frame as u32)).map_or(UNKNOWN_LINE, i64::from),
            None => NATIVE_LINE,
        };
        let file = function.class.declared().map(|declared| declared.source_file.to_string());
        let (class, method) = (function.class.name.to_string(), function.source_name().to_owned());
        parts.extend([class, method, file.unwrap_or_default(), line.to_string()]);
    }
    machine.new_strings(&parts).map(Word::from)
}

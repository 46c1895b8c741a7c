//! Stack traces. One is recorded as a `long[]`, with a function and a portable instruction in each
//! element, and turned into text only if somebody asks.

use czvm_bytecode::{CONSTRUCTOR, THROWABLE, Target};

use super::Arguments;
use crate::interpret::Position;
use crate::jit::Tier;
use crate::machine::{Machine, Outcome};
use crate::word::Word;

const MAX_FRAMES: usize = 1024;
/// The line numbers that Java gives a native method, and a method with no line table.
const NATIVE_LINE: i64 = -2;
const UNKNOWN_LINE: i64 = -1;

fn encode(position: Position) -> i64 {
    i64::from(position.function.id.0) << 32 | i64::from(position.instruction.0)
}

impl Machine {
    /// The active portable frames that a trace shows, innermost first.
    pub fn positions(&self) -> impl Iterator<Item = Position> {
        let mut frames = self.translations.frames(self.top).peekable();
        let mut runs = self.tier.iter().flat_map(Tier::positions).peekable();
        // A run of machine code has its place in the order from the frame that it took over.
        let parts = std::iter::from_fn(move || {
            let next = frames.peek().map_or(0, |(place, _)| place.frame.address());
            let native = runs.next_if(|(base, _)| base.address() > next).map(|(_, run)| run);
            let frame = if native.is_none() { Some(frames.next()?) } else { None };
            let interpreted = frame.map(|(place, translation)| translation.positions_at(place.ip));
            Some(native.into_iter().flatten().chain(interpreted.into_iter().flatten()))
        });
        let positions = parts.flatten();
        positions.filter(|position| !position.function.is_hidden())
    }

    pub(super) fn trace(&self) -> Vec<i64> {
        self.positions().take(MAX_FRAMES).map(encode).collect()
    }
}

/// `Throwable.captureTrace()`, which leaves out the frames that are making the exception.
pub fn capture(machine: &mut Machine, _: Arguments<'_>) -> Outcome<Word> {
    let throwable = machine.linker.class(THROWABLE);
    let throwable = machine.linked(throwable)?;
    let is_making = |position: &Position| {
        position.function.class.is_subtype_of(&throwable)
            && matches!(
                position.function.source_name(),
                CONSTRUCTOR | "fillInStackTrace" | "captureTrace"
            )
    };
    let trace: Vec<i64> =
        machine.positions().skip_while(is_making).take(MAX_FRAMES).map(encode).collect();
    machine.new_primitive_array(&trace).map(Word::from)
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

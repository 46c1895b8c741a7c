//! Bounds the work that types, and questions about them, may cost.
//!
//! A few lines of generic code can describe a type of any size, or a question with no end. The code
//! that finds this out has no place in the source to blame, so it only notes the [`Excess`]. Every
//! later question is answered at once, and the compilation ends with this one error.

use std::cell::{Cell, OnceCell};

use crate::diagnostics::{Code, Diagnostic};
use crate::source::Span;

/// The classes, variables and wildcards in one type, each counted as often as it occurs.
pub const MAX_TYPE_PARTS: u32 = 10_000;
/// How many questions may wait for each other's answers.
const MAX_QUESTION_DEPTH: u32 = 500;
/// The questions that one question may lead to, and the parts of the types that they make.
const MAX_STEPS: u32 = 2_000_000;
/// How many variables may wait for each other's types or constant values.
pub const MAX_VARIABLE_CHAIN: usize = 4096;
/// Containers that extend containers multiply classes, so a short file could ask for any number.
pub const MAX_IMPLICIT_CLASSES: usize = 100_000;

#[derive(Clone, Copy, Debug)]
pub enum Excess {
    TypeParts,
    QuestionDepth,
    Steps,
    VariableChain,
    ImplicitClasses,
}

#[derive(Default)]
pub struct Budget {
    depth: Cell<u32>,
    steps: Cell<u32>,
    excess: OnceCell<Excess>,
    place: OnceCell<Span>,
}

impl Budget {
    pub fn exceed(&self, excess: Excess) {
        self.excess.get_or_init(|| excess);
    }

    pub fn is_exceeded(&self) -> bool {
        self.excess.get().is_some()
    }

    /// Says what has just been worked on. The first place named after an excess is the innermost.
    pub fn blame(&self, place: Span) {
        if self.is_exceeded() && !place.is_nowhere() {
            self.place.get_or_init(|| place);
        }
    }

    pub(super) fn spend(&self, steps: u32) {
        self.steps.set(self.steps.get().saturating_add(steps));
    }

    /// Past a limit the answer is yes, so that no other error follows.
    pub(super) fn ask(&self, question: impl FnOnce() -> bool) -> bool {
        let depth = self.depth.get();
        if depth == 0 {
            self.steps.set(0);
        } else if depth == MAX_QUESTION_DEPTH {
            self.exceed(Excess::QuestionDepth);
        } else if self.steps.get() > MAX_STEPS {
            self.exceed(Excess::Steps);
        }
        if self.is_exceeded() {
            return true;
        }
        self.spend(1);
        self.depth.set(depth + 1);
        let answer = question();
        self.depth.set(depth);
        answer
    }

    pub fn error(&self) -> Option<Diagnostic> {
        let (message, help) = match self.excess.get()? {
            Excess::TypeParts => (
                format!("a type here has more than {MAX_TYPE_PARTS} parts, which is the limit"),
                "give a part of it a wider type, or a class of its own",
            ),
            Excess::QuestionDepth => (
                format!(
                    "comparing the types here goes past the limit of {MAX_QUESTION_DEPTH} levels"
                ),
                "write the type arguments, or look for a supertype that expands without end",
            ),
            Excess::Steps => (
                format!("comparing the types here goes past the limit of {MAX_STEPS} steps"),
                "write the type arguments, or look for a supertype that expands without end",
            ),
            Excess::VariableChain => (
                format!(
                    "this ends a chain of more than {MAX_VARIABLE_CHAIN} variables, or of very \
                     long initialisers, that each need the next, which is the limit"
                ),
                "declare each variable before the code that uses it",
            ),
            Excess::ImplicitClasses => (
                format!(
                    "families inherit more than {MAX_IMPLICIT_CLASSES} classes in all, which is the limit"
                ),
                "declare `static class` the members that no family overrides",
            ),
        };
        let place = self.place.get().copied().unwrap_or_default();
        Some(Diagnostic::new(Code::Limit, place, message).help(help))
    }
}

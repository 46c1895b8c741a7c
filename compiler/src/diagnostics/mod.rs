//! Errors as data: what went wrong, where, and how to fix it.

mod code;
mod report;

use std::cell::RefCell;

use crate::source::Span;
pub use code::Code;
pub use report::{Place, Report, printable};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub code: Code,
    pub span: Span,
    pub message: String,
    /// What to write under `span`.
    pub label: Option<String>,
    /// Other places that take part, each with what to write under it.
    pub related: Vec<(Span, String)>,
    pub help: Vec<String>,
}

impl Diagnostic {
    pub fn new(code: Code, span: Span, message: impl Into<String>) -> Self {
        let message = message.into();
        Diagnostic { code, span, message, label: None, related: Vec::new(), help: Vec::new() }
    }

    #[must_use]
    pub fn label(mut self, text: impl Into<String>) -> Self {
        self.label = Some(text.into());
        self
    }

    /// Points at another place too, unless it has no source.
    #[must_use]
    pub fn also(mut self, span: Span, text: impl Into<String>) -> Self {
        if !span.is_nowhere() {
            self.related.push((span, text.into()));
        }
        self
    }

    #[must_use]
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.help.push(text.into());
        self
    }
}

/// Collects the errors of one compilation, which goes on after each.
#[derive(Debug, Default)]
pub struct Diagnostics {
    reported: RefCell<Vec<Diagnostic>>,
}

impl Diagnostics {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn report(&self, diagnostic: Diagnostic) {
        self.reported.borrow_mut().push(diagnostic);
    }

    pub fn count(&self) -> usize {
        self.reported.borrow().len()
    }

    /// Forgets all but the first `count` errors, to undo a speculative check.
    pub fn truncate(&self, count: usize) {
        self.reported.borrow_mut().truncate(count);
    }

    /// Takes out all but the first `count` errors.
    pub fn split_off(&self, count: usize) -> Vec<Diagnostic> {
        self.reported.borrow_mut().split_off(count)
    }

    /// Empties the sink, and gives its errors in source order with no repeats.
    pub fn take(&self) -> Vec<Diagnostic> {
        fn key(diagnostic: &Diagnostic) -> (Span, Code, &str) {
            (diagnostic.span, diagnostic.code, &diagnostic.message)
        }
        let mut reported = self.reported.take();
        reported.sort_by(|left, right| key(left).cmp(&key(right)));
        reported.dedup_by(|left, right| key(left) == key(right));
        reported
    }
}

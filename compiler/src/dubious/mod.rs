//! Dubious, the core language of Millstein and Chambers's "Modular Statically Typed Multimethods",
//! under its four type systems.

mod ast;
mod client_side;
mod declare;
mod implementation_side;
mod lexer;
mod lower;
mod most_extending;
mod parser;
mod restrictions;
mod tuples;
mod world;

use czvm_bytecode::Program;

use crate::diagnostics::{Code, Diagnostic, Diagnostics};
use crate::source::{FileId, SourceMap, Span};

/// Which of the paper's type systems checks a program.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum System {
    /// Global: no restrictions, and the whole program is checked at once.
    #[default]
    G,
    /// Modular: each module is checked by itself.
    M,
    /// Expressive: a module that `extends` another is free with it, and rechecks it.
    E,
    /// System E for the functions that mark a position with `#`, and System M for the others.
    Me,
}

impl System {
    /// Whether `#` and `extends` mean anything.
    fn has_extension(self) -> bool {
        matches!(self, System::E | System::Me)
    }
}

/// Checks one file, which is a whole program, and compiles it if it has no errors.
pub fn compile(
    sources: &SourceMap,
    file: FileId,
    system: System,
    diagnostics: &Diagnostics,
) -> Option<Program> {
    let errors_before = diagnostics.count();
    let is_clean = || diagnostics.count() == errors_before;
    let source = sources.file(file);

    let syntax = parser::parse(&source.text, file).map_err(|e| diagnostics.report(*e)).ok()?;
    let mut world = declare::declare_objects(&syntax, system, diagnostics);
    if !is_clean() {
        return None;
    }
    client_side::declare_methods(&mut world, &syntax, diagnostics);
    // With a method left out, its function would only seem incomplete.
    if is_clean() {
        implementation_side::check(&world, diagnostics);
    }
    restrictions::check(&world, diagnostics);
    most_extending::check(&world, diagnostics);
    let bodies = client_side::check_bodies(&world, &syntax, diagnostics).filter(|_| is_clean())?;
    lower::lower(&world, &bodies, source).map_err(|error| diagnostics.report(*error)).ok()
}

fn over_limit(span: Span, limit: usize, what: &str) -> Diagnostic {
    Diagnostic::new(Code::Limit, span, format!("this is over the limit of {limit} {what}"))
}

//! Dubious under its four type systems. The conformance cases cover the paper's figures.

mod errors;
mod model;
mod soundness;
mod table;

use czvm_compiler::diagnostics::{Diagnostic, Diagnostics};
use czvm_compiler::dubious::{self, System};
use czvm_compiler::source::{Language, SourceMap};
use czvm_compiler::syntax::with_deep_stack;

fn compile(text: &str, system: System) -> Result<czvm_bytecode::Program, Vec<Diagnostic>> {
    let (sources, diagnostics) = (SourceMap::new(), Diagnostics::new());
    let file = sources.add("test.dub", text, Language::Dubious);
    dubious::compile(&sources, file, system, &diagnostics).ok_or_else(|| diagnostics.take())
}

/// The errors of a program, as `code: message`.
fn errors(text: &str, system: System) -> Vec<String> {
    let errors = with_deep_stack(|| compile(text, system).err()).unwrap_or_default();
    errors.iter().map(|error| format!("{}: {}", error.code, error.message)).collect()
}

fn codes(text: &str, system: System) -> Vec<&'static str> {
    let errors = compile(text, system).err().unwrap_or_default();
    errors.iter().map(|error| error.code.name()).collect()
}

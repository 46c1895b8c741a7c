//! Source text through the checker. Whatever it accepts must pass the verifier, and must run without
//! meeting a missing or ambiguous method.
//!
//! An input's first line names its language: `cz`, `java`, or one of Dubious's type systems.

#![no_main]

use czvm_bytecode::{Body, Program};
use czvm_compiler::dubious::System;
use czvm_compiler::{Compiler, Failure, Goal, Input, Options};
use czvm_fuzz::{library, machine, mutate};
use czvm_vm::Error;
use libfuzzer_sys::{Corpus, fuzz_mutator, fuzz_target};

fuzz_target!(|bytes: &[u8]| -> Corpus {
    let text = String::from_utf8_lossy(bytes);
    let Some((language, text)) = text.split_once('\n') else { return Corpus::Reject };
    let (name, system) = match language {
        "cz" => ("main.cz", System::G),
        "java" => ("Main.java", System::G),
        "g" => ("main.dub", System::G),
        "m" => ("main.dub", System::M),
        "e" => ("main.dub", System::E),
        "me" => ("main.dub", System::Me),
        _ => return Corpus::Reject,
    };
    let options = Options { system, search_files: false, ..Options::default() };
    let input = Input::Text { name: name.into(), text: text.into() };
    match Compiler::new(czvm_stdlib::archive(), options).build(&input, Goal::Program) {
        Ok(program) => check_accepted(program, bytes.len()),
        Err(Failure::Rejected(reports)) => {
            assert!(!reports.is_empty(), "a refusal gives a reason");
            for message in reports.iter().map(|report| report.render(false)) {
                let is_raw = |character: char| character.is_control() && character != '\n';
                assert!(!message.contains(is_raw), "a control character is shown: {message:?}");
            }
        }
        Err(failure) => panic!("{failure:?}"),
    }
    Corpus::Keep
});

fuzz_mutator!(|buffer: &mut [u8], length: usize, limit: usize, seed: u32| {
    mutate::in_place(buffer, length, limit, seed, mutate::source)
});

fn check_accepted(program: Program, variant: usize) {
    library::verify(&program).unwrap_or_else(|error| panic!("accepted, but {error}"));
    let file = czvm_bytecode::encode(&program).expect("what is accepted can be written");
    let program = czvm_bytecode::decode(&file).expect("what is written can be read");
    let has_natives = (program.modules.iter().flat_map(|module| &module.classes))
        .any(|class| class.methods.iter().any(|method| method.body == Body::Native));
    if let Err(error @ (Error::Link(_) | Error::Mismatch(_))) = machine::run(program, variant) {
        assert!(has_natives, "accepted, but {error}");
    }
}

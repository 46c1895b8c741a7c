//! `.czb` bytes, with their header repaired, through the decoder, the disassembler, the verifier and
//! a short run. Each of those may refuse the file, and none may crash or hang.

#![no_main]

use czvm_bytecode::{decode, disassemble, seal};
use czvm_fuzz::{library, machine, mutate};
use libfuzzer_sys::{fuzz_mutator, fuzz_target};

fuzz_target!(|bytes: &[u8]| {
    let mut file = bytes.to_vec();
    seal(&mut file);
    let Ok(program) = decode(&file) else { return };
    // A listing costs more than a run, so only some inputs get one.
    if file.len().is_multiple_of(16) {
        std::hint::black_box(disassemble(&program));
    }
    match library::verify(&program) {
        Ok(()) => _ = machine::run(program, file.len()),
        Err(error) => assert_eq!(error.to_string().lines().count(), 1, "{error}"),
    }
});

fuzz_mutator!(|buffer: &mut [u8], length: usize, limit: usize, seed: u32| {
    mutate::in_place(buffer, length, limit, seed, mutate::bytecode)
});

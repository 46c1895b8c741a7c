//! Files in format 1 keep working. `opcodes.czb` was built once from the source beside it, and is
//! never built again. `modules/frozen.rs` does the same for libraries.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use czvm::{CapturedOutput, Program, Vm};
use czvm_bytecode::{Body, Instruction, decode, encode};

fn fixture(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/fixtures/format1").join(name)
}

#[test]
fn the_kept_program_uses_every_opcode() {
    let program = decode(&fs::read(fixture("opcodes.czb")).unwrap()).unwrap();
    let classes = program.modules.iter().flat_map(|module| &module.classes);
    let mut unused: BTreeSet<_> = Instruction::MNEMONICS.iter().copied().collect();
    for method in classes.flat_map(|class| &class.methods) {
        let Body::Code(code) = &method.body else { continue };
        for instruction in &code.instructions {
            unused.remove(instruction.mnemonic());
        }
    }
    assert_eq!(unused, BTreeSet::new());
}

#[test]
fn the_kept_program_runs() {
    let program = Program::open(fixture("opcodes.czb")).unwrap();
    let output = CapturedOutput::new();
    Vm::builder().output(output.clone()).build(&program).unwrap().run(&[]).unwrap();
    assert_eq!(output.take(), fs::read_to_string(fixture("opcodes.out")).unwrap());
}

#[test]
fn the_encoder_still_writes_the_kept_bytes() {
    let file = fs::read(fixture("opcodes.czb")).unwrap();
    assert!(encode(&decode(&file).unwrap()).unwrap() == file);
}

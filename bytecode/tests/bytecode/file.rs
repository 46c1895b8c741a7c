//! Reading and writing `.czb` files, and listing them.

use std::sync::Arc;

use czvm_bytecode::Instruction as I;
use czvm_bytecode::*;

use crate::build::*;

const HEADER: usize = 16;

fn sample() -> Program {
    let invoke = I::InvokePath { method: Arc::new(grow_path()), call: call(Some(R1), &[R0, R1]) };
    let text = I::Const { to: R2, value: Constant::String([0x68, 0x1b].into()) };
    let code = Code {
        handlers: vec![Handler {
            start: Target(0),
            end: Target(1),
            exception: Register(3),
            target: Target(3),
        }],
        lines: vec![(Target(0), 7), (Target(2), 8)],
        ..code(
            &[ty("Box"), INT, ty(STRING), ty(THROWABLE)],
            &[invoke.clone(), invoke, text, RETURN],
        )
    };
    let mut program = with_method("twice", false, 2, code);
    let classes = program.modules[0].classes.split_off(6);
    let (name, source_file) = ("a.boxes".into(), "boxes.cz".into());
    program.modules.push(Module { name, source_file, classes, interface: vec![9] });
    program
}

fn error_of(file: &[u8]) -> String {
    decode(file).unwrap_err().to_string()
}

/// A file whose checksum is right, whatever it holds.
fn sealed(contents: &[u8]) -> Vec<u8> {
    let mut file = [&[0; HEADER], contents].concat();
    seal(&mut file);
    file
}

#[test]
fn a_program_comes_back_and_gives_the_same_bytes() {
    accepts(sample());
    let file = encode(&sample()).unwrap();
    assert!(is_czb(&file));
    assert_eq!(encode(&decode(&file).unwrap()).unwrap(), file);
}

#[test]
fn a_name_is_stored_once_in_a_section() {
    let file = encode(&sample()).unwrap();
    assert_eq!(file.windows(4).filter(|window| window == b"grow").count(), 1);
}

#[test]
fn an_archive_decodes_only_what_is_asked_for() {
    let program = sample();
    let mut file = encode(&program).unwrap();
    *file.last_mut().unwrap() = 0xff;
    assert_eq!(Archive::open(&file).unwrap_err(), FormatError::Altered);

    let archive = Archive::open_trusted(file).unwrap();
    assert!(archive.modules().map(ArchivedModule::name).eq(["test", "a.boxes"].iter()));
    assert_eq!(archive.module_of_class(STRING).unwrap().decode().unwrap(), program.modules[0]);
    let damaged = archive.module("a.boxes").unwrap();
    assert_eq!(damaged.interface(), [9]);
    assert!(damaged.classes().is_err());
    assert!(archive.module("Box").is_none() && archive.module_of_class("test").is_none());
}

#[test]
fn only_a_trusted_image_may_hold_packed_code() {
    fn last_body(program: &mut Program) -> &mut Body {
        let classes = program.modules.iter_mut().flat_map(|module| &mut module.classes);
        let bodies = classes.flat_map(|class| &mut class.methods).map(|method| &mut method.body);
        bodies.filter(|body| **body != Body::Native).last().unwrap()
    }
    let mut program = sample();
    let code = last_body(&mut program).code().unwrap().clone();
    *last_body(&mut program) = Body::Packed(PackedCode::new(&code).unwrap());
    let file = encode(&program).unwrap();
    assert!(error_of(&file).ends_with("a method's body is neither code nor native"));
    let mut image = Archive::open_trusted(file).unwrap().program().unwrap();
    assert_eq!(last_body(&mut image).code(), Some(&code));
}

#[test]
fn every_cut_is_refused() {
    let file = encode(&sample()).unwrap();
    for length in 1..file.len() {
        assert_eq!(error_of(&file[..length]), "the file is cut short");
    }
    assert_eq!(error_of(&[]), "not a .czb file");
    assert_eq!(error_of(b"class Main {}"), "not a .czb file");
    assert_eq!(
        error_of(&[&file[..], &[0]].concat()),
        "the file is malformed: there are bytes after its end"
    );
}

#[test]
fn every_flipped_bit_is_refused() {
    let file = encode(&sample()).unwrap();
    for bit in 0..file.len() * 8 {
        let mut altered = file.clone();
        altered[bit / 8] ^= 1 << (bit % 8);
        let error = decode(&altered).unwrap_err();
        assert!(bit / 8 < HEADER - 4 || error == FormatError::Altered);
    }
}

#[test]
fn a_later_format_is_named() {
    assert_eq!(
        error_of(b"\x89CZB\x02\0\0\0"),
        "the file is in .czb format 2, and this czvm reads format 1"
    );
}

#[test]
fn any_byte_under_a_repaired_checksum_gives_a_verdict() {
    let file = encode(&sample()).unwrap();
    let mut refused = 0;
    for position in HEADER..file.len() {
        for byte in [0, 1, 2, 9, 0x7f, 0xff] {
            let mut altered = file.clone();
            altered[position] = byte;
            seal(&mut altered);
            refused += usize::from(!decode(&altered).is_ok_and(|it| verdict(&it).is_ok()));
        }
    }
    assert!(refused > file.len());
}

#[test]
fn hostile_lengths_allocate_nothing() {
    let no_entry_then = |modules: &[u8]| error_of(&sealed(&[&[0], modules].concat()));
    let past_the_end = "the file is malformed: a value runs past the end of its section";
    assert_eq!(no_entry_then(&[0xff, 0xff, 0xff, 0xff, 0x0f]), past_the_end);
    assert_eq!(no_entry_then(&[0xff; 11]), "the file is malformed: a number is out of range");
    assert_eq!(
        no_entry_then(&[1, 7]),
        "the file is malformed: a name or reference is not in its table"
    );
    // Eight million modules, with a byte for each.
    let many = [&[0x80, 0x80, 0x80, 0x04][..], &vec![0; 8 << 20]].concat();
    assert_eq!(
        no_entry_then(&many),
        "the program is over the .czb limit of 536870912 bytes of memory"
    );
}

#[test]
fn arrays_have_a_greatest_number_of_dimensions() {
    let nested = |count| {
        changing("Crate", |it| {
            it.fields.push(Field {
                ty: ty(&format!("int{}", "[]".repeat(count))),
                ..field("x", true, true)
            })
        })
    };
    accepts(nested(limits::ARRAY_DIMENSIONS));
    assert!(matches!(
        encode(&nested(limits::ARRAY_DIMENSIONS + 1)),
        Err(FormatError::Limit { .. })
    ));
    // An entry point `A.A`, whose one parameter is an array of arrays of...
    let endless = [&[1, 0, 1, b'A', 1, 1][..], &[9; 100_000]].concat();
    assert_eq!(
        error_of(&sealed(&endless)),
        "the program is over the .czb limit of 255 array dimensions"
    );
}

#[test]
fn names_are_short_printable_and_unique() {
    let named = |name: &str| encode(&with_classes([class(name, ClassKind::Interface, &[])]));
    assert!(named(&"x".repeat(limits::NAME_BYTES)).is_ok());
    assert!(matches!(named(&"x".repeat(limits::NAME_BYTES + 1)), Err(FormatError::Limit { .. })));
    assert_eq!(
        error_of(&sealed(&[1, 0, 1, 0x1b])),
        "the file is malformed: a name holds a control character"
    );
    assert_eq!(error_of(&named("Box").unwrap()), "the file defines `Box` twice");
}

#[test]
fn the_listing_shows_everything() {
    let mut program = sample();
    program.modules.remove(0);
    let expected = r#"module a.boxes (boxes.cz, interface of 1 bytes)

class Box extends java.lang.Object
  field size: int
  final field id: int
  static field count: int
  static final field limit: int
  original Box::grow(int) = Box.grow(int): int
  native method grow(int): int
  static native method measure(Box): int
  method twice(int): void
    r0: Box
    r1: int
    r2: java.lang.String
    r3: java.lang.Throwable
       0  INVOKE_PATH   Box::grow(int): int, (r0, r1) -> r1  ; line 7
       1  INVOKE_PATH   Box::grow(int): int, (r0, r1) -> r1
       2  CONST         r2, "h\u{1b}"  ; line 8
       3  RETURN
    catch r3 in @0..@1 at @3

class Crate extends Box implements Sized

abstract class Mixin extends java.lang.Object requires Box
"#;
    assert_eq!(disassemble(&program), expected);
}

#[test]
fn the_manual_lists_every_opcode_by_its_number() {
    let manual = concat!(env!("CARGO_MANIFEST_DIR"), "/../docs/bytecode.md");
    let manual = std::fs::read_to_string(manual).unwrap();
    for (number, mnemonic) in Instruction::MNEMONICS.iter().enumerate() {
        assert!(manual.contains(&format!("| {number} | `{mnemonic}` |")), "{mnemonic}");
    }
}

//! An interface is not trusted: whatever is in it, the compiler answers with a program or an error.

use std::panic;

use czvm_bytecode::Primitive;
use czvm_bytecode::interface::*;

use crate::frozen::{SOURCES, frozen_bytes, frozen_project, library_of};
use crate::{Project, is_rejected};

/// Replaces a library by a copy with another interface, and a good checksum.
fn tamper(project: &Project, source: &str, change: impl FnOnce(&mut Vec<u8>)) {
    let mut program = czvm_bytecode::decode(&frozen_bytes(source)).unwrap();
    change(&mut program.modules[0].interface);
    project.write(&format!("lib/{}", library_of(source)), czvm_bytecode::encode(&program).unwrap());
}

#[track_caller]
fn is_refused(code: &str, phrase: &str, change: impl FnOnce(&mut ModuleRecord)) {
    let project = frozen_project();
    tamper(&project, "parts.cz", |bytes| {
        let mut module = ModuleRecord::decode(bytes).unwrap();
        change(&mut module);
        *bytes = module.encode().unwrap();
    });
    project.write("app/main.cz", "import parts; Counter counter = new Counter(1); counter.next();");
    is_rejected(project.czvm("run -L lib app/main.cz"), code, &[phrase]);
}

fn class<'a>(module: &'a mut ModuleRecord, name: &str) -> &'a mut ClassRecord {
    module.classes.iter_mut().find(|class| class.name == name).unwrap()
}

/// Changes a method of `Counter`.
fn change_method(module: &mut ModuleRecord, name: &str, change: impl FnOnce(&mut MethodRecord)) {
    let counter = class(module, "Counter");
    let mut methods = counter.methods.decode().unwrap();
    change(methods.iter_mut().find(|method| method.name == name).unwrap());
    counter.methods = Section::new(&methods);
}

#[test]
fn a_file_that_is_cut_or_altered() {
    let (project, mut bytes) = (frozen_project(), frozen_bytes("parts.cz"));
    project.write("lib/parts.czb", &bytes[..bytes.len() / 2]);
    is_rejected(project.run("import parts;"), "bad-module", &["parts.czb", "cut short"]);
    bytes[100] ^= 1;
    project.write("lib/parts.czb", bytes);
    is_rejected(project.run("import parts;"), "bad-module", &["parts.czb", "checksum"]);
}

#[test]
fn an_interface_that_is_missing_or_cut() {
    let project = frozen_project();
    for length in [0, 1, 300] {
        tamper(&project, "parts.cz", |bytes| bytes.truncate(length));
        is_rejected(project.run("import parts;"), "bad-module", &["`parts`", "damaged"]);
    }
}

#[test]
fn a_type_that_no_source_could_have_meant() {
    let endless = std::iter::repeat_with(|| Token::Array).take(1_000_000).collect();
    for tokens in [vec![], vec![Token::Variable(7)], vec![Token::Class(ClassRef(9999))], endless] {
        is_refused("bad-module", "damaged", |module| {
            change_method(module, "next", |next| next.result = EncodedType(tokens));
        });
    }
}

#[test]
fn a_class_that_extends_itself() {
    is_refused("bad-module", "damaged", |module| {
        let own = module.references.iter().position(|it| it.class == "Source").unwrap();
        let own = EncodedType(vec![Token::Class(ClassRef(own as u32))]);
        let header =
            HeaderRecord { supertypes: vec![(Clause::Extends, own)], ..Default::default() };
        class(module, "Source").header = Section::new(&header);
    });
}

#[test]
fn a_class_that_claims_the_standard_librarys_package() {
    is_refused("bad-module", "damaged", |module| {
        class(module, "Counter").name = "java.lang.String".into();
    });
}

#[test]
fn an_interface_that_promises_what_the_code_lacks() {
    is_refused("bad-module", "do not fit", |module| {
        change_method(module, "<init>", |constructor| {
            constructor.parameters[0].ty.0 = vec![Token::Primitive(Primitive::Long)];
        });
    });
}

/// `CZVM_MUTATIONS=100000` makes a long run of it.
#[test]
fn random_damage_never_panics() {
    let count = std::env::var("CZVM_MUTATIONS").map_or(100, |count| count.parse().unwrap());
    let (mut accepted, mut panicked) = (0, Vec::new());
    let project = frozen_project();
    for seed in 0..count {
        let mut random = fastrand::Rng::with_seed(seed);
        let source = if random.bool() { SOURCES[0] } else { random.choice(SOURCES).unwrap() };
        tamper(&project, source, |bytes| {
            // Tags, counts and references are small. The other bytes are mostly letters.
            let small: Vec<usize> = (0..bytes.len()).filter(|&place| bytes[place] < 48).collect();
            for _ in 0..random.usize(1..3) {
                let most = random.choice([2, 4, 14, 48]).unwrap();
                bytes[*random.choice(&small).unwrap()] = random.u8(..most);
            }
        });
        let (main, folder) = (project.path("app/main.cz"), project.path("lib"));
        match panic::catch_unwind(|| czvm::Program::open_with_libraries(main, [folder])) {
            Ok(Ok(_)) => accepted += 1,
            Ok(Err(error)) => assert!(matches!(error, czvm::Error::Rejected(_)), "{seed}: {error}"),
            Err(_) => panicked.push(seed),
        }
        tamper(&project, source, |_| {});
    }
    assert!(panicked.is_empty(), "seeds {panicked:?}");
    assert!(0 < accepted && accepted < count, "{accepted} of {count} were accepted");
}

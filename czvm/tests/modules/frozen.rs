//! Libraries in format 1, which every later release must go on importing.
//!
//! The files in `fixtures/built` were made from `fixtures/source` with `czvm build --lib`, and are
//! never made again. Between them they have every record, tag and fingerprint of an interface.

use std::fs;
use std::path::{Path, PathBuf};

use czvm_bytecode::Archive;
use czvm_bytecode::interface::{ModuleRecord, Part, Section};

use crate::{Project, succeeds};

pub const SOURCES: [&str; 5] =
    ["parts.cz", "plain/package.cz", "plain/Note.cz", "depot/Shelf.java", "extras.cz"];

pub fn fixture(file: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/modules/fixtures").join(file)
}

/// Where the library of a source file stands in a folder of libraries.
pub fn library_of(source: &str) -> String {
    format!("{}.czb", source.rsplit_once('.').unwrap().0)
}

pub fn frozen_bytes(source: &str) -> Vec<u8> {
    fs::read(fixture("built").join(library_of(source))).unwrap()
}

/// A project whose `lib` holds the frozen libraries, and whose `app` the program that uses them.
pub fn frozen_project() -> Project {
    let project = Project::new();
    for source in SOURCES {
        project.write(&format!("lib/{}", library_of(source)), frozen_bytes(source));
    }
    project.write("app/main.cz", fs::read(fixture("main.cz")).unwrap());
    project
}

fn assert_runs(project: &Project) {
    let expected = fs::read_to_string(fixture("main.out")).unwrap();
    assert_eq!(succeeds(project.czvm("run -L lib app/main.cz")), expected);
}

#[test]
fn frozen_libraries_are_imported_and_extended() {
    assert_runs(&frozen_project());
}

/// The frozen `extras` holds fingerprints of `parts`, which today's compiler must reproduce.
#[test]
fn a_frozen_library_accepts_its_dependency_built_today() {
    let project = frozen_project();
    project.publish(&[("parts.cz", &fs::read_to_string(fixture("source/parts.cz")).unwrap())]);
    assert_runs(&project);
}

#[test]
fn frozen_interfaces_are_encoded_today_as_they_were() {
    fn again<T: Part>(section: &Section<T>) -> Section<T> {
        Section::new(&section.decode().unwrap())
    }
    for source in SOURCES {
        let archive = Archive::open(frozen_bytes(source)).unwrap();
        let frozen = archive.modules().next().unwrap().interface();
        let mut module = ModuleRecord::decode(frozen).unwrap();
        module.dependencies = again(&module.dependencies);
        for class in &mut module.classes {
            class.header = again(&class.header);
            class.fields = again(&class.fields);
            class.methods = again(&class.methods);
        }
        assert!(module.encode().unwrap() == frozen, "{source}");
    }
}

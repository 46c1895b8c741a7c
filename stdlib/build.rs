//! Compiles the classes in `cz/` into the one image that the crate embeds.
//!
//! A machine trusts that image, so it is verified here, once.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::{env, fs};

use czvm_bytecode::{Body, PackedCode};
use czvm_compiler::Failure;

fn main() -> ExitCode {
    println!("cargo::rerun-if-changed=cz");
    match build() {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("{error}");
            ExitCode::FAILURE
        }
    }
}

fn build() -> Result<(), Box<dyn Error>> {
    let mut program = czvm_compiler::build_standard_library(Path::new("cz")).map_err(describe)?;
    czvm_bytecode::verify(&program, &mut |_: &str| None)?;
    let classes = program.modules.iter_mut().flat_map(|module| &mut module.classes);
    for method in classes.flat_map(|class| &mut class.methods) {
        if let Body::Code(code) = &method.body {
            method.body = Body::Packed(PackedCode::new(code)?);
        }
    }
    let image = PathBuf::from(env::var("OUT_DIR")?).join("library.czb");
    Ok(fs::write(image, czvm_bytecode::encode(&program)?)?)
}

fn describe(failure: Failure) -> String {
    match failure {
        Failure::Unreadable { path, error } => format!("cannot read {}: {error}", path.display()),
        Failure::Rejected(reports) => {
            reports.iter().map(|report| report.render(false) + "\n").collect()
        }
    }
}

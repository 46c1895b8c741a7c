//! Builds the standard library, which is the one program that is compiled without it.

use std::path::{Path, PathBuf};

use czvm_bytecode::Program;

use super::pipeline::Compilation;
use super::{Failure, Goal, Input};
use crate::declare;
use crate::model::{ModuleId, World};
use crate::source::Language;
use crate::syntax::with_deep_stack;

/// Compiles every CZ file under `folder`, with Java's meaning for modifiers, members and interfaces.
pub fn build_standard_library(folder: &Path) -> Result<Program, Failure> {
    let mut paths = Vec::new();
    collect_sources(folder, &mut paths)
        .map_err(|error| Failure::Unreadable { path: folder.into(), error })?;
    paths.sort();
    with_deep_stack(|| {
        let world = World::new(declare::Tables::default());
        for path in paths {
            declare::load_entry(&world, Input::File(path).add_to(&world.sources, None)?, None);
        }
        Compilation::check_loaded(world, ModuleId(0))?.lower(Goal::Program)
    })
}

fn collect_sources(folder: &Path, paths: &mut Vec<PathBuf>) -> std::io::Result<()> {
    for entry in std::fs::read_dir(folder)? {
        let path = entry?.path();
        if path.is_dir() {
            collect_sources(&path, paths)?;
        } else if Language::of_path(&path) == Some(Language::Cz) {
            paths.push(path);
        }
    }
    Ok(())
}

//! The `.czb` file, format 1: a header, an index, and two sections for each module.

mod archive;
mod header;
mod interface;
mod layout;
mod packed;
mod wire;

pub use archive::{Archive, ArchivedModule};
pub use header::{is_czb, seal};
pub use packed::PackedCode;
pub(crate) use wire::{Reader, Wire, Writer};

use crate::{ClassName, MethodRef, Name, Program, limits};

#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
pub enum FormatError {
    #[error("not a .czb file")]
    NotBytecode,
    #[error("the file is in .czb format {0}, and this czvm reads format {v}", v = header::VERSION)]
    UnknownVersion(u32),
    #[error("the file is cut short")]
    Truncated,
    #[error("the file is damaged: its checksum does not match")]
    Altered,
    #[error("the file is malformed: {0}")]
    Malformed(&'static str),
    #[error("the file is malformed: {tag} is no {what}")]
    UnknownTag { what: &'static str, tag: u8 },
    #[error("the file defines `{0}` twice")]
    Duplicate(Name),
    #[error("the program is over the .czb limit of {limit} {what}")]
    Limit { what: &'static str, limit: usize },
}

/// All that is needed to find a module or a class without decoding any section.
struct Index {
    entry: Option<MethodRef>,
    modules: Vec<IndexedModule>,
}

struct IndexedModule {
    name: Name,
    source_file: Name,
    class_names: Vec<ClassName>,
    interface_length: usize,
    classes_length: usize,
}

/// The same program always gives the same bytes.
pub fn encode(program: &Program) -> Result<Vec<u8>, FormatError> {
    let mut sections = Vec::new();
    let mut index = Index { entry: program.entry.clone(), modules: Vec::new() };
    for module in &program.modules {
        let classes = Writer::section(&module.classes)?;
        sections.extend_from_slice(&module.interface);
        sections.extend_from_slice(&classes);
        index.modules.push(IndexedModule {
            name: module.name.clone(),
            source_file: module.source_file.clone(),
            class_names: module.classes.iter().map(|class| class.name.clone()).collect(),
            interface_length: module.interface.len(),
            classes_length: classes.len(),
        });
    }
    let mut file = [&[0; header::LENGTH][..], &Writer::section(&index)?, &sections].concat();
    within(file.len(), limits::FILE_BYTES, "bytes")?;
    seal(&mut file);
    Ok(file)
}

/// Reads a whole file. What comes back is well formed, but is not verified.
pub fn decode(file: &[u8]) -> Result<Program, FormatError> {
    Archive::open(file)?.program()
}

fn within(amount: usize, limit: usize, what: &'static str) -> Result<(), FormatError> {
    if amount <= limit { Ok(()) } else { Err(FormatError::Limit { what, limit }) }
}

//! Reads a file on demand, so that a program pays only for the library modules that it uses.

use std::borrow::Cow;
use std::fmt;
use std::ops::Range;

use hashbrown::HashMap;

use super::{FormatError, Index, IndexedModule, Reader, Wire, header};
use crate::{Class, ClassName, MethodRef, Module, Name, Program, limits};

/// A `.czb` file whose index has been read.
pub struct Archive<'a> {
    file: Cow<'a, [u8]>,
    is_trusted: bool,
    index: Index,
    /// In the order of the index's modules.
    sections: Vec<Sections>,
    by_module: HashMap<Name, usize>,
    by_class: HashMap<ClassName, usize>,
}

struct Sections {
    interface: Range<usize>,
    classes: Range<usize>,
}

/// One module of an [`Archive`], not yet decoded.
#[derive(Clone, Copy)]
pub struct ArchivedModule<'a> {
    file: &'a [u8],
    is_trusted: bool,
    indexed: &'a IndexedModule,
    sections: &'a Sections,
}

impl<'a> Archive<'a> {
    pub fn open(file: impl Into<Cow<'a, [u8]>>) -> Result<Self, FormatError> {
        let file = file.into();
        header::check(&file)?;
        header::check_checksum(&file)?;
        Self::read_index(file)
    }

    /// For an image that this executable wrote. It skips the checksum, and allows packed code.
    pub fn open_trusted(file: impl Into<Cow<'a, [u8]>>) -> Result<Self, FormatError> {
        let file = file.into();
        header::check(&file)?;
        Ok(Archive { is_trusted: true, ..Self::read_index(file)? })
    }

    fn read_index(file: Cow<'a, [u8]>) -> Result<Self, FormatError> {
        let mut reader = Reader::new(&file[header::LENGTH..], limits::DECODED_BYTES);
        let index = Index::read(&mut reader)?;
        let sections = place_sections(&index, file.len() - reader.remaining()..file.len())?;
        let mut by_module = HashMap::with_capacity(index.modules.len());
        let mut by_class = HashMap::with_capacity(index.modules.len());
        for (position, module) in index.modules.iter().enumerate() {
            insert_once(&mut by_module, &module.name, position)?;
            for class in &module.class_names {
                insert_once(&mut by_class, class, position)?;
            }
        }
        Ok(Archive { file, is_trusted: false, index, sections, by_module, by_class })
    }

    pub fn entry(&self) -> Option<&MethodRef> {
        self.index.entry.as_ref()
    }

    pub fn modules(&self) -> impl Iterator<Item = ArchivedModule<'_>> {
        (0..self.sections.len()).map(|position| self.module_at(position))
    }

    pub fn module(&self, name: &str) -> Option<ArchivedModule<'_>> {
        self.by_module.get(name).map(|&position| self.module_at(position))
    }

    pub fn module_of_class(&self, name: &str) -> Option<ArchivedModule<'_>> {
        self.by_class.get(name).map(|&position| self.module_at(position))
    }

    /// Decodes every module.
    pub fn program(&self) -> Result<Program, FormatError> {
        let mut allowance = limits::DECODED_BYTES;
        let modules = self
            .modules()
            .map(|module| Ok(module.with_classes(module.classes_within(&mut allowance)?)))
            .collect::<Result<_, FormatError>>()?;
        Ok(Program { modules, entry: self.index.entry.clone() })
    }

    fn module_at(&self, position: usize) -> ArchivedModule<'_> {
        let (indexed, sections) = (&self.index.modules[position], &self.sections[position]);
        ArchivedModule { file: &self.file, is_trusted: self.is_trusted, indexed, sections }
    }
}

impl fmt::Debug for Archive<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_list().entries(self.modules().map(ArchivedModule::name)).finish()
    }
}

impl<'a> ArchivedModule<'a> {
    pub fn name(self) -> &'a Name {
        &self.indexed.name
    }

    pub fn source_file(self) -> &'a Name {
        &self.indexed.source_file
    }

    pub fn class_names(self) -> &'a [ClassName] {
        &self.indexed.class_names
    }

    pub fn interface(self) -> &'a [u8] {
        &self.file[self.sections.interface.clone()]
    }

    pub fn classes(self) -> Result<Vec<Class>, FormatError> {
        self.classes_within(&mut { limits::DECODED_BYTES })
    }

    pub fn decode(self) -> Result<Module, FormatError> {
        Ok(self.with_classes(self.classes()?))
    }

    /// Takes the memory that the classes need out of `allowance`.
    fn classes_within(self, allowance: &mut usize) -> Result<Vec<Class>, FormatError> {
        let mut reader = Reader::new(&self.file[self.sections.classes.clone()], *allowance);
        reader.is_trusted = self.is_trusted;
        let classes = Vec::<Class>::read(&mut reader)?;
        *allowance = reader.allowance();
        if reader.remaining() > 0 {
            return Err(FormatError::Malformed("there are bytes after a module's classes"));
        }
        if !classes.iter().map(|class| &class.name).eq(self.class_names()) {
            return Err(FormatError::Malformed("a module's classes are not those in the index"));
        }
        Ok(classes)
    }

    fn with_classes(self, classes: Vec<Class>) -> Module {
        Module {
            name: self.name().clone(),
            source_file: self.source_file().clone(),
            classes,
            interface: self.interface().to_vec(),
        }
    }
}

/// The sections follow each other in the order of the index, and fill `space` exactly.
fn place_sections(index: &Index, space: Range<usize>) -> Result<Vec<Sections>, FormatError> {
    let mut end = space.start;
    let mut next = |length: usize| {
        let start = end;
        end = start.saturating_add(length);
        start..end
    };
    let sections = (index.modules.iter())
        .map(|module| Sections {
            interface: next(module.interface_length),
            classes: next(module.classes_length),
        })
        .collect();
    if end == space.end {
        Ok(sections)
    } else {
        Err(FormatError::Malformed("its sections do not add up to its length"))
    }
}

fn insert_once(
    positions: &mut HashMap<Name, usize>,
    name: &Name,
    position: usize,
) -> Result<(), FormatError> {
    match positions.insert(name.clone(), position) {
        Some(_) => Err(FormatError::Duplicate(name.clone())),
        None => Ok(()),
    }
}

//! Source files, and places in them.

mod file;
mod reading;

use elsa::FrozenVec;

pub use file::{Language, SourceFile};
pub use reading::{
    Encoding, MAX_SOURCE_BYTES, ReadError, UnknownEncoding, describe_io_error, read, read_from,
};

/// A file's place in the [`SourceMap`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub u32);

/// A range of bytes in one file's text. The default span stands for no place at all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u32,
    pub end: u32,
}

impl Span {
    /// The smallest span that covers both.
    pub fn to(self, other: Span) -> Span {
        Span { file: self.file, start: self.start.min(other.start), end: self.end.max(other.end) }
    }

    /// Whether this is the span of something that has no source, such as a library's member.
    pub fn is_nowhere(self) -> bool {
        self == Span::default()
    }
}

/// Every file of a compilation. Files are only ever added, so references to them stay valid.
#[derive(Default)]
pub struct SourceMap {
    files: FrozenVec<Box<SourceFile>>,
}

impl SourceMap {
    pub fn new() -> Self {
        Self::default()
    }

    pub fn add(
        &self,
        path: impl Into<std::path::PathBuf>,
        text: impl Into<String>,
        language: Language,
    ) -> FileId {
        let id = FileId(self.files.len() as u32);
        self.files.push(Box::new(SourceFile::new(path.into(), text.into(), language)));
        id
    }

    pub fn file(&self, id: FileId) -> &SourceFile {
        &self.files[id.0 as usize]
    }

    /// The line on which `span` starts, counting from 1.
    pub fn line(&self, span: Span) -> u32 {
        self.file(span.file).line_of(span.start)
    }

    /// The source text that `span` covers.
    pub fn text(&self, span: Span) -> &str {
        &self.file(span.file).text[span.start as usize..span.end as usize]
    }
}

//! One file's text, its language and its lines.

use std::path::{Path, PathBuf};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Cz,
    Java,
    Dubious,
}

impl Language {
    /// The language that a file's extension, in either case, stands for.
    pub fn of_path(path: &Path) -> Option<Language> {
        match path.extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "cz" | "fhj" => Some(Language::Cz),
            "java" => Some(Language::Java),
            "dub" => Some(Language::Dubious),
            _ => None,
        }
    }
}

#[derive(Debug)]
pub struct SourceFile {
    pub path: PathBuf,
    /// Every line ends in `\n`, however the file was saved.
    pub text: String,
    pub language: Language,
    line_starts: Vec<u32>,
}

impl SourceFile {
    pub fn new(path: PathBuf, mut text: String, language: Language) -> Self {
        if text.starts_with('\u{feff}') {
            text.remove(0);
        }
        // Java allows the Ctrl-Z with which some editors end a file.
        if text.ends_with('\x1a') {
            text.pop();
        }
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n");
        }
        let after_newlines = text.match_indices('\n').map(|(offset, _)| offset as u32 + 1);
        let line_starts = std::iter::once(0).chain(after_newlines).collect();
        SourceFile { path, text, language, line_starts }
    }

    /// The line that holds the byte at `offset`, counting from 1.
    pub fn line_of(&self, offset: u32) -> u32 {
        self.line_starts.partition_point(|&start| start <= offset) as u32
    }

    /// The column of the byte at `offset`, in characters and counting from 1.
    pub fn column_of(&self, offset: u32) -> u32 {
        let line_start = self.line_starts[self.line_of(offset) as usize - 1];
        self.text[line_start as usize..offset as usize].chars().count() as u32 + 1
    }
}

//! The compiler's entry points. Each runs the stages in `pipeline` on a stack of its own.

mod interactive;
mod library;
mod output;
mod pipeline;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use czvm_bytecode::{Archive, FormatError, Program};

use crate::declare::{Environment, SearchPath};
use crate::diagnostics::{Code, Diagnostic, Diagnostics, Report};
use crate::dubious;
use crate::explain::Inspection;
use crate::source::{self, Encoding, FileId, Language, ReadError, SourceMap};
use crate::syntax::with_deep_stack;
pub use interactive::{Increment, Session, Variable};
pub use library::build_standard_library;
use pipeline::Compilation;

#[derive(Clone, Debug)]
pub struct Options {
    /// Where modules are looked for after the source root.
    pub library_folders: Vec<PathBuf>,
    pub system: dubious::System,
    pub encoding: Option<Encoding>,
    /// Whether the source root is searched. If not, only `library_folders` are.
    pub search_files: bool,
    /// Whether the process ends once it has checked or built. That frees the trees and symbols
    /// much sooner than dropping them does.
    pub is_last_work: bool,
}

impl Default for Options {
    fn default() -> Self {
        let (library_folders, system, encoding) = Default::default();
        Options { library_folders, system, encoding, search_files: true, is_last_work: false }
    }
}

/// The entry file. Its extension gives its language, and one that is not known means CZ.
#[derive(Clone, Debug)]
pub enum Input {
    File(PathBuf),
    /// Text that is treated as if it were in the file `name`.
    Text {
        name: PathBuf,
        text: String,
    },
}

/// What to put in the bytecode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Every module but the standard library's, without the interfaces that only importers need.
    Run,
    /// The same, with each receiver in a register of its static type, for an observer to read.
    Step,
    /// Every module but the standard library's.
    Program,
    /// The entry module alone, for others to import.
    Module,
}

#[derive(Debug)]
pub enum Failure {
    Unreadable { path: PathBuf, error: std::io::Error },
    Rejected(Vec<Report>),
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        match error {
            ReadError::Io { path, error } => Failure::Unreadable { path, error },
            ReadError::Rejected { code, message } => {
                Failure::Rejected(vec![Report::unplaced(code, message)])
            }
        }
    }
}

/// The compiler's own output can be wrong only by being too large.
impl From<FormatError> for Failure {
    fn from(error: FormatError) -> Self {
        Failure::Rejected(vec![Report::unplaced(Code::Limit, error.to_string())])
    }
}

impl Input {
    fn path(&self) -> &Path {
        let (Input::File(path) | Input::Text { name: path, .. }) = self;
        path
    }

    fn language(&self) -> Language {
        Language::of_path(self.path()).unwrap_or(Language::Cz)
    }

    fn add_to(&self, sources: &SourceMap, encoding: Option<Encoding>) -> Result<FileId, Failure> {
        let text = match self {
            Input::File(path) => source::read(path, encoding)?,
            Input::Text { text, .. } => text.clone(),
        };
        Ok(sources.add(self.path(), text, self.language()))
    }
}

#[derive(Clone, Debug)]
pub struct Compiler {
    library: Arc<Archive<'static>>,
    options: Options,
}

impl Compiler {
    pub fn new(library: Arc<Archive<'static>>, options: Options) -> Self {
        Compiler { library, options }
    }

    pub fn check(&self, input: &Input) -> Result<(), Failure> {
        with_deep_stack(|| match input.language() {
            Language::Dubious => self.build_dubious(input).map(drop),
            _ => self.with_compilation(input, |compilation| compilation.accepted()),
        })
    }

    /// The program has no entry if there is nothing to run.
    pub fn build(&self, input: &Input, goal: Goal) -> Result<Program, Failure> {
        with_deep_stack(|| match input.language() {
            Language::Dubious => self.build_dubious(input),
            _ if matches!(goal, Goal::Run | Goal::Step) => {
                Compilation::check(self, input, None)?.lower(goal)
            }
            _ => self.with_compilation(input, |compilation| compilation.lower(goal)),
        })
    }

    /// Shows the checked entry module to `look`, even if it has errors, which come back beside the
    /// result. It fails if a module cannot be read or parsed.
    pub fn inspect<T>(
        &self,
        input: &Input,
        look: impl FnOnce(Inspection<'_>) -> T,
    ) -> Result<(T, Vec<Report>), Failure> {
        with_deep_stack(|| {
            let compilation = Compilation::check(self, input, None)?;
            Ok((look(compilation.inspection()), compilation.reports()))
        })
    }

    fn with_compilation<T>(
        &self,
        input: &Input,
        finish: impl FnOnce(&mut Compilation) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let mut compilation = Compilation::check(self, input, None)?;
        let outcome = finish(&mut compilation);
        if self.options.is_last_work {
            std::mem::forget(compilation);
        }
        outcome
    }

    fn environment(&self, input: &Input) -> Environment {
        let Options { library_folders, encoding, search_files, .. } = &self.options;
        let folder = input.path().parent().unwrap_or(Path::new("")).to_owned();
        let search_path = SearchPath::new(search_files.then_some(folder), library_folders.clone());
        Environment {
            library: Some(self.library.clone()),
            loaded: Vec::new(),
            search_path,
            encoding: *encoding,
        }
    }

    fn build_dubious(&self, input: &Input) -> Result<Program, Failure> {
        let (sources, diagnostics) = (SourceMap::new(), Diagnostics::new());
        let file = input.add_to(&sources, self.options.encoding)?;
        let program = dubious::compile(&sources, file, self.options.system, &diagnostics);
        let errors = diagnostics.take();
        program
            .filter(|_| errors.is_empty())
            .ok_or_else(|| Failure::Rejected(reports(&errors, &sources)))
    }
}

fn reports(errors: &[Diagnostic], sources: &SourceMap) -> Vec<Report> {
    errors.iter().map(|error| Report::new(error, sources)).collect()
}

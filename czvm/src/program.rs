//! Compiled programs: from source, or from `.czb` files.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use czvm_bytecode::{self as bytecode, limits};
use czvm_compiler::{Compiler, Goal, Input, Options};

use crate::Error;

/// A checked and compiled program. It is cheap to clone, and may be sent between threads.
#[derive(Clone, Debug)]
pub struct Program(pub(crate) Arc<bytecode::Program>);

impl Program {
    /// Compiles `source`, which may import only the standard library. Messages call it `name`,
    /// whose extension picks the language; with none that is known, it is CZ.
    ///
    /// ```
    /// let error = czvm::Program::compile("sum.cz", "int total = true;").unwrap_err();
    /// let czvm::Error::Rejected(diagnostics) = error else { panic!("{error}") };
    /// assert_eq!(diagnostics[0].code(), "type-mismatch");
    /// assert_eq!(diagnostics[0].place(), Some(("sum.cz", 1, 13)));
    /// ```
    pub fn compile(name: &str, source: &str) -> Result<Program, Error> {
        let compiler = compiler(Options { search_files: false, ..Options::default() });
        Program::build(
            &compiler,
            &Input::Text { name: name.into(), text: source.into() },
            Goal::Program,
        )
    }

    /// Reads a `.czb` file, or compiles a source file with the modules that it imports.
    pub fn open(path: impl AsRef<Path>) -> Result<Program, Error> {
        Program::open_with_libraries(path, Vec::<PathBuf>::new())
    }

    /// As [`open`](Program::open), but also looks for imported modules in `folders`.
    pub fn open_with_libraries(
        path: impl AsRef<Path>,
        folders: impl IntoIterator<Item = impl Into<PathBuf>>,
    ) -> Result<Program, Error> {
        let library_folders = folders.into_iter().map(Into::into).collect();
        let compiler = compiler(Options { library_folders, ..Options::default() });
        Program::build(&compiler, &Input::File(path.as_ref().into()), Goal::Program)
    }

    /// Decodes the contents of a `.czb` file. A machine verifies them before it runs any.
    pub fn from_bytes(bytes: &[u8]) -> Result<Program, Error> {
        let program = bytecode::decode(bytes).map_err(|error| Error::Load(error.to_string()))?;
        Ok(Program(Arc::new(program)))
    }

    /// Encodes the program as the contents of a `.czb` file.
    pub fn to_bytes(&self) -> Result<Vec<u8>, Error> {
        bytecode::encode(&self.0).map_err(|error| Error::Load(error.to_string()))
    }

    pub(crate) fn build(compiler: &Compiler, input: &Input, goal: Goal) -> Result<Program, Error> {
        match compiled_file(input) {
            Some(path) => Program::read(path),
            None => {
                Ok(Program(Arc::new(compiler.build(input, goal).map_err(Error::from_compiler)?)))
            }
        }
    }

    /// What starts the program, which a message calls `name`.
    pub(crate) fn entry(&self, name: &str) -> Result<&bytecode::MethodRef, Error> {
        let lack = "has no statements and no `static void main(String[])`";
        let refusal = || Error::Load(format!("there is nothing to run: {name} {lack}"));
        self.0.entry.as_ref().ok_or_else(refusal)
    }

    fn read(path: &Path) -> Result<Program, Error> {
        let bytes = read_at_most(path, limits::FILE_BYTES + 1);
        let bytes = bytes.map_err(|error| Error::Unreadable { path: path.into(), error })?;
        Program::from_bytes(&bytes)
            .map_err(|error| Error::Load(format!("cannot load `{}`: {error}", path.display())))
    }
}

pub(crate) fn compiler(options: Options) -> Compiler {
    Compiler::new(czvm_stdlib::archive(), options)
}

/// The path of `input`, if it is bytecode by its extension or by its first bytes.
pub(crate) fn compiled_file(input: &Input) -> Option<&Path> {
    const SIGNATURE_BYTES: usize = 16;
    let Input::File(path) = input else { return None };
    let has_extension =
        path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("czb"));
    // Looking into a pipe would use up what it holds.
    let has_signature = || {
        path.is_file()
            && read_at_most(path, SIGNATURE_BYTES).is_ok_and(|start| bytecode::is_czb(&start))
    };
    (has_extension || has_signature()).then_some(path)
}

fn read_at_most(path: &Path, limit: usize) -> std::io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    File::open(path)?.take(limit as u64).read_to_end(&mut bytes)?;
    Ok(bytes)
}

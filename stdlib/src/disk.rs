//! Natives for files, with failures as the exceptions of `java.nio.file`.

use std::env;
use std::fs::{self, File};
use std::io::{self, ErrorKind, Read, Write};
use std::path::Path;

use czvm_vm::{Abort, Context, Natives, Value};

use crate::{arguments, host};

const CLASS: &str = "czvm.internal.Disk";

/// A device may have no end, so a file is read this much at a time.
const READ_STEP: u64 = 1 << 20;

/// How an operation on a path fails.
enum Failure {
    Io(io::Error),
    Abort(Abort),
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Failure::Io(error)
    }
}

impl From<Abort> for Failure {
    fn from(abort: Abort) -> Self {
        Failure::Abort(abort)
    }
}

/// A native whose first argument is a path.
type PathNative = fn(&Path, &mut Context<'_>) -> Result<Value, Failure>;

const PATH_NATIVES: [(&str, PathNative); 12] = [
    ("read", read),
    ("write", write),
    ("list", list),
    ("delete", delete),
    ("createFile", |path, _| Ok(File::create_new(path).map(drop)?.into())),
    ("createDirectory", |path, _| Ok(fs::create_dir(path)?.into())),
    ("rename", |path, call| Ok(fs::rename(path, call.string(1)?)?.into())),
    ("size", |path, _| Ok(Value::Long(path.metadata()?.len() as i64))),
    ("exists", |path, _| Ok(path.exists().into())),
    ("isDirectory", |path, _| Ok(path.is_dir().into())),
    ("isLink", |path, _| Ok(path.is_symlink().into())),
    ("isReadable", |path, _| Ok(File::open(path).is_ok().into())),
];

pub(crate) fn define(natives: &mut Natives, is_granted: bool) {
    for (name, native) in PATH_NATIVES {
        natives.define(CLASS, name, move |call| {
            host::require(is_granted, "files")?;
            let path = call.string(0)?;
            native(Path::new(&path), call).map_err(|failure| match failure {
                Failure::Io(error) => exception(&path, &error),
                Failure::Abort(abort) => abort,
            })
        });
    }
    natives.define(CLASS, "currentDirectory", move |call| {
        host::require(is_granted, "files")?;
        let directory = env::current_dir().map_err(|error| exception(".", &error))?;
        call.new_string(&directory.to_string_lossy())
    });
    natives.define(CLASS, "temporaryDirectory", move |call| {
        host::require(is_granted, "files")?;
        call.new_string(&env::temp_dir().to_string_lossy())
    });
}

fn read(path: &Path, call: &mut Context<'_>) -> Result<Value, Failure> {
    let file = File::open(path)?;
    let largest = call.heap_limit().min(i32::MAX as usize) as u64;
    let (expected, mut bytes) = (file.metadata()?.len(), Vec::new());
    while (&file).take(READ_STEP).read_to_end(&mut bytes)? > 0 && !call.is_interrupted() {
        if expected.max(bytes.len() as u64) >= largest {
            Err(io::Error::from(ErrorKind::OutOfMemory))?;
        }
    }
    Ok(call.new_array(&bytes)?)
}

fn write(path: &Path, call: &mut Context<'_>) -> Result<Value, Failure> {
    let bytes = arguments::bytes(call, 1)?;
    let appends = call.boolean(4);
    let mut options = File::options();
    options.create(true).write(true).append(appends).truncate(!appends);
    Ok(options.open(path)?.write_all(bytes)?.into())
}

fn list(path: &Path, call: &mut Context<'_>) -> Result<Value, Failure> {
    let names = fs::read_dir(path)?.map(|entry| Ok(entry?.file_name().to_string_lossy().into()));
    let mut names = names.collect::<io::Result<Vec<String>>>()?;
    names.sort_unstable();
    Ok(call.new_strings(&names)?)
}

fn delete(path: &Path, _: &mut Context<'_>) -> Result<Value, Failure> {
    let is_directory = path.symlink_metadata()?.is_dir();
    Ok(if is_directory { fs::remove_dir(path) } else { fs::remove_file(path) }?.into())
}

fn exception(path: &str, error: &io::Error) -> Abort {
    let class = match error.kind() {
        ErrorKind::NotFound => "java.nio.file.NoSuchFileException",
        ErrorKind::AlreadyExists => "java.nio.file.FileAlreadyExistsException",
        ErrorKind::PermissionDenied => "java.nio.file.AccessDeniedException",
        ErrorKind::DirectoryNotEmpty => "java.nio.file.DirectoryNotEmptyException",
        ErrorKind::OutOfMemory => {
            return Abort::throw("java.lang.OutOfMemoryError", format!("{path} is too large"));
        }
        _ => {
            let text = error.to_string();
            let reason = text.split(" (os error").next().unwrap_or_default();
            return Abort::throw("java.nio.file.FileSystemException", format!("{path}: {reason}"));
        }
    };
    Abort::throw(class, path)
}

//! Finds cases, and reads what each expects from its comments and the files beside it.

use std::fs::{self, File};
use std::path::{Path, PathBuf};

const SOURCE_EXTENSIONS: [&str; 4] = ["cz", "fhj", "java", "dub"];
const ENTRY_FILES: [&str; 2] = ["main.cz", "Main.java"];
const DIRECTIVES: [&str; 5] = ["prints", "throws", "error", "error anywhere", "flags"];

#[derive(Clone)]
pub struct Case {
    /// The source file, or the folder of them.
    pub path: PathBuf,
    pub entry: PathBuf,
    pub flags: Vec<String>,
    pub expected: Expectation,
}

#[derive(Clone, Default)]
pub struct Expectation {
    pub output: String,
    pub exception: Option<String>,
    pub errors: Vec<ExpectedError>,
}

#[derive(Clone)]
pub struct ExpectedError {
    pub code: String,
    /// `file:line:`, or empty if any place will do.
    pub place: String,
}

/// The cases at or under `path`. Folders named `fixtures` belong to other tests.
pub fn find(path: &Path) -> Vec<Case> {
    if is_source(path) {
        return vec![Case::read(path, path.to_owned())];
    }
    if !path.is_dir() || path.ends_with("fixtures") {
        return Vec::new();
    }
    match ENTRY_FILES.iter().map(|name| path.join(name)).find(|entry| entry.exists()) {
        Some(entry) => vec![Case::read(path, entry)],
        None => children(path).iter().flat_map(|child| find(child)).collect(),
    }
}

impl Case {
    pub fn input(&self) -> Option<File> {
        File::open(self.entry.with_extension("in")).ok()
    }

    pub fn read(path: &Path, entry: PathBuf) -> Self {
        let expected = Expectation::default();
        let mut case = Self { path: path.to_owned(), entry, flags: Vec::new(), expected };
        for source in sources(path) {
            case.read_directives(&source);
        }
        if let Ok(recorded) = fs::read_to_string(case.entry.with_extension("out")) {
            case.expected.output = recorded;
        }
        case
    }

    fn read_directives(&mut self, source: &Path) {
        let bytes = fs::read(source).expect("a case is readable");
        let file = source.file_name().expect("a source has a name").display();
        for (line, number) in String::from_utf8_lossy(&bytes).lines().zip(1..) {
            let Some((name, value)) = directive(line) else { continue };
            let error = |place| ExpectedError { code: value.to_owned(), place };
            match name {
                "prints" => self.expected.output.extend([value, "\n"]),
                "throws" => self.expected.exception = Some(value.to_owned()),
                "flags" => self.flags.extend(value.split_whitespace().map(str::to_owned)),
                "error" => self.expected.errors.push(error(format!("{file}:{number}:"))),
                _ => self.expected.errors.push(error(String::new())),
            }
        }
    }
}

/// The name and value of the first `// name: value` or `-- name: value` on a line.
pub fn directive(line: &str) -> Option<(&str, &str)> {
    line.char_indices().find_map(|(start, _)| {
        let rest = &line[start..];
        let comment = rest.strip_prefix("// ").or_else(|| rest.strip_prefix("-- "))?;
        let (name, value) = comment.split_once(':')?;
        DIRECTIVES.contains(&name).then(|| (name, value.strip_prefix(' ').unwrap_or(value)))
    })
}

fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|found| SOURCE_EXTENSIONS.iter().any(|known| found == *known))
}

pub fn sources(path: &Path) -> Vec<PathBuf> {
    if path.is_dir() {
        children(path).iter().flat_map(|child| sources(child)).collect()
    } else {
        Vec::from_iter(is_source(path).then(|| path.to_owned()))
    }
}

pub fn children(folder: &Path) -> Vec<PathBuf> {
    let entries = fs::read_dir(folder).expect("a folder of cases is readable");
    let mut paths: Vec<_> = entries.map(|entry| entry.expect("it can be listed").path()).collect();
    paths.sort();
    paths
}

//! Runs the examples in the README and in `docs/`.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use libtest_mimic::{Failed, Trial};
use tempfile::TempDir;

use crate::case::{Case, children, directive, sources};
use crate::{MODES, check, compare_lines, process, run};

/// A fenced block of a page.
#[derive(Clone)]
struct Block {
    line: usize,
    language: String,
    text: String,
}

impl Block {
    /// The path after `// file:` on the first line. Later blocks of the page can use that file.
    fn file(&self) -> Option<&str> {
        let first = self.text.lines().next()?;
        first.strip_prefix("// file: ").or_else(|| first.strip_prefix("-- file: "))
    }

    fn default_file(&self) -> &'static str {
        if self.language == "java" { "example.cz" } else { "example.dub" }
    }
}

pub fn trials(root: &'static Path) -> Vec<Trial> {
    let mut pages = [children(root), children(&root.join("docs"))].concat();
    pages.retain(|page| page.extension().is_some_and(|extension| extension == "md"));
    pages.iter().flat_map(|page| trials_of(page, root)).collect()
}

fn trials_of(page: &Path, root: &'static Path) -> Vec<Trial> {
    let name = page.file_name().expect("a page has a name").display();
    let mut files: Vec<Block> = Vec::new();
    let mut trials = Vec::new();
    for block in blocks(&fs::read_to_string(page).expect("a page is readable")) {
        if block.file().is_some() {
            files.push(block.clone());
            if !block.text.lines().any(|line| directive(line).is_some()) {
                continue;
            }
        }
        let test = match block.language.as_str() {
            "java" | "dub" => run_program,
            "console" => run_session,
            _ => continue,
        };
        let files = files.clone();
        trials.push(Trial::test(format!("docs::{name}:{}", block.line), move || {
            test(&block, prepare_folder(root, &files)?.path())
        }));
    }
    trials
}

fn blocks(page: &str) -> Vec<Block> {
    let mut lines = page.lines().zip(1..);
    let mut blocks = Vec::new();
    while let Some((text, line)) = lines.next() {
        let Some(language) = text.strip_prefix("```") else { continue };
        let body = lines.by_ref().map(|(text, _)| text).take_while(|text| *text != "```");
        let text = body.flat_map(|text| [text, "\n"]).collect();
        blocks.push(Block { line, language: language.to_owned(), text });
    }
    blocks
}

/// A scratch folder with `examples/` and the page's files so far.
fn prepare_folder(root: &Path, files: &[Block]) -> io::Result<TempDir> {
    let folder = TempDir::new()?;
    for example in sources(&root.join("examples")) {
        let name = example.strip_prefix(root).expect("examples are under the root");
        write(folder.path().join(name), &fs::read_to_string(&example)?)?;
    }
    for (name, block) in files.iter().filter_map(|block| Some((block.file()?, block))) {
        write(folder.path().join(name), &block.text)?;
    }
    Ok(folder)
}

fn write(path: PathBuf, text: &str) -> io::Result<PathBuf> {
    path.parent().map(fs::create_dir_all).transpose()?;
    fs::write(&path, text)?;
    Ok(path)
}

fn run_program(block: &Block, folder: &Path) -> Result<(), Failed> {
    let entry = write(folder.join(block.file().unwrap_or(block.default_file())), &block.text)?;
    let case = Case::read(&entry, entry.clone());
    if case.expected.errors.is_empty() { run(&case, &MODES[0]) } else { check(&case) }
}

/// Gives each `$ ` line to the shell, and compares both its streams with the lines that follow.
fn run_session(block: &Block, folder: &Path) -> Result<(), Failed> {
    let binary = process::binary();
    let binaries = binary.parent().expect("the binary is in a folder");
    let inherited = env::var_os("PATH").unwrap_or_default();
    let path = env::join_paths([binaries.into()].into_iter().chain(env::split_paths(&inherited)))?;
    let mut transcript = String::new();
    for line in block.text.lines().filter_map(|line| line.strip_prefix("$ ")) {
        let mut shell = Command::new("sh");
        shell.arg("-c").arg(format!("exec 2>&1; {line}"));
        shell.env("PATH", &path).current_dir(folder).stdin(Stdio::null());
        transcript.extend(["$ ", line, "\n", &process::finish(&mut shell)?.stdout]);
    }
    compare_lines(block.text.trim_end(), transcript.trim_end())
}

//! The prompt on a terminal: line editing, history and Ctrl-C.

use std::borrow::Cow;
use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::{Arc, Mutex};

use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::{ColorMode, CompletionType, Config, Context};

use crate::prompt::{Next, Prompt};
use crate::{Error, completion, highlight, input};

const HISTORY_LENGTH: usize = 1_000;
const INDENT: &str = "    ";

type Editor = rustyline::Editor<Assistant, FileHistory>;

pub fn run(prompt: Prompt) -> Result<i32, Error> {
    let (screen, color) = (prompt.screen.clone(), prompt.settings.color);
    let interrupter = Arc::new(Mutex::new(prompt.session.machine.interrupter()));
    let current = interrupter.clone();
    // The editor sees Ctrl-C as a key, so the signal comes only while an input runs.
    let on_signal = move || current.lock().iter().for_each(|machine| machine.interrupt());
    ctrlc::set_handler(on_signal).map_err(std::io::Error::other)?;
    let prompt = Rc::new(RefCell::new(prompt));
    let assistant = Assistant { prompt: prompt.clone(), earlier_lines: String::new() };
    let mut editor = new_editor(assistant, color)?;
    // History is a convenience: the prompt works as well where it cannot be kept.
    let history = history_path();
    let _ = history.as_ref().map(|path| editor.load_history(path));
    screen.say(concat!("czvm ", env!("CARGO_PKG_VERSION"), ". Type :help for help."));
    loop {
        screen.start_line();
        let text = match read_input(&mut editor) {
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(0),
            other => other?,
        };
        editor.add_history_entry(text.trim_end())?;
        let _ = history.as_ref().map(|path| editor.append_history(path));
        if let Next::Break(code) = prompt.borrow_mut().handle(&text) {
            return Ok(code);
        }
        // `:reset` makes a new machine.
        if let Ok(mut interrupter) = interrupter.lock() {
            *interrupter = prompt.borrow().session.machine.interrupter();
        }
    }
}

/// Reads lines until they make a whole input, or until Ctrl-D says that no more will come.
fn read_input(editor: &mut Editor) -> rustyline::Result<String> {
    let mut text = String::new();
    loop {
        if let Some(assistant) = editor.helper_mut() {
            assistant.earlier_lines.clone_from(&text);
        }
        match editor.readline(if text.is_empty() { "cz> " } else { "... " }) {
            Err(ReadlineError::Eof) if !text.is_empty() => return Ok(text),
            line => text += &line?,
        }
        if input::finish(&text).is_some() {
            return Ok(text);
        }
        text.push('\n');
    }
}

fn new_editor(assistant: Assistant, color: bool) -> rustyline::Result<Editor> {
    let config = Config::builder()
        .max_history_size(HISTORY_LENGTH)?
        .completion_type(CompletionType::List)
        .color_mode(if color { ColorMode::Enabled } else { ColorMode::Disabled });
    let mut editor = Editor::with_config(config.build())?;
    editor.set_helper(Some(assistant));
    Ok(editor)
}

fn history_path() -> Option<PathBuf> {
    let chosen = std::env::var_os("CZVM_HISTORY").map(PathBuf::from);
    chosen.or_else(|| Some(std::env::home_dir()?.join(".czvm_history")))
}

struct Assistant {
    prompt: Rc<RefCell<Prompt>>,
    /// The part of the input that comes before the line being edited.
    earlier_lines: String,
}

impl rustyline::Helper for Assistant {}

impl rustyline::validate::Validator for Assistant {}

impl rustyline::hint::Hinter for Assistant {
    type Hint = String;
}

impl Highlighter for Assistant {
    fn highlight<'line>(&self, line: &'line str, _: usize) -> Cow<'line, str> {
        highlight::highlight(&self.earlier_lines, line).into()
    }

    fn highlight_char(&self, _: &str, _: usize, edit: CmdKind) -> bool {
        edit != CmdKind::MoveCursor
    }
}

impl Completer for Assistant {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context<'_>,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        let typed = [&self.earlier_lines, &line[..cursor]].concat();
        if typed
            .split_once(' ')
            .is_some_and(|(first, _)| first.len() > 1 && ":load".starts_with(first))
        {
            let (start, paths) = FilenameCompleter::new().complete_path(line, cursor)?;
            return Ok((start, paths.into_iter().map(|path| path.replacement).collect()));
        }
        if typed.rsplit('\n').next().unwrap_or_default().trim().is_empty() {
            return Ok((cursor, vec![INDENT.into()]));
        }
        let (word, names) = completion::complete(&self.prompt.borrow().session.compiler, &typed);
        Ok((cursor - word.len(), names))
    }
}

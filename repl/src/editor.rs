//! The prompt on a terminal: line editing, history, completion and Ctrl-C.

use std::borrow::Cow;
use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;
use std::sync::{Arc, Mutex};

use czvm_bytecode::Name;
use czvm_compiler::syntax::lexer::TokenKind;
use rustyline::completion::{Completer, FilenameCompleter};
use rustyline::error::ReadlineError;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::history::FileHistory;
use rustyline::validate::{ValidationContext, ValidationResult, Validator};
use rustyline::{ColorMode, CompletionType, Config, Context, Editor};

use crate::commands::COMMANDS;
use crate::prompt::{Next, Prompt};
use crate::{Error, highlight, input};

const HISTORY_LENGTH: usize = 1_000;

pub fn run(prompt: Prompt) -> Result<i32, Error> {
    let (screen, color) = (prompt.screen.clone(), prompt.settings.color);
    let interrupter = Arc::new(Mutex::new(prompt.session.machine.interrupter()));
    let current = interrupter.clone();
    // The editor sees Ctrl-C as a key, so the signal comes only while an input runs.
    let on_signal = move || current.lock().iter().for_each(|machine| machine.interrupt());
    ctrlc::set_handler(on_signal).map_err(std::io::Error::other)?;
    let prompt = Rc::new(RefCell::new(prompt));
    let mut editor = new_editor(Assistant(prompt.clone()), color)?;
    // History is a convenience: the prompt works as well where it cannot be kept.
    let history = history_path();
    let _ = history.as_ref().map(|path| editor.load_history(path));
    screen.say(concat!("czvm ", env!("CARGO_PKG_VERSION"), ". Type :help for help."));
    loop {
        screen.start_line();
        let text = match editor.readline("cz> ") {
            Err(ReadlineError::Interrupted) => continue,
            Err(ReadlineError::Eof) => return Ok(0),
            other => other?,
        };
        editor.add_history_entry(text.trim_end())?;
        let _ = history.as_ref().map(|path| editor.append_history(path));
        if let Next::Break(code) = prompt.borrow_mut().handle(&text) {
            return Ok(code);
        }
        if let Ok(mut interrupter) = interrupter.lock() {
            *interrupter = prompt.borrow().session.machine.interrupter();
        }
    }
}

fn new_editor(
    assistant: Assistant,
    color: bool,
) -> rustyline::Result<Editor<Assistant, FileHistory>> {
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

struct Assistant(Rc<RefCell<Prompt>>);

impl rustyline::Helper for Assistant {}

impl rustyline::hint::Hinter for Assistant {
    type Hint = String;
}

impl Validator for Assistant {
    fn validate(&self, context: &mut ValidationContext) -> rustyline::Result<ValidationResult> {
        Ok(match input::finish(context.input()) {
            Some(_) => ValidationResult::Valid(None),
            None => ValidationResult::Incomplete,
        })
    }
}

impl Highlighter for Assistant {
    fn highlight<'line>(&self, line: &'line str, _: usize) -> Cow<'line, str> {
        highlight::highlight(line).into()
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
        let typed = &line[..cursor];
        if typed.starts_with(":load ") {
            let (start, paths) = FilenameCompleter::new().complete_path(line, cursor)?;
            return Ok((start, paths.into_iter().map(|path| path.replacement).collect()));
        }
        if typed.rsplit('\n').next().unwrap_or_default().trim().is_empty() {
            return Ok((cursor, vec!["    ".into()]));
        }
        let before = typed.trim_end_matches(|character: char| {
            character.is_alphanumeric() || matches!(character, '_' | '$')
        });
        let compiler = &self.0.borrow().session.compiler;
        let mut names: Vec<Name> = match before.strip_suffix('.') {
            Some(before_dot) => compiler.member_names(last_operand(before_dot)),
            None if before == ":" => {
                COMMANDS.iter().map(|command| command.name[1..].into()).collect()
            }
            None => compiler
                .visible_names()
                .into_iter()
                .chain(highlight::keywords().map(Name::from))
                .collect(),
        };
        names.retain(|name| name.starts_with(&typed[before.len()..]));
        names.sort();
        names.dedup();
        Ok((before.len(), names.iter().map(Name::to_string).collect()))
    }
}

/// The expression that a `.` after `text` would select from: `b.c(d)` in `a + b.c(d)`.
fn last_operand(text: &str) -> &str {
    use TokenKind::{
        CloseBracket, CloseParen, Dot, Greater, Identifier, Less, New, OpenBracket, OpenParen,
    };
    // Where the current operand starts, at each level of brackets.
    let mut starts = vec![0];
    let mut previous = Dot;
    let mut is_naming_class = false;
    for token in input::code_tokens(text) {
        let is_atom = matches!(token.kind, Identifier | New | OpenParen) || token.kind.is_literal();
        let goes_on = is_naming_class
            || previous == Dot
            || (token.kind == OpenParen && previous == Identifier);
        if is_atom
            && !goes_on
            && let Some(start) = starts.last_mut()
        {
            *start = token.start as usize;
        }
        match token.kind {
            OpenParen | OpenBracket => starts.push(token.end as usize),
            CloseParen | CloseBracket if starts.len() > 1 => drop(starts.pop()),
            _ => {}
        }
        let is_in_type = matches!(token.kind, Identifier | Dot | Less | Greater | TokenKind::Comma);
        is_naming_class = token.kind == New || (is_naming_class && is_in_type);
        previous = token.kind;
    }
    &text[starts.last().copied().unwrap_or(0)..]
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_receiver_is_the_last_operand() {
        for (text, receiver) in [
            ("a + b.c(d, e)[1]", "b.c(d, e)[1]"),
            ("f(1, \"x\"", "\"x\""),
            ("var m = new HashMap<A, B>()", "new HashMap<A, B>()"),
            ("return ((Deck) x)", "((Deck) x)"),
            ("(int) x", "x"),
            (":type x.y", "x.y"),
        ] {
            assert_eq!(super::last_operand(text), receiver);
        }
    }
}

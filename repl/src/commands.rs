//! The commands that start with a colon.

use std::path::Path;

use czvm_compiler::source::{self, Language};

use crate::definitions::{Joined, Kind};
use crate::prompt::{Next, Prompt};
use crate::session::Session;
use crate::{input, listing};

const GO_ON: Next = Next::Continue(());

pub struct Command {
    pub name: &'static str,
    /// What must follow the name, if anything.
    operand: &'static str,
    summary: &'static str,
    run: fn(&mut Prompt, &str) -> Next,
}

pub const COMMANDS: [Command; 9] = [
    Command { name: ":help", operand: "", summary: "show this", run: help },
    Command {
        name: ":type",
        operand: "EXPRESSION",
        summary: "show its static type without running it",
        run: show_type,
    },
    Command {
        name: ":load",
        operand: "FILE",
        summary: "take a file's text as one input",
        run: load,
    },
    Command { name: ":list", operand: "", summary: "show the current definitions", run: list },
    Command {
        name: ":explain",
        operand: "CLASS[.METHOD]",
        summary: "show which bodies run, and why",
        run: explain,
    },
    Command {
        name: ":disasm",
        operand: "NAME",
        summary: "show the bytecode of a function, CLASS[.METHOD] or expression",
        run: disassemble,
    },
    Command {
        name: ":stats",
        operand: "",
        summary: "show the counts of cache hits, collections and compilations",
        run: stats,
    },
    Command { name: ":reset", operand: "", summary: "forget every input", run: reset },
    Command {
        name: ":quit",
        operand: "",
        summary: "leave, as Ctrl-D does",
        run: |_, _| Next::Break(0),
    },
];

pub fn run(prompt: &mut Prompt, line: &str) -> Next {
    let (name, operand) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    match COMMANDS.iter().find(|command| command.name.starts_with(name)) {
        Some(command) if command.operand.is_empty() == operand.is_empty() => {
            return (command.run)(prompt, operand.trim());
        }
        Some(command) => prompt.screen.error(format!("write `{}`", command.usage())),
        None => prompt.screen.error(format!("there is no command `{name}`; `:help` lists them")),
    }
    GO_ON
}

/// The command that someone who is used to another prompt means by `text`.
pub fn meant_by(text: &str, session: &Session) -> Option<&'static str> {
    let text = text.trim().trim_end_matches("()");
    let word = text.strip_prefix('/').map_or(text, |rest| rest.split(' ').next().unwrap_or(rest));
    if session.compiler.declared_names().any(|name| name == text) {
        return None;
    }
    match word {
        "exit" | "quit" => Some(":quit"),
        "help" => Some(":help"),
        _ => COMMANDS.iter().map(|it| it.name).find(|name| word != text && name[1..] == *word),
    }
}

impl Command {
    fn usage(&self) -> String {
        format!("{} {}", self.name, self.operand).trim_end().into()
    }
}

fn help(prompt: &mut Prompt, _: &str) -> Next {
    prompt
        .screen
        .say("Type a declaration, a statement or an expression. Tab completes; Ctrl-C stops.");
    for command in &COMMANDS {
        prompt.screen.say(format_args!("  {:<25}{}", command.usage(), command.summary));
    }
    GO_ON
}

fn show_type(prompt: &mut Prompt, expression: &str) -> Next {
    match prompt.session.compiler.compile(Path::new(input::NAME), expression.trim_end_matches(';'))
    {
        Ok(increment) => match increment.result_type {
            Some(ty) => prompt.screen.say(ty),
            None => prompt.screen.error("`:type` needs an expression"),
        },
        Err(failure) => prompt.screen.failure(failure),
    }
    GO_ON
}

fn load(prompt: &mut Prompt, file: &str) -> Next {
    let path = Path::new(file.trim_matches('"'));
    match source::read(path, prompt.settings.encoding) {
        Ok(_) if Language::of_path(path) == Some(Language::Dubious) => {
            prompt.screen.error("the prompt takes CZ and Java; `czvm run` runs Dubious")
        }
        Ok(text) => return prompt.session.evaluate(path, &text),
        Err(error) => prompt.screen.failure(error.into()),
    }
    GO_ON
}

fn list(prompt: &mut Prompt, _: &str) -> Next {
    prompt.session.definitions.iter().for_each(|definition| prompt.screen.say(&definition.text));
    prompt.session.list_waiting(|_| true);
    GO_ON
}

/// Earlier inputs are kept without their bodies, so the definitions are checked again from their
/// text. That fails if one still uses an old definition, and then only the interfaces are explained.
fn explain(prompt: &mut Prompt, subject: &str) -> Next {
    let Session { compiler, definitions, .. } = &prompt.session;
    let writable = definitions
        .iter()
        .filter(|it| it.kind != Kind::Variable || input::is_well_formed(&it.text));
    let explanation = [&*Joined::default().with(writable).text, ""].into_iter().find_map(|text| {
        compiler.inspect(text, |it| it.errors.is_empty().then(|| it.explain(subject))).ok()?
    });
    match explanation.unwrap_or_else(|| Err("the definitions no longer compile".into())) {
        Ok(explanation) => prompt.screen.say(explanation),
        Err(message) => prompt.screen.error(message),
    }
    GO_ON
}

fn disassemble(prompt: &mut Prompt, subject: &str) -> Next {
    let Session { compiler, classes, .. } = &prompt.session;
    let compile = || {
        let modules = compiler.compile(Path::new(input::NAME), subject)?.program.modules;
        Ok(listing::all_methods(modules.iter().flat_map(|module| &module.classes)))
    };
    match listing::find(classes, subject).map_or_else(compile, Ok) {
        Ok(listing) => prompt.screen.say(listing),
        Err(failure) => prompt.screen.failure(failure),
    }
    GO_ON
}

fn stats(prompt: &mut Prompt, _: &str) -> Next {
    prompt.screen.say(prompt.session.machine.stats());
    GO_ON
}

fn reset(prompt: &mut Prompt, _: &str) -> Next {
    match prompt.reset() {
        Ok(()) => prompt.screen.say("forgot every input"),
        Err(error) => prompt.screen.error(error),
    }
    GO_ON
}

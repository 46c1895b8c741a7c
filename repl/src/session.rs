//! What the inputs so far have made, and how one more is compiled, linked and run.

use std::path::Path;

use czvm_bytecode::Class;
use czvm_compiler::{Failure, Increment, Variable};
use czvm_stdlib::{Console, Host};
use czvm_vm::Vm;

use crate::definitions::{Definition, Kind, Outline};
use crate::prompt::Next;
use crate::redefinition::Plan;
use crate::screen::Screen;
use crate::standard_input::StandardInput;
use crate::{Error, Settings, input, values};

const FIRST_INPUT: &str =
    "import java.io.*; import java.nio.file.*; import java.util.*; import java.util.function.*;";

pub struct Session {
    pub compiler: czvm_compiler::Session,
    pub machine: Vm,
    console: Console,
    screen: Screen,
    /// The latest of each, in the order in which they were made.
    definitions: Vec<Definition>,
    variables: Vec<Variable>,
    /// Every class that has been loaded, for `:disasm`.
    classes: Vec<Class>,
    result_count: u32,
}

/// Why an input stopped short.
enum Stop {
    Rejected(Failure),
    Failed(czvm_vm::Error),
}

impl Session {
    pub fn new(settings: &Settings, screen: Screen, input: StandardInput) -> Result<Self, Error> {
        let host =
            Host { out: Box::new(screen.clone()), input: Some(Box::new(input)), ..Host::process() };
        let (natives, console) = czvm_stdlib::natives(host);
        let options = czvm_vm::Options { stats: true, ..settings.machine.clone() };
        let mut session = Session {
            compiler: czvm_compiler::Session::new(settings.compiler.clone()),
            machine: Vm::new(options, czvm_stdlib::library(), natives)?,
            console,
            screen,
            definitions: Vec::new(),
            variables: Vec::new(),
            classes: Vec::new(),
            result_count: 0,
        };
        let _ = session.evaluate(Path::new(input::NAME), FIRST_INPUT);
        Ok(session)
    }

    pub fn evaluate(&mut self, path: &Path, text: &str) -> Next {
        let outcome = self.try_to_evaluate(path, text);
        self.console.flush();
        match outcome {
            Ok(()) => {}
            Err(Stop::Rejected(failure)) => self.screen.failure(failure),
            Err(Stop::Failed(czvm_vm::Error::Exit(code))) => return Next::Break(code),
            Err(Stop::Failed(czvm_vm::Error::Uncaught(exception))) => {
                self.screen.complain(format_args!("Exception {}", exception.trace))
            }
            Err(Stop::Failed(error)) => self.screen.error(error),
        }
        Next::Continue(())
    }

    fn try_to_evaluate(&mut self, path: &Path, text: &str) -> Result<(), Stop> {
        if self.variables.iter().any(|variable| variable.field.name == text.trim()) {
            return self.show_variable(text.trim());
        }
        let outline = Outline::new(text);
        let mut shown: Vec<String> = outline
            .definitions
            .iter()
            .filter(|new| new.kind == Kind::Variable)
            .map(|new| new.name.clone())
            .collect();
        let outline = self.as_assignment(path, &outline).unwrap_or(outline);
        let (plan, mut increment) =
            Plan::compile(&self.compiler, &self.definitions, path, &outline)
                .map_err(Stop::Rejected)?;
        let mut made = outline.definitions.clone();
        if let Some(ty) = increment.result_type.as_deref().filter(|&ty| ty != "void") {
            let name = format!("${}", self.result_count + 1);
            let ty = if ty == "null" { "Object" } else { "var" };
            let text = plan.text(&outline, &format!("{ty} {name} = ({});", outline.final_text()));
            increment = self.compiler.compile(path, &text).map_err(Stop::Rejected)?;
            self.result_count += 1;
            made.push(Definition::variable(ty, &name));
            shown.push(name);
        }
        let entry = increment.program.entry.clone();
        self.link(increment)?;
        self.record(made, &plan);
        if let Some(entry) = entry {
            self.machine.run_main(&entry, &[]).map_err(Stop::Failed)?;
        }
        shown.iter().try_for_each(|name| self.show_variable(name))
    }

    /// Declaring a variable again with the same type only assigns it, so its users need no change.
    fn as_assignment(&self, path: &Path, input: &Outline) -> Option<Outline> {
        let ty = input
            .lone_variable_type
            .clone()
            .filter(|_| self.definitions.contains(&input.definitions[0]))?;
        let assignment = [&input.text[..ty.start], &input.text[ty.end..]].concat();
        self.compiler.compile(path, &assignment).is_ok().then(|| Outline::new(&assignment))
    }

    fn link(&mut self, increment: Increment) -> Result<(), Stop> {
        self.machine.load(increment.program.modules.clone()).map_err(Stop::Failed)?;
        self.classes
            .extend(increment.program.modules.iter().flat_map(|module| module.classes.clone()));
        self.variables
            .retain(|old| increment.variables.iter().all(|new| new.field.name != old.field.name));
        self.variables.extend(increment.variables.iter().cloned());
        self.compiler.accept(increment);
        Ok(())
    }

    /// Notes the new definitions, and says what became of the old ones.
    fn record(&mut self, made: Vec<Definition>, plan: &Plan) {
        for mut definition in made {
            let replaced = self.definitions.extract_if(.., |old| definition.replaces(old)).count();
            match self.variable(&definition.name).filter(|_| definition.kind == Kind::Variable) {
                Some(variable) if definition.text.starts_with("var ") => {
                    definition = Definition::variable(&variable.type_name, &definition.name);
                }
                Some(_) => {}
                None if replaced > 0 => self.screen.say(format_args!("replaced {definition}")),
                None => self.screen.say(format_args!("defined {definition}")),
            }
            self.definitions.push(definition);
        }
        for definition in &plan.carried {
            match definition.kind {
                Kind::Variable => self
                    .screen
                    .say(format_args!("  reset {definition} to null, as its class has changed")),
                _ => self
                    .screen
                    .say(format_args!("  updated {definition} to use the new definition")),
            }
        }
        for (definition, reason) in &plan.left_behind {
            self.screen.say(format_args!("  {definition} still uses the old definition: {reason}"));
        }
    }

    fn variable(&self, name: &str) -> Option<&Variable> {
        self.variables.iter().find(|variable| variable.field.name == name)
    }

    fn show_variable(&mut self, name: &str) -> Result<(), Stop> {
        let Some(variable) = self.variable(name).cloned() else { return Ok(()) };
        let value = self.machine.get_static(&variable.field).map_err(Stop::Failed)?;
        let value = values::show(&mut self.machine, value).map_err(Stop::Failed)?;
        self.console.flush();
        self.screen.say(format_args!("{} {name} = {value}", variable.type_name));
        Ok(())
    }

    /// The bytecode of the latest function, class or `Class.method` of this name.
    pub fn listing(&self, subject: &str) -> Option<String> {
        let methods = |class: &Class, name: &str| {
            let named =
                class.methods.iter().filter(|method| method.name.split('@').next() == Some(name));
            Some(named.map(ToString::to_string).collect::<String>())
                .filter(|listing| !listing.is_empty())
        };
        let class = |name: &str| {
            self.classes
                .iter()
                .rfind(|class| class.simple_name == name.rsplit('.').next().unwrap_or(name))
        };
        let function = || {
            self.classes
                .iter()
                .rev()
                .filter(|class| class.name.contains('$'))
                .find_map(|class| methods(class, subject))
        };
        let method =
            || subject.rsplit_once('.').and_then(|(holder, name)| methods(class(holder)?, name));
        class(subject).map(ToString::to_string).or_else(function).or_else(method)
    }
}

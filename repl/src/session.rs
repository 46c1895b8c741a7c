//! What the inputs so far have made, and how one more is compiled, linked and run.

use std::path::Path;

use czvm_bytecode::Class;
use czvm_compiler::diagnostics::Report;
use czvm_compiler::{Failure, Increment, Variable};
use czvm_stdlib::{Console, Host};
use czvm_vm::Vm;

use crate::amendment::amend;
use crate::definitions::{Definition, Kind};
use crate::outline::{Form, Outline};
use crate::prompt::Next;
use crate::redefinition::Plan;
use crate::screen::Screen;
use crate::standard_input::StandardInput;
use crate::waiting::{Need, Waiting};
use crate::{Error, Settings, input, values};

const IMPORTED_PACKAGES: [&str; 7] =
    ["io", "math", "nio.file", "util", "util.function", "util.regex", "util.stream"];

pub struct Session {
    pub compiler: czvm_compiler::Session,
    pub machine: Vm,
    pub screen: Screen,
    /// The latest of each, in the order in which they were made.
    pub definitions: Vec<Definition>,
    pub waiting: Vec<Waiting>,
    /// Every class that has been loaded, for `:disasm`.
    pub classes: Vec<Class>,
    console: Console,
    variables: Vec<Variable>,
    result_count: u32,
}

/// Why an input stopped short.
pub enum Stop {
    Rejected(Failure),
    Failed(czvm_vm::Error),
}

impl Session {
    pub fn new(settings: &Settings, screen: Screen, input: StandardInput) -> Result<Self, Error> {
        let (out, input) = (Box::new(screen.output.clone()), Box::new(input));
        let (natives, console) =
            czvm_stdlib::natives(Host { out, input: Some(input), ..Host::process() });
        let options = czvm_vm::Options { stats: true, ..settings.machine.clone() };
        let mut session = Session {
            compiler: czvm_compiler::Session::new(settings.compiler.clone()),
            machine: Vm::new(options, czvm_stdlib::library(), natives)?,
            screen,
            definitions: Vec::new(),
            waiting: Vec::new(),
            classes: Vec::new(),
            console,
            variables: Vec::new(),
            result_count: 0,
        };
        let imports = IMPORTED_PACKAGES.map(|package| format!("import java.{package}.*;"));
        let _ = session.evaluate(Path::new(input::NAME), &imports.concat());
        Ok(session)
    }

    pub fn evaluate(&mut self, path: &Path, text: &str) -> Next {
        let input = Outline::new(text);
        let outcome = match self.enter(path, &input) {
            Ok(()) => self.define_waiting(),
            Err(Stop::Rejected(Failure::Rejected(reports))) => self.reject(path, &input, reports),
            stopped => stopped,
        };
        self.flush();
        match outcome {
            Ok(()) => {}
            Err(Stop::Rejected(failure)) => self.screen.failure(failure),
            Err(Stop::Failed(czvm_vm::Error::Exit(code))) => return Next::Break(code),
            Err(Stop::Failed(error)) => self.screen.stopped(&error),
        }
        Next::Continue(())
    }

    /// Reports an input's errors. Typed definitions that lack other definitions are kept.
    fn reject(&mut self, path: &Path, input: &Outline, reports: Vec<Report>) -> Result<(), Stop> {
        let needs: Vec<_> = reports.iter().filter_map(|it| Need::of(&input.text, it)).collect();
        let may_wait = matches!(input.form, Form::Definitions | Form::Case)
            && path == Path::new(input::NAME)
            && needs.iter().any(|need| input.definitions.iter().all(|new| need.suits(new)));
        // A person may have misspelt a name, but a piped program has probably yet to define it.
        if !may_wait || self.screen.is_interactive {
            self.screen.failure(Failure::Rejected(reports));
        }
        if may_wait {
            return self.postpone(input);
        }
        self.list_waiting(|waiting| needs.contains(&Need::Name(waiting.name.clone())));
        Ok(())
    }

    /// Compiles, links and runs an input. If it is rejected, nothing has changed.
    pub(crate) fn enter(&mut self, path: &Path, written: &Outline) -> Result<(), Stop> {
        let amended = amend(&self.compiler, &self.definitions, written);
        let input = amended.as_ref().unwrap_or(written);
        let compiled = Plan::compile(&self.compiler, &self.definitions, path, input);
        let (plan, mut increment) = compiled.map_err(Stop::Rejected)?;
        let mut made = input.definitions.clone();
        let variables = written.definitions.iter().filter(|new| new.kind == Kind::Variable);
        let mut shown: Vec<String> = variables.map(|new| new.name.clone()).collect();
        let mut result_count = self.result_count;
        if let Some(ty) = increment.result_type.as_deref().filter(|&ty| ty != "void") {
            let is_known = |name: &&String| shown.contains(name) || self.variable(name).is_some();
            let (name, ending) = match input.final_variable.as_ref().filter(is_known) {
                Some(name) if name == input.final_text() => (name.clone(), String::new()),
                Some(name) => (name.clone(), format!("{};", input.final_text())),
                None => {
                    result_count += 1;
                    let name = format!("${result_count}");
                    let ty = if ty == "null" { "Object" } else { "var" };
                    made.push(Definition::variable(ty, &name));
                    (name.clone(), format!("{ty} {name} = ({});", input.final_text()))
                }
            };
            let text = plan.join(input, &ending).text;
            increment = self.compiler.compile(path, &text).map_err(Stop::Rejected)?;
            shown.retain(|earlier| *earlier != name);
            shown.push(name);
        }
        let entry = increment.program.entry.clone();
        self.link(increment)?;
        self.cancel_waiting(&written.definitions);
        self.record(made, amended.is_some());
        self.report_dependents(&plan);
        if let Some(entry) = entry {
            self.machine.run_main(&entry, &[]).map_err(Stop::Failed)?;
        }
        self.result_count = result_count;
        shown.iter().try_for_each(|name| self.show_variable(name))
    }

    fn link(&mut self, increment: Increment) -> Result<(), Stop> {
        let modules = &increment.program.modules;
        self.machine.load(modules.clone()).map_err(Stop::Failed)?;
        self.classes.extend(modules.iter().flat_map(|module| module.classes.clone()));
        for variable in &increment.variables {
            self.variables.retain(|old| old.field.name != variable.field.name);
            self.variables.push(variable.clone());
        }
        self.compiler.accept(increment);
        Ok(())
    }

    /// Notes the new definitions, and announces all but variables, which are shown with their values.
    fn record(&mut self, made: Vec<Definition>, is_amendment: bool) {
        for mut definition in made {
            let replaced = self.definitions.extract_if(.., |old| definition.replaces(old)).count();
            match self.variable(&definition.name).filter(|_| definition.kind == Kind::Variable) {
                Some(it) => definition = Definition::variable(&it.type_name, &definition.name),
                None if is_amendment => self.screen.say(format_args!("amended {definition}")),
                None if replaced > 0 => self.screen.say(format_args!("replaced {definition}")),
                None => self.screen.say(format_args!("defined {definition}")),
            }
            self.definitions.push(definition);
        }
    }

    /// Says what became of the definitions that used a replaced one.
    fn report_dependents(&self, plan: &Plan) {
        for definition in &plan.carried {
            self.screen.say(match definition.kind {
                Kind::Variable => format!("  reset {definition} to null, as its class has changed"),
                _ => format!("  updated {definition} to use the new definition"),
            });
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
        self.flush();
        self.screen.say(format_args!("{} {name} = {value}", variable.type_name));
        Ok(())
    }

    fn flush(&self) {
        self.screen.note(self.console.flush());
    }
}

//! Definitions that need others which do not exist yet. Each is defined as soon as it can be.

use std::fmt;
use std::path::Path;

use czvm_compiler::Failure;
use czvm_compiler::diagnostics::{Code, Report};

use crate::definitions::{Definition, Joined, Kind};
use crate::input;
use crate::outline::Outline;
use crate::redefinition::Plan;
use crate::session::{Session, Stop};

pub struct Waiting {
    definition: Definition,
    needs: Vec<Need>,
}

/// What a later input could supply to clear an error.
#[derive(PartialEq)]
pub enum Need {
    Name(String),
    /// A multimethod is ambiguous, or has no unspecialised body.
    Case,
}

impl Need {
    /// Only a function can be given cases by another input while it waits.
    pub fn suits(&self, definition: &Definition) -> bool {
        *self != Need::Case || matches!(definition.kind, Kind::Function { .. })
    }

    pub fn of(text: &str, report: &Report) -> Option<Need> {
        let codes = [Code::AmbiguousMultimethod, Code::IncompleteMultimethod].map(Code::name);
        if codes.contains(&report.code) {
            Some(Need::Case)
        } else {
            missing_name(text, report).map(Need::Name)
        }
    }
}

impl fmt::Display for Waiting {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let needs = self.needs.iter().map(|need| match need {
            Need::Name(name) => format!("`{name}`"),
            Need::Case => "another case".into(),
        });
        let (definition, needs) = (&self.definition, needs.collect::<Vec<_>>().join(", "));
        write!(formatter, "{definition} is waiting for {needs} to be defined")
    }
}

/// The name in `text` that the error is about, if a top-level definition could supply it.
pub fn missing_name(text: &str, report: &Report) -> Option<String> {
    let place = report.place.as_ref().filter(|_| report.code == Code::UnknownName.name())?;
    let line = text.lines().nth(place.line as usize - 1)?;
    let (before, rest) = line.split_at(line.char_indices().nth(place.column as usize - 1)?.0);
    let is_member = before.trim_end().ends_with('.') || before.trim_end().ends_with("::");
    input::identifiers(rest).next().filter(|_| !is_member).map(String::from)
}

impl Session {
    /// Keeps the definitions of a rejected input, and defines those that need nothing more.
    pub(crate) fn postpone(&mut self, input: &Outline) -> Result<(), Stop> {
        self.cancel_waiting(&input.definitions);
        let new = input.definitions.iter().cloned();
        self.waiting.extend(new.map(|definition| Waiting { definition, needs: Vec::new() }));
        self.define_waiting()?;
        self.list_waiting(|definition| input.definitions.contains(definition));
        Ok(())
    }

    /// Forgets the waiting definitions that `newer` ones replace.
    pub(crate) fn cancel_waiting(&mut self, newer: &[Definition]) {
        self.waiting.retain(|old| !newer.iter().any(|new| new.replaces(&old.definition)));
    }

    pub(crate) fn list_waiting(&self, is_wanted: impl Fn(&Definition) -> bool) {
        let wanted = self.waiting.iter().filter(|waiting| is_wanted(&waiting.definition));
        wanted.for_each(|waiting| self.screen.say(waiting));
    }

    /// Defines together all the waiting definitions that lack nothing, directly or through another.
    pub(crate) fn define_waiting(&mut self) -> Result<(), Stop> {
        self.waiting.iter_mut().for_each(|waiting| waiting.needs.clear());
        loop {
            let ready = self.waiting.iter().filter(|waiting| waiting.needs.is_empty());
            let joined = Joined::default().with(ready.map(|waiting| &waiting.definition));
            if joined.text.is_empty() {
                return Ok(());
            }
            match self.enter(Path::new(input::NAME), &Outline::new(&joined.text)) {
                Err(Stop::Rejected(Failure::Rejected(reports))) => self.set_aside(&joined, reports),
                outcome => return outcome,
            }
        }
    }

    /// Makes at least one of the `joined` definitions wait again, or else drops it for its errors.
    fn set_aside(&mut self, joined: &Joined, reports: Vec<Report>) {
        let mut is_explained = false;
        for report in &reports {
            // An ambiguity may be reported at an earlier case, and only point to the new one.
            let mut places = report.place.iter().chain(&report.related);
            let culprit = places.find_map(|place| joined.definition_at(place));
            let waiting = self.waiting.iter_mut().find(|it| Some(&it.definition) == culprit);
            if let Some((waiting, need)) = waiting.zip(Need::of(&joined.text, report))
                && need.suits(&waiting.definition)
            {
                waiting.needs.retain(|known| *known != need);
                waiting.needs.push(need);
                is_explained = true;
            }
        }
        if is_explained {
            return;
        }
        let culprits: Vec<_> = reports.iter().filter_map(|report| joined.culprit(report)).collect();
        self.screen.failure(Failure::Rejected(reports));
        let is_wrong = |it: &mut Waiting| {
            it.needs.is_empty() && (culprits.is_empty() || culprits.contains(&&it.definition))
        };
        for wrong in self.waiting.extract_if(.., is_wrong) {
            self.screen.say(format_args!("dropped {}, which has errors", wrong.definition));
        }
    }

    /// Prints the errors of the definitions that are still waiting, when no more input will come.
    pub fn report_waiting(&self) {
        let joined = Joined::default().with(self.waiting.iter().map(|it| &it.definition));
        let (path, input) = (Path::new(input::NAME), Outline::new(&joined.text));
        if let Err(failure) = Plan::compile(&self.compiler, &self.definitions, path, &input) {
            self.screen.failure(failure);
        }
    }
}

//! Definitions, each with the text from which it can be compiled again.

use std::fmt;
use std::ops::Range;

use czvm_compiler::diagnostics::{Place, Report};
use czvm_compiler::syntax::ast::ClassKind;

use crate::input::identifiers;

#[derive(Clone, Debug, PartialEq)]
pub struct Definition {
    pub name: String,
    pub kind: Kind,
    /// For a variable, just its type and name: its initialiser must never run again.
    pub text: String,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Class(ClassKind),
    /// The parameters tell a function's overloads and cases apart.
    Function {
        parameters: String,
    },
    Block {
        owner: String,
        cases: Vec<Case>,
    },
    Variable,
}

/// One case of an external method.
#[derive(Clone, Debug, PartialEq)]
pub struct Case {
    /// Its class and its parameters.
    pub signature: String,
    pub text: String,
}

impl Definition {
    pub fn variable(ty: &str, name: &str) -> Self {
        Definition { name: name.into(), kind: Kind::Variable, text: format!("{ty} {name};") }
    }

    pub fn replaces(&self, earlier: &Definition) -> bool {
        self.name == earlier.name
            && match (&self.kind, &earlier.kind) {
                (Kind::Class(_), Kind::Class(_)) => true,
                (Kind::Block { owner: new, .. }, Kind::Block { owner: old, .. }) => new == old,
                (new, old) => new == old,
            }
    }

    /// Whether the two are overloads or cases of one function, which must be in one module.
    pub fn goes_with(&self, other: &Definition) -> bool {
        self.name == other.name
            && matches!((&self.kind, &other.kind), (Kind::Function { .. }, Kind::Function { .. }))
    }

    pub fn mentions(&self, name: &str) -> bool {
        self.text.contains(name) && identifiers(&self.text).any(|word| word == name)
    }
}

impl fmt::Display for Definition {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let name = &self.name;
        match &self.kind {
            Kind::Class(kind) => write!(formatter, "{} {name}", format!("{kind:?}").to_lowercase()),
            Kind::Function { parameters } => write!(formatter, "function {name}({parameters})"),
            Kind::Block { owner, .. } => write!(formatter, "method {owner}.{name}"),
            Kind::Variable => write!(formatter, "variable {name}"),
        }
    }
}

/// Source text that is put together from definitions, so that its errors can be traced to them.
#[derive(Default)]
pub struct Joined {
    pub text: String,
    lines: Vec<(Definition, Range<u32>)>,
    line_breaks: u32,
}

impl Joined {
    pub fn starting_with(text: &str) -> Self {
        let line_breaks = text.matches('\n').count() as u32;
        Joined { text: text.into(), lines: Vec::new(), line_breaks }
    }

    /// Gives each definition lines of its own.
    pub fn with<'a>(mut self, definitions: impl IntoIterator<Item = &'a Definition>) -> Self {
        for definition in definitions {
            if !self.text.is_empty() && !self.text.ends_with('\n') {
                self.append("\n");
            }
            let first = self.line_breaks + 1;
            self.append(&definition.text);
            self.append("\n");
            self.lines.push((definition.clone(), first..self.line_breaks + 1));
        }
        self
    }

    /// The definition in whose text the error is.
    pub fn culprit(&self, report: &Report) -> Option<&Definition> {
        self.definition_at(report.place.as_ref()?)
    }

    pub fn definition_at(&self, place: &Place) -> Option<&Definition> {
        self.lines.iter().find(|(_, lines)| lines.contains(&place.line)).map(|(found, _)| found)
    }

    fn append(&mut self, text: &str) {
        self.text += text;
        self.line_breaks += text.matches('\n').count() as u32;
    }
}

//! Makes earlier definitions follow a redefinition, by compiling them again with the input.
//!
//! What uses a replaced name is carried into the new module, and so is whatever uses that. A
//! definition that no longer compiles is left as it was, still linked to the old one.

use std::ops::Range;
use std::path::Path;

use czvm_compiler::diagnostics::{Code, Report};
use czvm_compiler::{Failure, Increment, Session};

use crate::definitions::{Definition, Kind, Outline};

pub struct Plan {
    /// The other overloads and cases of the input's functions, which must fit with them.
    pub siblings: Vec<Definition>,
    pub carried: Vec<Definition>,
    /// Each with the reason why it could not be carried.
    pub left_behind: Vec<(Definition, String)>,
}

/// An input joined with earlier definitions, and the lines that each carried one takes.
struct Joined {
    text: String,
    carried_lines: Vec<Range<u32>>,
}

impl Plan {
    /// Compiles the input with as many of its dependents as still fit it.
    pub fn compile(
        session: &Session,
        earlier: &[Definition],
        path: &Path,
        input: &Outline,
    ) -> Result<(Plan, Increment), Failure> {
        let mut left_behind = Vec::new();
        loop {
            let plan = Plan::new(session, earlier, input, left_behind);
            let joined = plan.join(input, input.final_text());
            let reports = match session.compile(path, &joined.text) {
                Ok(increment) => return Ok((plan, increment)),
                Err(Failure::Rejected(reports)) => reports,
                Err(failure) => return Err(failure),
            };
            let broken =
                plan.carried.iter().zip(joined.carried_lines).filter_map(|(definition, lines)| {
                    let is_within = |report: &&Report| {
                        report.place.as_ref().is_some_and(|place| lines.contains(&place.line))
                    };
                    Some((definition.clone(), reports.iter().find(is_within)?.message.clone()))
                });
            let broken: Vec<_> = broken.collect();
            if broken.is_empty() {
                return Err(Failure::Rejected(reports));
            }
            left_behind = [plan.left_behind, broken].concat();
        }
    }

    fn new(
        session: &Session,
        earlier: &[Definition],
        input: &Outline,
        left_behind: Vec<(Definition, String)>,
    ) -> Plan {
        let is_replaced = |old: &&Definition| input.definitions.iter().any(|new| new.replaces(old));
        let is_sibling = |old: &&Definition| input.definitions.iter().any(|new| new.goes_with(old));
        let is_left = |old: &&Definition| {
            left_behind.iter().any(|(left, _)| left == *old || left.goes_with(old))
        };
        let (siblings, mut others): (Vec<_>, Vec<_>) =
            earlier.iter().filter(|old| !is_replaced(old)).partition(is_sibling);
        others.retain(|old| !is_left(old));
        let mut changed: Vec<&Definition> = input
            .definitions
            .iter()
            .filter(|new| earlier.iter().any(|old| new.replaces(old) || new.goes_with(old)))
            .collect();
        let mut carried = Vec::new();
        while let Some(next) = changed.pop() {
            let users: Vec<_> = others
                .extract_if(.., |old| old.goes_with(next) || uses(session, old, next))
                .collect();
            changed.extend(&users);
            carried.extend(users);
        }
        let in_order = earlier.iter().filter(|old| carried.contains(old));
        Plan {
            siblings: siblings.into_iter().cloned().collect(),
            carried: in_order.cloned().collect(),
            left_behind,
        }
    }

    /// The text to compile, with `ending` in the place of the input's final expression.
    pub fn text(&self, input: &Outline, ending: &str) -> String {
        self.join(input, ending).text
    }

    /// Earlier definitions go after the input's own, so that errors in those cite the right lines.
    fn join(&self, input: &Outline, ending: &str) -> Joined {
        let mut text = input.text_before_final_expression().to_owned();
        let mut next_line = text.split('\n').count() as u32 + 1;
        let mut append = |definition: &Definition| {
            text.extend(["\n", &definition.text]);
            let first_line = next_line;
            next_line += definition.text.split('\n').count() as u32;
            first_line..next_line
        };
        self.siblings.iter().for_each(|sibling| drop(append(sibling)));
        let carried_lines: Vec<_> = self.carried.iter().map(append).collect();
        if !self.siblings.is_empty() || !carried_lines.is_empty() {
            text.push('\n');
        }
        Joined { text: text + ending, carried_lines }
    }
}

fn uses(session: &Session, user: &Definition, used: &Definition) -> bool {
    if !user.mentions(&used.name) {
        return false;
    }
    match (&user.kind, &used.kind) {
        (_, Kind::Class(_)) => true,
        (Kind::Variable, _) => false,
        (_, Kind::Block { .. }) => true,
        _ => needs_top_level(session, user, &used.name),
    }
}

/// Whether `user` refers to the function or variable `name`, rather than to a local or a member
/// that is spelled the same. Only the checker can tell, so it is asked to do without that name.
fn needs_top_level(session: &Session, user: &Definition, name: &str) -> bool {
    let quoted = format!("`{name}`");
    let misses_name = |report: &Report| {
        report.code == Code::UnknownName.name() && report.message.contains(&quoted)
    };
    match session.without(name).compile(Path::new(""), &user.text) {
        Err(Failure::Rejected(reports)) => reports.iter().any(misses_name),
        _ => false,
    }
}

//! Makes earlier definitions follow a redefinition, by compiling them again with the input.
//!
//! What uses a replaced name is carried into the new module, and so is whatever uses that. A
//! definition that no longer compiles is left as it was, still linked to the old one.

use std::path::Path;

use czvm_compiler::diagnostics::{Code, Report};
use czvm_compiler::{Failure, Increment, Session};

use crate::definitions::{Definition, Joined, Kind};
use crate::outline::Outline;
use crate::waiting::missing_name;

pub struct Plan {
    /// The other overloads and cases of the input's functions, which must fit with them.
    siblings: Vec<Definition>,
    pub carried: Vec<Definition>,
    /// Each with the reason why it could not be carried.
    pub left_behind: Vec<(Definition, String)>,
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
            let broken = plan.carried.iter().filter_map(|definition| {
                let report = reports.iter().find(|it| joined.culprit(it) == Some(definition))?;
                Some((definition.clone(), reason(report)))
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
        let is_change =
            |new: &&Definition| earlier.iter().any(|old| new.replaces(old) || new.goes_with(old));
        let (siblings, mut others): (Vec<_>, Vec<_>) =
            earlier.iter().filter(|old| !is_replaced(old)).partition(is_sibling);
        others.retain(|old| !is_left(old));
        let mut changed: Vec<&Definition> = input.definitions.iter().filter(is_change).collect();
        let mut carried = Vec::new();
        while let Some(next) = changed.pop() {
            let follows = |old: &mut &Definition| old.goes_with(next) || uses(session, old, next);
            let users: Vec<_> = others.extract_if(.., follows).collect();
            changed.extend(&users);
            carried.extend(users);
        }
        let carried = earlier.iter().filter(|old| carried.contains(old)).cloned().collect();
        Plan { siblings: siblings.into_iter().cloned().collect(), carried, left_behind }
    }

    /// The text to compile, with `ending` in the place of the input's final expression. Earlier
    /// definitions go after the input's own, so that errors in those cite the right lines.
    pub fn join(&self, input: &Outline, ending: &str) -> Joined {
        let start = Joined::starting_with(input.text_before_final_expression());
        let mut joined = start.with(self.siblings.iter().chain(&self.carried));
        joined.text += ending;
        joined
    }
}

/// Whatever was accepted once still parses, but for a variable whose type was only inferred.
fn reason(report: &Report) -> String {
    if report.code == Code::Syntax.name() {
        "it cannot be declared again here".into()
    } else {
        report.message.clone()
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
    let misses_name = |report| missing_name(&user.text, report).is_some_and(|it| it == name);
    match &session.without(name).compile(Path::new(""), &user.text) {
        Err(Failure::Rejected(reports)) => reports.iter().any(misses_name),
        _ => false,
    }
}

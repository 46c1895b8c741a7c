//! Reads an input as a change to an earlier definition, where that is what its author means.

use std::path::Path;

use czvm_compiler::Session;

use crate::definitions::{Definition, Kind};
use crate::outline::{Form, Outline};

/// What to compile in the place of `input`, if it amends one of the `earlier` definitions.
pub fn amend(session: &Session, earlier: &[Definition], input: &Outline) -> Option<Outline> {
    let compiles = |text: &str| session.compile(Path::new(""), text).is_ok();
    let new = input.definitions.first()?;
    match (&input.form, &new.kind) {
        // Declaring a variable again with the same type only assigns it, so its users need no change.
        (Form::Variable { ty }, _) if earlier.contains(new) => {
            let assignment = [&input.text[..ty.start], &input.text[ty.end..]].concat();
            compiles(&assignment).then(|| Outline::new(&assignment))
        }
        // A case joins the external method of its name that its class already has.
        (Form::Case, Kind::Block { owner: class, cases: added }) => {
            earlier.iter().rev().filter(|old| old.name == new.name).find_map(|old| {
                let Kind::Block { owner, cases } = &old.kind else { return None };
                let kept = cases.iter().filter(|case| case.signature != added[0].signature);
                let kept: String = kept.flat_map(|case| ["\n", &case.text]).collect();
                let block = format!("method {owner}.{} {{ {}{kept}\n}}", new.name, new.text);
                let is_below = || compiles(&format!("{{ {owner} above = ({class}) null; }}"));
                (!kept.is_empty() && is_below()).then(|| Outline::new(&block))
            })
        }
        _ => None,
    }
}

//! Natives for `java.util.regex`.
//!
//! The engine is our own because it must read UTF-16 in place, backtrack as Java does, and stop
//! when the machine is interrupted; no regex crate does all three.

mod escape;
mod parse;
mod program;
mod search;
mod set;
mod subject;
mod tree;

use std::cell::RefCell;
use std::rc::Rc;

use czvm_vm::{Abort, Context, Natives, Text, Value};
use hashbrown::HashMap;

use crate::arguments::checked_range;
use parse::{Flags, Problem};
use program::Program;
use search::{Anchoring, GaveUp, Search};
use subject::Subject;

const CLASS: &str = "java.util.regex.Engine";

const MOST_COMPILED: usize = 256;

/// Keyed on the hash that a source string already holds, so that a search need not copy it.
#[derive(Default)]
struct Expressions(HashMap<(i32, Flags), Expression>);

struct Expression {
    source: Vec<u16>,
    program: Program,
    group_names: Vec<String>,
}

type EngineNative = fn(&mut Expressions, &mut Context<'_>) -> Result<Value, Abort>;

pub(crate) fn define(natives: &mut Natives) {
    let expressions = Rc::new(RefCell::new(Expressions::default()));
    let table: [(&str, EngineNative); 3] =
        [("problem", problem), ("groupNames", group_names), ("search", search)];
    for (name, native) in table {
        let expressions = Rc::clone(&expressions);
        natives.define(CLASS, name, move |call| native(&mut expressions.borrow_mut(), call));
    }
}

fn problem(expressions: &mut Expressions, call: &mut Context<'_>) -> Result<Value, Abort> {
    match expressions.named_by(call)? {
        Ok(_) => Ok(Value::Null),
        Err(problem) => call.new_strings(&[problem.description, problem.index.to_string()]),
    }
}

fn group_names(expressions: &mut Expressions, call: &mut Context<'_>) -> Result<Value, Abort> {
    call.new_strings(&expressions.checked(call)?.group_names)
}

fn search(expressions: &mut Expressions, call: &mut Context<'_>) -> Result<Value, Abort> {
    let program = &expressions.checked(call)?.program;
    let anchoring = match call.int(3) {
        0 => Anchoring::Anywhere,
        1 => Anchoring::AtStart,
        _ => Anchoring::Whole,
    };
    let whole = call.text(4)?;
    let region = checked_range(call.int(5), call.int(6), whole.len())?;
    let text = whole.get(region).unwrap_or(whole);
    let search_start = usize::try_from(call.int(7)).unwrap_or(0).min(text.len());
    let is_interrupted = || call.is_interrupted();
    let mut search = Search::new(program, Subject { text, search_start }, &is_interrupted);
    match search.find(anchoring) {
        Ok(true) => {}
        Ok(false) | Err(GaveUp::Interrupted) => return Ok(Value::Boolean(false)),
        Err(GaveUp::TooDeep) => {
            return Err(Abort::throw("java.lang.StackOverflowError", "in a regular expression"));
        }
    }
    let found = search.into_bounds();
    call.array_mut::<i32>(8)?.iter_mut().zip(found).for_each(|(bound, index)| *bound = index);
    Ok(Value::Boolean(true))
}

impl Expressions {
    /// The expression that the call's first three arguments, its text, hash and flags, stand for.
    fn named_by(&mut self, call: &Context<'_>) -> Result<Result<&Expression, Problem>, Abort> {
        let (source, key) = (call.text(0)?, (call.int(1), Flags(call.int(2))));
        let is_same = |known: &Expression| match source {
            Text::Latin1(units) => {
                units.iter().map(|&unit| u16::from(unit)).eq(known.source.iter().copied())
            }
            Text::Utf16(units) => units == known.source,
        };
        if !self.0.get(&key).is_some_and(is_same) {
            let (tree, group_names) = match parse::parse(&source.to_string(), key.1) {
                Ok(parsed) => parsed,
                Err(problem) => return Ok(Err(problem)),
            };
            let held: usize = self.0.values().map(|known| known.source.len()).sum();
            if self.0.len() >= MOST_COMPILED || held > parse::LONGEST_SOURCE {
                self.0.clear();
            }
            let (source, program) =
                (source.units().collect(), Program::new(&tree, group_names.len()));
            self.0.insert(key, Expression { source, program, group_names });
        }
        Ok(Ok(&self.0[&key]))
    }

    /// `Pattern` checks its expression when it is made, but a hand-made `.czb` need not.
    fn checked(&mut self, call: &Context<'_>) -> Result<&Expression, Abort> {
        let refusal =
            |it: Problem| Abort::throw("java.lang.IllegalArgumentException", it.description);
        self.named_by(call)?.map_err(refusal)
    }
}

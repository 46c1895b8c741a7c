//! Natives for `java.util.regex`, over `fancy_regex`.

mod escape;
mod subject;
mod translate;

use std::cell::{OnceCell, RefCell};
use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::rc::Rc;

use czvm_vm::{Abort, Context, Natives, Value};
use fancy_regex::{Regex, RegexBuilder};

use subject::RecentSubjects;
use translate::{Flags, Problem, Translation};

const CLASS: &str = "java.util.regex.Engine";

const MOST_COMPILED: usize = 256;

/// A native cannot be interrupted, so a search that backtracks without end must give up.
const MOST_BACKTRACKS: usize = 50_000_000;

/// What goes around an expression for each of `Engine`'s anchorings: anywhere, at start, whole.
const ANCHORS: [(&str, &str); 3] = [("", ""), (r"\A(?:", ")"), (r"\A(?:", r")\z")];

#[derive(Default)]
struct Engine {
    expressions: Expressions,
    subjects: RecentSubjects,
}

#[derive(Default)]
struct Expressions(HashMap<(String, Flags), Expression>);

/// An expression, compiled for each anchoring when that is first used.
struct Expression {
    translation: Translation,
    compiled: [OnceCell<Result<Regex, String>>; ANCHORS.len()],
}

type EngineNative = fn(&mut Engine, &mut Context<'_>) -> Result<Value, Abort>;

pub(crate) fn define(natives: &mut Natives) {
    let engine = Rc::new(RefCell::new(Engine::default()));
    let table: [(&str, EngineNative); 3] =
        [("problem", problem), ("groupNames", group_names), ("search", search)];
    for (name, native) in table {
        let engine = Rc::clone(&engine);
        natives.define(CLASS, name, move |call| native(&mut engine.borrow_mut(), call));
    }
}

fn problem(engine: &mut Engine, call: &mut Context<'_>) -> Result<Value, Abort> {
    match engine.expressions.named_by(call)? {
        Ok(_) => Ok(Value::Null),
        Err(problem) => call.new_strings(&[problem.description, problem.index.to_string()]),
    }
}

fn group_names(engine: &mut Engine, call: &mut Context<'_>) -> Result<Value, Abort> {
    let expression = engine.expressions.checked(call)?;
    call.new_strings(&expression.translation.group_names)
}

fn search(engine: &mut Engine, call: &mut Context<'_>) -> Result<Value, Abort> {
    let regex = engine.expressions.checked(call)?.compiled(call.int(2))?;
    let subject = engine.subjects.find_or_add(call.long(4), call.text(3)?);
    let found = regex.captures_from_pos(subject.text(), subject.offset_of(call.int(5)));
    let Some(groups) = found.map_err(|error| unsupported(&error.to_string()))? else {
        return Ok(Value::Boolean(false));
    };
    for (group, bounds) in call.array_mut::<i32>(6)?.chunks_exact_mut(2).enumerate() {
        let offsets = groups.get(group).map(|found| [found.start(), found.end()]);
        let indexes = offsets.map(|offsets| offsets.map(|offset| subject.index_of(offset)));
        bounds.copy_from_slice(&indexes.unwrap_or([-1, -1]));
    }
    Ok(Value::Boolean(true))
}

impl Expressions {
    /// The expression that the call's first two arguments, its text and flags, stand for.
    fn named_by(&mut self, call: &Context<'_>) -> Result<Result<&Expression, Problem>, Abort> {
        if self.0.len() > MOST_COMPILED {
            self.0.clear();
        }
        Ok(match self.0.entry((call.string(0)?, Flags(call.int(1)))) {
            Entry::Occupied(entry) => Ok(entry.into_mut()),
            Entry::Vacant(entry) => {
                let (source, flags) = entry.key();
                translate::translate(source, *flags).map(|translation| {
                    &*entry.insert(Expression { translation, compiled: Default::default() })
                })
            }
        })
    }

    fn checked(&mut self, call: &Context<'_>) -> Result<&Expression, Abort> {
        self.named_by(call)?.map_err(|problem| unsupported(&problem.description))
    }
}

impl Expression {
    fn compiled(&self, anchoring: i32) -> Result<&Regex, Abort> {
        let anchoring = (anchoring as usize).min(ANCHORS.len() - 1);
        let compiled = self.compiled[anchoring].get_or_init(|| {
            let (before, after) = ANCHORS[anchoring];
            let mut builder = RegexBuilder::new(&[before, &self.translation.text, after].concat());
            builder.backtrack_limit(MOST_BACKTRACKS).build().map_err(|error| error.to_string())
        });
        compiled.as_ref().map_err(|reason| unsupported(reason))
    }
}

fn unsupported(reason: &str) -> Abort {
    let message = format!("the engine cannot run this regular expression: {reason}");
    Abort::throw("java.lang.UnsupportedOperationException", message)
}

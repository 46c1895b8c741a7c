//! What is known along one way through the code.

use std::cell::Cell;

use czvm_bytecode::{Arithmetic, Kind, Primitive};

use super::loops::LoopId;
use super::objects::Unmade;
use super::{Optimizer, ZERO};
use crate::interpret::Offset;
use crate::link::Class;
use crate::meta::Meta;
use crate::runtime::Query;
use crate::translate::ir::{Input, Inputs, Label, Step, Variable};
use crate::word::{Storage, Word};

/// The oldest facts are forgotten, so that each step takes constant time.
const MOST_FACTS: usize = 64;

/// What holds of a variable everywhere, because of the step that writes it.
#[derive(Clone, Copy, Default)]
pub struct Definition {
    pub is_not_null: bool,
    pub exact_class: Option<Meta<Class>>,
    /// It is null or an instance of this class.
    pub bound: Option<Meta<Class>>,
    /// It says whether that variable is an instance of that class.
    pub tests: Option<(Variable, Meta<Class>)>,
}

/// Something that gives the same value each time, until a store or a call may have changed it.
#[derive(Clone, Copy, PartialEq)]
pub enum Expression {
    Constant(Kind, Word),
    Arithmetic(Arithmetic, Kind, Input, Input),
    Convert(Kind, Primitive, Input),
    Length(Input),
    CharAt(Input, Input),
    Query(Query, Input, Input),
    FinalField(Input, Offset),
    FinalStatic(Meta<Cell<Word>>),
    Field(Input, Offset, Storage),
    Static(Meta<Cell<Word>>),
    Element(Input, Input, Storage),
}

impl Expression {
    pub fn may_change(self) -> bool {
        matches!(self, Expression::Field(..) | Expression::Static(_) | Expression::Element(..))
    }
}

/// Which of less, equal and greater are possible, as a bit each.
#[derive(Clone, Copy, PartialEq)]
pub struct Orders(pub u8);

#[derive(Clone, Copy, PartialEq)]
pub enum Fact {
    NotNull(Variable),
    Exact(Variable, Meta<Class>),
    /// The variable is null or an instance of the class.
    Within(Variable, Meta<Class>),
    Ordered(Input, Orders, Input),
    Gives(Expression, Input),
}

#[derive(Clone)]
pub struct Path {
    /// Where its steps go. The block has no successor yet.
    pub block: Label,
    /// How often it is expected to be taken in one call.
    pub weight: f32,
    /// The value of each variable of the innermost baseline. Those that are dead mean nothing.
    pub registers: Vec<Input>,
    pub facts: Vec<Fact>,
    pub objects: Vec<Unmade>,
    /// The loops that it is in, outermost first.
    pub loops: Vec<LoopId>,
}

impl Path {
    pub fn new(block: Label, weight: f32, register_count: usize) -> Path {
        let (facts, objects, loops) = Default::default();
        Path { block, weight, registers: vec![ZERO; register_count], facts, objects, loops }
    }

    /// The values of the inputs of one of the baseline's steps.
    pub fn values_of(&self, step: &Step) -> Inputs {
        let value =
            |input: &Input| input.variable().map_or(*input, |at| self.registers[at.index()]);
        step.inputs.iter().map(value).collect()
    }

    pub fn learn(&mut self, fact: Fact) {
        if self.facts.len() == MOST_FACTS {
            self.facts.drain(..MOST_FACTS / 8);
        }
        self.facts.push(fact);
    }

    pub fn recall(&self, wanted: Expression) -> Option<Input> {
        self.facts.iter().rev().find_map(|fact| match *fact {
            Fact::Gives(expression, value) if expression == wanted => Some(value),
            _ => None,
        })
    }

    pub fn forget(&mut self, is_outdated: impl Fn(Expression) -> bool) {
        self.facts.retain(|fact| !matches!(*fact, Fact::Gives(known, _) if is_outdated(known)));
    }
}

impl Optimizer<'_> {
    pub(super) fn is_not_null(&self, path: &Path, value: Input) -> bool {
        value.variable().is_some_and(|variable| {
            self.definitions[variable.index()].is_not_null
                || path.facts.contains(&Fact::NotNull(variable))
        })
    }

    pub(super) fn learn_not_null(&self, path: &mut Path, value: Input) {
        if let Input::Variable(variable) = value
            && !self.is_not_null(path, value)
        {
            path.learn(Fact::NotNull(variable));
        }
    }

    /// Classes that the value is an instance of unless it is null, the latest learnt first.
    pub(super) fn bounds(&self, path: &Path, value: Input) -> impl Iterator<Item = Meta<Class>> {
        let learnt = path.facts.iter().rev().filter_map(move |fact| match *fact {
            Fact::Within(variable, class) | Fact::Exact(variable, class) => {
                (Input::Variable(variable) == value).then_some(class)
            }
            _ => None,
        });
        learnt.chain(value.variable().and_then(|variable| self.definitions[variable.index()].bound))
    }

    /// The value's class, if it is certainly an object of just that one.
    pub(super) fn exact_class(&self, path: &Path, value: Input) -> Option<Meta<Class>> {
        let variable = value.variable()?;
        let guarded = path.facts.iter().find_map(|fact| match *fact {
            Fact::Exact(tested, class) if tested == variable => Some(class),
            _ => None,
        });
        self.definitions[variable.index()].exact_class.or(guarded).or_else(|| {
            let only = self.bounds(path, value).find(|class| class.is_leaf())?;
            self.is_not_null(path, value).then_some(only)
        })
    }

    pub(super) fn define_exactly(&mut self, variable: Variable, class: Meta<Class>) {
        self.definitions[variable.index()] = Definition {
            is_not_null: true,
            exact_class: Some(class),
            bound: Some(class),
            tests: None,
        };
    }
}

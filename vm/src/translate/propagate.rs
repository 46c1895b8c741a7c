//! Carries what is known of variables forward, up to the next label: constants become immediates
//! and decide branches, and null checks that cannot fail go.

use czvm_bytecode::{Arithmetic, Comparison, Kind};
use smallvec::smallvec;

use super::emit::takes_constant;
use super::ir::{Body, Input, Operation, Step, Variable};
use crate::interpret::numeric;
use crate::link::Class;
use crate::meta::Meta;
use crate::word::Word;

#[derive(Clone, Copy, PartialEq)]
enum Fact {
    Unknown,
    Constant(Word),
    NotNull,
    /// An object of just this class.
    Exact(Meta<Class>),
}

/// Each fact holds in the stretch between two labels where it was learnt.
struct Facts {
    by_variable: Vec<(u32, Fact)>,
    stretch: u32,
}

impl Facts {
    fn get(&self, input: Input) -> Fact {
        match input {
            Input::Constant(value) => Fact::Constant(value),
            Input::Variable(variable) => match self.by_variable[variable.index()] {
                (stretch, fact) if stretch == self.stretch => fact,
                _ => Fact::Unknown,
            },
        }
    }

    fn constant(&self, input: Input) -> Option<Word> {
        match self.get(input) {
            Fact::Constant(value) => Some(value),
            _ => None,
        }
    }

    fn set(&mut self, variable: Variable, fact: Fact) {
        self.by_variable[variable.index()] = (self.stretch, fact);
    }

    fn learn(&mut self, step: &Step) {
        use Operation::*;
        let first = step.inputs.first().copied();
        let proves_not_null = match step.operation {
            CheckNull | GetField(..) | PutField(..) | FindBlock(_) | Guard { .. } | Dispatch(_) => {
                true
            }
            Length | GetElement(_) | PutElement(_) | CharAt => true,
            Call { checks_receiver, .. } => checks_receiver,
            Branch { comparison, kind: Kind::Reference, when, .. } => {
                (comparison == Comparison::Equal) == when
                    && step.inputs[1] == Input::Constant(Word(0))
            }
            _ => false,
        };
        if let (true, Some(Input::Variable(checked))) = (proves_not_null, first) {
            let fact = match (&step.operation, self.get(Input::Variable(checked))) {
                (&Guard { class, .. }, _) | (_, Fact::Exact(class)) => Fact::Exact(class),
                _ => Fact::NotNull,
            };
            self.set(checked, fact);
        }
        let result = match (&step.operation, first) {
            (Move | Cast(_), Some(source)) => self.get(source),
            (&New(class) | &NewArray(class, _), _) => Fact::Exact(class),
            (NewVirtual(_), _) => Fact::NotNull,
            _ => Fact::Unknown,
        };
        if let Some(to) = step.to {
            self.set(to, result);
        }
    }
}

enum Verdict {
    Keep,
    Drop,
    /// A branch always goes one way.
    Decided {
        is_taken: bool,
    },
}

/// Returns whether any branch was decided.
pub fn propagate(body: &mut Body) -> bool {
    let mut facts = Facts { by_variable: vec![(0, Fact::Unknown); body.kinds.len()], stretch: 1 };
    let mut decided_any = false;
    body.steps.retain_mut(|step| {
        if step.label().is_some() {
            facts.stretch += 1;
        }
        let keep = match simplify(step, &facts) {
            Verdict::Keep => true,
            Verdict::Drop => false,
            Verdict::Decided { is_taken } => {
                decided_any = true;
                *step = Step::new(Operation::Jump(step.operation.targets()[0]), step.position);
                is_taken
            }
        };
        if keep {
            facts.learn(step);
        }
        keep
    });
    decided_any
}

fn simplify(step: &mut Step, facts: &Facts) -> Verdict {
    let first = step.inputs.first().map_or(Fact::Unknown, |&input| facts.get(input));
    match (&step.operation, first) {
        (Operation::CheckNull, Fact::NotNull | Fact::Exact(_)) => return Verdict::Drop,
        (&Operation::Guard { class, .. }, Fact::Exact(known)) => {
            return Verdict::Decided { is_taken: class != known };
        }
        (Operation::Cast(class), Fact::Exact(known)) if known.is_subtype_of(class) => {
            step.operation = Operation::Move
        }
        (Operation::InstanceOf(class), Fact::Exact(known)) => {
            become_constant(step, known.is_subtype_of(class).into())
        }
        (Operation::Cast(_), Fact::Constant(null)) => become_constant(step, null),
        (&Operation::Convert(from, to), Fact::Constant(value)) => {
            become_constant(step, numeric::convert(value, from, to));
        }
        (
            &Operation::Branch {
                comparison,
                kind: Kind::Int | Kind::Long | Kind::Reference,
                when,
                ..
            },
            _,
        ) => {
            let left = match first {
                Fact::Constant(value) => Some(value),
                Fact::NotNull | Fact::Exact(_) => Some(Word(1)),
                Fact::Unknown => None,
            };
            if let (Some(left), Some(right)) = (left, facts.constant(step.inputs[1])) {
                return Verdict::Decided {
                    is_taken: numeric::compare(left.0, comparison, right.0) == when,
                };
            }
        }
        _ => {}
    }
    use_immediate(step, facts);
    Verdict::Keep
}

fn become_constant(step: &mut Step, value: Word) {
    step.operation = Operation::Move;
    step.inputs = smallvec![Input::Constant(value)];
}

/// Only a step's last input may be a constant.
fn use_immediate(step: &mut Step, facts: &Facts) {
    if let [left, right] = step.inputs[..]
        && facts.constant(left).is_some()
        && facts.constant(right).is_none()
        && mirror(&mut step.operation)
    {
        step.inputs.swap(0, 1);
    }
    if let Some(last) = step.inputs.last_mut()
        && let Some(value) = facts.constant(*last)
        && takes_constant(&step.operation, value)
    {
        *last = Input::Constant(value);
    }
}

/// Makes the operation mean the same with its two inputs swapped, if that is possible.
fn mirror(operation: &mut Operation) -> bool {
    use Arithmetic::{Add, And, Multiply, Or, Xor};
    match operation {
        Operation::Arithmetic(Add | Multiply | And | Or | Xor, _) => {}
        Operation::Branch { comparison, .. } => {
            *comparison = match *comparison {
                Comparison::Less => Comparison::Greater,
                Comparison::LessOrEqual => Comparison::GreaterOrEqual,
                Comparison::Greater => Comparison::Less,
                Comparison::GreaterOrEqual => Comparison::LessOrEqual,
                symmetric => symmetric,
            }
        }
        _ => return false,
    }
    true
}

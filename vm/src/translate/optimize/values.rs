//! The steps that work on values: folded where their inputs are known, and reused where they have
//! been done before.

use czvm_bytecode::{Arithmetic, Comparison, Kind, Primitive};
use smallvec::smallvec;

use super::path::{Expression, Fact, Orders, Path};
use super::{Optimizer, ZERO};
use crate::interpret::numeric;
use crate::link::Class;
use crate::meta::Meta;
use crate::runtime::{Query, Routine};
use crate::translate::emit::takes_constant;
use crate::translate::ir::{Input, Inputs, Operation, Step, Variable};
use crate::word::Word;

impl Orders {
    const LESS: u8 = 1;
    const EQUAL: u8 = 2;
    const GREATER: u8 = 4;
    const ANY: u8 = 7;

    /// Those in which the comparison of two integers or references gives `outcome`.
    fn of(comparison: Comparison, outcome: bool) -> Orders {
        let holding = match comparison {
            Comparison::Equal => Self::EQUAL,
            Comparison::NotEqual => Self::LESS | Self::GREATER,
            Comparison::Less => Self::LESS,
            Comparison::LessOrEqual => Self::LESS | Self::EQUAL,
            Comparison::Greater => Self::GREATER,
            Comparison::GreaterOrEqual => Self::GREATER | Self::EQUAL,
        };
        Orders(if outcome { holding } else { Self::ANY & !holding })
    }

    fn mirrored(self) -> Orders {
        Orders(self.0 & Self::EQUAL | (self.0 & Self::LESS) << 2 | (self.0 & Self::GREATER) >> 2)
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

/// The result, if it needs no step.
fn simplify(operator: Arithmetic, kind: Kind, left: Input, right: Input) -> Option<Input> {
    use Arithmetic::*;
    match (operator, left, right) {
        (_, Input::Constant(left), Input::Constant(right)) => {
            numeric::fold(operator, kind, left, right).map(Input::Constant)
        }
        _ if !matches!(kind, Kind::Int | Kind::Long) => None,
        (Add | Subtract | Or | Xor, value, ZERO) | (Add | Or | Xor, ZERO, value) => Some(value),
        (Multiply | Divide, value, Input::Constant(Word(1)))
        | (Multiply, Input::Constant(Word(1)), value) => Some(value),
        _ => None,
    }
}

impl Optimizer<'_> {
    /// Does a step that neither jumps nor has a body to inline, and gives its result.
    pub(super) fn evaluate(&mut self, path: &mut Path, step: &Step) -> Option<Input> {
        let values = path.values_of(step);
        match step.operation {
            Operation::Arithmetic(operator, kind) => simplify(operator, kind, values[0], values[1])
                .or_else(|| {
                    let expression = Expression::Arithmetic(operator, kind, values[0], values[1]);
                    self.reuse(path, step, expression)
                }),
            Operation::Convert(from, to) => Some(self.convert(path, values[0], from, to)),
            Operation::New(class) => Some(self.new_object(path, class)),
            Operation::Cast(class) => Some(self.cast(path, values[0], class)),
            Operation::InstanceOf(class) => self.test_instance(path, step, class),
            Operation::Runtime(Routine::Query(query)) => self.query(path, step, query),
            Operation::CheckNull => {
                self.check_null(path, values[0]);
                None
            }
            Operation::NewArray(class, _) => {
                let array = self.keep(path, step)?;
                self.define_exactly(array.variable()?, class);
                path.learn(Fact::Gives(Expression::Length(array), values[0]));
                Some(array)
            }
            Operation::GetField(..)
            | Operation::PutField(..)
            | Operation::GetStatic(_)
            | Operation::PutStatic(_)
            | Operation::Length
            | Operation::CharAt
            | Operation::GetElement(_)
            | Operation::PutElement(_) => self.access(path, step),
            _ => self.keep(path, step),
        }
    }

    /// Writes out the step as it is, and forgets what it may change.
    pub(super) fn keep(&mut self, path: &mut Path, step: &Step) -> Option<Input> {
        let result = self.new_result(step);
        self.emit_unchanged(path, step, result);
        match step.operation {
            Operation::Dispatch(site) => {
                self.learn_not_null(path, path.values_of(step)[0]);
                path.forget_for_call(&site.row.question.name);
            }
            Operation::Initialize(_)
            | Operation::NewVirtual(_)
            | Operation::Runtime(Routine::EnumValues) => path.forget(Expression::may_change),
            Operation::Runtime(Routine::Concat(_)) => {
                self.definitions[result?.index()].is_not_null = true;
            }
            Operation::Runtime(Routine::Query(_)) => {}
            Operation::Runtime(_) => path.forget(|known| matches!(known, Expression::Element(..))),
            _ => {}
        }
        result.map(Input::Variable)
    }

    pub(super) fn emit_unchanged(&mut self, path: &mut Path, step: &Step, to: Option<Variable>) {
        self.emit_like(path, step, step.operation.clone(), to);
    }

    /// Writes an operation on the inputs of one of the baseline's steps.
    pub(super) fn emit_like(
        &mut self,
        path: &mut Path,
        step: &Step,
        mut operation: Operation,
        to: Option<Variable>,
    ) {
        let (baseline, values) = (self.baseline(), path.values_of(step));
        let kind_of = |index: usize| {
            let register =
                step.inputs[index].variable().expect("only moves and tests have constants");
            baseline.body.kinds[register.index()]
        };
        let inputs = self.operands(path, &mut operation, &values, kind_of);
        self.emit(path.block, operation, to, inputs);
    }

    /// The kinds differ only after a cast that must fail, in code that is written but never runs.
    pub(super) fn recall_as(
        &self,
        path: &Path,
        expression: Expression,
        kind: Kind,
    ) -> Option<Input> {
        let has_kind = |variable: Variable| self.body.kinds[variable.index()] == kind;
        path.recall(expression).filter(|value| value.variable().is_none_or(has_kind))
    }

    pub(super) fn reuse(
        &mut self,
        path: &mut Path,
        step: &Step,
        expression: Expression,
    ) -> Option<Input> {
        let kind = self.baseline().body.kinds[step.to?.index()];
        self.recall_as(path, expression, kind).or_else(|| {
            let result = self.keep(path, step)?;
            path.learn(Fact::Gives(expression, result));
            Some(result)
        })
    }

    /// The values as an operation's inputs. Only the last may be a constant, where some instruction
    /// takes it so.
    pub(super) fn operands(
        &mut self,
        path: &mut Path,
        operation: &mut Operation,
        values: &[Input],
        kind_of: impl Fn(usize) -> Kind,
    ) -> Inputs {
        let mut inputs = Inputs::from_slice(values);
        if matches!(values, [Input::Constant(_), Input::Variable(_)]) && mirror(operation) {
            inputs.swap(0, 1);
        }
        for (index, input) in inputs.iter_mut().enumerate() {
            let is_immediate = index + 1 == values.len()
                && matches!(*input, Input::Constant(value) if takes_constant(operation, value));
            if !is_immediate {
                *input = Input::Variable(self.variable(path, *input, kind_of(index)));
            }
        }
        inputs
    }

    /// A variable that holds the value from here on.
    pub(super) fn variable(&mut self, path: &mut Path, value: Input, kind: Kind) -> Variable {
        let constant = match value {
            Input::Constant(constant) => Expression::Constant(kind, constant),
            Input::Variable(variable) => {
                self.make(path, value);
                return variable;
            }
        };
        path.recall(constant).and_then(Input::variable).unwrap_or_else(|| {
            let to = self.new_temporary(kind);
            let variable = self.hoist(path, constant, Operation::Move, smallvec![value], to);
            path.learn(Fact::Gives(constant, Input::Variable(variable)));
            variable
        })
    }

    pub(super) fn convert(
        &mut self,
        path: &mut Path,
        value: Input,
        from: Kind,
        to: Primitive,
    ) -> Input {
        if let Input::Constant(constant) = value {
            return Input::Constant(numeric::convert(constant, from, to));
        }
        let expression = Expression::Convert(from, to, value);
        path.recall(expression).unwrap_or_else(|| {
            let result = self.new_variable(&czvm_bytecode::Type::Primitive(to));
            self.emit(path.block, Operation::Convert(from, to), Some(result), smallvec![value]);
            path.learn(Fact::Gives(expression, Input::Variable(result)));
            Input::Variable(result)
        })
    }

    pub(super) fn check_null(&mut self, path: &mut Path, value: Input) {
        if !self.is_not_null(path, value) {
            let checked = Input::Variable(self.variable(path, value, Kind::Reference));
            self.emit(path.block, Operation::CheckNull, None, smallvec![checked]);
            self.learn_not_null(path, value);
        }
    }

    fn query(&mut self, path: &mut Path, step: &Step, query: Query) -> Option<Input> {
        let values = path.values_of(step);
        let (object, other) = (values[0], values[values.len() - 1]);
        match (query, self.exact_class(path, object)) {
            (Query::ClassOf, Some(class)) => {
                let root = self.machine.mirror(class);
                Some(self.settled_value(path, root))
            }
            (Query::StringEquals, _) if object == other => Some(Input::Constant(true.into())),
            _ => self.reuse(path, step, Expression::Query(query, object, other)),
        }
    }

    fn is_within(&self, path: &Path, value: Input, class: Meta<Class>) -> bool {
        self.bounds(path, value).any(|bound| bound.is_subtype_of(&class))
    }

    /// The result is the value itself, of which more is then known.
    fn cast(&mut self, path: &mut Path, value: Input, class: Meta<Class>) -> Input {
        if let Input::Variable(variable) = value
            && !self.is_within(path, value, class)
        {
            self.make(path, value);
            self.emit(path.block, Operation::Cast(class), None, smallvec![value]);
            path.learn(Fact::Within(variable, class));
        }
        value
    }

    fn test_instance(&mut self, path: &mut Path, step: &Step, class: Meta<Class>) -> Option<Input> {
        let value = path.values_of(step)[0];
        let Input::Variable(tested) = value else { return Some(ZERO) };
        if let Some(exact) = self.exact_class(path, value) {
            return Some(Input::Constant(exact.is_subtype_of(&class).into()));
        }
        if self.is_not_null(path, value) && self.is_within(path, value, class) {
            return Some(Input::Constant(true.into()));
        }
        let result = self.keep(path, step)?;
        self.definitions[result.variable()?.index()].tests = Some((tested, class));
        Some(result)
    }

    /// The object and the class, if the comparison asks whether an `instanceof` held that only objects
    /// of just that class pass.
    pub(super) fn tests_for_leaf(
        &self,
        comparison: Comparison,
        values: &[Input],
    ) -> Option<(Variable, Meta<Class>)> {
        let (Comparison::Equal | Comparison::NotEqual, &[Input::Variable(result), ZERO]) =
            (comparison, values)
        else {
            return None;
        };
        self.definitions[result.index()].tests.filter(|(_, class)| class.is_leaf())
    }

    /// What the comparison of the two values gives, if that is certain.
    pub(super) fn decide(
        &self,
        path: &Path,
        comparison: Comparison,
        kind: Kind,
        values: &[Input],
    ) -> Option<bool> {
        let (left, right) = (values[0], values[1]);
        let is_unique = |value| path.unmade(value).is_some_and(|new| new.shared_boxes.is_none());
        let possible = match (left, right) {
            _ if matches!(kind, Kind::Float | Kind::Double) => return None,
            (Input::Constant(left), Input::Constant(right)) => {
                return Some(numeric::compare(left.0, comparison, right.0));
            }
            _ if left == right => Orders::EQUAL,
            (value, ZERO) | (ZERO, value) if self.is_not_null(path, value) => Orders::GREATER,
            _ if is_unique(left) || is_unique(right) => Orders::GREATER,
            _ => path.facts.iter().fold(Orders::ANY, |possible, fact| match *fact {
                Fact::Ordered(a, orders, b) if (a, b) == (left, right) => possible & orders.0,
                Fact::Ordered(a, orders, b) if (b, a) == (left, right) => {
                    possible & orders.mirrored().0
                }
                _ => possible,
            }),
        };
        [true, false]
            .into_iter()
            .find(|&outcome| possible & Orders::of(comparison, !outcome).0 == 0)
    }

    pub(super) fn learn_comparison(
        &mut self,
        path: &mut Path,
        comparison: Comparison,
        outcome: bool,
        values: &[Input],
    ) {
        let orders = Orders::of(comparison, outcome);
        if let &([Input::Variable(variable), ZERO] | [ZERO, Input::Variable(variable)]) = values
            && orders.0 & Orders::EQUAL == 0
        {
            if self.body.kinds[variable.index()] == Kind::Reference {
                return self.learn_not_null(path, Input::Variable(variable));
            }
            if let Some((tested, class)) = self.definitions[variable.index()].tests {
                self.learn_not_null(path, Input::Variable(tested));
                path.learn(Fact::Within(tested, class));
            }
        }
        path.learn(Fact::Ordered(values[0], orders, values[1]));
    }
}

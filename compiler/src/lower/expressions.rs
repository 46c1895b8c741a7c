//! Expressions, for their values.

use czvm_bytecode::{Arithmetic, Constant, Instruction, Primitive, Register, Type};

use super::function::{Function, Hint};
use super::library;
use crate::check;
use crate::diagnostics::{Code, Diagnostic};
use crate::flow::Captured;
use crate::model::FieldId;
use crate::typed::{self, Expr, ExprKind};

/// The most parts that one `CONCAT` is given, so that a long chain needs few registers.
const CONCAT_PARTS: usize = 200;

impl Function<'_> {
    /// Gives the register that holds the value: perhaps the hint, and perhaps a variable's own. Its
    /// type may be wider than the expression's.
    pub fn expression(&mut self, expression: &Expr, hint: Hint) -> Register {
        let expression = expression.settled();
        let outer_span = std::mem::replace(&mut self.code.span, expression.span);
        let mark = self.registers.mark();
        let value = self.evaluate(expression, hint);
        self.registers.release_except(mark, Some(value));
        self.code.span = outer_span;
        value
    }

    /// Evaluates an expression whose value, if it has one, is not wanted.
    pub fn effect(&mut self, expression: &Expr) {
        let outer_span = std::mem::replace(&mut self.code.span, expression.span);
        self.scoped(|this| match &expression.kind {
            ExprKind::Call(call) => drop(this.call(call, |_, _| None)),
            ExprKind::Update(update) => drop(this.update(update, false)),
            ExprKind::Sequence(first, second) => {
                this.effect(first);
                this.effect(second);
            }
            _ => drop(this.value(expression)),
        });
        self.code.span = outer_span;
    }

    fn evaluate(&mut self, expression: &Expr, hint: Hint) -> Register {
        let world = self.world;
        let ty = || world.erase(&expression.ty);
        let mark = self.registers.mark();
        match &expression.kind {
            // Every other cause has been reported, and so has stopped the compilation.
            ExprKind::Error | ExprKind::Late(_) => {
                let message = "a compiled module's interface gives this expression no valid type";
                world.report(Diagnostic::new(Code::BadModule, expression.span, message));
                self.destination(&ty(), hint)
            }
            ExprKind::Constant(constant) => self.constant(portable(constant), &ty(), hint),
            ExprKind::Null => {
                let ty = hint.map_or_else(ty, |hint| self.type_of(hint));
                self.constant(Constant::Null, &ty, hint)
            }
            ExprKind::ClassLiteral(class) => {
                self.constant(Constant::Class(world.erase(class)), &library::class(), hint)
            }
            ExprKind::This(class) => self.variable(Captured::This(*class), hint),
            ExprKind::Local(local) => match &world.local(*local).constant {
                Some(constant) => self.constant(portable(constant), &ty(), hint),
                None => self.variable(Captured::Local(*local), hint),
            },
            ExprKind::Field { object: None, field } => self.static_field(*field, hint),
            ExprKind::Field { .. } | ExprKind::Element { .. } => {
                let place = self.place(expression, None);
                self.registers.release(mark);
                self.load(&place, hint)
            }
            ExprKind::ArrayLength(array) => {
                let array = self.array(array);
                self.produce(mark, &Type::INT, hint, |to| Instruction::ArrayLength { to, array })
            }
            ExprKind::Sequence(first, second) => {
                self.effect(first);
                self.expression(second, hint)
            }
            ExprKind::Convert(operand) => self.conversion(operand, &expression.ty, hint),
            ExprKind::FamilyCast { value, test } => self.family_cast(value, test, &ty()),
            ExprKind::InstanceOf { value, ty, family: None, binding: None } => {
                let (from, ty) = (self.value(value), world.erase(ty));
                let test = |to| Instruction::InstanceOf { to, from, ty };
                self.produce(mark, &library::BOOLEAN, hint, test)
            }
            ExprKind::InstanceOf { .. }
            | ExprKind::Not(_)
            | ExprKind::Compare(..)
            | ExprKind::And(..)
            | ExprKind::Or(..) => self.truth_value(expression, hint),
            ExprKind::Negate(operand) => {
                let from = self.value(operand);
                self.produce(mark, &ty(), hint, |to| Instruction::Negate { to, from })
            }
            ExprKind::Arithmetic(operator, left, right) => {
                let (left, right) = self.pair(left, right);
                self.registers.release(mark);
                self.arithmetic(*operator, (left, right), &ty(), hint)
            }
            ExprKind::Concat(parts) => self.concatenate(None, parts, hint),
            ExprKind::Conditional { condition, then, otherwise } => {
                let to = self.destination(&ty(), hint);
                self.choose(
                    condition,
                    |this| this.value_into(then, to),
                    |this| this.value_into(otherwise, to),
                );
                to
            }
            ExprKind::Switch(switch) => self.switch_expression(switch, &ty(), hint),
            ExprKind::Assign { target, value } => self.assign(target, value),
            ExprKind::Update(update) => self.update(update, update.yields_old_value),
            ExprKind::Call(call) => self
                .call(call, |this, result| Some(this.destination(result, hint)))
                .expect("a call that stands for a value has a result"),
            ExprKind::New(new) => self.instantiate(new, &ty(), hint),
            ExprKind::NewArray(lengths) => self.new_array(lengths, &ty(), hint),
            ExprKind::ArrayLiteral(elements) => {
                self.filled_array(&ty(), elements, hint, |this, element| this.value(element))
            }
            ExprKind::Lambda(lambda) => self.closure(lambda, hint),
        }
    }

    /// The two operands of an operator, in order.
    pub fn pair(&mut self, left: &Expr, right: &Expr) -> (Register, Register) {
        let left = self.value(left);
        (self.hold(left, [right]), self.value(right))
    }

    pub fn arithmetic(
        &mut self,
        operator: Arithmetic,
        (left, right): (Register, Register),
        ty: &Type,
        hint: Hint,
    ) -> Register {
        let to = self.destination(ty, hint);
        self.emit(Instruction::Arithmetic { operator, to, left, right });
        to
    }

    pub fn static_field(&mut self, field: FieldId, hint: Hint) -> Register {
        let reference = self.references.field(field);
        if let Some(constant) = check::constant_of(self.world, field) {
            return self.constant(portable(&constant), &reference.ty, hint);
        }
        self.top_level.get(&field).copied().unwrap_or_else(|| {
            let to = self.destination(&reference.ty, hint);
            self.emit(Instruction::GetStatic { to, field: reference });
            to
        })
    }

    /// The value in a register of some array type.
    pub fn array(&mut self, array: &Expr) -> Register {
        let value = self.value(array);
        match self.registers.ty(value) {
            Type::Array(_) => value,
            _ => self.coerce(value, &self.world.erase(&array.ty), None),
        }
    }

    fn new_array(&mut self, lengths: &[Expr], ty: &Type, hint: Hint) -> Register {
        let lengths =
            self.operands(&lengths.iter().collect::<Vec<_>>(), std::iter::repeat(Type::INT));
        let to = self.exact_destination(ty, hint);
        self.emit(Instruction::NewArray { to, lengths: lengths.into() });
        to
    }

    pub fn filled_array<Element>(
        &mut self,
        ty: &Type,
        elements: &[Element],
        hint: Hint,
        mut evaluate: impl FnMut(&mut Self, &Element) -> Register,
    ) -> Register {
        let array = self.early_destination(ty, hint);
        self.scoped(|this| {
            let lengths = [this.int(elements.len() as i32)].into();
            this.emit(Instruction::NewArray { to: array, lengths });
        });
        for (element, index) in elements.iter().zip(0..) {
            self.scoped(|this| {
                let from = evaluate(this, element);
                let index = this.int(index);
                this.emit(Instruction::PutElement { array, index, from });
            });
        }
        array
    }

    /// Each object is turned into text as soon as it has been evaluated.
    pub fn concatenate(&mut self, first: Option<Register>, parts: &[Expr], hint: Hint) -> Register {
        let mark = self.registers.mark();
        let mut text = first;
        let mut chunks = parts.chunks(CONCAT_PARTS).peekable();
        while let Some(chunk) = chunks.next() {
            let mut parts = Vec::from_iter(text);
            for (index, part) in chunk.iter().enumerate() {
                let value = self.value(part);
                let shown = self.showable(value, &self.world.erase(&part.ty));
                parts.push(self.hold(shown, &chunk[index + 1..]));
            }
            let hint = hint.filter(|_| chunks.peek().is_none());
            let join = |to| Instruction::Concat { to, parts: parts.into() };
            text = Some(self.produce(mark, &library::string(), hint, join));
        }
        text.unwrap_or_else(|| self.text(""))
    }

    /// The value, of the type `ty`, in a register by whose type `CONCAT` shows it rightly.
    pub fn showable(&mut self, value: Register, ty: &Type) -> Register {
        let is_special =
            |ty: &Type| matches!(ty, Type::Primitive(Primitive::Boolean | Primitive::Char));
        let actual = self.registers.ty(value);
        if ty.is_reference() && *ty != library::string() {
            self.apply(library::string_of(), &[value], None)
        } else if actual == ty || !(ty.is_reference() || is_special(ty) || is_special(actual)) {
            value
        } else {
            let to = self.registers.temporary(ty);
            self.transfer(value, to);
            to
        }
    }
}

fn portable(constant: &typed::Constant) -> Constant {
    match constant {
        typed::Constant::Boolean(value) => Constant::Int(i32::from(*value)),
        typed::Constant::Int(value) => Constant::Int(*value),
        typed::Constant::Long(value) => Constant::Long(*value),
        typed::Constant::Float(value) => Constant::Float(*value),
        typed::Constant::Double(value) => Constant::Double(*value),
        typed::Constant::String(text) => Constant::String(text.as_ref().into()),
    }
}

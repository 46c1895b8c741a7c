//! The places that hold values, and loads from them and stores to them.

use czvm_bytecode::{Instruction, Register, Type};

use super::function::{Function, Hint};
use super::library;
use crate::flow::Captured;
use crate::model::ClassKind;
use crate::model::{self, FieldId};
use crate::typed::{Expr, ExprKind, Update, UpdateOperation};
use crate::{check, declare};

pub(super) enum Place {
    Variable(Register),
    Static(FieldId),
    Field { object: Register, field: FieldId },
    Element { array: Register, index: Register },
}

impl Function<'_> {
    /// Evaluates the operands of a variable, field or element. They outlast the evaluation of `later`.
    pub fn place(&mut self, target: &Expr, later: Option<&Expr>) -> Place {
        match &target.kind {
            ExprKind::Local(local) => Place::Variable(self.variable(Captured::Local(*local), None)),
            ExprKind::Field { object: None, field } => {
                self.register_of(target).map_or(Place::Static(*field), Place::Variable)
            }
            ExprKind::Field { object: Some(object), field } => {
                let owner = self.references.class_type(self.world.field(*field).owner);
                let object = self.value_as(object, &owner);
                Place::Field { object: self.hold(object, later), field: *field }
            }
            ExprKind::Element { array, index } => {
                let array = self.array(array);
                let array = self.hold(array, [&**index].into_iter().chain(later));
                let index = self.value(index);
                Place::Element { array, index: self.hold(index, later) }
            }
            ExprKind::Sequence(first, target) => {
                self.effect(first);
                self.place(target, later)
            }
            _ => unreachable!("the checker lets nothing else be assigned"),
        }
    }

    fn type_at(&self, place: &Place) -> Type {
        match *place {
            Place::Variable(register) => self.type_of(register),
            Place::Static(field) | Place::Field { field, .. } => {
                self.references.field(field).ty.clone()
            }
            Place::Element { array, .. } => {
                self.registers.ty(array).element().map_or_else(library::object, Type::clone)
            }
        }
    }

    pub fn load(&mut self, place: &Place, hint: Hint) -> Register {
        match *place {
            Place::Variable(register) => register,
            Place::Static(field) => self.static_field(field, hint),
            Place::Field { object, field } => {
                self.get_field(object, self.references.field(field), hint)
            }
            Place::Element { array, index } => {
                let to = self.destination(&self.type_at(place), hint);
                self.emit(Instruction::GetElement { to, array, index });
                to
            }
        }
    }

    pub fn store(&mut self, place: &Place, value: Register) {
        let instruction = match *place {
            Place::Variable(register) => return self.transfer(value, register),
            Place::Element { array, index } => {
                Instruction::PutElement { array, index, from: value }
            }
            Place::Static(field) => {
                let field = self.references.field(field);
                Instruction::PutStatic { from: self.coerce(value, &field.ty, None), field }
            }
            Place::Field { object, field: id } => {
                let field = self.references.field(id);
                let from = self.coerce(value, &field.ty, None);
                match self.world.field(id).is_final {
                    true => Instruction::InitFinal { field, from },
                    false => Instruction::PutField { object, field, from },
                }
            }
        };
        self.emit(instruction);
    }

    pub fn assign(&mut self, target: &Expr, value: &Expr) -> Register {
        let place = self.place(target, Some(value));
        if let Place::Variable(register) = place {
            self.value_into(value, register);
            return register;
        }
        let value = match place {
            Place::Element { .. } => self.value(value),
            _ => self.value_as(value, &self.type_at(&place)),
        };
        self.store(&place, value);
        value
    }

    /// Whether the expression only gives a static constant its value, which no code will load.
    pub fn initializes_constant(&self, expression: &Expr) -> bool {
        // The REPL loads its variables to show them.
        let is_shown = |field| {
            let owner = self.world.class(self.world.field(field).owner);
            owner.kind == ClassKind::Module && declare::is_repl_input(self.world, owner.module)
        };
        matches!(expression.assigned(), Some(Expr { kind: ExprKind::Field { object: None, field }, .. })
            if check::constant_of(self.world, *field).is_some() && !is_shown(*field))
    }

    pub fn update(&mut self, update: &Update, yields_old_value: bool) -> Register {
        let Update { target, value, .. } = update;
        let place = self.place(target, Some(value));
        let hint = if let Place::Variable(register) = place { Some(register) } else { None };
        let old = self.load(&place, None);
        let old = if yields_old_value && hint.is_some() {
            self.copy(old)
        } else {
            self.hold(old, [value])
        };
        let new = match update.operation {
            UpdateOperation::Concat => {
                let start = self.showable(old, &self.world.erase(&target.ty));
                self.concatenate(Some(start), std::slice::from_ref(value), hint)
            }
            UpdateOperation::Arithmetic(operator, primitive) => {
                let working = model::Type::Primitive(primitive);
                let operands = (self.convert(old, &target.ty, &working, None), self.value(value));
                let direct = hint.filter(|_| target.ty == working);
                let result =
                    self.arithmetic(operator, operands, &Type::Primitive(primitive), direct);
                self.convert(result, &working, &target.ty, hint)
            }
        };
        self.store(&place, new);
        if yields_old_value { old } else { new }
    }
}

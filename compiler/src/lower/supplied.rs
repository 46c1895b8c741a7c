//! The code of the members that the language supplies to records and enums.

use std::sync::Arc;

use czvm_bytecode::{
    Arithmetic, Comparison, Constant, FieldRef, Instruction, Primitive, Register, Type,
};

use super::Unit;
use super::builder::Label;
use super::function::{Function, RECEIVER};
use super::library::{self, BOOLEAN};
use crate::model::{BodyKind, ClassId};

impl Unit<'_> {
    /// The hidden static field that holds an enum's constants.
    pub fn constants_field(&self, class: ClassId) -> Arc<FieldRef> {
        let ty = Type::array(self.references.class_type(class));
        Arc::new(FieldRef {
            class: self.world.class(class).name.clone(),
            name: "values#".into(),
            ty,
        })
    }
}

impl Function<'_> {
    pub fn supplied_body(&mut self, class: ClassId, body: BodyKind) {
        let components = &self.world.members(class).record_components;
        let components: Vec<_> = components.iter().map(|&it| self.references.field(it)).collect();
        let value = match body {
            BodyKind::RecordAccessor(field) => {
                self.get_field(RECEIVER, self.references.field(field), None)
            }
            BodyKind::RecordEquals => self.record_equals(class, &components),
            BodyKind::RecordHashCode => self.record_hash(&components),
            BodyKind::RecordToString => self.record_text(class, &components),
            BodyKind::EnumValues => {
                let constants = self.enum_constants(class);
                self.apply(library::clone(), &[constants], None)
            }
            BodyKind::EnumValueOf => self.enum_value_of(class),
            _ => unreachable!("every other body is checked code, or none"),
        };
        let value = self.signature.result.clone().map(|result| self.coerce(value, &result, None));
        self.emit(Instruction::Return { value });
    }

    fn record_equals(&mut self, class: ClassId, components: &[Arc<FieldRef>]) -> Register {
        let (from, ty) = (self.incoming()[1], self.references.class_type(class));
        let differs = self.code.label();
        let is_alike = self.registers.temporary(&BOOLEAN);
        self.emit(Instruction::InstanceOf { to: is_alike, from, ty: ty.clone() });
        self.test(is_alike, false, differs);
        let other = self.coerce(from, &ty, None);
        for field in components {
            self.scoped(|this| {
                let values = [RECEIVER, other].map(|it| this.get_field(it, field.clone(), None));
                this.branch_if_unequal(values, &field.ty, differs);
            });
        }
        self.emit(Instruction::Return { value: Some(is_alike) });
        self.code.bind(differs);
        self.constant(Constant::Int(0), &BOOLEAN, Some(is_alike))
    }

    fn branch_if_unequal(&mut self, values: [Register; 2], ty: &Type, target: Label) {
        match *ty {
            Type::Primitive(primitive @ (Primitive::Float | Primitive::Double)) => {
                let order = self.apply(library::compare(primitive), &values, None);
                self.test(order, true, target);
            }
            Type::Primitive(_) => self.compare(Comparison::Equal, values.into(), false, target),
            _ => {
                let is_equal = self.apply(library::objects_equal(), &values, None);
                self.test(is_equal, false, target);
            }
        }
    }

    fn record_hash(&mut self, components: &[Arc<FieldRef>]) -> Register {
        let hash = self.int(0);
        for field in components {
            self.scoped(|this| {
                let factor = this.int(31);
                this.arithmetic(Arithmetic::Multiply, (hash, factor), &Type::INT, Some(hash));
                let mut part = this.get_field(RECEIVER, field.clone(), None);
                if field.ty != Type::INT {
                    part = this.apply(library::hash_of(&field.ty), &[part], None);
                }
                this.arithmetic(Arithmetic::Add, (hash, part), &Type::INT, Some(hash));
            });
        }
        hash
    }

    fn record_text(&mut self, class: ClassId, components: &[Arc<FieldRef>]) -> Register {
        let mut parts = vec![self.text(&format!("{}[", self.world.class(class).simple_name))];
        for (index, field) in components.iter().enumerate() {
            let separator = if index == 0 { "" } else { ", " };
            parts.push(self.text(&format!("{separator}{}=", field.name)));
            let value = self.get_field(RECEIVER, field.clone(), None);
            parts.push(self.showable(value, &field.ty));
        }
        parts.push(self.text("]"));
        let to = parts[0];
        self.emit(Instruction::Concat { to, parts: parts.into() });
        to
    }

    /// Fills the hidden field, once every constant has been made.
    pub fn gather_enum_constants(&mut self, class: ClassId) {
        let field = self.unit.constants_field(class);
        let constants = &self.world.members(class).enum_constants;
        let from =
            self.filled_array(&field.ty, constants, None, |this, &it| this.static_field(it, None));
        self.emit(Instruction::PutStatic { field, from });
    }

    fn enum_constants(&mut self, class: ClassId) -> Register {
        let field = self.unit.constants_field(class);
        let to = self.registers.temporary(&field.ty);
        self.emit(Instruction::GetStatic { to, field });
        to
    }

    fn enum_value_of(&mut self, class: ClassId) -> Register {
        let canonical_name = self.world.class(class).name.replace('$', ".");
        let arguments =
            [self.enum_constants(class), self.text(&canonical_name), self.incoming()[0]];
        self.apply(library::enum_value_of(), &arguments, None)
    }
}

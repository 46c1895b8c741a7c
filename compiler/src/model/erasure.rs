//! What is left of a type at run time.

use std::sync::Arc;

use czvm_bytecode as bytecode;

use super::*;

impl World {
    /// A primitive, a raw class or an array of those. `Error`, `Void` and `Null` stay as they are.
    pub fn erasure(&self, ty: &Type) -> Type {
        match self.upper_form(ty) {
            Type::Class(class) => Type::plain(class.class),
            Type::Array(element) => Type::array_of(self.element_erasure(&element)),
            Type::Intersection(parts) => {
                parts.first().map_or(Type::Error, |first| self.erasure(first))
            }
            other => other,
        }
    }

    /// Inherited code makes one kind of array for every family, so a dependent element type erases
    /// to what it would in any of them.
    fn element_erasure(&self, element: &Type) -> Type {
        match element.shallow() {
            Type::Member(member) => Type::plain(self.introducing_class(member.bound.class)),
            exact if exact.is_exact() => self.object(),
            other => self.erasure(&other),
        }
    }

    pub fn erase(&self, ty: &Type) -> bytecode::Type {
        match self.erasure(ty) {
            Type::Primitive(primitive) => bytecode::Type::Primitive(primitive),
            Type::Class(class) => bytecode::Type::Class(self.class(class.class).name.clone()),
            Type::Array(element) => bytecode::Type::Array(Arc::new(self.erase(&element))),
            _ => bytecode::Type::Class(self.class(self.known(Known::Object)).name.clone()),
        }
    }

    pub fn erase_result(&self, ty: &Type) -> Option<bytecode::Type> {
        (*ty != Type::Void).then(|| self.erase(ty))
    }

    /// A member of a family erases to the class that introduced its name, so that every layer's
    /// signature erases alike.
    pub fn parameter_erasure(&self, ty: &Type) -> Type {
        match ty {
            Type::Member(member) if ty.mentions(&mut |part| matches!(part, Type::Dependent(_))) => {
                Type::plain(self.introducing_class(member.bound.class))
            }
            _ => self.erasure(ty),
        }
    }

    pub fn erase_parameter(&self, ty: &Type) -> bytecode::Type {
        self.erase(&self.parameter_erasure(ty))
    }
}

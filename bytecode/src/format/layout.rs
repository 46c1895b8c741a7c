//! The order of every record's fields and the tag of every alternative: with the instruction set,
//! the definition of format 1. Changing anything here makes a new format.

use std::sync::Arc;

use super::wire::{parse_boxed, spell_boxed};
use super::{FormatError, Index, IndexedModule, Reader, Wire, Writer, within};
use crate::{
    Arithmetic, Body, Call, Class, ClassKind, Code, Comparison, Constant, Declaration,
    DeclarationKind, FamilyStep, Field, FieldRef, Handler, Layer, Method, MethodRef, Multimethod,
    PathRef, Primitive, Register, Scope, Selector, SuperTarget, Target, Type, limits,
};

/// A record is its fields, one after another.
macro_rules! records {
    ($($record:ident { $($field:tt),+ })+) => {$(
        impl Wire for $record {
            fn write(&self, writer: &mut Writer) {
                $(self.$field.write(writer);)+
            }

            fn read(reader: &mut Reader<'_>) -> Result<Self, FormatError> {
                Ok(Self { $($field: Wire::read(reader)?),+ })
            }
        }
    )+};
}

/// A choice is one byte that says which alternative, and then that alternative's fields.
macro_rules! choices {
    ($($choice:ident $what:literal {
        $($tag:literal $variant:ident $(($value:ident))? $({ $($field:ident),+ })?),+
    })+) => {$(
        impl Wire for $choice {
            fn write(&self, writer: &mut Writer) {
                match self {
                    $(Self::$variant $(($value))? $({ $($field),+ })? => {
                        writer.byte($tag);
                        $($value.write(writer);)?
                        $($($field.write(writer);)+)?
                    })+
                }
            }

            fn read(reader: &mut Reader<'_>) -> Result<Self, FormatError> {
                match reader.byte()? {
                    $($tag => {
                        $(let $value = Wire::read(reader)?;)?
                        $($(let $field = Wire::read(reader)?;)+)?
                        Ok(Self::$variant $(($value))? $({ $($field),+ })?)
                    })+
                    tag => Err(FormatError::UnknownTag { what: $what, tag }),
                }
            }
        }
    )+};
}

pub(super) use {choices, records};

records! {
    Index { entry, modules }
    IndexedModule { name, source_file, class_names, interface_length, classes_length }

    Class {
        name, simple_name, kind, parents, interfaces, requires, layer, members, fields, methods,
        declarations
    }
    Layer { container, order, overrides }
    Field { name, ty, is_static, is_final }
    Method { name, parameters, result, is_static, body }
    Declaration { holder, selector, kind }

    Code { registers, instructions, handlers, lines }
    Handler { start, end, exception, target }
    Register { 0 }
    Target { 0 }
    Call { result, arguments }

    FieldRef { class, name, ty }
    MethodRef { class, name, parameters, result, is_static }
    Selector { scope, name, parameters }
    PathRef { path, selector, result }
}

choices! {
    ClassKind "kind of class" { 0 Concrete, 1 Final, 2 Abstract, 3 Interface }
    Body "kind of body" { 0 Code(code), 1 Native, 2 Packed(code) }
    DeclarationKind "kind of declaration" {
        0 Original { body },
        1 Implied { body },
        2 Bridge { branch, target },
        3 BranchOverride { branch, body },
        4 Case { branch, specializers, body },
        5 StaticCase { specializers, body }
    }
    Scope "scope" { 0 Public, 1 Package(package), 2 Block(block) }

    Constant "kind of constant" {
        0 Null, 1 Int(value), 2 Long(value), 3 Float(value), 4 Double(value), 5 String(units),
        6 Class(ty)
    }
    Arithmetic "operator" {
        0 Add, 1 Subtract, 2 Multiply, 3 Divide, 4 Remainder, 5 And, 6 Or, 7 Xor, 8 ShiftLeft,
        9 ShiftRight, 10 ShiftRightUnsigned
    }
    Comparison "comparison" {
        0 Equal, 1 NotEqual, 2 Less, 3 LessOrEqual, 4 Greater, 5 GreaterOrEqual
    }
    FamilyStep "family step" { 0 Prefix(container), 1 Member(name) }
    Multimethod "kind of multimethod" { 0 Instance(method), 1 Static(method) }
    SuperTarget "kind of super call" {
        0 Required { caller, required, method },
        1 NextLayer { caller, method },
        2 Constructor { caller, parameters }
    }
    Primitive "type" { 0 Boolean, 1 Byte, 2 Short, 3 Char, 4 Int, 5 Long, 6 Float, 7 Double }
}

/// These go on from the tags of the primitive types.
const CLASS_TAG: u8 = 8;
const ARRAY_TAG: u8 = 9;

impl Wire for Type {
    fn write(&self, writer: &mut Writer) {
        writer.require(check_dimensions(self.dimensions()));
        match self {
            Type::Primitive(primitive) => primitive.write(writer),
            Type::Class(name) => {
                writer.byte(CLASS_TAG);
                name.write(writer);
            }
            Type::Array(element) => {
                writer.byte(ARRAY_TAG);
                element.write(writer);
            }
        }
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, FormatError> {
        let mut dimensions = 0;
        while reader.skip(ARRAY_TAG) {
            dimensions += 1;
            check_dimensions(dimensions)?;
            reader.allocate::<Type>(1)?;
        }
        let innermost = if reader.skip(CLASS_TAG) {
            Type::Class(Wire::read(reader)?)
        } else {
            Type::Primitive(Wire::read(reader)?)
        };
        Ok((0..dimensions).fold(innermost, |element, _| Type::array(element)))
    }
}

fn check_dimensions(dimensions: usize) -> Result<(), FormatError> {
    within(dimensions, limits::ARRAY_DIMENSIONS, "array dimensions")
}

impl Wire for Arc<SuperTarget> {
    fn write(&self, writer: &mut Writer) {
        spell_boxed(self, writer);
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, FormatError> {
        parse_boxed(reader)
    }
}

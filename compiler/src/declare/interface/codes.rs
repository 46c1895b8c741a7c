//! Translates the symbols' enums to and from the interface's, which are fixed by the file format.

use czvm_bytecode as bytecode;
use czvm_bytecode::interface::{AccessRecord, KindRecord};

use crate::model::{Access, ClassKind, Primitive};
use crate::typed::Constant;

macro_rules! twins {
    ($symbol:ident <=> $record:ident: $($variant:ident)+) => {
        impl From<$symbol> for $record {
            fn from(symbol: $symbol) -> Self {
                match symbol { $($symbol::$variant => Self::$variant),+ }
            }
        }

        impl From<$record> for $symbol {
            fn from(record: $record) -> Self {
                match record { $($record::$variant => Self::$variant),+ }
            }
        }
    };
}

twins!(Access <=> AccessRecord: Private Package Protected Public);
twins!(ClassKind <=> KindRecord: Class Interface Enum Record Module Block Package);

pub(super) fn write_constant(constant: Constant) -> bytecode::Constant {
    match constant {
        Constant::Boolean(value) => bytecode::Constant::Int(value.into()),
        Constant::Int(value) => bytecode::Constant::Int(value),
        Constant::Long(value) => bytecode::Constant::Long(value),
        Constant::Float(value) => bytecode::Constant::Float(value),
        Constant::Double(value) => bytecode::Constant::Double(value),
        Constant::String(units) => bytecode::Constant::String(units.as_ref().into()),
    }
}

/// The constant, if it is a value of that type.
pub(super) fn read_number(constant: &bytecode::Constant, ty: Primitive) -> Option<Constant> {
    use bytecode::Constant::{Double, Float, Int, Long};
    Some(match (constant, ty) {
        (&Int(value @ (0 | 1)), Primitive::Boolean) => Constant::Boolean(value == 1),
        (&Int(value), Primitive::Byte) => Constant::Int(i8::try_from(value).ok()?.into()),
        (&Int(value), Primitive::Short) => Constant::Int(i16::try_from(value).ok()?.into()),
        (&Int(value), Primitive::Char) => Constant::Int(u16::try_from(value).ok()?.into()),
        (&Int(value), Primitive::Int) => Constant::Int(value),
        (&Long(value), Primitive::Long) => Constant::Long(value),
        (&Float(value), Primitive::Float) => Constant::Float(value),
        (&Double(value), Primitive::Double) => Constant::Double(value),
        _ => return None,
    })
}

//! The untagged 64 bits that a register holds, and how narrower storage maps to them.

use czvm_bytecode::{Primitive, Type};

use crate::heap::Reference;

/// An `int` is sign-extended, so that it compares and combines bitwise as a `long` does. A `float`
/// is its 32 bits, sign-extended too. Null is zero.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(transparent)]
pub struct Word(pub i64);

impl Word {
    #[inline(always)]
    pub fn int(self) -> i32 {
        self.0 as i32
    }

    #[inline(always)]
    pub fn float(self) -> f32 {
        f32::from_bits(self.0 as u32)
    }

    #[inline(always)]
    pub fn double(self) -> f64 {
        f64::from_bits(self.0 as u64)
    }
}

macro_rules! word_from {
    ($($source:ty: |$value:ident| $bits:expr;)*) => {$(
        impl From<$source> for Word {
            #[inline(always)]
            fn from($value: $source) -> Self {
                Word($bits)
            }
        }
    )*};
}

word_from! {
    bool: |value| value.into();
    i8: |value| value.into();
    i16: |value| value.into();
    u16: |value| value.into();
    i32: |value| value.into();
    i64: |value| value;
    f32: |value| (value.to_bits() as i32).into();
    f64: |value| value.to_bits() as i64;
    crate::heap::Object: |value| value.address() as i64;
    Reference: |value| value.map_or(0, |object| object.address() as i64);
}

/// How a field or an array element is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Storage {
    Byte,
    Short,
    Char,
    Bits32,
    Bits64,
    Reference,
}

impl Storage {
    pub fn of(ty: &Type) -> Storage {
        match ty {
            Type::Primitive(Primitive::Boolean | Primitive::Byte) => Storage::Byte,
            Type::Primitive(Primitive::Short) => Storage::Short,
            Type::Primitive(Primitive::Char) => Storage::Char,
            Type::Primitive(Primitive::Int | Primitive::Float) => Storage::Bits32,
            Type::Primitive(Primitive::Long | Primitive::Double) => Storage::Bits64,
            Type::Class(_) | Type::Array(_) => Storage::Reference,
        }
    }

    #[inline(always)]
    pub fn size(self) -> usize {
        match self {
            Storage::Byte => 1,
            Storage::Short | Storage::Char => 2,
            Storage::Bits32 => 4,
            Storage::Bits64 | Storage::Reference => 8,
        }
    }
}

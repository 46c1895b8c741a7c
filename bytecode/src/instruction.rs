//! The instruction set, declared once. Its encoding, its text and the registers and targets that
//! each instruction names all derive from the table at the end of this file.

use std::fmt;
use std::sync::Arc;

use crate::format::{FormatError, Reader, Wire, Writer};
use crate::operand::Operand;
use crate::{
    Arithmetic, Call, ClassName, Comparison, Constant, FamilyStep, FieldRef, MethodRef,
    Multimethod, PathRef, Register, SuperTarget, Target, Type,
};

/// An operand called `to` is written. Every other register operand is read.
macro_rules! by_role {
    (to, written: $written:expr, read: $read:expr) => {
        $written
    };
    ($operand:ident, written: $written:expr, read: $read:expr) => {
        $read
    };
}

macro_rules! instruction_set {
    ($(
        $(#[$formula:meta])*
        $opcode:literal $mnemonic:literal $variant:ident { $($operand:ident: $ty:ty),+ }
    )+) => {
        /// Operand types come from the registers: one `ADD` serves `int`, `long`, `float` and
        /// `double`.
        #[derive(Clone, Debug, PartialEq)]
        pub enum Instruction {
            $($(#[$formula])* $variant { $($operand: $ty),+ },)+
        }

        impl Instruction {
            /// The name of every opcode, in the order of their numbers.
            pub const MNEMONICS: &[&str] = &[$($mnemonic),+];

            pub fn mnemonic(&self) -> &'static str {
                match self {
                    $(Self::$variant { .. } => $mnemonic,)+
                }
            }

            /// Visits the registers that are read, all of them before any is written.
            pub fn for_each_read(&self, mut visit: impl FnMut(Register)) {
                match self {
                    $(Self::$variant { $($operand),+ } => {
                        $(by_role!($operand,
                            written: { let _ = $operand; },
                            read: $operand.for_each_read(&mut visit));)+
                    })+
                }
            }

            /// The register that is written, unless the instruction throws.
            pub fn written(&self) -> Option<Register> {
                match self {
                    $(Self::$variant { $($operand),+ } => None$(.or(by_role!($operand,
                        written: Some(*$operand),
                        read: $operand.written())))+,)+
                }
            }

            /// Visits the instructions that this one may jump to.
            pub fn for_each_target(&self, mut visit: impl FnMut(Target)) {
                match self {
                    $(Self::$variant { $($operand),+ } => {
                        $($operand.for_each_target(&mut visit);)+
                    })+
                }
            }

            pub fn for_each_target_mut(&mut self, mut visit: impl FnMut(&mut Target)) {
                match self {
                    $(Self::$variant { $($operand),+ } => {
                        $($operand.for_each_target_mut(&mut visit);)+
                    })+
                }
            }
        }

        impl Wire for Instruction {
            fn write(&self, writer: &mut Writer) {
                match self {
                    $(Self::$variant { $($operand),+ } => {
                        writer.byte($opcode);
                        $($operand.write(writer);)+
                    })+
                }
            }

            fn read(reader: &mut Reader<'_>) -> Result<Self, FormatError> {
                match reader.byte()? {
                    $($opcode => Ok(Self::$variant { $($operand: Wire::read(reader)?),+ }),)+
                    tag => Err(FormatError::UnknownTag { what: "opcode", tag }),
                }
            }
        }

        impl fmt::Display for Instruction {
            fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
                let operands = match self {
                    $(Self::$variant { $($operand),+ } => [$($operand.text()),+].join(", "),)+
                };
                formatter.write_str(format!("{:<13} {operands}", self.mnemonic()).trim_end())
            }
        }
    };
}

impl Instruction {
    /// Whether the next instruction may run after this one.
    pub fn falls_through(&self) -> bool {
        use Instruction::{Jump, Return, Switch, Throw};
        !matches!(self, Jump { .. } | Switch { .. } | Return { .. } | Throw { .. })
    }

    pub fn call(&self) -> Option<&Call> {
        match self {
            Self::InvokeDirect { call, .. }
            | Self::InvokePath { call, .. }
            | Self::InvokeMulti { call, .. }
            | Self::SuperDyn { call, .. } => Some(call),
            _ => None,
        }
    }
}

// The numbers and the order of the operands are part of the file format.
instruction_set! {
    /// `to = value`
    0 "CONST" Const { to: Register, value: Constant }
    /// `to = from`
    1 "MOVE" Move { to: Register, from: Register }
    /// `to = (type of to) from`, between numeric types
    2 "CONVERT" Convert { to: Register, from: Register }
    /// `to = -from`
    3 "NEGATE" Negate { to: Register, from: Register }
    /// `to = left operator right`
    4 "ARITHMETIC" Arithmetic {
        operator: Arithmetic, to: Register, left: Register, right: Register
    }
    /// `to = "" + parts…`, each a `String` (perhaps null) or a primitive shown by its register's type
    5 "CONCAT" Concat { to: Register, parts: Box<[Register]> }

    /// `goto target`
    6 "JUMP" Jump { target: Target }
    /// `if ((left comparison right) == when) goto target`
    7 "BRANCH" Branch {
        comparison: Comparison, when: bool, left: Register, right: Register, target: Target
    }
    /// `if ((value is neither 0 nor null) == when) goto target`, for an `int` or a reference
    8 "TEST" Test { when: bool, value: Register, target: Target }
    /// `goto cases[value] or default`; the keys ascend
    9 "SWITCH" Switch { value: Register, cases: Box<[(i32, Target)]>, default: Target }
    /// `return value`
    10 "RETURN" Return { value: Option<Register> }
    /// `throw exception`
    11 "THROW" Throw { exception: Register }

    /// `to = a zeroed instance of class`
    12 "NEW" New { to: Register, class: ClassName }
    /// `to = a zeroed instance of steps(class of from)`, which must fit the type of `to`
    13 "NEW_VIRTUAL" NewVirtual { to: Register, from: Register, steps: Box<[FamilyStep]> }
    /// `to = the java.lang.Class of steps(class of from)`, or null where a step leads nowhere
    14 "FAMILY_CLASS" FamilyClass { to: Register, from: Register, steps: Box<[FamilyStep]> }
    /// `to = object.field`
    15 "GET_FIELD" GetField { to: Register, object: Register, field: Arc<FieldRef> }
    /// `object.field = from`
    16 "PUT_FIELD" PutField { object: Register, field: Arc<FieldRef>, from: Register }
    /// `this.field = from`, for a final field: in its class's constructor, at most once on any path
    17 "INIT_FINAL" InitFinal { field: Arc<FieldRef>, from: Register }
    /// `to = field`
    18 "GET_STATIC" GetStatic { to: Register, field: Arc<FieldRef> }
    /// `field = from`
    19 "PUT_STATIC" PutStatic { field: Arc<FieldRef>, from: Register }
    /// `to = (type of to) from`, or ClassCastException; null passes
    20 "CAST" Cast { to: Register, from: Register }
    /// `to = from instanceof ty`
    21 "INSTANCE_OF" InstanceOf { to: Register, from: Register, ty: Type }
    /// `if (value == null) throw new NullPointerException()`
    22 "CHECK_NULL" CheckNull { value: Register }

    /// `to = new (type of to)[lengths…]`, with one length for each dimension made
    23 "NEW_ARRAY" NewArray { to: Register, lengths: Box<[Register]> }
    /// `to = array.length`
    24 "ARRAY_LENGTH" ArrayLength { to: Register, array: Register }
    /// `to = array[index]`
    25 "GET_ELEMENT" GetElement { to: Register, array: Register, index: Register }
    /// `array[index] = from`, or ArrayStoreException; any reference may be offered to an array of them
    26 "PUT_ELEMENT" PutElement { array: Register, index: Register, from: Register }

    /// `method(arguments…)`, with no dispatch; a receiver must not be null
    27 "INVOKE_DIRECT" InvokeDirect { method: Arc<MethodRef>, call: Call }
    /// `lookup(method, class of receiver, path)(arguments…)`. Cases that the caller could not see
    /// still apply.
    28 "INVOKE_PATH" InvokePath { method: Arc<PathRef>, call: Call }
    /// The same, where the caller knows that the arguments' classes choose among cases
    29 "INVOKE_MULTI" InvokeMulti { method: Multimethod, call: Call }
    /// `target(class of receiver)(arguments…)`
    30 "SUPER_DYN" SuperDyn { target: Arc<SuperTarget>, call: Call }
}

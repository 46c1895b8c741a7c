//! The verifier's rules, as the ways of breaking them.

use std::fmt;

use crate::{ClassName, FieldRef, MethodRef, Name, Register, Selector, Target, Type};

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Fault {
    #[error("a class of this name is already defined")]
    DuplicateClass,
    #[error("there is no class `{0}`")]
    UnknownClass(ClassName),
    #[error("there is no field `{0}`")]
    UnknownField(FieldRef),
    #[error("there is no method `{0}`")]
    UnknownMethod(MethodRef),
    #[error("`{0}` has no original `{1}`")]
    UnknownOriginal(ClassName, Selector),
    #[error("it is over the limit of {limit} {what}")]
    Limit { what: &'static str, limit: usize },
    #[error("it is not a static method that takes a `String[]`")]
    BadEntry,

    #[error("`{0}` is its own supertype")]
    Cycle(ClassName),
    #[error("`{0}` is listed twice, or is the wrong kind of type for its clause")]
    BadSupertype(ClassName),
    #[error("`Object` and interfaces have no parent, and every other class has one")]
    BadParents,
    #[error("it can be instantiated, but only requires `{0}` and does not extend it")]
    UnmetRequires(ClassName),
    #[error("arrays are instances of it, so it can have no supertype")]
    ArraySupertype,
    #[error("its dispatch order is not itself followed by classes that it extends")]
    BadLayerOrder,

    #[error("it declares `{0}` twice")]
    DuplicateMember(Name),
    #[error("`Object` and interfaces hold no state, but it has the instance field `{0}`")]
    StatelessField(Name),
    #[error("`{0}` has the wrong signature for a method of that name")]
    BadInitializer(Name),
    #[error("it declares `{0}` for another class, and is not that method's block")]
    ForeignDeclaration(Selector),
    #[error("`{0}` is given a body or a bridge that takes other kinds of values")]
    BodyMismatch(Selector),
    #[error("a case of `{0}` has specialisers that do not fit the parameters")]
    BadSpecializers(Selector),

    #[error("the first registers are not the receiver and the parameters")]
    ParameterRegisters,
    #[error("there is no register {0}")]
    RegisterOutOfRange(Register),
    #[error("there is no instruction {0}")]
    TargetOutOfRange(Target),
    #[error("the code runs off its end")]
    FallsOffEnd,
    #[error("the {0} are out of order")]
    Unordered(&'static str),
    #[error("expected `{expected}`, found `{found}`")]
    TypeMismatch { expected: Type, found: Type },
    #[error("expected {expected}, found `{found}`")]
    BadOperand { expected: &'static str, found: Type },
    #[error("expected {expected} arguments, found {found}")]
    ArgumentCount { expected: usize, found: usize },
    #[error("a result is missing, or there is one where the method gives none")]
    ResultMismatch,
    #[error("the number of lengths is not between one and the array's dimensions")]
    BadDimensions,
    #[error("`{0}` cannot be instantiated")]
    AbstractInstantiation(ClassName),
    #[error("`{0}` is static where it must not be, or the reverse")]
    StaticMismatch(Name),
    #[error("`{0}` is final, and cannot be stored here")]
    FinalStore(Name),
    #[error("`{0}` is not a final field of the object that this constructor initialises")]
    BadInitFinal(Name),
    #[error("{0} may be read before it is written")]
    ReadBeforeWrite(Register),
    #[error("the final field `{0}` may be stored twice")]
    FinalStoredTwice(Name),
}

/// Boxed, because every check returns one and nearly all of them pass.
pub(super) type Verdict<T = ()> = Result<T, Box<Fault>>;

pub(super) fn ensure(holds: bool, fault: impl FnOnce() -> Fault) -> Verdict {
    if holds { Ok(()) } else { Err(fault().into()) }
}

pub(super) fn within(amount: usize, limit: usize, what: &'static str) -> Verdict {
    ensure(amount <= limit, || Fault::Limit { what, limit })
}

#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[error("{place} does not verify: {fault}")]
pub struct VerifyError {
    place: Place,
    fault: Box<Fault>,
}

impl VerifyError {
    pub(super) fn new(place: Place, fault: Box<Fault>) -> Self {
        VerifyError { place, fault }
    }

    pub fn fault(&self) -> &Fault {
        &self.fault
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Place {
    Entry,
    Class(ClassName),
    Code { class: ClassName, method: Name, instruction: Option<usize> },
}

impl fmt::Display for Place {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Place::Entry => write!(out, "the entry point"),
            Place::Class(class) => write!(out, "class `{class}`"),
            Place::Code { class, method, instruction: None } => write!(out, "`{class}.{method}`"),
            Place::Code { class, method, instruction: Some(index) } => {
                write!(out, "instruction {index} of `{class}.{method}`")
            }
        }
    }
}

/// A fault in a method's code, and the instruction that has it if only one does.
pub(super) struct CodeFault {
    pub instruction: Option<usize>,
    pub fault: Box<Fault>,
}

impl CodeFault {
    pub fn at(index: usize, fault: impl Into<Box<Fault>>) -> Self {
        CodeFault { instruction: Some(index), fault: fault.into() }
    }
}

impl From<Box<Fault>> for CodeFault {
    fn from(fault: Box<Fault>) -> Self {
        CodeFault { instruction: None, fault }
    }
}

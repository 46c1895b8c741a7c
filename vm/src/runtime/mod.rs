//! What running code asks of Rust: exceptions, strings, arrays, class initialisation and natives.

mod arrays;
mod concat;
mod exception;
mod initialize;
mod intrinsics;
mod mirrors;
mod number_text;
mod observe;
mod strings;
mod trace;

use std::rc::Rc;

use czvm_bytecode::Type;

pub use exception::{Exceptions, Fault};
pub use intrinsics::{Intrinsic, Query};
pub use mirrors::FamilyQuery;
pub use observe::{Callee, Observation};
pub use strings::Strings;

use crate::Native;
use crate::heap::{Array, Object, Reference, Str};
use crate::interpret::{Frame, Position, Slot};
use crate::link::{Class, Function, LinkError};
use crate::machine::{Machine, Outcome};
use crate::meta::Meta;
use crate::word::Word;

/// A native method that the machine supplies itself. A receiver has been checked for null.
pub type Builtin = fn(&mut Machine, Arguments<'_>) -> Outcome<Word>;

#[derive(Clone)]
pub enum Routine {
    Builtin(Builtin),
    Query(Query),
    Native(Native, Meta<Function>),
    /// The types of the parts.
    Concat(Rc<[Type]>),
    /// An array of this class, with a length for each of several dimensions.
    NewMatrix(Meta<Class>),
    FamilyClass(Rc<FamilyQuery>),
    /// The only routine that runs code, and so may change fields.
    EnumValues,
    Fail(Rc<LinkError>),
    ObserveCall(Position, Callee),
    /// The type of the result.
    ObserveReturn(Option<Type>),
}

pub struct RuntimeCall {
    pub routine: Routine,
    pub arguments: Box<[Slot]>,
}

/// A routine's arguments, where they lie in the caller's frame. Collections update them there, so
/// each is read again after anything that may collect.
///
/// Reading one as a reference relies on the routine's signature: builtins are bound only to the
/// library's own declarations, and natives check theirs.
#[derive(Clone, Copy)]
pub struct Arguments<'a> {
    frame: Frame,
    slots: &'a [Slot],
}

impl<'a> Arguments<'a> {
    /// # Safety
    /// The slots hold values of the types that the routine takes, and are roots while it runs.
    pub unsafe fn new(frame: Frame, slots: &'a [Slot]) -> Self {
        Arguments { frame, slots }
    }

    pub fn len(self) -> usize {
        self.slots.len()
    }

    #[inline(always)]
    pub fn word(self, index: usize) -> Word {
        // SAFETY: `new` was given slots of an active frame.
        unsafe { self.frame.word(self.slots[index]) }
    }

    #[inline(always)]
    pub fn int(self, index: usize) -> i32 {
        self.word(index).int()
    }

    #[inline(always)]
    pub fn reference(self, index: usize) -> Reference {
        // SAFETY: the routine's signature has a reference here.
        unsafe { Object::from_word(self.word(index)) }
    }

    #[inline(always)]
    pub fn object(self, machine: &mut Machine, index: usize) -> Outcome<Object> {
        self.reference(index).ok_or_else(|| machine.raise(Fault::Null))
    }

    #[inline(always)]
    pub fn string(self, machine: &mut Machine, index: usize) -> Outcome<Str> {
        // SAFETY: the routine's signature has a string here.
        self.object(machine, index).map(|object| unsafe { object.as_string() })
    }

    #[inline(always)]
    pub fn array(self, machine: &mut Machine, index: usize) -> Outcome<Array> {
        // SAFETY: the routine's signature has an array here.
        self.object(machine, index).map(|object| unsafe { object.as_array() })
    }
}

impl Machine {
    /// # Safety
    /// `frame` is that of `self.top`, whose instruction makes this call.
    #[inline(always)]
    pub unsafe fn call_runtime(&mut self, call: &RuntimeCall, frame: Frame) -> Outcome<Word> {
        // SAFETY: a step's inputs are live as it starts, and have the types of its operation.
        let arguments = unsafe { Arguments::new(frame, &call.arguments) };
        self.poll()?;
        match call.routine {
            Routine::Builtin(builtin) => builtin(self, arguments),
            _ => self.run_routine(&call.routine, arguments),
        }
    }

    #[inline(never)]
    pub fn run_routine(&mut self, routine: &Routine, arguments: Arguments<'_>) -> Outcome<Word> {
        match routine {
            Routine::Builtin(builtin) => builtin(self, arguments),
            Routine::Query(query) => query.builtin()(self, arguments),
            Routine::Native(native, function) => self.run_native(native, *function, arguments),
            Routine::Concat(parts) => self.concatenate(parts, arguments),
            Routine::NewMatrix(class) => self.new_matrix(*class, arguments),
            Routine::FamilyClass(query) => self.family_class(query, arguments),
            Routine::EnumValues => mirrors::enum_values(self, arguments),
            Routine::ObserveCall(at, callee) => self.observe_call(*at, *callee, arguments),
            Routine::ObserveReturn(ty) => self.observe_return(ty.as_ref(), arguments),
            Routine::Fail(error) => Err(self.halt(LinkError::clone(error).into())),
        }
    }
}

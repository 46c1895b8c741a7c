//! What an instruction's work is written in terms of.
//!
//! An instruction is first tried with `CAREFUL` false. It then gives up wherever it would need the
//! runtime, so it must not change anything before the last such point.

use std::hint::cold_path;

use super::{Call, Frame, Handed, Ip, Jump, Offset, Place, Slot};
use crate::cache::{Question, Site};
use crate::heap::{ClassId, Header, Object, Reference};
use crate::link::{Class, Function};
use crate::machine::{Machine, Unwind};
use crate::meta::Meta;
use crate::runtime::Fault;
use crate::word::Word;

/// Why an instruction does not just fall through.
pub enum Stop {
    /// The processor is at the instruction to go on from.
    Jumped,
    NeedsCare,
    Unwinding,
    /// Control goes back to Rust.
    Left,
}

impl From<Unwind> for Stop {
    #[inline(always)]
    fn from(Unwind: Unwind) -> Stop {
        Stop::Unwinding
    }
}

pub type Flow<T = ()> = Result<T, Stop>;

/// A slot, or a value that has already been read from one.
pub trait Operand: Copy {
    /// # Safety
    /// As for [`Frame::word`].
    unsafe fn read(self, frame: Frame) -> Word;
}

impl Operand for Slot {
    #[inline(always)]
    unsafe fn read(self, frame: Frame) -> Word {
        // SAFETY: passed on from the caller.
        unsafe { frame.word(self) }
    }
}

impl Operand for Word {
    #[inline(always)]
    unsafe fn read(self, _: Frame) -> Word {
        self
    }
}

pub struct Cpu<'a, const CAREFUL: bool> {
    pub ip: Ip,
    pub frame: Frame,
    pub machine: &'a mut Machine,
}

/// # Safety
/// For every unsafe method: each slot that is read holds a live value of the type asked for, and each
/// offset fits its object's class. No address is kept across a call of the runtime.
#[allow(clippy::missing_safety_doc, unsafe_op_in_unsafe_fn)]
impl<const CAREFUL: bool> Cpu<'_, CAREFUL> {
    #[inline(always)]
    pub fn take_care(&self) -> Flow {
        if CAREFUL { Ok(()) } else { Err(Stop::NeedsCare) }
    }

    /// The machine, ready to collect, throw or run other code.
    #[inline(always)]
    pub fn runtime(&mut self) -> Flow<&mut Machine> {
        self.take_care()?;
        self.machine.top = Place { ip: self.ip, frame: self.frame };
        Ok(self.machine)
    }

    #[inline(always)]
    pub fn throw<T>(&mut self, fault: Fault) -> Flow<T> {
        cold_path();
        Err(self.runtime()?.raise(fault).into())
    }

    #[inline(always)]
    pub fn go_to(&mut self, Place { ip, frame }: Place) -> Flow {
        (self.ip, self.frame) = (ip, frame);
        Err(Stop::Jumped)
    }

    #[inline(always)]
    pub fn go_on_at(&mut self, ip: Ip) -> Flow {
        self.go_to(Place { ip, frame: self.frame })
    }

    #[inline(always)]
    pub fn jump_if(&mut self, condition: bool, jump: Jump) -> Flow {
        if condition { self.go_on_at(self.ip.jump(jump)) } else { Ok(()) }
    }

    /// A collection does not update the result, so an instruction whose lead may be a reference does
    /// not allocate.
    #[inline(always)]
    pub unsafe fn lead<const CHAINED: bool>(&self, slot: Slot, handed: Handed) -> Word {
        if CAREFUL || !CHAINED {
            return self.word(slot);
        }
        debug_assert_eq!(handed.assume_init(), self.word(slot));
        handed.assume_init()
    }

    #[inline(always)]
    pub unsafe fn word(&self, operand: impl Operand) -> Word {
        operand.read(self.frame)
    }

    #[inline(always)]
    pub unsafe fn int(&self, operand: impl Operand) -> i32 {
        self.word(operand).int()
    }

    #[inline(always)]
    pub unsafe fn long(&self, operand: impl Operand) -> i64 {
        self.word(operand).0
    }

    #[inline(always)]
    pub unsafe fn double(&self, operand: impl Operand) -> f64 {
        self.word(operand).double()
    }

    #[inline(always)]
    pub unsafe fn reference(&self, operand: impl Operand) -> Reference {
        Object::from_word(self.word(operand))
    }

    #[inline(always)]
    pub unsafe fn divisor(&mut self, operand: impl Operand) -> Flow<i64> {
        match self.long(operand) {
            0 => self.throw(Fault::DivisionByZero),
            divisor => Ok(divisor),
        }
    }

    #[inline(always)]
    pub unsafe fn object(&mut self, operand: impl Operand) -> Flow<Object> {
        match self.reference(operand) {
            Some(object) => Ok(object),
            None => self.throw(Fault::Null),
        }
    }

    #[inline(always)]
    pub unsafe fn field<T>(
        &mut self,
        object: impl Operand,
        Offset(offset): Offset,
    ) -> Flow<*mut T> {
        Ok(self.object(object)?.at(offset as usize))
    }

    #[inline(always)]
    pub unsafe fn element<T>(&mut self, array: Slot, index: impl Operand) -> Flow<*mut T> {
        let (array, index) = (self.object(array)?.as_array(), self.long(index) as usize);
        if index >= array.len() {
            return self.throw(Fault::Index { index: index as i32, length: array.len() as i32 });
        }
        Ok(array.element(index))
    }

    #[inline(always)]
    pub unsafe fn store(&mut self, place: *mut Reference, value: Reference) -> Flow {
        if self.machine.heap.must_remember(place, value) {
            self.take_care()?;
            self.machine.heap.remember(place);
        }
        place.write(value);
        Ok(())
    }

    #[inline(always)]
    pub unsafe fn allocate(&mut self, class: ClassId, size: usize) -> Flow<Object> {
        match self.machine.heap.bump(Header::new(class), size) {
            Some(object) => Ok(object),
            None => Ok(self.runtime()?.allocate_slowly(Header::new(class), size)?),
        }
    }

    /// Makes an object whose first words are those in `values`.
    #[inline(always)]
    pub unsafe fn allocate_filled(
        &mut self,
        class: ClassId,
        size: u32,
        values: &[Slot],
    ) -> Flow<Object> {
        let object = self.allocate(class, size as usize)?;
        for (index, &value) in values.iter().enumerate() {
            object.at::<Word>(0).add(1 + index).write(self.word(value));
        }
        Ok(object)
    }

    #[inline(always)]
    pub fn fits(&mut self, class: ClassId, target: Meta<Class>) -> Flow<bool> {
        match target.subtypes.first_probe(class) {
            Some(fits) => Ok(fits),
            None => Ok(self.runtime()?.linker.fits(class, target)),
        }
    }

    #[inline(always)]
    pub unsafe fn is_instance(&mut self, value: Slot, target: Meta<Class>) -> Flow<bool> {
        match self.reference(value) {
            Some(object) => self.fits(object.class(), target),
            None => Ok(false),
        }
    }

    /// What a site answers for the object in `receiver`.
    #[inline(always)]
    pub unsafe fn cached<Q: Question>(
        &mut self,
        site: Meta<Site<Q>>,
        receiver: Slot,
    ) -> Flow<Q::Answer> {
        let class = self.object(receiver)?.class();
        if let Some(answer) = site.table.get().first_probe(class) {
            return Ok(answer);
        }
        let machine = self.runtime()?;
        Ok(site.cached(class).map_or_else(|| machine.miss(site, class), Ok)?)
    }

    #[inline(always)]
    pub unsafe fn call<const COUNT: usize>(
        &mut self,
        call: &Call,
        function: Meta<Function>,
    ) -> Flow {
        let callee = self.frame.at(call.base);
        if callee.address() >= self.machine.stack.limit() {
            return self.throw(Fault::StackLimit);
        }
        self.frame.pass::<COUNT>(call, callee);
        callee.link(Place { ip: self.ip, frame: self.frame });
        self.go_to(Place { ip: function.entry.get(), frame: callee })
    }

    #[inline(always)]
    pub unsafe fn give(&mut self, value: Word) -> Flow {
        let Place { ip, frame } = self.frame.caller();
        frame.set(ip.result(), value);
        self.go_to(Place { ip: ip.next(), frame })
    }
}

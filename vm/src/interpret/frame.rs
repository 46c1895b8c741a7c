//! The register stack. A frame is a run of words, below which lie the place it returns to:
//!
//! ```text
//! … caller's slots | caller's ip | caller's frame | parameters, other slots | …
//!                                                   ^ the frame
//! ```

use std::io;
use std::ptr;

use memmap2::MmapMut;

use super::Instruction;
use super::op::{Call, Jump, Op, Slot};
use crate::heap::{Object, Reference};
use crate::link::Function;
use crate::meta::Meta;
use crate::word::Word;

/// The words below a frame that link it to its caller.
pub const LINK_WORDS: usize = 2;
/// Holds 100,000 frames of 80 words. Only the part that is used takes memory.
const STACK_BYTES: usize = 64 << 20;
/// Only a frame's start is checked against the limit, so past it there is room for the largest
/// frame, those that were inlined into it, and the arguments of a call that then fails the check.
const SLACK_BYTES: usize = 4 * (1 << 16) * size_of::<Word>();

pub struct Stack {
    memory: MmapMut,
    limit: usize,
}

impl Stack {
    pub fn new() -> io::Result<Stack> {
        let memory = MmapMut::map_anon(STACK_BYTES + SLACK_BYTES)?;
        Ok(Stack { limit: memory.as_ptr() as usize + STACK_BYTES, memory })
    }

    pub fn first_frame(&mut self) -> Frame {
        Frame(self.memory.as_mut_ptr().cast()).above(0)
    }

    #[cfg(feature = "checked")]
    pub fn holds(&self, frame: Frame, slot_count: usize) -> bool {
        self.memory.as_ptr_range().contains(&(frame.above(slot_count).address() as *const u8))
    }

    /// No call starts a frame at or after this address.
    #[inline(always)]
    pub fn limit(&self) -> usize {
        self.limit
    }
}

/// The address of an instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[repr(transparent)]
pub struct Ip(pub *const Instruction);

impl Ip {
    #[inline(always)]
    pub fn next(self) -> Ip {
        Ip(self.0.wrapping_add(1))
    }

    pub fn after(self, count: usize) -> Ip {
        Ip(self.0.wrapping_add(count))
    }

    #[inline(always)]
    pub fn jump(self, jump: Jump) -> Ip {
        Ip(self.0.wrapping_byte_offset(jump.0 as isize))
    }

    /// # Safety
    /// The instruction has not been dropped, and is not while the result is in use.
    #[inline(always)]
    pub unsafe fn op<'a>(self) -> &'a Op {
        // SAFETY: passed on from the caller.
        unsafe { &(*self.0).op }
    }

    /// The slot for the result of the call here.
    ///
    /// # Safety
    /// The instruction is a call.
    #[inline(always)]
    pub unsafe fn result(self) -> Slot {
        // SAFETY: `Op` is `repr(u16)`, and every call has its `Call` first, just after the tag.
        unsafe {
            debug_assert!(self.op().is_call());
            (*ptr::from_ref(self.op()).byte_add(size_of::<u16>()).cast::<Call>()).result
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(transparent)]
pub struct Frame(*mut Word);

/// An instruction in one activation of its function.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Place {
    pub ip: Ip,
    pub frame: Frame,
}

impl Place {
    /// The caller of the outermost frame.
    pub const NOWHERE: Place = Place { ip: Ip(ptr::null()), frame: Frame(ptr::null_mut()) };

    pub fn is_nowhere(self) -> bool {
        self.ip.0.is_null()
    }
}

/// # Safety
/// For every unsafe method: the frame is on the stack of a running machine, and a slot that is read
/// holds a live value of the type asked for. The verifier and the translator see to both.
#[allow(clippy::missing_safety_doc)]
impl Frame {
    #[inline(always)]
    pub fn address(self) -> usize {
        self.0 as usize
    }

    #[inline(always)]
    pub fn place(self, slot: Slot) -> *mut Word {
        self.0.wrapping_add(slot.0.into())
    }

    /// Words that are on no stack, as a frame to read arguments from.
    #[cfg(feature = "jit")]
    pub fn over(words: &mut [Word]) -> Frame {
        Frame(words.as_mut_ptr())
    }

    /// The frame that starts at `base`.
    #[inline(always)]
    pub fn at(self, base: Slot) -> Frame {
        Frame(self.place(base))
    }

    /// The frame that follows the first `words` of this one.
    pub fn above(self, words: usize) -> Frame {
        Frame(self.0.wrapping_add(words + LINK_WORDS))
    }

    #[inline(always)]
    pub unsafe fn caller(self) -> Place {
        // SAFETY: every frame has been linked.
        unsafe { self.0.sub(LINK_WORDS).cast::<Place>().read() }
    }

    #[inline(always)]
    pub unsafe fn link(self, caller: Place) {
        // SAFETY: every frame has room below it for the link.
        unsafe { self.0.sub(LINK_WORDS).cast::<Place>().write(caller) }
    }

    #[inline(always)]
    pub unsafe fn word(self, slot: Slot) -> Word {
        // SAFETY: any slot of a frame below the limit is within the stack.
        unsafe { self.place(slot).read() }
    }

    #[inline(always)]
    pub unsafe fn set(self, slot: Slot, value: impl Into<Word>) {
        // SAFETY: any slot of a frame below the limit is within the stack.
        unsafe { self.place(slot).write(value.into()) }
    }

    #[inline(always)]
    pub unsafe fn reference(self, slot: Slot) -> Reference {
        // SAFETY: the slot holds a reference, and collections update those that are live.
        unsafe { Object::from_word(self.word(slot)) }
    }

    /// Makes this the frame of a new call.
    pub unsafe fn start(self, function: Meta<Function>, arguments: &[Word]) -> Place {
        // SAFETY: the frame is below the limit.
        (0..).zip(arguments).for_each(|(index, &word)| unsafe { self.set(Slot(index), word) });
        Place { ip: function.entry.get(), frame: self }
    }

    /// Copies a call's first `COUNT` arguments to the frame of its callee.
    #[inline(always)]
    pub unsafe fn pass<const COUNT: usize>(self, call: &Call, callee: Frame) {
        for index in 0..COUNT {
            // SAFETY: both frames are below the limit.
            unsafe { callee.set(Slot(index as u16), self.word(call.arguments[index])) };
        }
    }
}

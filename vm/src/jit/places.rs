//! What machine code and the runtime agree on: how functions are called, and where in the machine
//! the code finds what it needs.

use std::cell::Cell;
use std::ptr;

use super::frames::FramePointer;
use super::graph::Address;
use super::requests::Request;
use crate::heap::{ClassId, Reference};
use crate::machine::Machine;
use crate::word::Word;

/// Every function takes itself and this many words in registers, and any others in
/// [`Shared::transfer`]. So all have one signature, and one stub can stand in for any of them.
pub const REGISTER_ARGUMENTS: usize = 5;
pub const TRANSFER_WORDS: usize = 2048;

pub type Code = unsafe extern "C" fn(usize, Word, Word, Word, Word, Word) -> Reply;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(i64)]
pub enum Status {
    Returned,
    /// An exception is pending, or the call is ending.
    Unwinding,
    /// A loop hands its frame back to the interpreter. The value is the request that says how.
    Resuming,
}

/// What a function gives back, in two registers.
#[repr(C)]
pub struct Reply {
    pub value: Word,
    pub status: Status,
}

/// Pairs of an array's class and a class that it may hold, each at the index that its key gives.
pub struct StoreCache([Cell<i64>; StoreCache::MASK as usize + 1]);

impl StoreCache {
    /// Its high half keeps the two classes apart, and its low half spreads the indices.
    pub const FACTOR: i64 = 1 << 32 | 37;
    pub const MASK: i64 = 1023;

    pub fn insert(&self, array: ClassId, class: ClassId) {
        let key = i64::from(array.0) * Self::FACTOR + i64::from(class.0);
        self.0[(key & Self::MASK) as usize].set(key);
    }
}

/// Places that the heap has yet to remember. Noting one here needs no call into Rust.
#[repr(C)]
pub struct BarrierLog {
    pub count: Cell<usize>,
    pub places: [Cell<usize>; BarrierLog::CAPACITY],
}

impl BarrierLog {
    pub const CAPACITY: usize = 256;

    pub fn take(&self) -> impl Iterator<Item = *mut Reference> {
        let places = self.places[..self.count.take()].iter();
        places.map(|place| ptr::with_exposed_provenance_mut(place.get()))
    }
}

/// Memory that both sides write.
pub struct Shared {
    /// The machine, as it was last lent to machine code.
    pub machine: Cell<*mut Machine>,
    /// The frame of the stub through which the innermost machine code has called the runtime.
    pub exit: Cell<FramePointer>,
    /// What the last `Ask` gave. Its stub keeps every register, and so can return nothing.
    pub answer: Cell<Word>,
    /// Words on their way between two frames. No collection happens while they are here.
    pub transfer: [Cell<Word>; TRANSFER_WORDS],
    pub store_cache: StoreCache,
    pub barrier_log: BarrierLog,
    allocate: Request,
    empty_log: Request,
    poll: Request,
}

impl Shared {
    pub fn new() -> Shared {
        Shared {
            machine: Cell::new(ptr::null_mut()),
            exit: Cell::default(),
            answer: Cell::default(),
            transfer: [const { Cell::new(Word(0)) }; _],
            store_cache: StoreCache([const { Cell::new(0) }; _]),
            allocate: Request::Allocate,
            barrier_log: BarrierLog { count: Cell::new(0), places: [const { Cell::new(0) }; _] },
            empty_log: Request::EmptyLog,
            poll: Request::Poll,
        }
    }
}

/// None of them moves while the machine lives, so code has them as constants.
#[derive(Clone, Copy)]
pub struct Places {
    pub machine: Address,
    pub exit: Address,
    pub answer: Address,
    pub transfer: Address,
    pub store_cache: Address,
    pub allocate: Address,
    pub barrier_log: Address,
    pub empty_log: Address,
    pub poll: Address,
    pub heap_top: Address,
    pub heap_limit: Address,
    pub nursery_start: Address,
    pub exception: Address,
    pub native_limit: Address,
}

impl Places {
    pub fn of(machine: &Machine, shared: &Shared) -> Places {
        Places {
            machine: Address::of(&shared.machine),
            exit: Address::of(&shared.exit),
            answer: Address::of(&shared.answer),
            transfer: Address::of(&shared.transfer),
            store_cache: Address::of(&shared.store_cache),
            allocate: Address::of(&shared.allocate),
            barrier_log: Address::of(&shared.barrier_log),
            empty_log: Address::of(&shared.empty_log),
            poll: Address::of(&shared.poll),
            heap_top: Address::of(&machine.heap.top),
            heap_limit: Address::of(&machine.heap.limit),
            nursery_start: Address(machine.heap.nursery_start),
            exception: Address::of(&machine.exception),
            native_limit: Address::of(&machine.signal.native_limit),
        }
    }
}

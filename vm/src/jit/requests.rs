//! What machine code asks of Rust.

use std::panic::{self, AssertUnwindSafe};

use super::graph::Address;
use super::places::{Reply, Status};
use crate::Error;
use crate::cache::{CallSite, Cases, FamilySite};
use crate::heap::{ClassId, Header};
use crate::interpret::{Frame, Slot};
use crate::link::{Class, Function};
use crate::machine::{Machine, Outcome};
use crate::meta::Meta;
use crate::runtime::{Arguments, Builtin, Fault, RuntimeCall};
use crate::translate::Resumption;
use crate::word::Word;

/// A check that has failed, and the details that come with it.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Check {
    Null,
    Divisor,
    /// The index and the length.
    Index,
    StringIndex,
    /// The negative length.
    Length,
    /// A class, and the one that it does not fit.
    Cast,
    /// The class that does not fit the array.
    Store,
}

/// Each comment names the arguments.
pub enum Request {
    /// A class and a size.
    Allocate,
    EmptyLog,
    Poll,
    /// A class, as for the next three.
    IsSubtype(Meta<Class>),
    BlockOffset(Meta<Class>),
    Target(Meta<CallSite>),
    Construction(Meta<FamilySite>),
    /// The classes of an array and of a value.
    MayStore,
    /// Those of the call.
    Case(Meta<Cases>),
    Routine(RuntimeCall),
    /// Two words, with which it neither throws nor collects.
    Builtin(Builtin),
    Initialize(Meta<Class>),
    /// A position, and then the details.
    Fail(Check),
    /// This many, in the transfer area.
    Resume(Meta<Resumption>, usize),
}

impl Machine {
    /// # Safety
    /// The words are read before any machine code runs again.
    #[inline(always)]
    pub(super) unsafe fn transferred<'a>(&self, count: usize) -> &'a [Word] {
        let words = &self.tier().shared.transfer[..count];
        // SAFETY: a cell has the layout of its content, and only machine code and its entry write here.
        unsafe { std::slice::from_raw_parts(words.as_ptr().cast(), count) }
    }

    /// # Safety
    /// `arguments` holds what the request takes, and any references there are roots.
    #[inline(always)]
    unsafe fn carry_out(&mut self, request: &Request, arguments: Frame) -> Outcome<Word> {
        // SAFETY: the caller vouches for the arguments, and `expand` made each request for them.
        unsafe {
            let word = |index| arguments.word(Slot(index));
            let class = |index| ClassId(word(index).0 as u32);
            Ok(match *request {
                Request::Routine(ref call) => self.call_runtime(call, arguments)?,
                Request::Builtin(builtin) => {
                    builtin(self, Arguments::new(arguments, &[Slot(0), Slot(1)]))?
                }
                Request::Allocate => {
                    self.allocate_slowly(Header::new(class(0)), word(1).0 as usize)?.into()
                }
                Request::EmptyLog => {
                    self.empty_barrier_log();
                    Word(0)
                }
                Request::Poll => self.poll().map(|()| Word(0))?,
                Request::IsSubtype(ty) => self.linker.fits(class(0), ty).into(),
                Request::BlockOffset(owner) => Word(owner.block_offset(class(0)) as i64),
                Request::Target(site) => Address::from(self.miss(site, class(0))?).word(),
                Request::Construction(site) => Address::from(self.miss(site, class(0))?).word(),
                Request::MayStore => {
                    let may_store = self.linker.may_store(class(0), class(1));
                    if may_store {
                        self.tier().shared.store_cache.insert(class(0), class(1));
                    }
                    may_store.into()
                }
                Request::Case(cases) => {
                    let class_of = |slot| ClassId::of(arguments.reference(slot));
                    let case = cases.cached(class_of).ok_or(());
                    Address::from(case.or_else(|()| self.miss_case(cases, class_of))?).word()
                }
                Request::Initialize(class) => self.initialize(class).map(|()| Word(0))?,
                Request::Fail(check) => {
                    return Err(self.raise(match check {
                        Check::Null => Fault::Null,
                        Check::Divisor => Fault::DivisionByZero,
                        Check::Index => {
                            Fault::Index { index: word(1).int(), length: word(2).int() }
                        }
                        Check::StringIndex => Fault::StringIndex(word(1).int()),
                        Check::Length => Fault::NegativeLength(word(1).int()),
                        Check::Cast => Fault::Cast { class: class(1), target: class(2) },
                        Check::Store => Fault::Store(class(1)),
                    }));
                }
                Request::Resume(resumption, count) => {
                    let inputs = self.transferred(count);
                    self.run_above(|machine, frame| machine.resume(resumption, inputs, frame))?
                }
            })
        }
    }

    /// A panic cannot unwind through machine code. So it ends the call, and goes on from where the
    /// interpreter entered that code.
    #[inline(always)]
    fn reply(&mut self, work: impl FnOnce(&mut Machine) -> Outcome<Word>) -> Reply {
        let outcome =
            panic::catch_unwind(AssertUnwindSafe(|| work(self))).unwrap_or_else(|panic| {
                self.tier_mut().panic = Some(panic);
                Err(self.halt(Error::Interrupted))
            });
        match outcome {
            Ok(value) => Reply { value, status: Status::Returned },
            Err(_) => Reply { value: Word(0), status: Status::Unwinding },
        }
    }
}

/// # Safety
/// As for [`Machine::carry_out`].
pub unsafe extern "C" fn serve(
    machine: &mut Machine,
    request: &Request,
    arguments: Frame,
) -> Reply {
    // SAFETY: passed on from the caller.
    machine.reply(|machine| unsafe { machine.carry_out(request, arguments) })
}

/// The answer is zero if the request fails.
///
/// # Safety
/// The two words are what the request takes.
pub unsafe extern "C" fn ask(machine: &mut Machine, request: &Request, first: Word, second: Word) {
    let mut words = [first, second];
    // SAFETY: passed on from the caller. Only requests that never collect take references.
    let Reply { value, .. } = unsafe { serve(machine, request, Frame::over(&mut words)) };
    machine.tier().shared.answer.set(value);
}

/// # Safety
/// The transfer area holds the function's arguments.
pub unsafe extern "C" fn interpret(machine: &mut Machine, function: Meta<Function>) -> Reply {
    // SAFETY: passed on from the caller.
    machine.reply(|machine| unsafe {
        let arguments = machine.transferred(function.parameters.len());
        machine.run_above(|_, frame| Ok(frame.start(function, arguments)))
    })
}

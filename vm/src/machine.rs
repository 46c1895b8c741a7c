//! The state of one machine, and the two services that need all of it: allocating, which may have
//! to find every root, and loading, which drops all translated code.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use czvm_bytecode::Module;
use smallvec::SmallVec;

use crate::api::{Handles, Signal};
use crate::cache::Caches;
use crate::heap::{Collection, Header, Heap, Object, Reference};
use crate::interpret::{Gateway, Handed, Place, Stack, Translations, gateway};
use crate::jit::Tier;
use crate::link::{LinkError, Linked, Linker};
use crate::runtime::{Exceptions, Fault, Observation, Strings};
use crate::translate::Lessons;
use crate::{Error, Library, Natives, Options, Stats};

/// Something has been thrown, or the call is ending: see `Machine::exception` and `Machine::stop`.
#[derive(Debug)]
pub struct Unwind;

pub type Outcome<T> = Result<T, Unwind>;

/// It is boxed before it runs, as frames point at its gateway.
#[repr(C)]
pub struct Machine {
    pub heap: Heap,
    /// The innermost interpreted frame, whenever the runtime has control.
    pub top: Place,
    /// What the instruction at `top` is handed, while the interpreter pauses.
    pub handed: Handed,
    /// The exception on its way to a handler.
    pub exception: Reference,
    pub signal: Arc<Signal>,
    /// Why the call is ending, if that is nothing that code can catch.
    pub stop: Option<Error>,
    pub stack: Stack,
    pub gateway: Gateway,
    /// How many calls from Rust are active.
    pub nesting: usize,
    /// How many times modules have been loaded. What rests on a closed hierarchy lasts for one.
    pub load_count: u32,
    pub translations: Translations,
    pub lessons: Lessons,
    pub tier: Option<Tier>,
    pub caches: Caches,
    pub strings: Strings,
    pub exceptions: Exceptions,
    pub handles: Handles,
    pub natives: Natives,
    pub observation: Option<Observation>,
    pub options: Options,
    pub stats: Stats,
    pub linker: Linker,
}

impl Machine {
    pub fn new(options: Options, library: Library, natives: Natives) -> Linked<Box<Machine>> {
        let refused = |error| LinkError(format!("cannot reserve the machine's memory: {error}"));
        Ok(Box::new(Machine {
            heap: Heap::new(&options).map_err(refused)?,
            top: Place::NOWHERE,
            handed: Handed::uninit(),
            exception: None,
            signal: Arc::default(),
            stop: None,
            stack: Stack::new().map_err(refused)?,
            gateway: gateway(),
            nesting: 0,
            load_count: 0,
            translations: Translations::default(),
            lessons: Lessons::default(),
            tier: None,
            caches: Caches::default(),
            strings: Strings::default(),
            exceptions: Exceptions::default(),
            handles: Handles::default(),
            natives,
            observation: None,
            options,
            stats: Stats::default(),
            linker: Linker::new(library)?,
        }))
    }

    /// Adds a program's modules, while no code is running.
    pub fn load(&mut self, modules: Vec<Module>) -> Linked<()> {
        self.discard_code();
        self.load_count += 1;
        self.linker.load(modules)
    }

    /// Drops every translation, and with them all that was assumed about offsets and targets.
    pub fn discard_code(&mut self) {
        assert!(self.top.is_nowhere(), "code is only dropped between calls");
        self.empty_barrier_log();
        self.tier = None;
        for translation in std::mem::take(&mut self.translations).iter() {
            translation.function().discard_translation();
        }
    }

    /// Ends the current call. No handler runs.
    pub fn halt(&mut self, error: Error) -> Unwind {
        self.exception = None;
        self.stop = Some(error);
        Unwind
    }

    pub fn linked<T>(&mut self, linked: Linked<T>) -> Outcome<T> {
        linked.map_err(|error| self.halt(error.into()))
    }

    #[inline(always)]
    pub fn is_interrupted(&self) -> bool {
        self.signal.stack_limit.load(Ordering::Acquire) == 0
            || self.signal.native_limit.load(Ordering::Acquire) == usize::MAX
    }

    /// Ends the current call if another thread has asked for that.
    #[inline(always)]
    pub fn poll(&mut self) -> Outcome<()> {
        if self.is_interrupted() { self.obey_interrupt() } else { Ok(()) }
    }

    #[cold]
    fn obey_interrupt(&mut self) -> Outcome<()> {
        let timed_out = self.signal.timed_out.load(Ordering::Acquire);
        Err(self.halt(if timed_out { Error::Timeout } else { Error::Interrupted }))
    }

    /// Collects if need be, so that objects of `size` bytes in all can then be made with no further
    /// collection. Every address that is not in a root is stale afterwards.
    #[inline]
    pub fn make_room(&mut self, size: usize) -> Outcome<()> {
        let Some(collection) = self.heap.collection_due(size) else { return Ok(()) };
        self.collect(collection);
        if collection == Collection::Major && self.heap.is_exhausted(size) {
            return Err(self.raise(Fault::OutOfMemory));
        }
        Ok(())
    }

    /// Makes an object that `make_room` has made room for.
    ///
    /// # Safety
    /// As for [`Heap::bump`].
    #[inline]
    pub unsafe fn place(&mut self, header: Header, size: usize) -> Outcome<Object> {
        // SAFETY: passed on from the caller.
        let object =
            unsafe { self.heap.bump(header, size).or_else(|| self.heap.allocate(header, size)) };
        object.ok_or_else(|| self.raise(Fault::OutOfMemory))
    }

    /// Makes an object, and may collect first.
    ///
    /// # Safety
    /// As for [`Heap::bump`].
    #[inline(never)]
    pub unsafe fn allocate_slowly(&mut self, header: Header, size: usize) -> Outcome<Object> {
        self.poll()?;
        self.make_room(size)?;
        // SAFETY: passed on from the caller.
        unsafe { self.place(header, size) }
    }

    pub fn collect(&mut self, collection: Collection) {
        self.handles.prune();
        self.empty_barrier_log();
        let Machine { heap, top, exception, translations, tier, handles, linker, .. } = self;
        // SAFETY: each of these places holds a reference; the translator's liveness says which do
        // in a frame.
        heap.collect(collection, &linker.shapes, |collector| unsafe {
            collector.visit(exception);
            handles.places().for_each(|place| collector.visit(place));
            // A deep stack is mostly one call over and over.
            let (mut described, mut slots) = (Place::NOWHERE.ip, SmallVec::<[_; 32]>::new());
            for (Place { ip, frame }, translation) in translations.frames(*top) {
                if ip != described {
                    (described, slots) = (ip, translation.references_at(ip).collect());
                }
                collector.count_frame();
                slots.iter().for_each(|&slot| collector.visit(frame.place(slot).cast()));
            }
            for references in tier.iter().flat_map(Tier::roots) {
                collector.count_frame();
                references.for_each(|place| collector.visit(place));
            }
            if collector.is_major() {
                linker.roots.iter().for_each(|root| collector.visit(root.as_ptr().cast()));
            }
        });
    }
}

//! Walks the frames of machine code, for the collector and for traces.
//!
//! They lie on the thread's stack in runs, each of which starts where the interpreter entered one
//! and ends at a stub. A frame points at its caller's, and holds the address that it returns to.
//! That address names the caller's safepoint; one that names none is Rust's, and ends the run.

use std::iter;
use std::ptr;
use std::rc::Rc;

use czvm_dispatch::IdMap;

use super::Tier;
use super::graph::Address;
use crate::heap::Reference;
use crate::interpret::{Frame, Position, PositionId, inlined_frames};

#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub struct FramePointer(usize);

/// A word's index in the part of a frame that is kept for references and for requests' arguments.
#[derive(Clone, Copy)]
pub struct Home(pub u32);

/// Where in the source a frame is.
#[derive(Clone, Copy)]
pub enum Whereabouts {
    At(PositionId),
    /// Many checks share the call, and each leaves its position in the first home.
    Stored,
    /// Traces leave the frame out.
    Hidden,
}

/// A call during which the stack may be walked.
#[derive(Clone)]
pub struct Safepoint {
    pub position: Whereabouts,
    pub references: Box<[Home]>,
}

/// What all the safepoints of one function share.
pub struct Layout {
    /// How far below the frame pointer the homes start.
    pub homes_depth: u32,
    pub positions: Vec<Position>,
}

impl Layout {
    fn place(&self, frame: usize, home: Home) -> *mut usize {
        let homes = ptr::with_exposed_provenance_mut::<usize>(frame - self.homes_depth as usize);
        homes.wrapping_add(home.0 as usize)
    }
}

/// By return address.
pub type Safepoints = IdMap<Address, (Safepoint, Rc<Layout>)>;

pub struct Run {
    /// The interpreter's frame that it stands in for.
    pub base: Frame,
    /// Where the run before it ends.
    pub outer_exit: FramePointer,
}

impl Tier {
    /// Each run's base and its end, innermost first.
    fn ends(&self) -> impl Iterator<Item = (Frame, FramePointer)> {
        let runs = self.runs.iter().rev();
        let exits =
            iter::once(self.shared.exit.get()).chain(runs.clone().map(|run| run.outer_exit));
        runs.map(|run| run.base).zip(exits)
    }

    fn frames(&self, exit: FramePointer) -> impl Iterator<Item = (usize, &Safepoint, &Layout)> {
        let mut callee = exit.0;
        iter::from_fn(move || {
            // SAFETY: the runtime has control, so every run is suspended in a stub. Cranelift starts
            // that stub's frame, and each frame before it, with these two words.
            let [caller, return_address] =
                unsafe { ptr::with_exposed_provenance::<[usize; 2]>(callee).read() };
            let (safepoint, layout) = self.safepoints.get(&Address(return_address))?;
            callee = caller;
            Some((caller, safepoint, &**layout))
        })
    }

    /// For each frame, the places that hold its references.
    pub fn roots(&self) -> impl Iterator<Item = impl Iterator<Item = *mut Reference>> {
        self.ends().flat_map(|(_, exit)| self.frames(exit)).map(|(frame, safepoint, layout)| {
            safepoint.references.iter().map(move |&home| layout.place(frame, home).cast())
        })
    }

    /// Each run's base and the portable frames that it stands for, innermost first.
    pub fn positions(&self) -> impl Iterator<Item = (Frame, impl Iterator<Item = Position>)> {
        self.ends().map(|(base, exit)| {
            let shown = self.frames(exit).filter_map(|(frame, safepoint, layout)| {
                let position = match safepoint.position {
                    Whereabouts::At(position) => position,
                    Whereabouts::Stored => {
                        // SAFETY: the frame is suspended in a request, with its arguments in place.
                        PositionId(unsafe { *layout.place(frame, Home(0)) } as u32)
                    }
                    Whereabouts::Hidden => return None,
                };
                Some((position, layout))
            });
            (base, shown.flat_map(|(position, layout)| inlined_frames(&layout.positions, position)))
        })
    }
}

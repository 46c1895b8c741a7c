//! Stands in for the native tier in a build without it.

use std::iter::{Empty, empty};

use crate::heap::Reference;
use crate::interpret::{Entered, Frame, Position};
use crate::machine::{Machine, Outcome};
use crate::meta::Meta;
use crate::translate::Counter;

pub const IS_SUPPORTED: bool = false;

pub enum Tier {}

impl Tier {
    pub fn roots(&self) -> Empty<Empty<*mut Reference>> {
        empty()
    }

    pub fn positions(&self) -> Empty<(Frame, Empty<Position>)> {
        empty()
    }
}

impl Machine {
    pub fn empty_barrier_log(&mut self) {}

    /// # Safety
    /// It asks nothing of its caller.
    pub unsafe fn enter_native(&mut self, _: Meta<Counter>, _: Frame) -> Outcome<Entered> {
        Ok(Entered::Declined)
    }
}

//! Stopping a running machine from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

/// What a machine shares with the threads that may stop it.
#[derive(Debug, Default)]
#[repr(C)]
pub(crate) struct Signal {
    /// Calls and jumps compare the frame's address with this. Zero fails every comparison, so one
    /// test serves stack overflow and interrupts alike.
    pub stack_limit: AtomicUsize,
    pub timed_out: AtomicBool,
}

impl Signal {
    pub fn stop(&self) {
        self.stack_limit.store(0, Ordering::SeqCst);
    }
}

/// Ends the machine's current call with [`Error::Interrupted`](crate::Error::Interrupted). It has
/// no effect between calls, and may be used from a signal handler.
#[derive(Clone, Debug)]
pub struct Interrupter(pub(crate) Arc<Signal>);

impl Interrupter {
    pub fn interrupt(&self) {
        self.0.stop();
    }
}

//! Stopping a running machine from another thread.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread::{self, JoinHandle};
use std::time::Duration;

/// What a machine shares with the threads that may stop it.
#[derive(Debug, Default)]
#[repr(C)]
pub(crate) struct Signal {
    /// A call from Rust compares its frame's address with this. Zero fails every comparison, and is
    /// what the interpreter looks for now and then.
    pub stack_limit: AtomicUsize,
    /// The same for machine code, whose stack grows down: the highest address fails every
    /// comparison. It is zero until a call first enters such code.
    pub native_limit: AtomicUsize,
    pub timed_out: AtomicBool,
}

impl Signal {
    pub fn stop(&self) {
        self.stack_limit.store(0, Ordering::Release);
        self.native_limit.store(usize::MAX, Ordering::Release);
    }

    /// Fails if the machine has been asked to stop.
    #[cfg(feature = "jit")]
    pub fn move_native_limit(&self, limit: usize) -> bool {
        let unless_stopped = |old| (old != usize::MAX).then_some(limit);
        self.native_limit.fetch_update(Ordering::AcqRel, Ordering::Acquire, unless_stopped).is_ok()
    }

    pub fn resume(&self, stack_limit: usize) {
        self.timed_out.store(false, Ordering::Release);
        self.native_limit.store(0, Ordering::Release);
        self.stack_limit.store(stack_limit, Ordering::Release);
    }
}

/// Stops a machine when its time is up, unless dropped before that.
pub(super) struct Alarm(Option<(Sender<()>, JoinHandle<()>)>);

impl Alarm {
    pub fn set(signal: &Arc<Signal>, timeout: Duration) -> Alarm {
        let ring = |signal: &Signal| {
            signal.timed_out.store(true, Ordering::Release);
            signal.stop();
        };
        let (cancel, cancelled) = mpsc::channel();
        let shared = signal.clone();
        let waiter = thread::Builder::new().stack_size(64 << 10).spawn(move || {
            if cancelled.recv_timeout(timeout) == Err(RecvTimeoutError::Timeout) {
                ring(&shared);
            }
        });
        // A limit that cannot be watched counts as reached, so that no call runs without one.
        Alarm(waiter.inspect_err(|_| ring(signal)).ok().map(|waiter| (cancel, waiter)))
    }
}

impl Drop for Alarm {
    fn drop(&mut self) {
        if let Some((cancel, waiter)) = self.0.take() {
            drop(cancel);
            // Waiting ensures that it cannot ring during a later call.
            _ = waiter.join();
        }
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

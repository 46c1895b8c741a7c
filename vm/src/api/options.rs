//! How a machine is set up.

use std::time::Duration;

#[derive(Clone, Debug, Default)]
pub struct Options {
    pub dispatch_cache: DispatchCache,
    pub jit: Jit,
    /// Collects at every allocation, to show up a missing root at once.
    pub gc_stress: bool,
    /// The most bytes that may be live. Without it the limit is 4 GiB.
    pub max_heap: Option<usize>,
    /// How long each call into the machine may take.
    pub timeout: Option<Duration>,
    /// Whether `assert` statements run.
    pub asserts: bool,
    /// Counts the hits of the dispatch caches, which slows dispatched calls.
    pub stats: bool,
}

/// The first cache that a dispatched call consults.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum DispatchCache {
    /// The site's own; a site with one possible target needs none.
    #[default]
    Inline,
    Global,
    /// Every call runs the lookup rule.
    Off,
}

/// When functions are compiled to machine code. Without the feature `jit`, they never are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Jit {
    #[default]
    Auto,
    Off,
    Always,
}

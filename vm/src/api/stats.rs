//! What the machine counts, and how `--stats` prints it.

use std::fmt;
use std::time::Duration;

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Stats {
    /// The four counts of hits and misses need [`Options::stats`](crate::Options::stats).
    pub inline_hits: u64,
    pub inline_misses: u64,
    pub global_hits: u64,
    pub global_misses: u64,
    /// How often the lookup rule ran.
    pub lookups: u64,
    /// Sites with one possible target, which need no cache.
    pub direct_sites: u64,
    pub monomorphic_sites: u64,
    pub polymorphic_sites: u64,
    pub megamorphic_sites: u64,
    pub classes_linked: u64,
    pub functions_translated: u64,
    pub functions_compiled: u64,
    pub compile_time: Duration,
    pub bytes_allocated: u64,
    pub bytes_copied: u64,
    pub minor_collections: u64,
    pub major_collections: u64,
    pub collection_time: Duration,
}

impl fmt::Display for Stats {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(out, "inline cache: {} hits, {} misses", self.inline_hits, self.inline_misses)?;
        writeln!(out, "global cache: {} hits, {} misses", self.global_hits, self.global_misses)?;
        writeln!(out, "lookups: {}", self.lookups)?;
        writeln!(
            out,
            "sites: {} direct, {} monomorphic, {} polymorphic, {} megamorphic",
            self.direct_sites,
            self.monomorphic_sites,
            self.polymorphic_sites,
            self.megamorphic_sites
        )?;
        writeln!(out, "classes linked: {}", self.classes_linked)?;
        writeln!(out, "functions translated: {}", self.functions_translated)?;
        writeln!(
            out,
            "functions compiled: {} in {:.1?}",
            self.functions_compiled, self.compile_time
        )?;
        writeln!(out, "bytes: {} allocated, {} copied", self.bytes_allocated, self.bytes_copied)?;
        write!(
            out,
            "collections: {} minor, {} major, in {:.1?}",
            self.minor_collections, self.major_collections, self.collection_time
        )
    }
}

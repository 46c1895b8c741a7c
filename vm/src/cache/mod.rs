//! The dispatch caches. A dispatched call tries, in order:
//!
//! 1. its site's inline cache: the first class that it saw, and then a table of a few more;
//! 2. the global cache, which has a row of classes for each method and static path;
//! 3. the lookup rule.
//!
//! A site that sees many classes probes its row of the global cache directly. No entry is ever
//! dropped, because what a class inherits never changes.

mod cases;
mod site;
mod table;

use czvm_bytecode::Target;
use czvm_dispatch::{IdMap, IdSet};
use hashbrown::HashMap;

pub use cases::{CaseNode, Cases};
pub use site::{CallSite, Construction, FamilySite, Question, Row, Site, SiteState};
pub use table::ClassTable;
#[cfg(feature = "jit")]
pub use table::Entry;

use crate::Stats;
use crate::link::{CallTarget, Function};
use crate::meta::{Arena, Meta};

/// The rows and the sites for one kind of question.
pub struct Cache<Q: Question> {
    rows: HashMap<Q, Meta<Row<Q>>>,
    /// By portable instruction, so that a site outlasts translations and is its profile.
    sites: IdMap<(Meta<Function>, Target), Meta<Site<Q>>>,
}

impl<Q: Question> Default for Cache<Q> {
    fn default() -> Self {
        Cache { rows: HashMap::new(), sites: IdMap::default() }
    }
}

impl<Q: Question> Cache<Q> {
    pub fn row(&mut self, question: Q, arena: &mut Arena) -> Meta<Row<Q>> {
        let row = self.rows.entry(question);
        *row.or_insert_with_key(|question| arena.keep(Row::new(question.clone())))
    }

    pub fn site(
        &mut self,
        at: (Meta<Function>, Target),
        row: Meta<Row<Q>>,
        arena: &mut Arena,
    ) -> Meta<Site<Q>> {
        *self.sites.entry(at).or_insert_with(|| {
            let table = arena.keep(ClassTable::default());
            arena.keep(Site::new(row, table))
        })
    }

    fn count_sites(&self, stats: &mut Stats) {
        for site in self.sites.values() {
            match site.state() {
                SiteState::Unused => {}
                SiteState::Monomorphic => stats.monomorphic_sites += 1,
                SiteState::Polymorphic => stats.polymorphic_sites += 1,
                SiteState::Megamorphic => stats.megamorphic_sites += 1,
            }
        }
    }
}

#[derive(Default)]
pub struct Caches {
    pub calls: Cache<CallTarget>,
    pub constructions: Cache<Construction>,
    /// The instructions that have needed no site, having had one possible answer.
    pub direct_sites: IdSet<(Meta<Function>, Target)>,
}

impl Caches {
    pub fn count_sites(&self, stats: &mut Stats) {
        stats.direct_sites = self.direct_sites.len() as u64;
        self.calls.count_sites(stats);
        self.constructions.count_sites(stats);
    }
}

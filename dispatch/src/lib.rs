//! The lookup rules of CZ as pure functions (internal to czvm).
//!
//! The checker, the machine's cache-miss path and `czvm explain` all describe their classes through
//! [`Hierarchy`] and [`Methods`] and call these same rules, so they cannot disagree. No rule
//! recurses, and each ends even on a cyclic hierarchy.

mod ancestry;
mod case;
mod declaration;
mod diamond;
mod disjoint;
mod family;
mod hierarchy;
mod layer;
mod lookup;
mod overlap;
mod super_call;

pub use ancestry::{Ancestry, is_subclass, superclasses};
pub use case::{Case, select_case};
pub use declaration::{Branch, BranchOf, Declaration, DeclarationOf, Failure, Methods};
pub use diamond::{Diamond, find_diamond};
pub use disjoint::are_disjoint;
pub use family::{container_order, find_prefix};
pub use hierarchy::{Edge, Hierarchy, Layer, Subtyping, most_specific};
pub use layer::{Construction, find_constructor, next_layer};
pub use lookup::{Target, TargetOf, Winner, WinnerOf, lookup};
pub use overlap::{Overlap, OverlapKind, find_overlaps};
pub use super_call::{dynamic_super, dynamic_super_class, static_super};

/// The hasher of every map that is keyed on ids. Text from users needs the default one.
pub type IdHasher = fxhash::FxBuildHasher;
pub type IdMap<Key, Value> = hashbrown::HashMap<Key, Value, IdHasher>;
pub type IdSet<Key> = hashbrown::HashSet<Key, IdHasher>;

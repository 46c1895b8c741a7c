//! Types, symbols and the relations between them, which every later stage reads.

mod budget;
mod display;
mod enclosing;
mod erasure;
mod families;
mod hierarchy;
mod known;
mod scope;
mod substitution;
mod subtyping;
mod symbols;
mod types;
mod world;

pub use budget::{Budget, Excess, MAX_IMPLICIT_CLASSES, MAX_TYPE_PARTS, MAX_VARIABLE_CHAIN};
pub use known::Known;
pub use scope::{Frame, Scope};
pub use substitution::Substitution;
pub use subtyping::{Bound, Holes, Relation};
pub use symbols::*;
pub use types::*;
pub use world::{MAX_ERRORS, World};

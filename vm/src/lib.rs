//! The czvm linker, heap, interpreter and native tier (internal to czvm).

#![warn(clippy::undocumented_unsafe_blocks)]

mod api;
mod cache;
mod heap;
mod interpret;
#[cfg_attr(not(feature = "jit"), path = "jit/absent.rs")]
mod jit;
mod link;
mod machine;
mod meta;
mod runtime;
mod translate;
mod word;

pub use api::*;

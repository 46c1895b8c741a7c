//! The czvm linker, heap, interpreter and native tier (internal to czvm).

mod api;

pub use api::*;

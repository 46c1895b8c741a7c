//! A module's interface: its symbols, as a `.czb` file keeps them for the modules that import it.
//!
//! The bytes are not trusted. Whatever is wrong with them is reported as an error in loading, and
//! reads as a harmless stand-in until the compilation stops.

mod codes;
mod dependencies;
mod observe;
mod read;
mod read_types;
mod usage;
mod write;

pub use dependencies::check_dependencies;
pub(super) use read::{
    CompiledModule, load, read_bases, read_bound, read_field_type, read_fields, read_methods,
    read_related, read_supertypes,
};
pub use read::{archive_of, link};
pub use write::write;

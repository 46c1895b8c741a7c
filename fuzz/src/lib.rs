//! What the fuzz targets share: a bounded machine, the library's classes and the mutators.

pub mod library;
pub mod machine;
pub mod mutate;

//! Modules, the units of compilation, and programs, which are what a `.czb` file holds.

use crate::{Class, MethodRef, Name};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Program {
    pub modules: Vec<Module>,
    /// A static method that takes a `String[]`. A library has none.
    pub entry: Option<MethodRef>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Module {
    /// The package and the file's stem: `a.b.shapes`.
    pub name: Name,
    /// The file's name without its folder, for traces.
    pub source_file: Name,
    pub classes: Vec<Class>,
    /// An encoded [`ModuleRecord`](crate::interface::ModuleRecord), or nothing.
    pub interface: Vec<u8>,
}

//! Turns checked classes into portable bytecode.

use czvm_bytecode::{self as bytecode, MethodRef};

use crate::model::{ModuleId, World};
use crate::typed::CheckedClass;

/// The part that a module plays in its program.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ModuleRole {
    /// Its variables are initialised on first use.
    Imported,
    /// Its statements are the program, and no other module names its variables.
    Entry,
    /// An entry whose variables others may name: an importer, a host, or a later input of the REPL.
    OpenEntry,
}

/// Gives the module's classes and, if it is an entry with something to run, the method that runs it.
pub fn lower_module(
    _world: &World,
    _module: ModuleId,
    _classes: &[CheckedClass],
    _role: ModuleRole,
) -> (Vec<bytecode::Class>, Option<MethodRef>) {
    todo!()
}

//! The portable form of a program: all that passes from the compiler to the virtual machine.

mod class;
mod instruction;
mod module;
mod name;
mod reference;

pub use class::*;
pub use instruction::*;
pub use module::*;
pub use name::Name;
pub use reference::*;

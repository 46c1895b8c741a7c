//! The portable form of a program: all that passes from the compiler to the virtual machine.

mod class;
mod code;
mod disassemble;
mod format;
mod instruction;
pub mod interface;
pub mod limits;
mod module;
mod name;
mod operand;
mod reference;
mod verify;

pub use class::*;
pub use code::*;
pub use disassemble::disassemble;
pub use format::{Archive, ArchivedModule, FormatError, PackedCode, decode, encode, is_czb, seal};
pub use instruction::Instruction;
pub use module::*;
pub use name::Name;
pub use reference::*;
pub use verify::{Fault, LoadedClasses, VerifyError, verify};

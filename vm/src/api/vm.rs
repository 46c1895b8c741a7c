//! The machine, as its host drives it.
#![allow(unused)]

use std::time::Duration;

use czvm_bytecode::{FieldRef, MethodRef, Module, PathRef};

use crate::{Error, Handle, Interrupter, Natives, Options, Stats, Text, Value};

/// Gives the library module that holds the class with this binary name. Each is asked for on first
/// use, and is trusted to have been verified.
pub type Library = Box<dyn Fn(&str) -> Option<Module>>;

/// One machine: its classes, its heap and its stack. It stays on the thread that made it.
pub struct Vm {}

impl Vm {
    /// Fails if the library lacks a core class, or the system refuses the memory.
    pub fn new(options: Options, library: Library, natives: Natives) -> Result<Self, Error> { unimplemented!() }
    pub fn natives(&mut self) -> &mut Natives { unimplemented!() }
    pub fn set_timeout(&mut self, timeout: Option<Duration>) { unimplemented!() }
    pub fn interrupter(&self) -> Interrupter { unimplemented!() }
    pub fn stats(&self) -> Stats { unimplemented!() }
    /// Verifies and links modules, which may refer to each other and to earlier ones. A class name
    /// may be used once. After an error, none of them has been added.
    pub fn load(&mut self, modules: Vec<Module>) -> Result<(), Error> { unimplemented!() }
    /// Calls a program's entry point with its command line.
    pub fn run_main(&mut self, entry: &MethodRef, arguments: &[String]) -> Result<(), Error> { unimplemented!() }
    /// Calls a method with no dispatch on the receiver, which comes first. A static method's cases
    /// apply. A constructor takes no receiver, and gives the new object.
    pub fn call(&mut self, method: &MethodRef, arguments: &[Value]) -> Result<Value, Error> { unimplemented!() }
    /// Calls a method as `INVOKE_PATH` does. The receiver comes first.
    pub fn call_path(&mut self, method: &PathRef, arguments: &[Value]) -> Result<Value, Error> { unimplemented!() }
    pub fn get_static(&mut self, field: &FieldRef) -> Result<Value, Error> { unimplemented!() }
    pub fn new_string(&mut self, text: &str) -> Result<Value, Error> { unimplemented!() }
    /// The text of `value`, if it is a string.
    pub fn text_of(&self, value: &Value) -> Option<Text<'_>> { unimplemented!() }
    /// The binary name of the object's class.
    pub fn class_name(&self, object: &Handle) -> Result<String, Error> { unimplemented!() }
}

//! Natives: Rust closures that stand for `native` methods. State is whatever they capture.
#![allow(unused)]

use std::rc::Rc;

use czvm_bytecode::MethodRef;

use crate::{Text, Value, Vm};

pub type Native = Rc<dyn Fn(&mut Context<'_>) -> Result<Value, Abort>>;

/// How a native ends without a result.
#[derive(Clone, Debug)]
pub enum Abort {
    /// Throws a new exception of the class with this binary name.
    Throw { class: String, message: Option<String> },
    Exit(i32),
}

impl Abort {
    pub fn throw(class: &str, message: impl Into<String>) -> Self {
        Abort::Throw { class: class.to_owned(), message: Some(message.into()) }
    }
}

/// The natives of one machine, each found when its method is first called.
#[derive(Default)]
pub struct Natives {}

impl Natives {
    /// Supplies every native method that has this class and name.
    pub fn define(
        &mut self,
        class: &'static str,
        name: &'static str,
        native: impl Fn(&mut Context<'_>) -> Result<Value, Abort> + 'static,
    ) {
    }

    /// Supplies a static `double name(double)` that is called with no overhead.
    pub fn define_unary(&mut self, class: &'static str, name: &'static str, native: fn(f64) -> f64) {}

    /// Supplies a static `double name(double, double)` that is called with no overhead.
    pub fn define_binary(&mut self, class: &'static str, name: &'static str, native: fn(f64, f64) -> f64) {}

    /// Sets what is asked for the native methods that nothing above supplies.
    pub fn set_fallback(&mut self, find: impl Fn(&MethodRef) -> Option<Native> + 'static) {}
}

/// The element of a primitive array: `u8` for `byte`, `u16` for `char`, `i32`, `i64` or `f64`.
pub trait Element: Copy {}
impl Element for u8 {}
impl Element for u16 {}
impl Element for i32 {}
impl Element for i64 {}
impl Element for f64 {}

/// A native's view of its call. A receiver is argument 0. Asking for an argument by the wrong type
/// panics, and asking for the contents of null throws `NullPointerException`.
pub struct Context<'a>(&'a mut Vm);

impl Context<'_> {
    pub fn arguments(&mut self) -> Vec<Value> { unimplemented!() }
    pub fn boolean(&self, index: usize) -> bool { unimplemented!() }
    /// An `int`, `short`, `byte` or `char`.
    pub fn int(&self, index: usize) -> i32 { unimplemented!() }
    pub fn long(&self, index: usize) -> i64 { unimplemented!() }
    pub fn float(&self, index: usize) -> f32 { unimplemented!() }
    pub fn double(&self, index: usize) -> f64 { unimplemented!() }
    pub fn is_null(&self, index: usize) -> bool { unimplemented!() }
    pub fn text(&self, index: usize) -> Result<Text<'_>, Abort> { unimplemented!() }
    pub fn string(&self, index: usize) -> Result<String, Abort> { unimplemented!() }
    /// The elements of a `String[]`.
    pub fn strings(&self, index: usize) -> Result<Vec<String>, Abort> { unimplemented!() }
    pub fn array<T: Element>(&self, index: usize) -> Result<&[T], Abort> { unimplemented!() }
    pub fn array_mut<T: Element>(&mut self, index: usize) -> Result<&mut [T], Abort> { unimplemented!() }
    /// The text of `value`, if it is a string.
    pub fn text_of(&self, value: &Value) -> Option<Text<'_>> { unimplemented!() }
    pub fn new_string(&mut self, text: &str) -> Result<Value, Abort> { unimplemented!() }
    pub fn new_text(&mut self, text: Text<'_>) -> Result<Value, Abort> { unimplemented!() }
    pub fn new_strings(&mut self, texts: &[impl AsRef<str>]) -> Result<Value, Abort> { unimplemented!() }
    pub fn new_array<T: Element>(&mut self, elements: &[T]) -> Result<Value, Abort> { unimplemented!() }
    /// Whether the machine has been told to stop. A native that may take long asks now and then,
    /// and returns anything: the machine stops as soon as it does.
    pub fn is_interrupted(&self) -> bool { unimplemented!() }
}

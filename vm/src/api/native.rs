//! Natives: Rust closures that stand for `native` methods. State is whatever they capture.

use std::rc::Rc;

use czvm_bytecode::{Kind, MethodRef, Primitive, STRING, Type};
use hashbrown::HashMap;

use crate::heap::{Object, Reference};
use crate::link::Function;
use crate::machine::{Machine, Outcome};
use crate::meta::Meta;
use crate::runtime::Arguments;
use crate::word::Word;
use crate::{Error, Text, Value};

pub type Native = Rc<dyn Fn(&mut Context<'_>) -> Result<Value, Abort>>;

/// How a native ends without a result.
#[derive(Clone, Debug)]
pub enum Abort {
    /// Throws a new exception of the class with this binary name.
    Throw {
        class: String,
        message: Option<String>,
    },
    Exit(i32),
}

impl Abort {
    pub fn throw(class: &str, message: impl Into<String>) -> Self {
        Abort::Throw { class: class.to_owned(), message: Some(message.into()) }
    }

    fn null() -> Self {
        Abort::Throw { class: "java.lang.NullPointerException".to_owned(), message: None }
    }
}

#[derive(Clone)]
pub(crate) enum Supplied {
    Closure(Native),
    Unary(fn(f64) -> f64),
    Binary(fn(f64, f64) -> f64),
}

type Fallback = Box<dyn Fn(&MethodRef) -> Option<Native>>;

/// The natives of one machine, each found when its method is first called.
#[derive(Default)]
pub struct Natives {
    by_name: HashMap<(&'static str, &'static str), Supplied>,
    fallback: Option<Fallback>,
}

impl Natives {
    /// Supplies every native method that has this class and name.
    pub fn define(
        &mut self,
        class: &'static str,
        name: &'static str,
        native: impl Fn(&mut Context<'_>) -> Result<Value, Abort> + 'static,
    ) {
        self.by_name.insert((class, name), Supplied::Closure(Rc::new(native)));
    }

    /// Supplies a static `double name(double)` that is called with no overhead.
    pub fn define_unary(
        &mut self,
        class: &'static str,
        name: &'static str,
        native: fn(f64) -> f64,
    ) {
        self.by_name.insert((class, name), Supplied::Unary(native));
    }

    /// Supplies a static `double name(double, double)` that is called with no overhead.
    pub fn define_binary(
        &mut self,
        class: &'static str,
        name: &'static str,
        native: fn(f64, f64) -> f64,
    ) {
        self.by_name.insert((class, name), Supplied::Binary(native));
    }

    /// Sets what is asked for the native methods that nothing above supplies.
    pub fn set_fallback(&mut self, find: impl Fn(&MethodRef) -> Option<Native> + 'static) {
        self.fallback = Some(Box::new(find));
    }

    pub(crate) fn find(&self, method: &MethodRef) -> Option<Supplied> {
        let by_name: &HashMap<(&str, &str), Supplied> = &self.by_name;
        let defined = by_name.get(&(method.class.as_str(), method.name.as_str())).cloned();
        defined.or_else(|| self.fallback.as_ref()?(method).map(Supplied::Closure))
    }
}

mod sealed {
    pub trait Sealed {}
}

/// The element of a primitive array: `u8` for `byte`, `u16` for `char`, `i32`, `i64` or `f64`.
pub trait Element: Copy + sealed::Sealed {
    const PRIMITIVE: Primitive;
}

macro_rules! elements {
    ($($rust:ty => $primitive:ident),*) => {$(
        impl sealed::Sealed for $rust {}
        impl Element for $rust {
            const PRIMITIVE: Primitive = Primitive::$primitive;
        }
    )*};
}

elements!(u8 => Byte, u16 => Char, i32 => Int, i64 => Long, f64 => Double);

/// A native's view of its call. A receiver is argument 0. Asking for an argument by the wrong type
/// panics, and asking for the contents of null throws `NullPointerException`.
pub struct Context<'a> {
    machine: &'a mut Machine,
    function: Meta<Function>,
    arguments: Arguments<'a>,
}

impl Context<'_> {
    pub fn arguments(&mut self) -> Vec<Value> {
        // SAFETY: each argument has its parameter's type.
        let export =
            |(index, ty)| unsafe { self.machine.export(self.arguments.word(index), Some(ty)) };
        self.function.parameters.iter().enumerate().map(export).collect()
    }

    fn expect(&self, index: usize, is_expected: impl FnOnce(&Type) -> bool) -> Word {
        let is_expected = self.function.parameters.get(index).is_some_and(is_expected);
        assert!(is_expected, "the native for `{}` misreads its argument {index}", *self.function);
        self.arguments.word(index)
    }

    fn word(&self, index: usize, kind: Kind) -> Word {
        self.expect(index, |ty| ty.kind() == kind)
    }

    fn object(
        &self,
        index: usize,
        is_expected: impl FnOnce(&Type) -> bool,
    ) -> Result<Object, Abort> {
        self.expect(index, is_expected);
        self.arguments.reference(index).ok_or_else(Abort::null)
    }

    pub fn boolean(&self, index: usize) -> bool {
        self.int(index) != 0
    }

    /// An `int`, `short`, `byte` or `char`.
    pub fn int(&self, index: usize) -> i32 {
        self.word(index, Kind::Int).int()
    }

    pub fn long(&self, index: usize) -> i64 {
        self.word(index, Kind::Long).0
    }

    pub fn float(&self, index: usize) -> f32 {
        self.word(index, Kind::Float).float()
    }

    pub fn double(&self, index: usize) -> f64 {
        self.word(index, Kind::Double).double()
    }

    pub fn is_null(&self, index: usize) -> bool {
        self.word(index, Kind::Reference) == Word(0)
    }

    pub fn text(&self, index: usize) -> Result<Text<'_>, Abort> {
        // SAFETY: the parameter is a string, and nothing collects while `self` is borrowed.
        Ok(unsafe { self.object(index, is_string)?.as_string() }.text())
    }

    pub fn string(&self, index: usize) -> Result<String, Abort> {
        Ok(self.text(index)?.to_string())
    }

    /// The elements of a `String[]`.
    pub fn strings(&self, index: usize) -> Result<Vec<String>, Abort> {
        let array = self.object(index, |ty| ty.element().is_some_and(is_string))?;
        // SAFETY: the parameter is an array of strings, and nothing collects here.
        unsafe {
            let string = |element: &Reference| {
                Ok(element.ok_or_else(Abort::null)?.as_string().text().to_string())
            };
            array.as_array().elements().iter().map(string).collect()
        }
    }

    fn elements<T: Element>(&self, index: usize) -> Result<*mut [T], Abort> {
        let array =
            self.object(index, |ty| ty.element() == Some(&Type::Primitive(T::PRIMITIVE)))?;
        // SAFETY: the parameter is an array.
        let array = unsafe { array.as_array() };
        Ok(std::ptr::slice_from_raw_parts_mut(array.element(0), array.len()))
    }

    pub fn array<T: Element>(&self, index: usize) -> Result<&[T], Abort> {
        // SAFETY: nothing writes or moves the array while `self` is borrowed.
        Ok(unsafe { &*self.elements(index)? })
    }

    pub fn array_mut<T: Element>(&mut self, index: usize) -> Result<&mut [T], Abort> {
        // SAFETY: nothing else reaches the array while `self` is borrowed.
        Ok(unsafe { &mut *self.elements(index)? })
    }

    /// The text of `value`, if it is a string.
    pub fn text_of(&self, value: &Value) -> Option<Text<'_>> {
        self.machine.text_of(value)
    }

    /// Making an object fails only for want of memory.
    fn hold(&mut self, make: impl FnOnce(&mut Machine) -> Outcome<Object>) -> Result<Value, Abort> {
        let made = make(self.machine).map(|object| self.machine.handles.hold(object).into());
        self.machine.exception = None;
        made.map_err(|_| Abort::throw("java.lang.OutOfMemoryError", "Java heap space"))
    }

    pub fn new_string(&mut self, text: &str) -> Result<Value, Abort> {
        self.hold(|machine| machine.new_string(text))
    }

    pub fn new_text(&mut self, text: Text<'_>) -> Result<Value, Abort> {
        self.hold(|machine| machine.new_text(text))
    }

    pub fn new_strings(&mut self, texts: &[impl AsRef<str>]) -> Result<Value, Abort> {
        self.hold(|machine| machine.new_strings(texts))
    }

    pub fn new_array<T: Element>(&mut self, elements: &[T]) -> Result<Value, Abort> {
        self.hold(|machine| machine.new_primitive_array(elements))
    }

    /// The bytes that objects take, counting the dead ones that are not yet collected.
    pub fn heap_in_use(&self) -> usize {
        self.machine.heap.bytes_in_use()
    }

    pub fn heap_limit(&self) -> usize {
        self.machine.heap.max_bytes()
    }

    /// Whether the machine has been told to stop. A native that may take long asks now and then,
    /// and returns anything: the machine stops as soon as it does.
    pub fn is_interrupted(&self) -> bool {
        self.machine.is_interrupted()
    }
}

fn is_string(ty: &Type) -> bool {
    ty.class_name().is_some_and(|name| name == STRING)
}

impl Machine {
    pub(crate) fn run_native(
        &mut self,
        native: &Native,
        function: Meta<Function>,
        arguments: Arguments<'_>,
    ) -> Outcome<Word> {
        let result = native(&mut Context { machine: self, function, arguments });
        self.poll()?;
        match result {
            Ok(value) => self.import(&value, function.result.as_ref()).map_err(|error| {
                self.halt(Error::Mismatch(format!(
                    "the result of the native `{}`: {error}",
                    *function
                )))
            }),
            Err(Abort::Throw { class, message }) => Err(self.throw(&class, message.as_deref())),
            Err(Abort::Exit(status)) => Err(self.halt(Error::Exit(status))),
        }
    }
}

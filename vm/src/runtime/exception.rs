//! The exceptions that the machine throws itself. It fills in their fields and runs no constructor,
//! so throwing needs no stack, even when the stack is what has run out.

use std::cell::Cell;
use std::fmt::Write;
use std::mem;

use czvm_bytecode::{FieldRef, Primitive, STRING, THROWABLE, Type};

use crate::heap::{ClassId, Header, Object};
use crate::link::{Class, FieldPlace, LinkError, Linked, Linker};
use crate::machine::{Machine, Outcome, Unwind};
use crate::meta::Meta;

/// About what an exception with its message and its trace takes.
const EXCEPTION_BYTES: usize = 512;

#[derive(Clone, Copy, Debug)]
pub enum Fault {
    Null,
    DivisionByZero,
    Index {
        index: i32,
        length: i32,
    },
    StringIndex(i32),
    NegativeLength(i32),
    Cast {
        class: ClassId,
        target: ClassId,
    },
    /// An object of this class does not fit the array.
    Store(ClassId),
    /// A frame failed the test of the stack's limit, which may also mean an interrupt.
    StackLimit,
    OutOfMemory,
}

impl Fault {
    fn class(self) -> &'static str {
        match self {
            Fault::Null => "java.lang.NullPointerException",
            Fault::DivisionByZero => "java.lang.ArithmeticException",
            Fault::Index { .. } => "java.lang.ArrayIndexOutOfBoundsException",
            Fault::StringIndex(_) => "java.lang.StringIndexOutOfBoundsException",
            Fault::NegativeLength(_) => "java.lang.NegativeArraySizeException",
            Fault::Cast { .. } => "java.lang.ClassCastException",
            Fault::Store(_) => "java.lang.ArrayStoreException",
            Fault::StackLimit => "java.lang.StackOverflowError",
            Fault::OutOfMemory => "java.lang.OutOfMemoryError",
        }
    }

    /// Writes nothing if it has no message.
    fn describe(self, linker: &Linker, out: &mut String) -> std::fmt::Result {
        let name = |class| linker.class_by_id(class).name.clone();
        match self {
            Fault::Null | Fault::StackLimit => Ok(()),
            Fault::DivisionByZero => out.write_str("/ by zero"),
            Fault::Index { index, length } => {
                write!(out, "Index {index} out of bounds for length {length}")
            }
            Fault::StringIndex(index) => write!(out, "String index out of range: {index}"),
            Fault::NegativeLength(length) => write!(out, "{length}"),
            Fault::Cast { class, target } => {
                out.write_str(&cast_message(&name(class), &name(target)))
            }
            Fault::Store(class) => out.write_str(&name(class)),
            Fault::OutOfMemory => out.write_str("Java heap space"),
        }
    }
}

/// `java.lang.Throwable`, and where its message, cause and trace lie in its block.
#[derive(Clone, Copy)]
pub(super) struct Throwable {
    pub class: Meta<Class>,
    fields: [u32; 3],
}

impl Throwable {
    fn link(linker: &mut Linker) -> Linked<Throwable> {
        let mut offset_of = |name: &str, ty| {
            let field =
                linker.field(&FieldRef { class: THROWABLE.into(), name: name.into(), ty })?;
            match field.place {
                FieldPlace::Instance(offset) => Ok(offset),
                FieldPlace::Static(_) => Err(LinkError(format!("the field `{name}` is static"))),
            }
        };
        let fields = [
            offset_of("message", Type::class(STRING))?,
            offset_of("cause", Type::class(THROWABLE))?,
            offset_of("trace", Type::array(Type::Primitive(Primitive::Long)))?,
        ];
        Ok(Throwable { class: linker.class(THROWABLE)?, fields })
    }
}

/// What is kept from one exception to the next, since some programs throw millions.
#[derive(Default)]
pub struct Exceptions {
    throwable: Option<Throwable>,
    message: String,
    pub(super) trace: Cell<Vec<i64>>,
}

impl Machine {
    #[cold]
    #[inline(never)]
    pub fn raise(&mut self, fault: Fault) -> Unwind {
        if let Err(stopped) = self.poll() {
            return stopped;
        }
        let mut message = mem::take(&mut self.exceptions.message);
        message.clear();
        fault.describe(&self.linker, &mut message).expect("a string takes any text");
        self.throw(fault.class(), Some(&*message).filter(|message| !message.is_empty()));
        self.exceptions.message = message;
        Unwind
    }

    #[inline]
    pub(super) fn throwable(&mut self) -> Outcome<Throwable> {
        if let Some(throwable) = self.exceptions.throwable {
            return Ok(throwable);
        }
        let linked = Throwable::link(&mut self.linker);
        self.linked(linked).inspect(|&throwable| self.exceptions.throwable = Some(throwable))
    }

    /// Throws a new exception of the named class. One that is already pending becomes its cause.
    #[cold]
    pub fn throw(&mut self, class: &str, message: Option<&str>) -> Unwind {
        // The heap's limit does not apply here, or a full heap could not be reported.
        if let Some(collection) = self.heap.collection_due(EXCEPTION_BYTES) {
            self.collect(collection);
        }
        if let Ok(exception) = self.new_exception(class, message) {
            self.exception = Some(exception);
        }
        Unwind
    }

    fn new_exception(&mut self, class: &str, message: Option<&str>) -> Outcome<Object> {
        let class = self.linker.class(class);
        let (class, throwable) = (self.linked(class)?, self.throwable()?);
        if class.instance_size() == 0 || !self.linker.fits(class.id, throwable.class) {
            return Err(self.halt(LinkError(format!("`{}` cannot be thrown", class.name)).into()));
        }
        let cause = self.exception.take();
        let message = message.map(|message| self.place_str(message)).transpose()?;
        let mut frames = self.exceptions.trace.take();
        self.trace(|_| false, &mut frames);
        let trace = self.place_primitive_array(&frames)?;
        self.exceptions.trace.set(frames);
        let block = throwable.class.block_offset(class.id);
        // SAFETY: this is the size of the class's instances, which have these fields, of these types.
        unsafe {
            let exception = self.place(Header::new(class.id), class.instance_size())?;
            for (offset, value) in throwable.fields.into_iter().zip([message, cause, Some(trace)]) {
                self.heap.store(exception.at(block + offset as usize), value);
            }
            Ok(exception)
        }
    }
}

/// Java's words, with its account of where each class comes from, since programs print them.
fn cast_message(class: &str, target: &str) -> String {
    let home = |name: &str| {
        let element = name.trim_start_matches('[');
        let is_primitive_array = element.len() < name.len() && !element.starts_with('L');
        if is_primitive_array || name.starts_with("java.") || name.contains("[Ljava.") {
            "module java.base of loader 'bootstrap'"
        } else {
            "unnamed module of loader 'app'"
        }
    };
    let homes = if home(class) == home(target) {
        format!("{class} and {target} are in {}", home(class))
    } else {
        format!("{class} is in {}; {target} is in {}", home(class), home(target))
    };
    format!("class {class} cannot be cast to class {target} ({homes})")
}

//! The exceptions that the machine throws itself. It fills in their fields and runs no constructor,
//! so throwing needs no stack, even when the stack is what has run out.

use czvm_bytecode::{FieldRef, Primitive, STRING, THROWABLE, Type};

use crate::heap::{ClassId, Header, Object, Reference};
use crate::link::{FieldPlace, LinkError, Linked};
use crate::machine::{Machine, Outcome, Unwind};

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

impl Machine {
    #[cold]
    #[inline(never)]
    pub fn raise(&mut self, fault: Fault) -> Unwind {
        if let Err(stopped) = self.poll() {
            return stopped;
        }
        let name = |class| self.linker.class_by_id(class).name.clone();
        let (class, message) = match fault {
            Fault::Null => ("java.lang.NullPointerException", None),
            Fault::DivisionByZero => {
                ("java.lang.ArithmeticException", Some("/ by zero".to_owned()))
            }
            Fault::Index { index, length } => (
                "java.lang.ArrayIndexOutOfBoundsException",
                Some(format!("Index {index} out of bounds for length {length}")),
            ),
            Fault::StringIndex(index) => (
                "java.lang.StringIndexOutOfBoundsException",
                Some(format!("String index out of range: {index}")),
            ),
            Fault::NegativeLength(length) => {
                ("java.lang.NegativeArraySizeException", Some(length.to_string()))
            }
            Fault::Cast { class, target } => {
                ("java.lang.ClassCastException", Some(cast_message(&name(class), &name(target))))
            }
            Fault::Store(class) => ("java.lang.ArrayStoreException", Some(name(class).to_string())),
            Fault::StackLimit => ("java.lang.StackOverflowError", None),
            Fault::OutOfMemory => {
                ("java.lang.OutOfMemoryError", Some("Java heap space".to_owned()))
            }
        };
        self.throw(class, message.as_deref())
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
        let classes =
            self.linker.class(class).and_then(|class| Ok((class, self.linker.class(THROWABLE)?)));
        let (class, throwable) = self.linked(classes)?;
        if class.instance_size() == 0 || !class.is_subtype_of(&throwable) {
            return Err(self.halt(LinkError(format!("`{}` cannot be thrown", class.name)).into()));
        }
        let cause = self.exception.take();
        let message = message.map(|message| self.place_str(message)).transpose()?;
        let trace = self.trace();
        let trace = self.place_primitive_array(&trace)?;
        // SAFETY: this is the size of the class's instances.
        let exception = unsafe { self.place(Header::new(class.id), class.instance_size())? };
        let filled = self.fill_exception(exception, message, cause, trace);
        self.linked(filled).map(|()| exception)
    }

    fn fill_exception(
        &mut self,
        exception: Object,
        message: Reference,
        cause: Reference,
        trace: Object,
    ) -> Linked<()> {
        let fields = [
            ("message", Type::class(STRING), message),
            ("cause", Type::class(THROWABLE), cause),
            ("trace", Type::array(Type::Primitive(Primitive::Long)), Some(trace)),
        ];
        for (name, ty, value) in fields {
            let field =
                self.linker.field(&FieldRef { class: THROWABLE.into(), name: name.into(), ty })?;
            if let FieldPlace::Instance(offset) = field.place {
                let offset = field.owner.block_offset(exception.class()) + offset as usize;
                // SAFETY: the exception has this field, and the value has its type.
                unsafe { self.heap.store(exception.at(offset), value) };
            }
        }
        Ok(())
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

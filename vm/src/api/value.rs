//! Values as the host and natives hold them, and their passage to and from registers.

use std::cell::Cell;
use std::rc::Rc;

use czvm_bytecode::{Primitive, Type};

use crate::heap::{ClassId, Object, Reference};
use crate::machine::Machine;
use crate::word::Word;
use crate::{Error, Text};

#[derive(Clone, Debug)]
pub enum Value {
    /// The result of a `void` method.
    Void,
    Null,
    Boolean(bool),
    Char(u16),
    /// An `int`, `short` or `byte`.
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    Object(Handle),
}

macro_rules! value_from {
    ($($rust:ty => $variant:ident),*) => {$(
        impl From<$rust> for Value {
            fn from(value: $rust) -> Self {
                Value::$variant(value)
            }
        }
    )*};
}

value_from!(bool => Boolean, u16 => Char, i32 => Int, i64 => Long, f32 => Float, f64 => Double);
value_from!(Handle => Object);

impl From<()> for Value {
    fn from((): ()) -> Self {
        Value::Void
    }
}

/// Keeps an object alive, and follows it when it moves, until the last clone is dropped. Only the
/// machine that made it accepts it.
#[derive(Clone, Debug)]
pub struct Handle(Rc<Root>);

#[derive(Debug)]
struct Root {
    object: Cell<Reference>,
    /// Shared by all the handles of one machine, and by no others.
    owner: Rc<()>,
}

/// The handles that a machine has given out.
#[derive(Default)]
pub(crate) struct Handles {
    roots: Vec<Rc<Root>>,
    owner: Rc<()>,
}

impl Handles {
    pub fn hold(&mut self, object: Object) -> Handle {
        if self.roots.len() == self.roots.capacity() {
            self.prune();
            self.roots.reserve(self.roots.len());
        }
        let root = Rc::new(Root { object: Cell::new(Some(object)), owner: self.owner.clone() });
        self.roots.push(root.clone());
        Handle(root)
    }

    pub fn object(&self, handle: &Handle) -> Result<Object, Error> {
        let object = handle.0.object.get().filter(|_| Rc::ptr_eq(&handle.0.owner, &self.owner));
        object.ok_or_else(|| Error::Mismatch("the object belongs to another machine".to_owned()))
    }

    /// Forgets the handles that have been dropped.
    pub fn prune(&mut self) {
        self.roots.retain(|root| Rc::strong_count(root) > 1);
    }

    pub fn places(&self) -> impl Iterator<Item = *mut Reference> {
        self.roots.iter().map(|root| root.object.as_ptr())
    }
}

impl Machine {
    /// # Safety
    /// `word` holds a value of the type, which is absent for `void`.
    pub(crate) unsafe fn export(&mut self, word: Word, ty: Option<&Type>) -> Value {
        match ty {
            None => Value::Void,
            Some(Type::Primitive(Primitive::Boolean)) => Value::Boolean(word.0 != 0),
            Some(Type::Primitive(Primitive::Char)) => Value::Char(word.0 as u16),
            Some(Type::Primitive(Primitive::Long)) => Value::Long(word.0),
            Some(Type::Primitive(Primitive::Float)) => Value::Float(word.float()),
            Some(Type::Primitive(Primitive::Double)) => Value::Double(word.double()),
            Some(Type::Primitive(_)) => Value::Int(word.int()),
            // SAFETY: the type says that it is a reference.
            Some(_) => unsafe { Object::from_word(word) }
                .map_or(Value::Null, |object| self.handles.hold(object).into()),
        }
    }

    /// The value as a register of the type would hold it, if it fits.
    pub(crate) fn import(&mut self, value: &Value, ty: Option<&Type>) -> Result<Word, Error> {
        let word = match (value, ty) {
            (Value::Void, None) => Some(Word(0)),
            (_, Some(&Type::Primitive(primitive))) => primitive_word(value, primitive),
            (Value::Null, Some(_)) => Some(Word(0)),
            (Value::Object(handle), Some(ty)) => {
                let (object, class) = (self.handles.object(handle)?, self.linker.class_of(ty)?);
                self.linker.fits(object.class(), class).then_some(object.into())
            }
            _ => None,
        };
        word.ok_or_else(|| {
            let expected = ty.map_or("void".to_owned(), Type::to_string);
            Error::Mismatch(format!("expected `{expected}`, found {}", self.describe(value)))
        })
    }

    fn describe(&self, value: &Value) -> String {
        match value {
            Value::Void => "nothing".to_owned(),
            Value::Null => "null".to_owned(),
            Value::Boolean(value) => format!("the boolean {value}"),
            Value::Char(value) => format!("the char {value}"),
            Value::Int(value) => format!("the int {value}"),
            Value::Long(value) => format!("the long {value}"),
            Value::Float(value) => format!("the float {value}"),
            Value::Double(value) => format!("the double {value}"),
            Value::Object(handle) => match self.handles.object(handle) {
                Ok(object) => format!("a `{}`", self.linker.class_by_id(object.class()).ty),
                Err(error) => error.to_string(),
            },
        }
    }

    /// The text is borrowed from the machine, which therefore cannot collect while it is in use.
    pub(crate) fn text_of(&self, value: &Value) -> Option<Text<'_>> {
        let Value::Object(handle) = value else { return None };
        let object =
            self.handles.object(handle).ok().filter(|object| object.class() == ClassId::STRING)?;
        // SAFETY: its class has just been tested.
        Some(unsafe { object.as_string() }.text())
    }
}

fn primitive_word(value: &Value, primitive: Primitive) -> Option<Word> {
    match (value, primitive) {
        (&Value::Boolean(value), Primitive::Boolean) => Some(value.into()),
        (&Value::Char(value), Primitive::Char) => Some(value.into()),
        (&Value::Int(value), Primitive::Byte) => i8::try_from(value).ok().map(Word::from),
        (&Value::Int(value), Primitive::Short) => i16::try_from(value).ok().map(Word::from),
        (&Value::Int(value), Primitive::Int) => Some(value.into()),
        (&Value::Long(value), Primitive::Long) => Some(value.into()),
        (&Value::Float(value), Primitive::Float) => Some(value.into()),
        (&Value::Double(value), Primitive::Double) => Some(value.into()),
        _ => None,
    }
}

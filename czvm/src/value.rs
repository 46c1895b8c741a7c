//! The values that pass between Rust and a script.

use crate::Error;

/// An argument or a result. It converts from and to the matching Rust types.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Value {
    /// The result of a `void` method.
    Void,
    /// `null`
    Null,
    /// A `boolean`.
    Boolean(bool),
    /// A `char`: one UTF-16 unit.
    Char(u16),
    /// An `int`, `short` or `byte`.
    Int(i32),
    /// A `long`.
    Long(i64),
    /// A `float`.
    Float(f32),
    /// A `double`.
    Double(f64),
    /// A copy of a `String`, in which a lone surrogate is `?`.
    String(String),
    /// Any other object, or an array.
    Object(Object),
}

/// A handle that keeps an object alive until its last clone is dropped. Only the machine that gave
/// it accepts it.
#[derive(Clone, Debug)]
pub struct Object(pub(crate) czvm_vm::Handle);

impl Value {
    /// `text` is what the value holds, if it is a string.
    pub(crate) fn from_machine(value: czvm_vm::Value, text: Option<String>) -> Value {
        match value {
            czvm_vm::Value::Void => Value::Void,
            czvm_vm::Value::Null => Value::Null,
            czvm_vm::Value::Boolean(value) => Value::Boolean(value),
            czvm_vm::Value::Char(value) => Value::Char(value),
            czvm_vm::Value::Int(value) => Value::Int(value),
            czvm_vm::Value::Long(value) => Value::Long(value),
            czvm_vm::Value::Float(value) => Value::Float(value),
            czvm_vm::Value::Double(value) => Value::Double(value),
            czvm_vm::Value::Object(handle) => {
                text.map_or(Value::Object(Object(handle)), Value::String)
            }
        }
    }

    pub(crate) fn into_machine<E>(
        self,
        new_string: impl FnOnce(&str) -> Result<czvm_vm::Value, E>,
    ) -> Result<czvm_vm::Value, E> {
        Ok(match self {
            Value::Void => czvm_vm::Value::Void,
            Value::Null => czvm_vm::Value::Null,
            Value::Boolean(value) => value.into(),
            Value::Char(value) => value.into(),
            Value::Int(value) => value.into(),
            Value::Long(value) => value.into(),
            Value::Float(value) => value.into(),
            Value::Double(value) => value.into(),
            Value::String(text) => new_string(&text)?,
            Value::Object(Object(handle)) => handle.into(),
        })
    }

    /// The value as Java would widen it, if `target` is a wider primitive; otherwise itself.
    pub(crate) fn widen_to(self, target: czvm_bytecode::Primitive) -> Value {
        use czvm_bytecode::Primitive;
        match (self, target) {
            (
                Value::Char(unit),
                Primitive::Int | Primitive::Long | Primitive::Float | Primitive::Double,
            ) => Value::Int(unit.into()).widen_to(target),
            (Value::Int(value), Primitive::Long) => Value::Long(value.into()),
            (Value::Int(value), Primitive::Float) => Value::Float(value as f32),
            (Value::Int(value), Primitive::Double) => Value::Double(value.into()),
            (Value::Long(value), Primitive::Float) => Value::Float(value as f32),
            (Value::Long(value), Primitive::Double) => Value::Double(value as f64),
            (Value::Float(value), Primitive::Double) => Value::Double(value.into()),
            (value, _) => value,
        }
    }

    fn mismatch(&self, wanted: &str) -> Error {
        let found = match self {
            Value::Object(_) => "an object".into(),
            other => format!("{other:?}"),
        };
        Error::Mismatch(format!("expected a value that fits `{wanted}`, found {found}"))
    }
}

/// Converts each Rust type to its variant, and from that and the variants that widen to it exactly.
macro_rules! conversions {
    ($($rust:ty: $variant:ident $(| $narrower:ident)*;)*) => {$(
        impl From<$rust> for Value {
            fn from(value: $rust) -> Self {
                Value::$variant(value)
            }
        }

        impl TryFrom<Value> for $rust {
            type Error = Error;

            fn try_from(value: Value) -> Result<Self, Error> {
                match value {
                    Value::$variant(value) => Ok(value),
                    $(Value::$narrower(value) => Ok(value.into()),)*
                    other => Err(other.mismatch(stringify!($rust))),
                }
            }
        }

        impl TryFrom<Value> for Option<$rust> {
            type Error = Error;

            fn try_from(value: Value) -> Result<Self, Error> {
                match value {
                    Value::Null => Ok(None),
                    other => other.try_into().map(Some),
                }
            }
        }
    )*};
}

conversions! {
    bool: Boolean;
    u16: Char;
    i32: Int;
    i64: Long | Int;
    f32: Float;
    f64: Double | Float | Int;
    String: String;
    Object: Object;
}

impl From<()> for Value {
    fn from((): ()) -> Self {
        Value::Void
    }
}

/// Discards any value.
impl From<Value> for () {
    fn from(_: Value) {}
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Value::String(text.into())
    }
}

impl From<&Object> for Value {
    fn from(object: &Object) -> Self {
        Value::Object(object.clone())
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Value::Null, Into::into)
    }
}

/// Lets [`Value`] itself be the result type of a call.
impl From<std::convert::Infallible> for Error {
    fn from(never: std::convert::Infallible) -> Self {
        match never {}
    }
}

/// The arguments of a call: a tuple of up to eight Rust values, or a `Vec<Value>`.
pub trait Arguments {
    /// The arguments, in order.
    fn into_values(self) -> Vec<Value>;
}

impl Arguments for Vec<Value> {
    fn into_values(self) -> Vec<Value> {
        self
    }
}

macro_rules! tuple_arguments {
    ($(($($element:ident $index:tt),*))*) => {$(
        impl<$($element: Into<Value>),*> Arguments for ($($element,)*) {
            fn into_values(self) -> Vec<Value> {
                vec![$(self.$index.into()),*]
            }
        }
    )*};
}

tuple_arguments! {
    ()
    (A 0)
    (A 0, B 1)
    (A 0, B 1, C 2)
    (A 0, B 1, C 2, D 3)
    (A 0, B 1, C 2, D 3, E 4)
    (A 0, B 1, C 2, D 3, E 4, F 5)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6)
    (A 0, B 1, C 2, D 3, E 4, F 5, G 6, H 7)
}

//! Values as the host and natives hold them.

use std::rc::Rc;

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

/// Keeps an object alive, and follows it when it moves, until the last clone is dropped. Only the
/// machine that made it accepts it.
#[derive(Clone, Debug)]
pub struct Handle(pub(crate) Rc<()>);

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

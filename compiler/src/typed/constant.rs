//! The values of constant expressions.

use std::rc::Rc;

/// `Int` serves `byte`, `short` and `char` as well; the expression's type tells which.
#[derive(Clone, Debug, PartialEq)]
pub enum Constant {
    Boolean(bool),
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    String(Rc<[u16]>),
}

//! The rules that follow a body's control flow.

use crate::model::World;
use crate::typed::{CheckedClass, Stmt};

pub fn check_class(_world: &World, _class: &CheckedClass) {}

pub fn can_complete(_statement: &Stmt) -> bool {
    todo!()
}

//! Checks bodies against interfaces, and makes the typed tree.

use std::rc::Rc;

use crate::model::*;
use crate::syntax::ast;
use crate::typed::*;

#[derive(Default)]
pub struct Tables {}

pub fn check_module(_: &World, _: ModuleId, _is_entry: bool) -> Vec<CheckedClass> {
    todo!()
}

pub fn constant_of(_: &World, _: FieldId) -> Option<Constant> {
    todo!()
}

pub fn infer_variable_type(_: &World, _: FieldId) -> Type {
    todo!()
}

pub fn resolve_path(_: &World, _: &Scope, _: &ast::Expr) -> Option<Rc<FinalPath>> {
    todo!()
}

//! The rules of composition, checked on declarations alone.
#![allow(unused_variables)]

use std::rc::Rc;

use czvm_bytecode as bytecode;

use crate::model::{ClassId, MethodId, ModuleId, Name, World};
use crate::source::Span;
use crate::typed::Dispatch;

#[derive(Default)]
pub struct Tables {}

pub fn check_class(world: &World, class: ClassId) {
    todo!()
}
pub fn check_super_calls(world: &World, class: ClassId) {
    todo!()
}
pub fn methods_named(world: &World, class: ClassId, name: &Name, from: ModuleId) -> Rc<[MethodId]> {
    todo!()
}
pub fn resolve_super(
    world: &World,
    caller: ClassId,
    within: Option<MethodId>,
    qualifier: Option<ClassId>,
    chosen: MethodId,
    span: Span,
) -> Option<(MethodId, Dispatch)> {
    todo!()
}
pub fn exact_body(
    world: &World,
    class: ClassId,
    branch: ClassId,
    chosen: MethodId,
) -> Option<MethodId> {
    todo!()
}
pub fn is_abstract(world: &World, class: ClassId) -> bool {
    todo!()
}
pub fn are_disjoint(world: &World, first: ClassId, second: ClassId) -> bool {
    todo!()
}
pub fn functional_method(world: &World, interface: ClassId) -> Option<MethodId> {
    todo!()
}
pub fn constructors(world: &World, class: ClassId) -> Vec<MethodId> {
    todo!()
}
pub fn method_ref(world: &World, method: MethodId) -> bytecode::MethodRef {
    todo!()
}
pub fn path_ref(world: &World, original: MethodId) -> bytecode::PathRef {
    todo!()
}
pub fn has_cases(world: &World, receiver: Option<ClassId>, method: MethodId) -> bool {
    todo!()
}
pub fn declarations(world: &World, class: ClassId) -> Vec<bytecode::Declaration> {
    todo!()
}
/// What the class of a lambda for `interface` declares, where `body` is its one method.
pub fn lambda_declarations(
    world: &World,
    interface: ClassId,
    body: &bytecode::MethodRef,
) -> Vec<bytecode::Declaration> {
    todo!()
}

//! Turns declarations into symbols.
#![allow(unused_variables)]
use std::rc::Rc;

use crate::diagnostics::Diagnostic;
use crate::model::*;
use crate::syntax::ast::{self, Ident};

pub struct Tables {}
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Entry { Statements, Main(MethodId) }
pub fn resolve_header(world: &World, class: ClassId) -> Header { todo!() }
pub fn resolve_members(world: &World, class: ClassId) -> Members { todo!() }
pub fn resolve_field_type(world: &World, field: FieldId) -> Type { todo!() }
pub fn resolve_bound(world: &World, variable: TypeVariableId) -> Type { todo!() }
pub fn class_named(world: &World, name: &str) -> Option<ClassId> { todo!() }
pub fn field_named(world: &World, class: ClassId, name: &Name) -> Option<FieldId> { todo!() }
pub fn virtual_member(world: &World, container: ClassId, name: &Name) -> Option<ClassId> { todo!() }
pub fn virtual_members(world: &World, container: ClassId) -> Vec<ClassId> { todo!() }
pub fn member_classes(world: &World, class: ClassId) -> Vec<ClassId> { todo!() }
pub fn dispatch_order(world: &World, class: ClassId) -> Rc<[ClassId]> { todo!() }
pub fn layers(world: &World, class: ClassId) -> Rc<[ClassId]> { todo!() }
pub fn inherited_superclasses(world: &World, class: ClassId) -> Vec<ClassId> { todo!() }
pub fn permitted_subclasses(world: &World, class: ClassId) -> Vec<ClassId> { todo!() }
pub fn is_class_accessible(world: &World, scope: &Scope, class: ClassId) -> bool { todo!() }
pub fn is_repl_input(world: &World, module: ModuleId) -> bool { todo!() }
pub fn module_syntax(world: &World, module: ModuleId) -> Rc<ast::Module> { todo!() }
pub fn module_class(world: &World, module: ModuleId) -> Option<ClassId> { todo!() }
pub fn classes_of(world: &World, module: ModuleId) -> Vec<ClassId> { todo!() }
pub fn blocks_in_scope(world: &World, module: ModuleId, name: &Name) -> Vec<ClassId> { todo!() }
pub fn block_owner(world: &World, block: ClassId) -> Option<ClassType> { todo!() }
pub fn class_scope(world: &World, class: ClassId) -> Scope { todo!() }
pub fn method_scope(world: &World, method: MethodId) -> Scope { todo!() }
pub fn resolve_type(world: &World, scope: &Scope, written: &ast::TypeExpr) -> Type { todo!() }
pub fn find_type(world: &World, scope: &Scope, name: &Ident) -> Option<Type> { todo!() }
pub fn find_member_type(world: &World, scope: &Scope, container: &Type, name: &Ident) -> Option<Type> { todo!() }
pub fn find_in_package(world: &World, scope: &Scope, package: &str, name: &Ident) -> Option<Type> { todo!() }
pub fn unknown_type(world: &World, scope: &Scope, package: Option<&str>, name: &Ident) -> Diagnostic { todo!() }
pub fn static_sources(world: &World, module: ModuleId, name: &Name) -> Vec<Vec<ClassId>> { todo!() }
pub fn declare_local_class(world: &World, scope: &Scope, syntax: &Rc<ast::ClassDecl>) -> ClassId { todo!() }
pub fn declare_anonymous_class(world: &World, scope: &Scope, syntax: &Rc<ast::ClassDecl>, supertype: ClassType) -> ClassId { todo!() }
pub fn suggest(name: &str, candidates: impl IntoIterator<Item = impl std::borrow::Borrow<str>>) -> Option<Name> { todo!() }

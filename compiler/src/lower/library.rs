//! The library members that compiled code names. A `.czb` file must go on working with later
//! libraries, so none of them may ever change.

use std::sync::Arc;

use czvm_bytecode::{
    CLASS, CONSTRUCTOR, MethodRef, OBJECT, PathRef, Primitive, STRING, Scope, Selector, THROWABLE,
    Type,
};

use crate::model::Known;

const SUPPORT: &str = "czvm.lang.Support";
const OBJECTS: &str = "java.util.Objects";
const ITERATOR: &str = "java.util.Iterator";
pub(super) const ASSERTION_ERROR: &str = "java.lang.AssertionError";
pub(super) const UNMATCHED_SWITCH: &str = "java.lang.IncompatibleClassChangeError";
pub(super) const BOOLEAN: Type = Type::Primitive(Primitive::Boolean);

pub(super) fn object() -> Type {
    Type::class(OBJECT)
}

pub(super) fn string() -> Type {
    Type::class(STRING)
}

pub(super) fn class() -> Type {
    Type::class(CLASS)
}

pub(super) fn throwable() -> Type {
    Type::class(THROWABLE)
}

pub(super) fn method(
    class: &str,
    name: &str,
    parameters: &[Type],
    result: Option<Type>,
) -> MethodRef {
    let (class, name, parameters) = (class.into(), name.into(), parameters.to_vec());
    MethodRef { class, name, parameters, result, is_static: false }
}

pub(super) fn function(
    class: &str,
    name: &str,
    parameters: &[Type],
    result: Option<Type>,
) -> MethodRef {
    MethodRef { is_static: true, ..method(class, name, parameters, result) }
}

pub(super) fn constructor(class: &str, parameters: &[Type]) -> MethodRef {
    method(class, CONSTRUCTOR, parameters, None)
}

fn path(class: &str, name: &str, result: Type) -> Arc<PathRef> {
    let selector = Selector { scope: Scope::Public, name: name.into(), parameters: Vec::new() };
    Arc::new(PathRef { path: class.into(), selector, result: Some(result) })
}

fn box_name(primitive: Primitive) -> &'static str {
    Known::box_of(primitive).name()
}

pub(super) fn boxing(primitive: Primitive) -> MethodRef {
    let class = box_name(primitive);
    function(class, "valueOf", &[Type::Primitive(primitive)], Some(Type::class(class)))
}

pub(super) fn unboxing(primitive: Primitive) -> MethodRef {
    let ty = Type::Primitive(primitive);
    method(box_name(primitive), &format!("{ty}Value"), &[], Some(ty))
}

pub(super) fn compare(primitive: Primitive) -> MethodRef {
    let ty = Type::Primitive(primitive);
    function(box_name(primitive), "compare", &[ty.clone(), ty], Some(Type::INT))
}

/// The hash of any value of the type, null included.
pub(super) fn hash_of(ty: &Type) -> MethodRef {
    let (class, parameter) = match ty {
        Type::Primitive(primitive) => (box_name(*primitive), ty.clone()),
        _ => (OBJECTS, object()),
    };
    function(class, "hashCode", &[parameter], Some(Type::INT))
}

pub(super) fn objects_equal() -> MethodRef {
    function(OBJECTS, "equals", &[object(), object()], Some(BOOLEAN))
}

pub(super) fn clone() -> MethodRef {
    method(OBJECT, "clone", &[], Some(object()))
}

pub(super) fn string_of() -> MethodRef {
    function(STRING, "valueOf", &[object()], Some(string()))
}

/// What `new String(…)` stands for, since the machine lays strings out itself.
pub(super) fn create_string(parameters: &[Type]) -> MethodRef {
    function(STRING, "create", parameters, Some(string()))
}

pub(super) fn string_hash() -> MethodRef {
    method(STRING, "hashCode", &[], Some(Type::INT))
}

pub(super) fn string_equals() -> MethodRef {
    method(STRING, "equals", &[object()], Some(BOOLEAN))
}

pub(super) fn ordinal() -> MethodRef {
    method(Known::Enum.name(), "ordinal", &[], Some(Type::INT))
}

pub(super) fn enum_value_of() -> MethodRef {
    let constant = Type::class(Known::Enum.name());
    let parameters = [Type::array(constant.clone()), string(), string()];
    function(SUPPORT, "enumValueOf", &parameters, Some(constant))
}

pub(super) fn add_suppressed() -> MethodRef {
    method(THROWABLE, "addSuppressed", &[throwable()], None)
}

pub(super) fn asserts_enabled() -> MethodRef {
    function(SUPPORT, "assertsEnabled", &[], Some(BOOLEAN))
}

pub(super) fn wrong_family() -> MethodRef {
    function(SUPPORT, "wrongFamily", &[object(), class()], Some(throwable()))
}

pub(super) fn iterator() -> Arc<PathRef> {
    path(Known::Iterable.name(), "iterator", Type::class(ITERATOR))
}

pub(super) fn has_next() -> Arc<PathRef> {
    path(ITERATOR, "hasNext", BOOLEAN)
}

pub(super) fn next() -> Arc<PathRef> {
    path(ITERATOR, "next", object())
}

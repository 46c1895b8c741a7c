//! Erased types, and the symbolic references by which code names classes and their members.

use std::sync::Arc;

use crate::Name;

/// A class's binary name, as in Java: `java.util.Map$Entry`.
pub type ClassName = Name;

pub const OBJECT: &str = "java.lang.Object";
pub const STRING: &str = "java.lang.String";
pub const CLASS: &str = "java.lang.Class";
pub const THROWABLE: &str = "java.lang.Throwable";
/// The classes and interfaces that every array is an instance of.
pub const ARRAY_SUPERTYPES: [&str; 3] = [OBJECT, "java.lang.Cloneable", "java.io.Serializable"];

pub const CONSTRUCTOR: &str = "<init>";
/// The static method that runs before a class's first use.
pub const CLASS_INITIALIZER: &str = "<clinit>";
/// The method of an overriding layer that runs its initialisers after an inherited constructor.
/// It takes only the receiver, and counts as a constructor for `INIT_FINAL`.
pub const LAYER_INITIALIZER: &str = "<layer>";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Primitive {
    Boolean,
    Byte,
    Short,
    Char,
    Int,
    Long,
    Float,
    Double,
}

/// An erased type. Registers of the five types up to `int` all hold a 32-bit integer, and any of
/// them may stand for another; a store to a field or an array element truncates.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Type {
    Primitive(Primitive),
    Class(ClassName),
    Array(Arc<Type>),
}

/// What a register holds. No instruction but `CONVERT` takes a value from one kind to another.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Kind {
    Int,
    Long,
    Float,
    Double,
    Reference,
}

impl Type {
    pub const INT: Type = Type::Primitive(Primitive::Int);

    pub fn class(name: impl Into<ClassName>) -> Type {
        Type::Class(name.into())
    }

    pub fn array(element: Type) -> Type {
        Type::Array(Arc::new(element))
    }

    pub fn kind(&self) -> Kind {
        match self {
            Type::Primitive(Primitive::Long) => Kind::Long,
            Type::Primitive(Primitive::Float) => Kind::Float,
            Type::Primitive(Primitive::Double) => Kind::Double,
            Type::Primitive(_) => Kind::Int,
            Type::Class(_) | Type::Array(_) => Kind::Reference,
        }
    }

    pub fn is_reference(&self) -> bool {
        self.kind() == Kind::Reference
    }

    pub fn class_name(&self) -> Option<&ClassName> {
        match self {
            Type::Class(name) => Some(name),
            _ => None,
        }
    }

    pub fn element(&self) -> Option<&Type> {
        match self {
            Type::Array(element) => Some(element),
            _ => None,
        }
    }

    /// This type with every array dimension taken off.
    pub fn innermost(&self) -> &Type {
        self.elements().last().unwrap_or(self)
    }

    pub fn dimensions(&self) -> usize {
        self.elements().count()
    }

    fn elements(&self) -> impl Iterator<Item = &Type> {
        std::iter::successors(self.element(), |ty| ty.element())
    }
}

/// A field that `class` itself declares.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FieldRef {
    pub class: ClassName,
    pub name: Name,
    pub ty: Type,
}

/// A method that `class` itself declares. `parameters` leaves the receiver out.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct MethodRef {
    pub class: ClassName,
    pub name: Name,
    pub parameters: Vec<Type>,
    pub result: Option<Type>,
    pub is_static: bool,
}

/// The identity of a dispatched method: the `m` of the lookup rule.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Selector {
    pub scope: Scope,
    pub name: Name,
    pub parameters: Vec<Type>,
}

/// What keeps apart methods that agree in name and parameters but cannot see each other.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    Public,
    /// A method with package access.
    Package(Name),
    /// An external method, whose cases are the declarations of this class.
    Block(ClassName),
}

/// What a dispatched call names: a method, and the type of the original that the checker chose.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct PathRef {
    pub path: ClassName,
    pub selector: Selector,
    pub result: Option<Type>,
}

/// One step from a class to a related class of its family.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum FamilyStep {
    /// `P[T]`: to the container that derives from `P`.
    Prefix(ClassName),
    /// `T.C`: to the virtual member of this name.
    Member(Name),
}

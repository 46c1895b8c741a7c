//! Classes: their place in the hierarchy, their fields, their code and what they declare.

use crate::{ClassName, Code, FieldRef, MethodRef, Name, PackedCode, Selector, Type};

#[derive(Clone, Debug, PartialEq)]
pub struct Class {
    pub name: ClassName,
    /// What `getSimpleName` gives: empty for an anonymous class.
    pub simple_name: Name,
    pub kind: ClassKind,
    /// The classes it extends, in order. A virtual class lists the layers that it overrides and then
    /// its superclass, so these may form diamonds; a class reached twice has its fields once.
    /// Empty for `Object` and for interfaces, which are subtypes of `Object` all the same.
    pub parents: Vec<ClassName>,
    pub interfaces: Vec<ClassName>,
    pub requires: Vec<ClassName>,
    /// Present for a virtual class.
    pub layer: Option<Layer>,
    /// Every virtual member class, by simple name, the implicit ones included.
    pub members: Vec<(Name, ClassName)>,
    pub fields: Vec<Field>,
    pub methods: Vec<Method>,
    pub declarations: Vec<Declaration>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Concrete,
    Final,
    Abstract,
    Interface,
}

/// Where a virtual class stands in its family.
#[derive(Clone, Debug, PartialEq)]
pub struct Layer {
    pub container: ClassName,
    /// The dispatch order, from this class to the last virtual class on it, and then that class's
    /// ordinary superclass (perhaps `Object`).
    pub order: Vec<ClassName>,
    /// An overriding layer inherits the constructors that it does not declare.
    pub overrides: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Field {
    pub name: Name,
    pub ty: Type,
    pub is_static: bool,
    /// A final instance field is stored by `INIT_FINAL` alone, and a final static one only by its
    /// class's initialiser.
    pub is_final: bool,
}

/// A piece of code, unique in its class by name and parameters. Only a [`Declaration`] makes it take
/// part in dispatch, so an abstract method has none. A name's `@` and what follows it only tell
/// branch overrides and cases apart, and traces leave them out.
#[derive(Clone, Debug, PartialEq)]
pub struct Method {
    pub name: Name,
    pub parameters: Vec<Type>,
    pub result: Option<Type>,
    pub is_static: bool,
    pub body: Body,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Body {
    Code(Code),
    /// Supplied by the machine, the library or the host.
    Native,
    Packed(PackedCode),
}

/// One fact that the lookup rule reads.
///
/// A body may be an inherited method (an implied original), or a static method that takes the
/// receiver first (an external case). Its types may differ from the selector's and the call's:
/// the machine then casts the arguments and the result.
#[derive(Clone, Debug, PartialEq)]
pub struct Declaration {
    /// The type that it is declared for: the class that lists it, unless that is a method block.
    pub holder: ClassName,
    pub selector: Selector,
    pub kind: DeclarationKind,
}

#[derive(Clone, Debug, PartialEq)]
pub enum DeclarationKind {
    /// An original; abstract without a body.
    Original { body: Option<MethodRef> },
    /// An original that the checker added. Super calls look past an abstract one.
    Implied { body: Option<MethodRef> },
    /// The holder's original `target` also overrides what `branch` declares under this selector,
    /// which differs in erasure or scope. A lookup on a path above `branch` whose first step ends
    /// here starts again with `target`, on the holder's path.
    Bridge { branch: ClassName, target: Selector },
    /// Replaces the original that `branch` declares under this selector.
    BranchOverride { branch: ClassName, body: Option<MethodRef> },
    /// A specialised case, added to the original that `branch` declares under this selector.
    Case { branch: ClassName, specializers: Vec<Option<ClassName>>, body: MethodRef },
    /// A specialised case of the holder's static method with this name and these parameters.
    StaticCase { specializers: Vec<Option<ClassName>>, body: MethodRef },
}

impl Class {
    /// A class that extends nothing and holds nothing, to be filled in.
    pub fn new(name: impl Into<ClassName>, kind: ClassKind) -> Self {
        let name = name.into();
        Class {
            simple_name: name.clone(),
            name,
            kind,
            parents: Vec::new(),
            interfaces: Vec::new(),
            requires: Vec::new(),
            layer: None,
            members: Vec::new(),
            fields: Vec::new(),
            methods: Vec::new(),
            declarations: Vec::new(),
        }
    }

    /// The parents, the interfaces and the required classes.
    pub fn direct_supertypes(&self) -> impl Iterator<Item = &ClassName> {
        self.parents.iter().chain(&self.interfaces).chain(&self.requires)
    }
}

impl ClassKind {
    pub fn is_instantiable(self) -> bool {
        matches!(self, ClassKind::Concrete | ClassKind::Final)
    }
}

impl Body {
    pub fn code(&self) -> Option<&Code> {
        match self {
            Body::Code(code) => Some(code),
            Body::Packed(packed) => Some(packed.unpack()),
            Body::Native => None,
        }
    }
}

impl Field {
    pub fn reference(&self, class: &ClassName) -> FieldRef {
        FieldRef { class: class.clone(), name: self.name.clone(), ty: self.ty.clone() }
    }
}

impl Method {
    pub fn reference(&self, class: &ClassName) -> MethodRef {
        MethodRef {
            class: class.clone(),
            name: self.name.clone(),
            parameters: self.parameters.clone(),
            result: self.result.clone(),
            is_static: self.is_static,
        }
    }
}

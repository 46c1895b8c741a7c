//! What a module declares: the interface against which bodies are checked.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use hashbrown::HashMap;

use super::{ClassType, Name, Type};
use crate::source::{Language, Span};
use crate::syntax::ast;
use crate::typed::Constant;

macro_rules! ids {
    ($($name:ident),*) => {$(
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        pub struct $name(pub u32);
    )*};
}

ids!(ModuleId, ClassId, FieldId, MethodId, TypeVariableId, LocalId);

#[derive(Debug)]
pub struct Module {
    /// The package and the file's stem: `a.b.shapes`.
    pub name: Name,
    pub package: Name,
    pub language: Language,
    /// Whether it belongs to the standard library.
    pub is_library: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    Private,
    Package,
    Protected,
    Public,
}

#[derive(Debug)]
pub struct Class {
    /// The binary name: `java.util.Map$Entry`.
    pub name: Name,
    /// Empty for an anonymous class.
    pub simple_name: Name,
    pub module: ModuleId,
    /// Its name in the source. An implicit class has its container's.
    pub span: Span,
    pub kind: ClassKind,
    pub nesting: Nesting,
    pub access: Access,
    /// As written. `compose::is_abstract` adds what the rules imply.
    pub marked_abstract: bool,
    pub is_final: bool,
    pub is_sealed: bool,
    /// An inner or virtual member has its container's first, then its own.
    pub type_parameters: Vec<TypeVariableId>,
    /// How many of `type_parameters` are its container's.
    pub outer_parameter_count: usize,
    /// Absent for an implicit class, and for one that was read from a compiled interface.
    pub syntax: Option<Rc<ast::ClassDecl>>,
    /// Filled as its bodies are checked: each `B.super.m()`, as `B` and the path.
    pub dynamic_super_calls: RefCell<Vec<(ClassId, MethodId)>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Class,
    Interface,
    Enum,
    Record,
    /// Holds a module's functions and variables, as static members.
    Module,
    /// Holds the cases of one `method` block.
    Block,
    /// A virtual package: a container without instances.
    Package,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nesting {
    TopLevel,
    Static(ClassId),
    /// Its instances have an instance of the enclosing class.
    Inner(ClassId),
    Virtual(ClassId),
    /// A local or anonymous class, or an enum constant's body.
    Local {
        outer: ClassId,
        has_outer_instance: bool,
    },
}

/// A class's direct supertypes, in terms of its own type parameters. It is never cyclic.
#[derive(Debug, Default)]
pub struct Header {
    /// The layers that a virtual class directly overrides, newest first.
    pub overridden: Vec<ClassType>,
    /// What it extends: at least `Object`, unless it is `Object` or an interface. A virtual class has
    /// one, its superclass in its own family.
    pub parents: Vec<ClassType>,
    /// What it implements or, for an interface, extends.
    pub interfaces: Vec<ClassType>,
    pub requires: Vec<ClassType>,
}

impl Header {
    pub fn supertypes(&self) -> impl Iterator<Item = &ClassType> {
        self.overridden.iter().chain(&self.parents).chain(&self.interfaces).chain(&self.requires)
    }
}

/// What a class itself declares, in order, with the members that the language supplies.
#[derive(Debug, Default)]
pub struct Members {
    pub fields: Vec<FieldId>,
    pub methods: Vec<MethodId>,
    /// Without those that an overriding layer inherits. An anonymous class has its one once it is checked.
    pub constructors: RefCell<Vec<MethodId>>,
    pub field_by_name: HashMap<Name, FieldId>,
    pub methods_by_name: HashMap<Name, Vec<MethodId>>,
    pub enum_constants: Vec<FieldId>,
    pub record_components: Vec<FieldId>,
}

#[derive(Debug)]
pub struct Field {
    pub name: Name,
    pub owner: ClassId,
    pub span: Span,
    pub access: Access,
    pub is_static: bool,
    pub is_final: bool,
    /// Final, or a top-level variable that is initialised and never assigned: it may be in a final path.
    pub is_stable: bool,
    pub has_initializer: bool,
    /// Read it by `World::field_type`, which resolves it on first use.
    pub ty: OnceCell<Type>,
    /// Read it by `check::constant_of`. A compiled interface fills it in.
    pub constant: OnceCell<Option<Constant>>,
    pub syntax: Option<Rc<ast::VariableDecl>>,
}

#[derive(Clone, Debug)]
pub struct Method {
    /// `<init>` for a constructor.
    pub name: Name,
    /// The class that holds its code: the block, for an external case.
    pub owner: ClassId,
    /// The class of `this`: the owner, or an external case's class. Static methods have none.
    pub receiver: Option<ClassType>,
    pub span: Span,
    pub access: Access,
    pub is_final: bool,
    pub is_varargs: bool,
    pub role: Role,
    pub type_parameters: Vec<TypeVariableId>,
    pub parameters: Vec<Parameter>,
    pub result: Type,
    pub body: BodyKind,
    pub syntax: Option<Rc<ast::MethodDecl>>,
}

impl Method {
    pub fn is_static(&self) -> bool {
        self.receiver.is_none()
    }

    pub fn is_abstract(&self) -> bool {
        self.body == BodyKind::Abstract
    }

    pub fn is_constructor(&self) -> bool {
        matches!(self.role, Role::Constructor { .. })
    }

    pub fn is_virtual_constructor(&self) -> bool {
        self.role == Role::Constructor { is_virtual: true }
    }

    /// Whether this is a record's constructor that ends by storing its parameters in the fields.
    pub fn stores_components(&self) -> bool {
        let is_compact = |syntax: &Rc<ast::MethodDecl>| {
            matches!(syntax.kind, ast::MethodKind::CompactConstructor)
        };
        self.body == BodyKind::CanonicalConstructor || self.syntax.as_ref().is_some_and(is_compact)
    }

    /// The class in whose terms the signature is written.
    pub fn holder(&self) -> ClassId {
        self.receiver.as_ref().map_or(self.owner, |receiver| receiver.class)
    }
}

#[derive(Clone, Debug)]
pub struct Parameter {
    pub name: Name,
    /// The declared type; an array for varargs.
    pub ty: Type,
    pub specializer: Option<ClassType>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Role {
    /// Static or private, and unspecialised.
    Direct,
    Constructor {
        is_virtual: bool,
    },
    /// Also each unspecialised case of a block.
    Original,
    /// An original that the checker added, and the inherited body that it points to.
    Implied(Option<MethodId>),
    BranchOverride(Vec<ClassId>),
    /// A method or function with a specialiser.
    Case,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BodyKind {
    Written,
    Abstract,
    Native,
    /// A default constructor, an inherited virtual one, or an anonymous class's: it passes its
    /// arguments to a parent.
    Forwarding,
    /// A record's canonical constructor that is not written.
    CanonicalConstructor,
    RecordAccessor(FieldId),
    RecordEquals,
    RecordHashCode,
    RecordToString,
    EnumValues,
    EnumValueOf,
}

#[derive(Debug)]
pub struct TypeVariable {
    pub name: Name,
    /// The upper bound, perhaps an intersection. Read it by `World::upper_bound`.
    pub upper: OnceCell<Type>,
    /// Only a captured `? super T` has one.
    pub lower: Option<Type>,
    pub is_capture: bool,
}

/// A local variable, a parameter or a pattern's binding.
#[derive(Debug)]
pub struct Local {
    pub name: Name,
    pub span: Span,
    pub ty: Type,
    pub is_final: bool,
    /// Final, or never assigned after it is initialised: it may start a final path.
    pub is_stable: bool,
    pub constant: Option<Constant>,
}

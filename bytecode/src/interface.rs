//! A module's interface: the declarations that its importers are checked against.
//!
//! The machine never reads one. The records are defined here, apart from the compiler's symbols,
//! because they are part of format 1 and those symbols are not. None contains another of its own
//! type, so decoding never recurses deeply.

use std::marker::PhantomData;

use crate::{Constant, FormatError, Name, Primitive};

/// A value that is encoded on its own, with its own table of names.
pub trait Part: Sized {
    fn encode(&self) -> Result<Vec<u8>, FormatError>;
    fn decode(bytes: &[u8]) -> Result<Self, FormatError>;
}

/// A part that is decoded only when it is needed.
pub struct Section<T> {
    /// A part that could not be encoded fails the encoding of whatever holds it.
    pub(crate) bytes: Result<Vec<u8>, FormatError>,
    pub(crate) contents: PhantomData<T>,
}

impl<T: Part> Section<T> {
    pub fn new(contents: &T) -> Self {
        Section { bytes: contents.encode(), contents: PhantomData }
    }

    pub fn decode(&self) -> Result<T, FormatError> {
        T::decode(self.bytes.as_ref().map_err(Clone::clone)?)
    }
}

pub struct ModuleRecord {
    pub is_java: bool,
    /// What each [`ClassRef`] stands for.
    pub references: Vec<Reference>,
    /// Each after the class around it.
    pub classes: Vec<ClassRecord>,
    pub dependencies: Section<Dependencies>,
}

pub struct Reference {
    pub class: Name,
    /// Absent for the standard library, whose classes may move between its modules.
    pub module: Option<Name>,
}

/// A place among the module's references.
#[derive(Clone, Copy)]
pub struct ClassRef(pub u32);

pub struct ClassRecord {
    pub name: Name,
    pub simple_name: Name,
    pub kind: KindRecord,
    pub nesting: Option<(NestingKind, ClassRef)>,
    pub access: AccessRecord,
    pub is_abstract: bool,
    pub is_final: bool,
    pub is_sealed: bool,
    /// Only its own.
    pub type_parameters: Vec<Name>,
    pub header: Section<HeaderRecord>,
    pub fields: Section<Vec<FieldRecord>>,
    pub methods: Section<Vec<MethodRecord>>,
}

#[derive(Clone, Copy)]
pub enum KindRecord {
    Class,
    Interface,
    Enum,
    Record,
    /// Holds a module's functions and variables.
    Module,
    /// Holds the cases of one `method` block.
    Block,
    /// A virtual package.
    Package,
}

#[derive(Clone, Copy)]
pub enum NestingKind {
    Static,
    Inner,
    Virtual,
    /// A local class is written only if it is in the type of a top-level `var`.
    Local,
}

#[derive(Clone, Copy)]
pub enum AccessRecord {
    Private,
    Package,
    Protected,
    Public,
}

#[derive(Default)]
pub struct HeaderRecord {
    pub supertypes: Vec<(Clause, EncodedType)>,
    /// One for each of the class's own type parameters.
    pub bounds: Vec<EncodedType>,
    /// A sealed type's subtypes, a virtual package's classes, or a block's owner.
    pub related: Vec<ClassRef>,
    pub dynamic_super_calls: Vec<SuperCallRecord>,
}

/// How a class comes by one of its direct supertypes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Clause {
    /// It is a layer that overrides this one.
    Overrides,
    Extends,
    /// Also what an interface extends.
    Implements,
    Requires,
}

pub struct SuperCallRecord {
    pub required: ClassRef,
    pub path: ClassRef,
    pub name: Name,
    /// As in the method's selector.
    pub parameters: Vec<crate::Type>,
}

pub struct FieldRecord {
    pub name: Name,
    pub role: FieldRole,
    pub access: AccessRecord,
    pub is_static: bool,
    pub is_final: bool,
    /// Whether it may be in a final path.
    pub is_stable: bool,
    pub has_initializer: bool,
    pub ty: EncodedType,
    /// A number or a string. A `boolean` is 0 or 1.
    pub constant: Option<Constant>,
}

#[derive(Clone, Copy)]
pub enum FieldRole {
    Plain,
    EnumConstant,
    RecordComponent,
}

pub struct MethodRecord {
    pub name: Name,
    pub receiver: Receiver,
    pub access: AccessRecord,
    pub is_abstract: bool,
    pub is_final: bool,
    pub is_varargs: bool,
    pub role: MethodRole,
    /// Each with its bound.
    pub type_parameters: Vec<(Name, EncodedType)>,
    pub parameters: Vec<ParameterRecord>,
    pub result: EncodedType,
}

pub enum Receiver {
    None,
    Owner,
    /// The class of an external case.
    External(EncodedType),
}

pub enum MethodRole {
    /// Static or private, and unspecialised.
    Direct,
    Constructor {
        is_virtual: bool,
    },
    Original,
    BranchOverride(Vec<ClassRef>),
    Case,
}

pub struct ParameterRecord {
    pub name: Name,
    pub ty: EncodedType,
    pub specializer: Option<EncodedType>,
}

/// A type in prefix order: each token is followed by the types that it is made of.
#[derive(Default)]
pub struct EncodedType(pub Vec<Token>);

pub enum Token {
    Void,
    Primitive(Primitive),
    /// A class without arguments.
    Class(ClassRef),
    /// Followed by an argument for each type parameter.
    Applied(ClassRef),
    /// Followed by the element.
    Array,
    /// Its place among the type parameters of the class, and then those of the method.
    Variable(u32),
    Wildcard,
    WildcardExtends,
    WildcardSuper,
    /// Followed by so many parts.
    Intersection(u32),
    Exact,
    /// `p.class`
    Dependent(Box<PathRecord>),
    /// Followed by a `Dependent` and the container's bound.
    Prefix,
    /// Followed by the container and the member's bound.
    Member,
}

pub struct PathRecord {
    pub root: PathRoot,
    pub fields: Vec<FieldName>,
}

pub enum PathRoot {
    This(ClassRef),
    Parameter(u32),
    Static(FieldName),
}

pub struct FieldName(pub ClassRef, pub Name);

/// What the module's code and checks took for granted about other modules.
#[derive(Default)]
pub struct Dependencies {
    pub facts: Vec<Fact>,
    /// The methods on which the module has a say: if a supertype gains or changes one of these
    /// names, the module must be checked again.
    pub watched_names: Vec<Name>,
}

pub struct Fact {
    pub class: ClassRef,
    pub aspect: Aspect,
    /// Of the [`Observation`] that was made of that aspect.
    pub fingerprint: u32,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Aspect {
    Kind,
    Supertype,
    Field(Name),
    Method(Name),
    Inheritance,
    Abstractness,
    Constants,
    Disjointness,
}

/// One aspect of a class. It is never stored: only its fingerprint is.
pub enum Observation {
    Kind {
        kind: KindRecord,
        nesting: Option<(NestingKind, ClassRef)>,
        access: AccessRecord,
        type_parameters: usize,
    },
    Supertype(EncodedType),
    Field(FieldRecord),
    Method {
        method: MethodRecord,
        has_static_cases: bool,
    },
    /// All that bears on the checks of a subtype.
    Inheritance {
        header: HeaderRecord,
        is_final: bool,
        is_sealed: bool,
        is_abstract_layer: bool,
        /// The fingerprints of the methods that could conflict or be missing, in ascending order.
        methods: Vec<u32>,
        virtual_members: Vec<Name>,
    },
    Abstractness(bool),
    /// An enum's constants, whose order a `switch` relies on.
    Constants(Vec<Name>),
    /// What decides whether two cases of a multimethod can both apply.
    Disjointness {
        is_final: bool,
        /// What it extends, and what it requires.
        above: Vec<(Clause, ClassRef)>,
    },
}

impl Observation {
    /// The CRC-32 of the observation, followed by the classes that its [`ClassRef`]s stand for.
    pub fn fingerprint(self, references: Vec<Reference>) -> u32 {
        crc32fast::hash(&(self, references).encode().unwrap_or_default())
    }
}

//! The layout of an interface, in `postcard`'s encoding. It is part of `.czb` format 1: the order of
//! these fields and variants must not change. No type here is recursive, so decoding needs no stack.

use std::marker::PhantomData;

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

use crate::declare::bases::Clause;
use crate::model::{Access, ClassKind, Name, Primitive};
use crate::typed::Constant;

/// A kind or an access is written as its place in these tables.
pub const KINDS: [ClassKind; 7] = [
    ClassKind::Class,
    ClassKind::Interface,
    ClassKind::Enum,
    ClassKind::Record,
    ClassKind::Module,
    ClassKind::Block,
    ClassKind::Package,
];
pub const ACCESSES: [Access; 4] =
    [Access::Private, Access::Package, Access::Protected, Access::Public];

pub fn code_of<T: PartialEq>(table: &[T], value: &T) -> u8 {
    table.iter().position(|known| known == value).expect("the table is complete") as u8
}

pub fn encode(value: &impl Serialize) -> Vec<u8> {
    postcard::to_allocvec(value).expect("every record can be written to memory")
}

#[derive(Serialize, Deserialize)]
pub struct ModuleRecord {
    pub is_java: bool,
    /// What each [`ClassRef`] stands for.
    pub references: Vec<Reference>,
    /// Each after the class around it.
    pub classes: Vec<ClassRecord>,
    pub dependencies: Section<Dependencies>,
}

#[derive(Serialize, Deserialize)]
pub struct Reference {
    pub class: Name,
    /// Absent for the standard library, whose classes may move between its modules.
    pub module: Option<Name>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct ClassRef(pub u32);

/// A part that is decoded only when it is needed.
#[derive(Serialize, Deserialize)]
#[serde(bound = "")]
pub struct Section<T>(Vec<u8>, PhantomData<T>);

impl<T: Serialize + DeserializeOwned> Section<T> {
    pub fn new(value: &T) -> Self {
        Section(encode(value), PhantomData)
    }

    pub fn decode(&self) -> Option<T> {
        postcard::from_bytes(&self.0).ok()
    }
}

#[derive(Serialize, Deserialize)]
pub struct ClassRecord {
    pub name: Name,
    pub simple_name: Name,
    pub kind: u8,
    pub nesting: Option<(NestingKind, ClassRef)>,
    pub access: u8,
    pub is_abstract: bool,
    pub is_final: bool,
    pub is_sealed: bool,
    /// Only its own.
    pub type_parameters: Vec<Name>,
    pub header: Section<HeaderRecord>,
    pub fields: Section<Vec<FieldRecord>>,
    pub methods: Section<Vec<MethodRecord>>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum NestingKind {
    Static,
    Inner,
    Virtual,
    /// A local class is written only if it is in the type of a top-level `var`.
    Local,
}

#[derive(Default, Serialize, Deserialize)]
pub struct HeaderRecord {
    pub supertypes: Vec<(Clause, EncodedType)>,
    pub bounds: Vec<EncodedType>,
    /// A sealed type's subtypes, a virtual package's classes, or a block's owner.
    pub related: Vec<ClassRef>,
    pub dynamic_super_calls: Vec<SuperCallRecord>,
}

#[derive(Serialize, Deserialize)]
pub struct SuperCallRecord {
    pub required: ClassRef,
    pub path: ClassRef,
    pub name: Name,
    /// The erased parameter types, as Java spells them.
    pub parameters: Vec<String>,
}

#[derive(Serialize, Deserialize)]
pub struct FieldRecord {
    pub name: Name,
    pub role: FieldRole,
    pub access: u8,
    pub is_static: bool,
    pub is_final: bool,
    pub is_stable: bool,
    pub has_initializer: bool,
    pub ty: EncodedType,
    pub constant: Option<Constant>,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum FieldRole {
    Plain,
    EnumConstant,
    RecordComponent,
}

#[derive(Serialize, Deserialize)]
pub struct MethodRecord {
    pub name: Name,
    pub receiver: Receiver,
    pub access: u8,
    pub is_final: bool,
    pub is_varargs: bool,
    pub role: MethodRole,
    pub body: Body,
    /// Each with its bound.
    pub type_parameters: Vec<(Name, EncodedType)>,
    pub parameters: Vec<ParameterRecord>,
    pub result: EncodedType,
}

#[derive(Serialize, Deserialize)]
pub enum Receiver {
    None,
    Owner,
    /// The class of an external case.
    External(EncodedType),
}

#[derive(Serialize, Deserialize)]
pub enum MethodRole {
    Direct,
    Constructor { is_virtual: bool },
    Original,
    BranchOverride(Vec<ClassRef>),
    Case,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub enum Body {
    Present,
    Abstract,
}

#[derive(Serialize, Deserialize)]
pub struct ParameterRecord {
    pub name: Name,
    pub ty: EncodedType,
    pub specializer: Option<EncodedType>,
}

/// A type in prefix order: each token is followed by the types that it is made of.
#[derive(Default, Serialize, Deserialize)]
pub struct EncodedType(pub Vec<Token>);

#[derive(Serialize, Deserialize)]
pub enum Token {
    Void,
    Primitive(Primitive),
    /// A class without arguments.
    Class(ClassRef),
    /// Followed by an argument for each type parameter.
    Applied(ClassRef),
    Array,
    /// Its place among the type parameters of the class, and then those of the method.
    Variable(u32),
    Wildcard,
    WildcardExtends,
    WildcardSuper,
    Intersection(u32),
    Exact,
    /// `p.class`: the start of the path, and the fields that follow.
    Dependent(PathRoot, Vec<FieldName>),
    /// Followed by a `Dependent` and the container's bound.
    Prefix,
    /// Followed by the container and the member's bound.
    Member,
}

#[derive(Serialize, Deserialize)]
pub enum PathRoot {
    This(ClassRef),
    Parameter(u32),
    Static(FieldName),
}

#[derive(Serialize, Deserialize)]
pub struct FieldName(pub ClassRef, pub Name);

/// What the module's code and checks took for granted about other modules.
#[derive(Default, Serialize, Deserialize)]
pub struct Dependencies {
    pub facts: Vec<Fact>,
    /// The names of the dispatched methods that the module declares.
    pub declared_names: Vec<Name>,
}

#[derive(Serialize, Deserialize)]
pub struct Fact {
    pub class: ClassRef,
    pub aspect: Aspect,
    pub fingerprint: u32,
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Aspect {
    Kind,
    Supertype,
    Field(Name),
    Method(Name),
    /// All that bears on the checks of a subtype.
    Inheritance,
}

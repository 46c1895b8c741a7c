//! The checker's types. Generics and dependent types share one form: both are substituted, and both
//! are erased.

use std::cell::RefCell;
use std::rc::Rc;

pub use czvm_bytecode::{Name, Primitive};

use super::{ClassId, FieldId, LocalId, MAX_TYPE_PARTS, TypeVariableId};

#[derive(Clone, Debug, PartialEq)]
pub enum Type {
    /// Stands for a mistake that has been reported, and fits everything so that no other follows.
    Error,
    Void,
    Null,
    Primitive(Primitive),
    Class(ClassType),
    Array(Rc<Type>),
    /// A declared type parameter, or a captured wildcard.
    Variable(TypeVariableId),
    /// Only as a type argument.
    Wildcard(Wildcard),
    Intersection(Rc<[Type]>),
    /// A type argument that is being inferred.
    Hole(Hole),
    /// `T!`. Made by [`World::exact`](super::World::exact).
    Exact(Rc<Type>),
    /// `p.class`. Made by [`World::class_of_path`](super::World::class_of_path).
    Dependent(Rc<FinalPath>),
    /// `P[T]`. Made by [`World::prefix`](super::World::prefix).
    Prefix(Rc<PrefixType>),
    /// `F.C`, where `F` is more than a plain class. Made by
    /// [`World::member_type`](super::World::member_type).
    Member(Rc<MemberType>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct ClassType {
    pub class: ClassId,
    /// One for each of the class's type parameters, or none if it is raw.
    pub arguments: Rc<[Type]>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Wildcard {
    Unbounded,
    Extends(Rc<Type>),
    Super(Rc<Type>),
}

/// An expression that names the same object for as long as it is in scope.
#[derive(Clone, Debug)]
pub struct FinalPath {
    pub step: PathStep,
    /// The static type of the whole path.
    pub ty: Type,
}

#[derive(Clone, Debug, PartialEq)]
pub enum PathStep {
    /// `this` in this class. It also stands for `This` and `Package`.
    This(ClassId),
    /// A parameter, as the rest of its method's signature names it.
    Parameter(usize),
    Local(LocalId),
    /// A final static field or top-level variable.
    Static(FieldId),
    Field(Rc<FinalPath>, FieldId),
    /// The value of one expression that is no final path: its class equals only itself.
    Unnamed(u32),
}

impl FinalPath {
    /// Where the path starts, before any fields.
    pub fn root(&self) -> &PathStep {
        match &self.step {
            PathStep::Field(object, _) => object.root(),
            step => step,
        }
    }
}

impl PartialEq for FinalPath {
    fn eq(&self, other: &Self) -> bool {
        self.step == other.step
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct PrefixType {
    /// Always a `p.class`: other prefixes simplify.
    pub of: Type,
    /// The most that is known statically of the container.
    pub bound: ClassType,
}

#[derive(Clone, Debug, PartialEq)]
pub struct MemberType {
    pub container: Type,
    /// The member in the most that is known statically of the container.
    pub bound: ClassType,
}

/// An inference variable. Typed trees keep theirs, and see the solution through them.
#[derive(Clone, Default)]
pub struct Hole(pub Rc<RefCell<HoleState>>);

#[derive(Clone, Debug)]
pub enum HoleState {
    Open { lower: Vec<Type>, upper: Vec<Type> },
    Solved(Type),
}

impl Default for HoleState {
    fn default() -> Self {
        HoleState::Open { lower: Vec::new(), upper: Vec::new() }
    }
}

impl Hole {
    pub fn solved(&self) -> Option<Type> {
        match &*self.0.borrow() {
            HoleState::Solved(solution) => Some(solution.clone()),
            HoleState::Open { .. } => None,
        }
    }
}

impl PartialEq for Hole {
    fn eq(&self, other: &Self) -> bool {
        Rc::ptr_eq(&self.0, &other.0)
    }
}

/// Leaves the bounds out, since they may mention the hole.
impl std::fmt::Debug for Hole {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("Hole").field(&self.solved()).finish()
    }
}

impl ClassType {
    pub fn new(class: ClassId, arguments: impl IntoIterator<Item = Type>) -> Self {
        ClassType { class, arguments: arguments.into_iter().collect() }
    }

    /// The type of a class without type parameters, or the raw type of one with them.
    pub fn plain(class: ClassId) -> Self {
        ClassType { class, arguments: Rc::default() }
    }
}

impl From<ClassType> for Type {
    fn from(class_type: ClassType) -> Self {
        Type::Class(class_type)
    }
}

impl Type {
    pub const BOOLEAN: Type = Type::Primitive(Primitive::Boolean);
    pub const INT: Type = Type::Primitive(Primitive::Int);

    pub fn plain(class: ClassId) -> Type {
        Type::Class(ClassType::plain(class))
    }

    pub fn array_of(element: Type) -> Type {
        Type::Array(Rc::new(element))
    }

    /// The type itself, or the solution if it is a solved hole.
    pub fn shallow(&self) -> Type {
        match self {
            Type::Hole(hole) => hole.solved().map_or_else(|| self.clone(), |ty| ty.shallow()),
            _ => self.clone(),
        }
    }

    /// The unsolved holes in it.
    pub fn open_holes(&self) -> Vec<Hole> {
        let mut open = Vec::new();
        self.mentions(&mut |part| {
            if let Type::Hole(hole) = part
                && hole.solved().is_none()
            {
                open.push(hole.clone());
            }
            false
        });
        open
    }

    pub fn is_error(&self) -> bool {
        matches!(self, Type::Error)
    }

    pub fn is_reference(&self) -> bool {
        !matches!(self, Type::Void | Type::Primitive(_))
    }

    pub fn as_primitive(&self) -> Option<Primitive> {
        match self {
            Type::Primitive(primitive) => Some(*primitive),
            _ => None,
        }
    }

    /// Whether all values of the type have one run-time class.
    pub fn is_exact(&self) -> bool {
        matches!(self, Type::Exact(_) | Type::Dependent(_) | Type::Prefix(_))
    }

    /// Whether the type says more of a value's class or family than a plain class can.
    pub fn is_dependent(&self) -> bool {
        self.is_exact() || matches!(self, Type::Member(_))
    }

    /// Whether `test` holds of this type or of any type written in it. Solved holes are seen
    /// through, so a type may have grown past the limit on its parts: the rest are left out.
    pub fn mentions(&self, test: &mut impl FnMut(&Type) -> bool) -> bool {
        self.search(test, &mut 0)
    }

    /// How many parts it has, or one more than the limit.
    pub fn parts(&self) -> u32 {
        let mut visited = 0;
        self.search(&mut |_| false, &mut visited);
        visited
    }

    fn search(&self, test: &mut impl FnMut(&Type) -> bool, visited: &mut u32) -> bool {
        if *visited > MAX_TYPE_PARTS {
            return false;
        }
        *visited += 1;
        if test(self) {
            return true;
        }
        let mut within = |part: &Type| part.search(test, visited);
        match self {
            Type::Class(class) => class.arguments.iter().any(within),
            Type::Intersection(parts) => parts.iter().any(within),
            Type::Array(part)
            | Type::Exact(part)
            | Type::Wildcard(Wildcard::Extends(part) | Wildcard::Super(part)) => within(part),
            Type::Hole(hole) => hole.solved().is_some_and(|solution| within(&solution)),
            Type::Prefix(prefix) => within(&prefix.of),
            Type::Member(member) => {
                within(&member.container) || member.bound.arguments.iter().any(within)
            }
            _ => false,
        }
    }
}

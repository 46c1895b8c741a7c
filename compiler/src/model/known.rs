//! The library classes that the language itself speaks of.

use std::cell::OnceCell;

use super::world::fill;
use super::{ClassId, Primitive, Type, World};
use crate::declare;

macro_rules! known {
    ($($variant:ident = $name:literal,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Known { $($variant,)* }

        const NAMES: &[&str] = &[$($name,)*];
    };
}

known! {
    Object = "java.lang.Object",
    String = "java.lang.String",
    Class = "java.lang.Class",
    Enum = "java.lang.Enum",
    Record = "java.lang.Record",
    Iterable = "java.lang.Iterable",
    AutoCloseable = "java.lang.AutoCloseable",
    Throwable = "java.lang.Throwable",
    Cloneable = "java.lang.Cloneable",
    Serializable = "java.io.Serializable",
    Boolean = "java.lang.Boolean",
    Byte = "java.lang.Byte",
    Short = "java.lang.Short",
    Character = "java.lang.Character",
    Integer = "java.lang.Integer",
    Long = "java.lang.Long",
    Float = "java.lang.Float",
    Double = "java.lang.Double",
    Prelude = "czvm.lang.Prelude",
}

const BOXES: [(Primitive, Known); 8] = [
    (Primitive::Boolean, Known::Boolean),
    (Primitive::Byte, Known::Byte),
    (Primitive::Short, Known::Short),
    (Primitive::Char, Known::Character),
    (Primitive::Int, Known::Integer),
    (Primitive::Long, Known::Long),
    (Primitive::Float, Known::Float),
    (Primitive::Double, Known::Double),
];

impl Known {
    pub fn name(self) -> &'static str {
        NAMES[self as usize]
    }

    pub fn box_of(primitive: Primitive) -> Known {
        BOXES[primitive as usize].1
    }
}

#[derive(Default)]
pub(super) struct KnownClasses([OnceCell<ClassId>; NAMES.len()]);

impl World {
    pub fn known(&self, known: Known) -> ClassId {
        *fill(&self.known.0[known as usize], || {
            declare::class_named(self, known.name()).expect("the library has every known class")
        })
    }

    /// Goes by name, so that asking does not load the known class.
    pub fn is_known(&self, class: ClassId, known: Known) -> bool {
        self.class(class).name == known.name()
    }

    pub fn known_type(&self, known: Known) -> Type {
        Type::plain(self.known(known))
    }

    pub fn object(&self) -> Type {
        self.known_type(Known::Object)
    }

    pub fn is_object(&self, ty: &Type) -> bool {
        matches!(ty, Type::Class(class) if self.is_known(class.class, Known::Object))
    }

    pub fn is_string(&self, ty: &Type) -> bool {
        self.class_bound(ty).is_some_and(|class| self.is_known(class.class, Known::String))
    }

    /// The box of a primitive type, and any other type as it is.
    pub fn boxed(&self, ty: &Type) -> Type {
        ty.as_primitive()
            .map_or_else(|| ty.clone(), |primitive| self.known_type(Known::box_of(primitive)))
    }

    /// The primitive that a value of the type is, or unboxes to.
    pub fn unboxed(&self, ty: &Type) -> Option<Primitive> {
        ty.as_primitive().or_else(|| {
            let class = self.class_bound(ty)?.class;
            BOXES
                .iter()
                .find(|(_, known)| self.is_known(class, *known))
                .map(|(primitive, _)| *primitive)
        })
    }
}

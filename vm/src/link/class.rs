//! A linked class: a declared one, an array class, or one that stands for a primitive type.

use std::cell::{Cell, OnceCell, RefCell};

use czvm_bytecode::{self as portable, ClassKind, Name, Primitive, Type};
use czvm_dispatch::{Edge, IdSet};

use super::layout::{Block, Placement};
use crate::cache::ClassTable;
use crate::heap::ClassId;
use crate::meta::Meta;
use crate::word::Word;

pub enum Form {
    Declared(Declared),
    Array {
        element: Meta<Class>,
    },
    Primitive(Primitive),
    /// The class of null, which has no instances and no name in programs.
    Null,
}

pub struct Declared {
    pub definition: Meta<portable::Class>,
    pub source_file: Name,
    /// Library classes link on first use, so their subclasses are never all known.
    pub is_library: bool,
    pub block: Block,
}

pub struct Layer {
    pub container: Meta<Class>,
    pub order: Vec<Meta<Class>>,
    pub overrides: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
pub enum Initialization {
    Done,
    Running,
    Pending,
    Failed,
}

#[repr(C)]
pub struct Class {
    pub id: ClassId,
    /// Zero unless it can be instantiated.
    pub size: Cell<u32>,
    /// Whether each class that has been asked about is a subtype of this one.
    pub subtypes: ClassTable<bool>,
    /// Where this class's fields start in each subclass that can be instantiated.
    pub block_offsets: ClassTable<u32>,
    pub placement: Cell<Placement>,
    pub initialization: Cell<Initialization>,
    /// Its `java.lang.Class`, once made.
    pub mirror: OnceCell<Meta<Cell<Word>>>,
    /// What `getName` gives.
    pub name: Name,
    pub ty: Type,
    pub form: Form,
    pub supertypes: Vec<(Edge, Meta<Class>)>,
    pub direct_subtypes: RefCell<Vec<Meta<Class>>>,
    pub layer: OnceCell<Layer>,
    /// The class of its arrays, once linked.
    pub array: OnceCell<Meta<Class>>,
    /// Sorted, and made on first use.
    ancestors: OnceCell<Box<[ClassId]>>,
}

impl Class {
    pub fn new(
        id: ClassId,
        name: Name,
        ty: Type,
        form: Form,
        supertypes: Vec<(Edge, Meta<Class>)>,
    ) -> Class {
        Class {
            id,
            size: Cell::new(0),
            subtypes: ClassTable::default(),
            block_offsets: ClassTable::default(),
            placement: Cell::new(Placement::Unused),
            initialization: Cell::new(Initialization::Done),
            mirror: OnceCell::new(),
            name,
            ty,
            form,
            supertypes,
            direct_subtypes: RefCell::default(),
            layer: OnceCell::new(),
            array: OnceCell::new(),
            ancestors: OnceCell::new(),
        }
    }

    pub fn declared(&self) -> Option<&Declared> {
        match &self.form {
            Form::Declared(declared) => Some(declared),
            _ => None,
        }
    }

    #[inline(always)]
    pub fn element(&self) -> Option<Meta<Class>> {
        match self.form {
            Form::Array { element } => Some(element),
            _ => None,
        }
    }

    pub fn kind(&self) -> Option<ClassKind> {
        self.declared().map(|declared| declared.definition.kind)
    }

    pub fn is_interface(&self) -> bool {
        self.kind() == Some(ClassKind::Interface)
    }

    pub fn is_final(&self) -> bool {
        self.kind() == Some(ClassKind::Final)
    }

    pub fn is_concrete(&self) -> bool {
        matches!(self.kind(), Some(ClassKind::Concrete | ClassKind::Final))
    }

    pub fn is_library(&self) -> bool {
        self.declared().is_none_or(|declared| declared.is_library)
    }

    /// Whether all its subtypes are linked. That holds until the next load, which drops all code.
    pub fn is_closed(&self) -> bool {
        self.is_final() || !self.is_library()
    }

    /// Whether each of its instances has just this class.
    pub fn is_leaf(&self) -> bool {
        self.is_closed() && self.is_concrete() && self.direct_subtypes.borrow().is_empty()
    }

    /// Whether code may use it without asking for its initialisation.
    #[inline(always)]
    pub fn is_usable(&self) -> bool {
        matches!(self.initialization.get(), Initialization::Done | Initialization::Running)
    }

    #[inline(always)]
    pub fn instance_size(&self) -> usize {
        self.size.get() as usize
    }

    /// Where this class's fields start in an instance of `subclass`.
    #[inline(always)]
    pub fn block_offset(&self, subclass: ClassId) -> usize {
        self.block_offsets.get(subclass).expect("every instance has its supertypes' fields")
            as usize
    }

    pub fn is_subtype_of(&self, other: &Class) -> bool {
        match (&self.form, &other.form) {
            _ if self.id == other.id => true,
            (Form::Primitive(_) | Form::Null, _) => false,
            _ if other.id == ClassId::OBJECT => true,
            (Form::Array { element }, Form::Array { element: other }) => {
                element.is_subtype_of(other)
            }
            (Form::Array { .. }, _) => {
                other.name == "java.lang.Cloneable" || other.name == "java.io.Serializable"
            }
            _ => self
                .ancestors
                .get_or_init(|| self.find_ancestors())
                .binary_search(&other.id)
                .is_ok(),
        }
    }

    fn find_ancestors(&self) -> Box<[ClassId]> {
        let direct = self.supertypes.iter().map(|&(_, above)| above).collect();
        let above = |class: Meta<Class>, next: &mut Vec<_>| {
            next.extend(class.supertypes.iter().map(|&(_, above)| above));
        };
        let mut ancestors: Box<[ClassId]> =
            reachable(direct, above).map(|class| class.id).collect();
        ancestors.sort_unstable();
        ancestors
    }
}

/// A class and its linked subtypes.
pub fn descendants(class: Meta<Class>) -> impl Iterator<Item = Meta<Class>> {
    reachable(vec![class], |class, next| next.extend(class.direct_subtypes.borrow().iter()))
}

fn reachable(
    mut pending: Vec<Meta<Class>>,
    add_neighbours: impl Fn(Meta<Class>, &mut Vec<Meta<Class>>),
) -> impl Iterator<Item = Meta<Class>> {
    let mut seen = IdSet::default();
    std::iter::from_fn(move || {
        let class = std::iter::from_fn(|| pending.pop()).find(|class| seen.insert(class.id))?;
        add_neighbours(class, &mut pending);
        Some(class)
    })
}

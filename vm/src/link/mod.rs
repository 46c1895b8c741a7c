//! The linker: turns portable classes into linked ones, and symbolic references into pointers.
//!
//! A program's classes are all linked as it loads, and the library's on first use. Since no library
//! class extends a program's, whatever is true of a program's hierarchy stays true until the next
//! load.

mod adapter;
mod class;
mod define;
mod function;
mod hierarchy;
mod layout;
mod members;
mod resolve;

use std::cell::Cell;
use std::sync::Arc;

use czvm_bytecode::{self as portable, Module, Name, Program, Selector, Type};
use czvm_dispatch::{DeclarationOf, IdMap};
use hashbrown::HashMap;
use smallvec::SmallVec;

pub use class::{Class, Form, Initialization, descendants};
pub use function::{Function, FunctionBody, FunctionId, Signature};
pub use hierarchy::{Case, SelectorId};
pub use layout::Placement;
pub use members::{Field, FieldPlace};
pub use resolve::{CallTarget, FamilyPath};

use crate::Library;
use crate::heap::{ClassId, Shape};
use crate::meta::{Arena, Meta};
use crate::word::Word;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct LinkError(pub String);

pub type Linked<T> = Result<T, LinkError>;

/// A class that is known but perhaps not yet linked.
#[derive(Clone)]
struct Definition {
    class: Arc<portable::Class>,
    source_file: Name,
    is_library: bool,
}

pub struct Linker {
    classes: Vec<Meta<Class>>,
    pub shapes: Vec<Shape>,
    pub functions: Vec<Meta<Function>>,
    /// Static fields and constants that hold references. They are written through the barrier.
    pub roots: Vec<Meta<Cell<Word>>>,
    /// The address of the machine code that interprets a function, once there is any.
    pub interpreter_stub: usize,
    library: Library,
    definitions: HashMap<Name, Definition>,
    classes_by_name: HashMap<Name, Meta<Class>>,
    methods: HashMap<(ClassId, Name), SmallVec<[Meta<Function>; 2]>>,
    fields: HashMap<(ClassId, Name), SmallVec<[Field; 1]>>,
    selectors: HashMap<Selector, SelectorId>,
    declarations: IdMap<(ClassId, SelectorId), Vec<DeclarationOf<Linker>>>,
    /// By holder and target, the selectors that are bridged to it.
    bridges: IdMap<(ClassId, SelectorId), Vec<SelectorId>>,
    /// By their unspecialised body.
    static_cases: IdMap<Meta<Function>, Vec<Case>>,
    adapters: adapter::Adapters,
    pub arena: Arena,
}

impl Linker {
    pub fn new(library: Library) -> Linked<Linker> {
        let mut linker = Linker {
            classes: Vec::new(),
            shapes: Vec::new(),
            functions: Vec::new(),
            roots: Vec::new(),
            interpreter_stub: 0,
            library,
            definitions: HashMap::new(),
            classes_by_name: HashMap::new(),
            methods: HashMap::new(),
            fields: HashMap::new(),
            selectors: HashMap::new(),
            declarations: IdMap::default(),
            bridges: IdMap::default(),
            static_cases: IdMap::default(),
            adapters: adapter::Adapters::default(),
            arena: Arena::default(),
        };
        linker.define_core()?;
        Ok(linker)
    }

    /// Verifies and links a program's modules. Code that was translated earlier may now be wrong.
    pub fn load(&mut self, modules: Vec<Module>) -> Linked<()> {
        let program = Program { modules, entry: None };
        let mut known = |name: &str| self.definition(name).map(|definition| definition.class);
        portable::verify(&program, &mut known).map_err(|error| LinkError(error.to_string()))?;
        let mut names = Vec::new();
        for module in program.modules {
            names.extend(module.classes.iter().map(|class| class.name.clone()));
            self.add_definitions(module, false);
        }
        self.link(names)
    }

    fn add_definitions(&mut self, module: Module, is_library: bool) {
        for class in module.classes {
            let source_file = module.source_file.clone();
            let name = class.name.clone();
            self.definitions.entry(name).or_insert(Definition {
                class: Arc::new(class),
                source_file,
                is_library,
            });
        }
    }

    fn definition(&mut self, name: &str) -> Option<Definition> {
        if !self.definitions.contains_key(name) {
            let module = (self.library)(name)?;
            self.add_definitions(module, true);
        }
        self.definitions.get(name).cloned()
    }

    pub fn class(&mut self, name: &str) -> Linked<Meta<Class>> {
        if !self.classes_by_name.contains_key(name) {
            self.link(vec![name.into()])?;
        }
        Ok(self.classes_by_name[name])
    }

    pub fn class_of(&mut self, ty: &Type) -> Linked<Meta<Class>> {
        match ty {
            Type::Class(name) => self.class(name),
            Type::Primitive(primitive) => Ok(self.primitive_class(*primitive)),
            Type::Array(element) => self.class_of(element).map(|element| self.array_class(element)),
        }
    }

    #[inline(always)]
    pub fn class_by_id(&self, id: ClassId) -> Meta<Class> {
        self.classes[id.index()]
    }

    pub fn class_count(&self) -> usize {
        self.classes.len()
    }

    /// Whether an instance of `class` is an instance of `target`, in constant time.
    #[inline(always)]
    pub fn fits(&self, class: ClassId, target: Meta<Class>) -> bool {
        target.subtypes.get(class).unwrap_or_else(|| self.learn_subtype(class, target))
    }

    #[cold]
    #[inline(never)]
    fn learn_subtype(&self, class: ClassId, target: Meta<Class>) -> bool {
        let fits = self.class_by_id(class).is_subtype_of(&target);
        target.subtypes.insert(class, fits);
        fits
    }

    /// Whether an array of class `array` may hold an instance of `class`.
    #[cfg(feature = "jit")]
    pub fn may_store(&self, array: ClassId, class: ClassId) -> bool {
        self.class_by_id(array).element().is_some_and(|element| self.fits(class, element))
    }

    /// # Safety
    /// `array` is the class of an array.
    #[inline(always)]
    pub unsafe fn element_class(&self, array: ClassId) -> Meta<Class> {
        // SAFETY: every linked class is listed, and that of an array has an element.
        unsafe { self.classes.get_unchecked(array.index()).element().unwrap_unchecked() }
    }

    /// Whether every value of type `offered` is one of type `wanted`.
    pub fn is_assignable(&mut self, offered: &Type, wanted: &Type) -> Linked<bool> {
        if offered == wanted || !offered.is_reference() || !wanted.is_reference() {
            return Ok(offered.kind() == wanted.kind());
        }
        Ok(self.class_of(offered)?.is_subtype_of(&*self.class_of(wanted)?))
    }

    /// A place for a reference that lasts as long as the machine.
    pub fn new_root(&mut self) -> Meta<Cell<Word>> {
        let root = self.arena.keep(Cell::default());
        self.roots.push(root);
        root
    }
}

//! What this stage knows of modules and classes beyond their symbols.

use std::cell::{Cell, OnceCell, RefCell};
use std::rc::Rc;
use std::sync::Arc;

use czvm_bytecode::Archive;
use czvm_dispatch::{IdMap, IdSet};
use elsa::FrozenVec;
use hashbrown::HashMap;

use super::bases::Bases;
use super::bounds::Application;
use super::families::VirtualMembers;
use super::fields::Fields;
use super::interface::CompiledModule;
use super::lookup::MemberClasses;
use super::search::SearchPath;
use crate::diagnostics::Diagnostic;
use crate::model::*;
use crate::source::{Encoding, FileId, Span};
use crate::syntax::ast;

/// Where the modules of a compilation come from.
#[derive(Default)]
pub struct Environment {
    /// Absent only while the standard library itself is built.
    pub library: Option<Arc<Archive<'static>>>,
    /// Modules that the machine already holds: earlier REPL inputs, and what they imported.
    pub loaded: Vec<Arc<Archive<'static>>>,
    pub search_path: SearchPath,
    pub encoding: Option<Encoding>,
}

/// What makes an entry module one input of a REPL session.
pub struct ReplInput {
    pub module: Name,
    /// The modules of the inputs before it, oldest first.
    pub earlier: Vec<Name>,
    /// Their imports, oldest first.
    pub imports: Vec<ast::Import>,
}

#[derive(Default)]
pub struct Tables {
    pub(super) environment: Environment,
    pub(super) modules: FrozenVec<Box<ModuleInfo>>,
    pub(super) classes: FrozenVec<Box<ClassInfo>>,
    /// Also remembers the modules that were looked for in vain.
    pub(super) module_by_name: RefCell<HashMap<Name, Option<ModuleId>>>,
    pub(super) class_by_name: RefCell<HashMap<Name, ClassId>>,
    /// The `.czb` files that have been opened.
    pub(super) archives: RefCell<Vec<Arc<Archive<'static>>>>,
    /// The class type parameters whose bounds are yet to be resolved, each with its own index.
    pub(super) unbounded: RefCell<IdMap<TypeVariableId, (ClassId, usize)>>,
    pub(super) local_names: RefCell<IdMap<Span, Name>>,
    pub(super) local_counts: RefCell<HashMap<(Name, Name), u32>>,
    pub(super) implicit_class_count: Cell<usize>,
    /// How many classes are waiting for their supertypes.
    pub(super) bases_in_progress: Cell<usize>,
    pub(super) fields_in_progress: RefCell<IdSet<FieldId>>,
    /// The final fields with initialisers, outside the library, of the classes that have been used.
    pub(super) constants_by_name: RefCell<HashMap<Name, Vec<FieldId>>>,
    errors: RefCell<Vec<Diagnostic>>,
    load_errors: RefCell<Vec<Diagnostic>>,
}

impl Tables {
    pub fn new(environment: Environment) -> Self {
        Tables { environment, ..Tables::default() }
    }

    /// The files whose modules the machine has without being given them.
    pub fn held_archives(&self) -> impl Iterator<Item = &Arc<Archive<'static>>> {
        self.environment.library.iter().chain(&self.environment.loaded)
    }

    /// Says that a module could not be read whole. What follows from that is not worth reporting.
    pub(super) fn report_load_error(&self, diagnostic: Diagnostic) {
        self.load_errors.borrow_mut().push(diagnostic);
    }

    pub fn has_load_errors(&self) -> bool {
        !self.load_errors.borrow().is_empty()
    }

    pub fn take_load_errors(&self) -> Vec<Diagnostic> {
        self.load_errors.take()
    }

    pub fn error_count(&self) -> usize {
        self.errors.borrow().len()
    }

    /// The errors that [`durably`] has set aside.
    pub fn take_errors(&self) -> Vec<Diagnostic> {
        self.errors.take()
    }
}

pub(super) struct ModuleInfo {
    pub origin: ModuleOrigin,
    pub repl: Option<ReplInput>,
    pub contents: RefCell<Contents>,
    pub imported: OnceCell<Vec<ModuleId>>,
    /// Its classes that are direct subtypes of each sealed type.
    pub sealed_subtypes: OnceCell<IdMap<ClassId, Vec<ClassId>>>,
    /// The classes that simple names have been found to mean outside any class.
    pub class_cache: RefCell<HashMap<Name, ClassId>>,
}

pub(super) enum ModuleOrigin {
    Source { file: FileId, syntax: Rc<ast::Module> },
    Compiled(Rc<CompiledModule>),
}

/// What stands at the top level of a module.
#[derive(Default)]
pub(super) struct Contents {
    /// In source order, with the module's class, its blocks and its package's container.
    pub classes: Vec<ClassId>,
    pub class_by_name: HashMap<Name, ClassId>,
    pub blocks_by_name: HashMap<Name, Vec<ClassId>>,
    pub module_class: Option<ClassId>,
    pub package_container: Option<ClassId>,
}

pub(super) struct ClassInfo {
    pub origin: ClassOrigin,
    /// Whether it is, or stands in, a local or anonymous class.
    pub is_local: bool,
    /// The member classes that are written in it, in order.
    pub nested: RefCell<Vec<ClassId>>,
    pub nested_by_name: RefCell<HashMap<Name, ClassId>>,
    pub scope: OnceCell<Scope>,
    pub bases: OnceCell<Bases>,
    pub resolving: Cell<Resolving>,
    pub member_classes: OnceCell<Rc<MemberClasses>>,
    pub virtual_members: OnceCell<VirtualMembers>,
    pub layers: OnceCell<Rc<[ClassId]>>,
    pub dispatch_order: OnceCell<Box<[ClassId]>>,
    pub fields: OnceCell<Fields>,
    /// For a sealed type, sorted.
    pub permitted: OnceCell<Box<[ClassId]>>,
    /// The generic types in its declarations, whose arguments can be checked only later.
    pub applications: RefCell<Vec<Application>>,
}

/// The facts about a class that are being worked out, and so must not be asked for again.
#[derive(Clone, Copy, Default)]
pub(super) struct Resolving {
    pub bases: bool,
    pub header: bool,
    pub members: bool,
}

pub(super) enum ClassOrigin {
    Written(Rc<ast::ClassDecl>),
    Local {
        syntax: Rc<ast::ClassDecl>,
        scope: Scope,
    },
    Anonymous {
        syntax: Rc<ast::ClassDecl>,
        scope: Scope,
        supertype: ClassType,
    },
    /// A virtual class that its container inherits and does not mention, with a layer it overrides.
    Implicit {
        layer: ClassId,
    },
    Module(Rc<ast::Module>),
    Block(Rc<ast::MethodBlock>),
    Package(ast::PackageDecl),
    Compiled {
        module: Rc<CompiledModule>,
        index: usize,
    },
}

impl ClassOrigin {
    pub fn syntax(&self) -> Option<&Rc<ast::ClassDecl>> {
        match self {
            ClassOrigin::Written(syntax)
            | ClassOrigin::Local { syntax, .. }
            | ClassOrigin::Anonymous { syntax, .. } => Some(syntax),
            _ => None,
        }
    }
}

pub(super) fn module_info(world: &World, module: ModuleId) -> &ModuleInfo {
    &world.declared.modules[module.0 as usize]
}

pub(super) fn info(world: &World, class: ClassId) -> &ClassInfo {
    &world.declared.classes[class.0 as usize]
}

pub(super) fn add_module(
    world: &World,
    module: Module,
    origin: ModuleOrigin,
    repl: Option<ReplInput>,
) -> ModuleId {
    let name = module.name.clone();
    let id = world.add_module(module);
    let (contents, imported, sealed_subtypes, class_cache) = Default::default();
    let info = ModuleInfo { origin, repl, contents, imported, sealed_subtypes, class_cache };
    world.declared.modules.push(Box::new(info));
    world.declared.module_by_name.borrow_mut().insert(name, Some(id));
    id
}

/// Adds a class to the world. Its own type parameters get their bounds on first use.
pub(super) fn add_class(world: &World, class: Class, origin: ClassOrigin) -> ClassId {
    let id = world.add_class(class);
    let class = world.class(id);
    let is_local = matches!(origin, ClassOrigin::Local { .. } | ClassOrigin::Anonymous { .. })
        || world.enclosing_class(id).is_some_and(|outer| info(world, outer).is_local);
    let own_parameters = own_type_parameters(class).iter().enumerate();
    let unbounded = own_parameters.map(|(index, &variable)| (variable, (id, index)));
    world.declared.unbounded.borrow_mut().extend(unbounded);
    world.declared.classes.push(Box::new(ClassInfo {
        origin,
        is_local,
        nested: RefCell::default(),
        nested_by_name: RefCell::default(),
        scope: OnceCell::new(),
        bases: OnceCell::new(),
        resolving: Cell::default(),
        member_classes: OnceCell::new(),
        virtual_members: OnceCell::new(),
        layers: OnceCell::new(),
        dispatch_order: OnceCell::new(),
        fields: OnceCell::new(),
        permitted: OnceCell::new(),
        applications: RefCell::default(),
    }));
    id
}

pub(super) fn own_type_parameters(class: &Class) -> &[TypeVariableId] {
    &class.type_parameters[class.outer_parameter_count..]
}

/// The class and those around it, innermost first.
pub(super) fn outwards(world: &World, class: ClassId) -> impl Iterator<Item = ClassId> {
    std::iter::successors(Some(class), |&class| world.enclosing_class(class))
}

/// The containers of a virtual class, innermost first, for as long as they are virtual too.
pub(super) fn containers(world: &World, class: ClassId) -> impl Iterator<Item = ClassId> {
    std::iter::successors(world.container_of(class), |&class| world.container_of(class))
}

/// Runs `work`, a part of declaring `class`, and sets its errors aside. A declaration is resolved
/// once, on first use, and that may be in a trial check of a body whose errors are then forgotten.
/// A local class is declared afresh in each trial, so its errors go with the trial's.
pub(super) fn durably<T>(world: &World, class: ClassId, work: impl FnOnce() -> T) -> T {
    let count = world.diagnostics.count();
    let result = work();
    if world.diagnostics.count() > count && !info(world, class).is_local {
        world.declared.errors.borrow_mut().extend(world.diagnostics.split_off(count));
    }
    result
}

/// Runs `work` with one of the class's [`Resolving`] flags set, or gives `None` if it is set already.
pub(super) fn exclusively<T>(
    world: &World,
    class: ClassId,
    flag: fn(&mut Resolving) -> &mut bool,
    work: impl FnOnce() -> T,
) -> Option<T> {
    let resolving = &info(world, class).resolving;
    let set = |value: bool| {
        let mut flags = resolving.get();
        let previous = std::mem::replace(flag(&mut flags), value);
        resolving.set(flags);
        previous
    };
    if set(true) {
        return None;
    }
    let result = durably(world, class, work);
    set(false);
    Some(result)
}

/// `package.name`, or just the name in the unnamed package.
pub(super) fn qualified(package: &str, name: &str) -> String {
    if package.is_empty() { name.to_owned() } else { format!("{package}.{name}") }
}

/// The package and the last part of a dotted name.
pub(super) fn split_qualified(name: &str) -> (&str, &str) {
    name.rsplit_once('.').unwrap_or(("", name))
}

//! Finds the methods that a host names, among a program's classes and the library's.

use std::collections::HashMap;
use std::rc::Rc;

use czvm_bytecode::{
    CONSTRUCTOR, Class, ClassName, Declaration, DeclarationKind, MethodRef, Name, OBJECT, PathRef,
    Type,
};

use crate::Program;

/// Something that a host may call.
#[derive(Clone, PartialEq)]
pub enum Callee {
    Direct(MethodRef),
    Dispatched(PathRef),
}

impl Callee {
    pub fn parameters(&self) -> &[Type] {
        match self {
            Callee::Direct(method) => &method.parameters,
            Callee::Dispatched(method) => &method.selector.parameters,
        }
    }

    pub fn holder(&self) -> &ClassName {
        match self {
            Callee::Direct(method) => &method.class,
            Callee::Dispatched(method) => &method.path,
        }
    }
}

/// What sort of thing the host is calling.
#[derive(PartialEq, Eq, Hash)]
pub enum Target {
    Function,
    Constructor,
    /// A method of an object of this class.
    Method(ClassName),
}

pub struct Catalog {
    program: Program,
    library: czvm_vm::Library,
    /// For each class that has been asked about: itself, and all that are above it.
    ancestries: HashMap<ClassName, Rc<[Class]>>,
    candidates: HashMap<Target, HashMap<String, Rc<[Callee]>>>,
}

impl Catalog {
    pub fn new(program: Program) -> Self {
        let (ancestries, candidates) = Default::default();
        Catalog { program, library: czvm_stdlib::library(), ancestries, candidates }
    }

    fn program_classes(&self) -> impl Iterator<Item = &Class> {
        self.program.0.modules.iter().flat_map(|module| &module.classes)
    }

    /// The method that runs the entry module's statements, if it has any or has variables.
    pub fn statements(&self) -> Option<MethodRef> {
        let entry = self.program.0.entry.as_ref()?;
        let class = self.program_classes().find(|class| class.name == entry.class)?;
        let method =
            class.methods.iter().find(|method| method.name == czvm_compiler::lower::STATEMENTS)?;
        Some(MethodRef { name: method.name.clone(), ..entry.clone() })
    }

    /// What the host means by `name`, which is worked out once.
    pub fn candidates(&mut self, target: Target, name: &str) -> Rc<[Callee]> {
        if let Some(known) = self.candidates.get(&target).and_then(|by_name| by_name.get(name)) {
            return known.clone();
        }
        let found: Rc<[Callee]> = match &target {
            Target::Function => self.functions(name).into(),
            Target::Constructor => self.members(name, CONSTRUCTOR, false).into(),
            Target::Method(class) => self.methods(class, name).into(),
        };
        self.candidates.entry(target).or_default().insert(name.into(), found.clone());
        found
    }

    /// The functions called `name`, or the static methods called `Class.name`.
    fn functions(&self, name: &str) -> Vec<Callee> {
        if let Some((class, name)) = name.rsplit_once('.') {
            return self.members(class, name, true);
        }
        let holders = self.program_classes().filter(|class| class.name.ends_with('$'));
        holders.flat_map(|class| methods_of(class, name, true)).collect()
    }

    /// A class of the library must be given its full name.
    fn members(&self, class: &str, name: &str, is_static: bool) -> Vec<Callee> {
        let library = class.starts_with("java.").then(|| self.library_class(class)).flatten();
        let classes = self.program_classes().filter(|it| is_named(&it.name, class)).chain(&library);
        classes.flat_map(|class| methods_of(class, name, is_static)).collect()
    }

    /// The originals called `name` above `class`, or for `Path::name` those above that path.
    fn methods(&mut self, class: &ClassName, name: &str) -> Vec<Callee> {
        let above = self.ancestry(class);
        let (paths, name) = match name.split_once("::") {
            None => (above.clone(), name),
            Some((path, name)) => match above.iter().find(|class| is_named(&class.name, path)) {
                Some(path) => (self.ancestry(&path.name), name),
                None => return Vec::new(),
            },
        };
        let declarations =
            self.program_classes().filter(|class| is_block(class)).chain(above.iter());
        let declarations =
            declarations.flat_map(|class| &class.declarations).filter(|declaration| {
                declaration.selector.name == name
                    && above.iter().any(|class| class.name == declaration.holder)
            });
        let callee = |declaration: &Declaration| {
            // An abstract original has no result type of its own, so its override stands in for it.
            let (path, body) = match &declaration.kind {
                DeclarationKind::Original { body } | DeclarationKind::Implied { body } => {
                    (&declaration.holder, body)
                }
                DeclarationKind::BranchOverride { branch, body } => (branch, body),
                _ => return None,
            };
            let (selector, result) = (declaration.selector.clone(), body.as_ref()?.result.clone());
            Some(Callee::Dispatched(PathRef { path: path.clone(), selector, result }))
        };
        let mut callees: Vec<Callee> = Vec::new();
        for callee in declarations.filter_map(callee) {
            let is_same = |it: &Callee| {
                it.holder() == callee.holder() && it.parameters() == callee.parameters()
            };
            if !callees.iter().any(is_same) && paths.iter().any(|it| it.name == *callee.holder()) {
                callees.push(callee);
            }
        }
        callees
    }

    pub fn is_subtype(&mut self, sub: &Type, sup: &Type) -> bool {
        match (sub, sup) {
            (Type::Class(sub), Type::Class(sup)) => {
                self.ancestry(sub).iter().any(|class| class.name == *sup)
            }
            (Type::Array(_), Type::Class(sup)) => czvm_bytecode::ARRAY_SUPERTYPES.contains(&&**sup),
            (Type::Array(sub), Type::Array(sup)) => self.is_subtype(sub, sup),
            _ => sub == sup,
        }
    }

    fn ancestry(&mut self, class: &ClassName) -> Rc<[Class]> {
        if let Some(known) = self.ancestries.get(class) {
            return known.clone();
        }
        let mut found: Vec<Class> = Vec::new();
        let mut pending = vec![Name::from(OBJECT), class.clone()];
        while let Some(name) = pending.pop() {
            if found.iter().all(|class| class.name != name)
                && let Some(class) = self.outline(&name)
            {
                pending.extend(
                    class.parents.iter().chain(&class.interfaces).chain(&class.requires).cloned(),
                );
                found.push(class);
            }
        }
        self.ancestries.entry(class.clone()).or_insert(found.into()).clone()
    }

    fn library_class(&self, name: &str) -> Option<Class> {
        (self.library)(name)?.classes.into_iter().find(|class| class.name == name)
    }

    /// The class without its code.
    fn outline(&self, name: &ClassName) -> Option<Class> {
        let own = self.program_classes().find(|class| class.name == *name).cloned();
        let class = own.or_else(|| self.library_class(name))?;
        Some(Class { methods: Vec::new(), ..class })
    }
}

fn is_block(class: &Class) -> bool {
    class.declarations.iter().any(|declaration| declaration.holder != class.name)
}

/// Whether `written` is the end of the binary name, as source code would spell it.
pub fn is_named(class: &str, written: &str) -> bool {
    let dotted = class.trim_end_matches('$').replace('$', ".");
    dotted.strip_suffix(written).is_some_and(|prefix| prefix.is_empty() || prefix.ends_with('.'))
}

fn methods_of<'a>(
    class: &'a Class,
    name: &'a str,
    is_static: bool,
) -> impl Iterator<Item = Callee> + 'a {
    let named = class
        .methods
        .iter()
        .filter(move |method| method.name == name && method.is_static == is_static);
    named.map(move |method| {
        Callee::Direct(MethodRef {
            class: class.name.clone(),
            name: method.name.clone(),
            parameters: method.parameters.clone(),
            result: method.result.clone(),
            is_static,
        })
    })
}

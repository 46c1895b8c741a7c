//! Finds the methods that a host names, among a program's classes and the library's.

use std::collections::HashMap;
use std::rc::Rc;

use czvm_bytecode::{
    CONSTRUCTOR, Class, ClassName, DeclarationKind, MethodRef, Name, OBJECT, PathRef, Type,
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

pub struct Catalog {
    program: Program,
    library: czvm_vm::Library,
    /// For each class that has been asked about: itself, and all that are above it.
    ancestries: HashMap<ClassName, Rc<[Class]>>,
}

impl Catalog {
    pub fn new(program: Program) -> Self {
        Catalog { program, library: czvm_stdlib::library(), ancestries: HashMap::new() }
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

    /// The functions called `name`, or the static methods called `Class.name`.
    pub fn functions(&self, name: &str) -> Vec<Callee> {
        let (holder, name) =
            name.rsplit_once('.').map_or((None, name), |(holder, name)| (Some(holder), name));
        let holds_functions = |class: &Class| class.name.ends_with('$');
        let holders = self.program_classes().filter(|class| {
            holder.map_or(holds_functions(class), |holder| is_named(&class.name, holder))
        });
        holders.flat_map(|class| methods_of(class, name, true)).collect()
    }

    pub fn constructors(&self, class_name: &str) -> Vec<Callee> {
        let classes = self.program_classes().filter(|class| is_named(&class.name, class_name));
        classes.flat_map(|class| methods_of(class, CONSTRUCTOR, false)).collect()
    }

    /// The originals called `name` above `class`, or for `Path::name` those above that path.
    pub fn methods(&mut self, class: &ClassName, name: &str) -> Vec<Callee> {
        let mut above = self.ancestry(class);
        let name = match name.split_once("::") {
            None => name,
            Some((path, name)) => {
                let Some(path) = above.iter().find(|class| is_named(&class.name, path)) else {
                    return Vec::new();
                };
                above = self.ancestry(&path.name.clone());
                name
            }
        };
        let declarations =
            self.program_classes().filter(|class| is_block(class)).chain(above.iter());
        let declarations =
            declarations.flat_map(|class| &class.declarations).filter(|declaration| {
                declaration.selector.name == name
                    && above.iter().any(|class| class.name == declaration.holder)
            });
        let originals = declarations.filter_map(|declaration| match &declaration.kind {
            DeclarationKind::Original { body } | DeclarationKind::Implied { body } => {
                Some(Callee::Dispatched(PathRef {
                    path: declaration.holder.clone(),
                    selector: declaration.selector.clone(),
                    result: body.as_ref()?.result.clone(),
                }))
            }
            _ => None,
        });
        originals.collect()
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

    /// The class without its code.
    fn outline(&self, name: &ClassName) -> Option<Class> {
        let own = self.program_classes().find(|class| class.name == *name).cloned();
        let class = own.or_else(|| {
            (self.library)(name)?.classes.into_iter().find(|class| class.name == *name)
        })?;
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

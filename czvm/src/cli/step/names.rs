//! What the source calls the classes and bodies of a compiled program.

use std::collections::HashMap;

use czvm_bytecode::{
    Class, ClassName, Declaration, DeclarationKind, MethodRef, Name, OBJECT, Program, Type,
};
use czvm_compiler::source::Language;

pub struct Names {
    /// Each class's name as it is written, and the file that holds it.
    classes: HashMap<ClassName, (String, Name)>,
    /// What declares each body that takes part in dispatch.
    declarations: HashMap<MethodRef, Declaration>,
    pub is_dubious: bool,
}

impl Names {
    pub fn new(program: &Program) -> Self {
        let is_dubious = program.modules.iter().any(|module| {
            Language::of_path(module.source_file.as_str().as_ref()) == Some(Language::Dubious)
        });
        let mut names = Names { classes: HashMap::new(), declarations: HashMap::new(), is_dubious };
        for module in &program.modules {
            for class in &module.classes {
                let name =
                    if is_dubious { class.simple_name.to_string() } else { written_name(class) };
                names.classes.insert(class.name.clone(), (name, module.source_file.clone()));
                let bodies = class.declarations.iter().filter_map(|declaration| {
                    Some((own_body(&declaration.kind)?.clone(), declaration.clone()))
                });
                names.declarations.extend(bodies);
            }
        }
        names
    }

    /// Empty for the class that holds a module's functions.
    pub fn class(&self, class: &str) -> String {
        self.classes.get(class).map_or_else(|| without_package(class), |(name, _)| name.clone())
    }

    pub fn ty(&self, ty: &Type) -> String {
        match ty {
            Type::Class(class) => self.class(class),
            Type::Array(element) => self.ty(element) + "[]",
            Type::Primitive(_) => ty.to_string(),
        }
    }

    pub fn file_of(&self, class: &str) -> &str {
        self.classes.get(class).map_or("", |(_, file)| file)
    }

    pub fn declaration(&self, body: &MethodRef) -> Option<&Declaration> {
        self.declarations.get(body)
    }
}

/// An implied original's body is another declaration's.
fn own_body(kind: &DeclarationKind) -> Option<&MethodRef> {
    match kind {
        DeclarationKind::Original { body } | DeclarationKind::BranchOverride { body, .. } => {
            body.as_ref()
        }
        DeclarationKind::Case { body, .. } | DeclarationKind::StaticCase { body, .. } => Some(body),
        DeclarationKind::Implied { .. } | DeclarationKind::Bridge { .. } => None,
    }
}

fn written_name(class: &Class) -> String {
    let is_numbered = |part: &str| part.starts_with(|first: char| first.is_ascii_digit());
    if class.name.ends_with('$') {
        String::new()
    } else if class.name.contains("$$Lambda$") {
        "lambda".into()
    } else if class.simple_name.is_empty() {
        let base = class.interfaces.iter().chain(&class.parents).next();
        format!("anonymous {}", without_package(base.map_or(OBJECT, |base| base)))
    } else if class.name.split('$').any(is_numbered) {
        class.simple_name.to_string()
    } else {
        without_package(&class.name)
    }
}

fn without_package(class: &str) -> String {
    class.rsplit('.').next().unwrap_or(class).replace('$', ".")
}

//! Dubious programs as plain data, with the paper's dispatch rule written out naively. It shares no
//! code with the checker or the machine.

use std::collections::BTreeSet;
use std::fmt::Write;

/// Modules, objects and methods are named by their places in these lists.
#[derive(Clone, Default)]
pub struct Model {
    pub modules: Vec<Module>,
    pub objects: Vec<Object>,
    pub methods: Vec<Method>,
}

#[derive(Clone, Default)]
pub struct Module {
    pub imports: Vec<usize>,
    pub extends: Vec<usize>,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Concrete,
    Abstract,
    Interface,
}

#[derive(Clone)]
pub struct Object {
    pub module: usize,
    pub kind: Kind,
    pub parents: Vec<Type>,
}

#[derive(Clone, PartialEq)]
pub enum Type {
    /// What every method returns.
    Answer,
    Object(usize),
    /// Each parameter says whether it is marked. The result is [`Type::Answer`].
    Arrow(Vec<(bool, Type)>),
}

#[derive(Clone)]
pub struct Method {
    pub module: usize,
    pub function: usize,
    pub specializers: Vec<Option<usize>>,
}

pub type Modules = BTreeSet<usize>;

impl Model {
    /// The modules that must be linked with `roots`, themselves included.
    pub fn closure(&self, roots: impl IntoIterator<Item = usize>) -> Modules {
        let mut linked: Modules = roots.into_iter().collect();
        for (number, module) in self.modules.iter().enumerate().rev() {
            if linked.contains(&number) {
                linked.extend(module.imports.iter().chain(&module.extends));
            }
        }
        linked
    }

    pub fn objects_in(&self, modules: &Modules) -> Vec<usize> {
        (0..self.objects.len()).filter(|&it| modules.contains(&self.objects[it].module)).collect()
    }

    pub fn parameters(&self, object: usize) -> Option<&[(bool, Type)]> {
        self.objects[object].parents.iter().find_map(|parent| match parent {
            Type::Arrow(parameters) => Some(&parameters[..]),
            Type::Object(parent) => self.parameters(*parent),
            Type::Answer => None,
        })
    }

    pub fn descends(&self, lower: &Type, upper: &Type) -> bool {
        match (lower, upper) {
            _ if lower == upper => true,
            (Type::Object(object), _) => {
                self.objects[*object].parents.iter().any(|parent| self.descends(parent, upper))
            }
            (Type::Arrow(accepted), Type::Arrow(offered)) => {
                accepted.len() == offered.len()
                    && offered.iter().zip(accepted).all(|(a, b)| self.descends(&a.1, &b.1))
            }
            _ => false,
        }
    }

    /// Every call of a concrete function on concrete objects that its arrow accepts.
    pub fn calls(&self, linked: &Modules) -> Vec<(usize, Vec<usize>)> {
        let mut concrete = self.objects_in(linked);
        concrete.retain(|&object| self.objects[object].kind == Kind::Concrete);
        let mut calls = Vec::new();
        for &function in &concrete {
            let Some(parameters) = self.parameters(function) else { continue };
            let mut tuples = vec![Vec::new()];
            for (_, parameter) in parameters {
                let fitting =
                    concrete.iter().filter(|&&it| self.descends(&Type::Object(it), parameter));
                let longer =
                    fitting.flat_map(|&it| tuples.iter().map(move |t| [t, &[it][..]].concat()));
                tuples = longer.collect();
            }
            calls.extend(tuples.into_iter().map(|tuple| (function, tuple)));
        }
        calls
    }

    /// The most specific applicable method, if there is one.
    pub fn select(&self, linked: &Modules, function: usize, arguments: &[usize]) -> Option<usize> {
        let pointwise = |lower: &[Type], upper: &[Type]| {
            lower.iter().zip(upper).all(|(lower, upper)| self.descends(lower, upper))
        };
        let arguments: Vec<_> = arguments.iter().copied().map(Type::Object).collect();
        let applicable: Vec<_> = (self.methods.iter().enumerate())
            .filter(|(_, method)| method.function == function && linked.contains(&method.module))
            .map(|(number, method)| (number, self.specializers(method)))
            .filter(|(_, specializers)| pointwise(&arguments, specializers))
            .collect();
        let mut best = (applicable.iter())
            .filter(|(_, mine)| applicable.iter().all(|(_, theirs)| pointwise(mine, theirs)));
        best.next().filter(|_| best.next().is_none()).map(|(number, _)| *number)
    }

    fn specializers(&self, method: &Method) -> Vec<Type> {
        let declared = self.parameters(method.function).unwrap_or_default();
        (method.specializers.iter().zip(declared))
            .map(|(specializer, (_, declared))| specializer.map_or(declared.clone(), Type::Object))
            .collect()
    }

    /// The text of the linked modules. Method `n` returns the object `answer{n}`.
    pub fn source(&self, linked: &Modules) -> String {
        let mut text = "module Answers { abstract object answer }\n".to_owned();
        for &number in linked {
            let Module { imports, extends } = &self.modules[number];
            let imports =
                listed(imports.iter().map(|it| format!("M{it}")).chain(["Answers".into()]));
            let extends = listed(extends.iter().map(|it| format!("M{it}")));
            writeln!(text, "module M{number} imports {imports} extends {extends} {{").unwrap();
            self.write_declarations(&mut text, number);
            text += "}\n";
        }
        text
    }

    fn write_declarations(&self, text: &mut String, module: usize) {
        for (number, object) in
            self.objects.iter().enumerate().filter(|(_, it)| it.module == module)
        {
            let kind = ["", "abstract ", "interface "][object.kind as usize];
            let isa = if object.parents.is_empty() { "" } else { "isa" };
            let parents = listed(object.parents.iter().map(show));
            writeln!(text, "  {kind}object o{number} {isa} {parents}").unwrap();
        }
        for (number, method) in
            self.methods.iter().enumerate().filter(|(_, it)| it.module == module)
        {
            let formals = method.specializers.iter().enumerate().map(|(at, specializer)| {
                specializer.map_or(format!("x{at}"), |object| format!("x{at}@o{object}"))
            });
            let (function, formals) = (method.function, listed(formals));
            writeln!(text, "  o{function} has method({formals}) {{ answer{number} }}").unwrap();
            writeln!(text, "    object answer{number} isa answer").unwrap();
        }
    }
}

fn show(ty: &Type) -> String {
    match ty {
        Type::Answer => "answer".to_owned(),
        Type::Object(number) => format!("o{number}"),
        Type::Arrow(parameters) => {
            let shown =
                |(is_marked, ty): &(bool, Type)| "#".repeat((*is_marked).into()) + &show(ty);
            format!("({}) -> {}", listed(parameters.iter().map(shown)), show(&Type::Answer))
        }
    }
}

pub fn listed(items: impl IntoIterator<Item = String>) -> String {
    items.into_iter().collect::<Vec<_>>().join(", ")
}

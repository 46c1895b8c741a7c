//! Says which code runs for a class and why, and describes a program's hierarchy for drawing.

mod class;
mod completion;
mod construction;
mod diagram;
mod method;

use czvm_dispatch::IdMap;

use crate::declare;
use crate::diagnostics::Diagnostic;
use crate::model::{ClassId, ClassKind, MethodId, ModuleId, Name, Role, Scope, World};
use crate::source::Span;
use crate::syntax::ast::Ident;
use crate::typed::{CheckedClass, CheckedMethod};
pub use completion::Side;
pub use diagram::{Diagram, Link, Node, NodeId, NodeKind};

/// A compilation, as tools see it.
#[derive(Clone, Copy)]
pub struct Inspection<'a> {
    pub world: &'a World,
    /// The module in whose scope names are read.
    pub entry: ModuleId,
    /// The bodies of the modules that were read as source.
    pub checked: &'a [(ModuleId, Vec<CheckedClass>)],
    pub errors: &'a [Diagnostic],
}

impl Inspection<'_> {
    /// Explains `CLASS`, `CLASS.METHOD` or a function. The error says what was not found.
    pub fn explain(&self, query: &str) -> Result<String, String> {
        let classes = self.checked.iter().flat_map(|(_, classes)| classes);
        let bodies = classes.flat_map(|class| &class.methods).map(|it| (it.method, it)).collect();
        let mut explainer =
            Explainer { world: self.world, entry: self.entry, bodies, text: String::new() };
        if let Some(class) = self.find_class(query) {
            explainer.class(class);
            return Ok(explainer.text);
        }
        match query.rsplit_once('.').map(|(class, name)| (class, self.find_class(class), name)) {
            Some((_, Some(class), name)) => {
                explainer.methods(class, &name.into());
                let known = || explainer.method_names(class);
                if explainer.text.is_empty() {
                    let shown = self.world.show_class(class);
                    return Err(format!("`{shown}` has no method `{name}`{}", hint(name, known())));
                }
            }
            Some((class, None, _)) => return Err(self.unknown("class", class)),
            None => {
                let sources = declare::static_sources(self.world, self.entry, &query.into());
                for tier in sources {
                    if explainer.text.is_empty() {
                        tier.iter().for_each(|&it| explainer.direct_methods(it, &query.into()));
                    }
                }
                if explainer.text.is_empty() {
                    return Err(self.unknown("class or function", query));
                }
            }
        }
        Ok(explainer.text)
    }

    /// Reads a name as the entry module would, or else as any module of the program declares it.
    fn find_class(&self, dotted: &str) -> Option<ClassId> {
        let (world, scope) = (self.world, Scope::of_module(self.entry));
        let ident = |part: &str| Ident { name: part.into(), span: Span::default() };
        let parts: Vec<_> = dotted.split('.').collect();
        let starting_at = |start: usize| {
            let outermost = match start {
                0 => declare::find_type(world, &scope, &ident(parts[0])),
                _ => declare::find_in_package(
                    world,
                    &scope,
                    &parts[..start].join("."),
                    &ident(parts[start]),
                ),
            };
            let mut members = parts[start + 1..].iter();
            let found = members.try_fold(outermost?, |container, part| {
                declare::find_member_type(world, &scope, &container, &ident(part))
            });
            Some(world.class_bound(&found?)?.class)
        };
        let is_named = |&class: &ClassId| world.show_class(class) == dotted;
        (0..parts.len())
            .find_map(starting_at)
            .or_else(|| program_types(world).into_iter().find(is_named))
    }

    fn unknown(&self, what: &str, name: &str) -> String {
        let classes =
            program_types(self.world).into_iter().map(|it| self.world.show_class(it).into());
        format!("there is no {what} `{name}`{}", hint(name, classes.collect()))
    }
}

fn hint(name: &str, known: Vec<Name>) -> String {
    declare::suggest(name, known)
        .map(|near| format!("; did you mean `{near}`?"))
        .unwrap_or_default()
}

/// Every class that is not local and not the standard library's.
fn program_classes(world: &World) -> Vec<ClassId> {
    let modules = (0..declare::module_count(world)).map(ModuleId);
    let own = modules.filter(|&module| !world.module(module).is_library);
    own.flat_map(|module| declare::classes_of(world, module)).collect()
}

/// The same, without the classes that only hold functions or cases.
fn program_types(world: &World) -> Vec<ClassId> {
    let mut classes = program_classes(world);
    classes.retain(|&it| !matches!(world.class(it).kind, ClassKind::Module | ClassKind::Block));
    classes
}

/// Writes one explanation. Its parts are in `class`, `construction` and `method`.
struct Explainer<'a> {
    world: &'a World,
    entry: ModuleId,
    bodies: IdMap<MethodId, &'a CheckedMethod>,
    text: String,
}

impl Explainer<'_> {
    fn heading(&mut self, heading: &str) {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        self.text += heading;
        self.text.push('\n');
    }

    /// A heading and its rows, indented and in columns. Without rows it is left out.
    fn section<const COLUMNS: usize>(&mut self, heading: &str, rows: &[[String; COLUMNS]]) {
        if !rows.is_empty() {
            self.heading(heading);
            self.rows(rows);
        }
    }

    fn rows<const COLUMNS: usize>(&mut self, rows: &[[String; COLUMNS]]) {
        let width = |column: usize| rows.iter().map(|row| row[column].chars().count()).max();
        let widths: [usize; COLUMNS] = std::array::from_fn(|column| width(column).unwrap_or(0));
        for row in rows {
            let filled = row.iter().zip(widths).filter(|&(_, width)| width > 0);
            let cells = filled.map(|(cell, width)| format!("  {cell:width$}"));
            self.text += cells.collect::<String>().trim_end();
            self.text.push('\n');
        }
    }

    /// A declaration, told apart from the others of its class.
    fn show(&self, method: MethodId) -> String {
        let world = self.world;
        let (declared, shown) = (world.method(method), world.show_method(method));
        match &declared.role {
            Role::BranchOverride(targets) => {
                format!("{shown} override {}", self.show_classes(targets))
            }
            Role::Implied(_) => format!("implied {shown}"),
            _ if world.class(declared.owner).kind == ClassKind::Block => {
                format!("external {shown}")
            }
            _ => shown,
        }
    }

    fn show_classes(&self, classes: &[ClassId]) -> String {
        classes.iter().map(|&class| self.world.show_class(class)).collect::<Vec<_>>().join(", ")
    }

    /// `file:line`, or nothing for what was not read from a source file or not written at all.
    fn place(&self, method: MethodId) -> String {
        let (sources, declared) = (&self.world.sources, self.world.method(method));
        if declared.syntax.is_none() {
            return String::new();
        }
        let file = sources.file(declared.span.file).path.file_name().unwrap_or_default();
        if file.is_empty() {
            String::new()
        } else {
            format!("{}:{}", file.display(), sources.line(declared.span))
        }
    }
}

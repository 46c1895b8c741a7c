//! Finds modules by name and loads each once, from source or from its compiled interface.

use std::path::Path;
use std::rc::Rc;
use std::sync::Arc;

use czvm_bytecode::Archive;

use super::tables::*;
use super::{enter, families, interface};
use crate::diagnostics::{Code, Diagnostic, Diagnostics};
use crate::model::*;
use crate::source::{self, FileId, Language, ReadError, Span};
use crate::syntax::{self, ast};

/// The stem of the file that makes its package virtual.
pub(super) const PACKAGE_FILE: &str = "package";
const INTERNAL_PACKAGE: &str = "czvm.internal";

/// Whether only the standard library may have classes in the package.
pub(super) fn is_library_package(package: &str) -> bool {
    matches!(package.split('.').next(), Some("java" | "czvm"))
}

pub(super) fn is_internal_package(package: &str) -> bool {
    package == INTERNAL_PACKAGE
}

struct ParsedFile {
    file: FileId,
    syntax: ast::Module,
    errors: Vec<Diagnostic>,
}

impl ParsedFile {
    fn new(world: &World, file: FileId) -> Self {
        let errors = Diagnostics::new();
        let syntax = syntax::parse(world.sources.file(file), file, &errors);
        ParsedFile { file, syntax, errors: errors.take() }
    }

    fn package(&self) -> String {
        self.syntax.package.as_ref().map(|line| line.name.to_string()).unwrap_or_default()
    }

    fn may_declare(&self, class: &str) -> bool {
        let is_class =
            |item: &ast::Item| matches!(item, ast::Item::Class(found) if found.name.name == class);
        !self.errors.is_empty() || self.syntax.items.iter().any(is_class)
    }

    fn enter(self, world: &World, name: Name, repl: Option<ReplInput>) -> ModuleId {
        let package = self.package().into();
        self.errors.into_iter().for_each(|error| world.declared.report_load_error(error));
        let is_library = world.declared.environment.library.is_none();
        // The library stands in for Java's, so its declarations mean what they would in Java.
        let language =
            if is_library { Language::Java } else { world.sources.file(self.file).language };
        let syntax = Rc::new(self.syntax);
        let origin = ModuleOrigin::Source { file: self.file, syntax: syntax.clone() };
        let module =
            add_module(world, Module { name, package, language, is_library }, origin, repl);
        enter::enter_module(world, module, &syntax);
        module
    }
}

/// Loads a file that was named to the compiler, rather than found by it.
pub fn load_entry(world: &World, file: FileId, repl: Option<ReplInput>) -> ModuleId {
    let parsed = ParsedFile::new(world, file);
    let package = parsed.package();
    world.declared.environment.search_path.set_entry_package(&package);
    let stem = world.sources.file(file).path.file_stem().unwrap_or_default().to_string_lossy();
    let name = match &repl {
        Some(input) => input.module.clone(),
        None => qualified(&package, &stem.replace('.', "_")).into(),
    };
    parsed.enter(world, name, repl)
}

pub(super) fn find_module(world: &World, name: &str) -> Option<ModuleId> {
    find_module_if(world, name, |_| true)
}

/// A source file that is not `wanted` stays out of the compilation: a neighbour that merely has the
/// name of some variable or package must not have its statements or its errors dragged in.
fn find_module_if(
    world: &World,
    name: &str,
    wanted: impl FnOnce(&ParsedFile) -> bool,
) -> Option<ModuleId> {
    let tables = &world.declared;
    if let Some(&known) = tables.module_by_name.borrow().get(name) {
        return known;
    }
    let environment = &tables.environment;
    let (package, stem) = split_qualified(name);
    let from_any = |archives: &[Arc<Archive<'static>>]| {
        archives.iter().find_map(|archive| interface::load(world, archive, name))
    };
    let found = if is_library_package(package) {
        from_any(environment.library.as_slice())
    } else if let Some(module) = from_any(&environment.loaded) {
        Some(module)
    } else if let Some(path) = environment.search_path.find(package, stem) {
        match Language::of_path(&path) {
            Some(language) => match parse_file(world, &path, language) {
                Some(parsed) if !wanted(&parsed) => return None,
                Some(parsed) => Some(enter_found(world, parsed, name)),
                None => None,
            },
            None => load_compiled_file(world, &path, name),
        }
    } else {
        None
    };
    if found.is_none() {
        tables.module_by_name.borrow_mut().insert(name.into(), None);
    }
    found
}

/// A module that a compiled one names, which may have come along in a self-contained file.
pub(super) fn find_dependency(world: &World, name: &str) -> Option<ModuleId> {
    find_module(world, name).or_else(|| {
        let archives = world.declared.archives.borrow().clone();
        archives.iter().find_map(|archive| interface::load(world, archive, name))
    })
}

fn report_unreadable(world: &World, code: Code, message: String) {
    world.declared.report_load_error(Diagnostic::new(code, Span::default(), message));
}

fn parse_file(world: &World, path: &Path, language: Language) -> Option<ParsedFile> {
    match source::read(path, world.declared.environment.encoding) {
        Ok(text) => return Some(ParsedFile::new(world, world.sources.add(path, text, language))),
        Err(ReadError::Rejected { code, message }) => report_unreadable(world, code, message),
        Err(error) => report_unreadable(world, Code::BadModule, error.to_string()),
    }
    None
}

fn enter_found(world: &World, mut parsed: ParsedFile, name: &str) -> ModuleId {
    let (expected, _) = split_qualified(name);
    if parsed.package() != expected && parsed.errors.is_empty() {
        let start = Span { file: parsed.file, start: 0, end: 0 };
        let span = parsed.syntax.package.as_ref().map_or(start, |line| line.span);
        let message = format!("this file was found as `{name}`, but is in another package");
        let help = match expected {
            "" => "remove the `package` line, or move the file to its package's folder".to_owned(),
            _ => format!("begin it with `package {expected};`"),
        };
        parsed.errors.push(Diagnostic::new(Code::BadModule, span, message).help(help));
    }
    parsed.enter(world, name.into(), None)
}

fn load_compiled_file(world: &World, path: &Path, name: &str) -> Option<ModuleId> {
    let fault = match open_archive(path) {
        // Its variables are set by its statements, which an importer would never run.
        Ok(archive) if archive.entry().is_some_and(|entry| *entry.class == format!("{name}$")) => {
            "it was built as a program; build it with `--lib` to import it".to_owned()
        }
        Ok(archive) if archive.module(name).is_some() => {
            let archive = Arc::new(archive);
            world.declared.archives.borrow_mut().push(archive.clone());
            return interface::load(world, &archive, name);
        }
        Ok(_) => format!("it does not hold the module `{name}`"),
        Err(fault) => fault,
    };
    report_unreadable(world, Code::BadModule, format!("cannot use `{}`: {fault}", path.display()));
    None
}

fn open_archive(path: &Path) -> Result<Archive<'static>, String> {
    use std::io::Read;
    let mut bytes = Vec::new();
    let most = czvm_bytecode::limits::FILE_BYTES as u64 + 1;
    std::fs::File::open(path)
        .and_then(|file| file.take(most).read_to_end(&mut bytes))
        .map_err(|error| source::describe_io_error(&error))?;
    Archive::open(bytes).map_err(|error| error.to_string())
}

/// The class with this binary name, if it is the library's or its module has been loaded.
pub fn class_named(world: &World, name: &str) -> Option<ClassId> {
    let entered = || world.declared.class_by_name.borrow().get(name).copied();
    entered().or_else(|| {
        let library = world.declared.environment.library.as_ref()?;
        find_module(world, library.module_of_class(name)?.name())?;
        entered()
    })
}

/// The container of a virtual package.
pub(super) fn package_container(world: &World, package: &str) -> Option<ClassId> {
    if package.is_empty() || is_library_package(package) {
        return None;
    }
    let module = find_module(world, &qualified(package, PACKAGE_FILE))?;
    module_info(world, module).contents.borrow().package_container
}

pub(super) fn top_level_class(world: &World, module: ModuleId, name: &str) -> Option<ClassId> {
    module_info(world, module).contents.borrow().class_by_name.get(name).copied()
}

/// The top-level class `package.name` as the module `from` finds it: by file name.
pub(super) fn class_in_package(
    world: &World,
    from: ModuleId,
    package: &str,
    name: &Name,
) -> Option<ClassId> {
    let from_module = world.module(from);
    let full_name = qualified(package, name);
    if is_library_package(package) {
        let class = class_named(world, &full_name)?;
        let is_public =
            world.class(class).access == Access::Public && !is_internal_package(package);
        let is_top_level = world.class(class).nesting == Nesting::TopLevel;
        return (is_top_level && (is_public || from_module.is_library)).then_some(class);
    }
    let container = package_container(world, package);
    if let Some(class) = container.and_then(|found| families::virtual_member(world, found, name)) {
        return Some(class);
    }
    let wanted = |parsed: &ParsedFile| parsed.may_declare(name) && parsed.package() == package;
    let by_file_name = find_module_if(world, &full_name, wanted);
    by_file_name.and_then(|module| top_level_class(world, module, name)).or_else(|| {
        // A class in a file of another name is seen once that file has been found for another
        // reason, as in Java. In CZ's unnamed package that would make imports transitive.
        let class = class_named(world, &full_name)?;
        let found = world.class(class);
        let is_visible = found.module == from
            || !package.is_empty() && package != from_module.package.as_str()
            || world.module(found.module).language == Language::Java;
        (is_visible && found.simple_name == *name).then_some(class)
    })
}

/// How many modules have been loaded. Their ids count up from zero.
pub fn module_count(world: &World) -> u32 {
    world.declared.modules.len() as u32
}

/// The module's file, unless it was read from a compiled interface.
pub fn source_file(world: &World, module: ModuleId) -> Option<FileId> {
    match module_info(world, module).origin {
        ModuleOrigin::Source { file, .. } => Some(file),
        ModuleOrigin::Compiled(_) => None,
    }
}

/// Empty for a compiled module.
pub fn module_syntax(world: &World, module: ModuleId) -> Rc<ast::Module> {
    match &module_info(world, module).origin {
        ModuleOrigin::Source { syntax, .. } => syntax.clone(),
        ModuleOrigin::Compiled(_) => Rc::default(),
    }
}

/// The class that holds the module's functions, variables and statements, if it has any.
pub fn module_class(world: &World, module: ModuleId) -> Option<ClassId> {
    module_info(world, module).contents.borrow().module_class
}

pub fn is_repl_input(world: &World, module: ModuleId) -> bool {
    module_info(world, module).repl.is_some()
}

/// Every class of the module but the local ones, each before those nested in it.
pub fn classes_of(world: &World, module: ModuleId) -> Vec<ClassId> {
    let mut pending = module_info(world, module).contents.borrow().classes.clone();
    pending.reverse();
    let mut classes = Vec::new();
    while let Some(class) = pending.pop() {
        classes.push(class);
        pending.extend(families::member_classes(world, class).into_iter().rev());
    }
    classes
}

/// Whether another module imports this one, and so may use its functions and variables.
pub fn is_imported(world: &World, module: ModuleId) -> bool {
    let mut others = (0..module_count(world)).map(ModuleId).filter(|&other| other != module);
    others.any(|other| super::imports::uses_holder_of(world, other, module))
}

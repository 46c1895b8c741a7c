//! Says why a class or an import was not found, and what may have been meant.

use std::borrow::Borrow;

use super::absent::{is_jdk_class, is_listed_package, unsupported};
use super::modules::{is_internal_package, is_library_package};
use super::tables::*;
use super::{imports, lookup};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, Ident};

/// The candidate that is closest to a misspelt name, if any is close.
pub fn suggest(name: &str, candidates: impl IntoIterator<Item = impl Borrow<str>>) -> Option<Name> {
    let limit = (name.chars().count() / 3).clamp(usize::from(name.len() > 2), 3);
    let lowercase = name.to_lowercase();
    let scored = candidates.into_iter().filter_map(|candidate| {
        let candidate: &str = candidate.borrow();
        if candidate == name || candidate.len().abs_diff(name.len()) > limit || name.len() > 255 {
            return None;
        }
        let distance = strsim::osa_distance(&lowercase, &candidate.to_lowercase());
        (distance <= limit).then(|| (distance, Name::from(candidate)))
    });
    scored.min().map(|(_, closest)| closest)
}

fn with_suggestion(error: Diagnostic, suggestion: Option<Name>) -> Diagnostic {
    match suggestion {
        Some(name) => error.help(format!("did you mean `{name}`?")),
        None => error,
    }
}

fn is_jdk_package(package: &str) -> bool {
    matches!(package.split('.').next(), Some("java" | "javax" | "jdk" | "sun"))
}

/// The package and the name of each top-level class of the library. Some are not public.
fn library_classes(world: &World) -> impl Iterator<Item = (&str, &str)> {
    let modules = world.declared.environment.library.iter().flat_map(|library| library.modules());
    let names = modules.map(|module| split_qualified(module.name()));
    names.filter(|(package, _)| !is_internal_package(package))
}

fn is_public_library_class(world: &World, package: &str, name: &str) -> bool {
    let class = super::class_named(world, &qualified(package, name));
    class.is_some_and(|class| world.class(class).access == Access::Public)
}

/// The library's classes in a package, or the stems of the files in it.
fn names_in_package(world: &World, package: &str) -> Vec<String> {
    if is_library_package(package) {
        let classes = library_classes(world).filter(|(found, _)| *found == package);
        classes.map(|(_, name)| name.to_owned()).collect()
    } else {
        world.declared.environment.search_path.listing(package).keys().cloned().collect()
    }
}

/// The packages whose classes a module may name by their simple names.
fn open_packages(world: &World, module: ModuleId) -> Vec<String> {
    let wildcards = imports::imports(world, module).filter(|import| import.is_wildcard);
    wildcards.map(|import| import.name.to_string()).chain(["java.lang".to_owned()]).collect()
}

pub fn unknown_type(
    world: &World,
    scope: &Scope,
    package: Option<&str>,
    name: &Ident,
) -> Diagnostic {
    let Some(package) = package else { return unknown_simple_name(world, scope, name) };
    let (first, _) = package.split_once('.').unwrap_or((package, ""));
    if first.starts_with(char::is_uppercase) {
        // By the look of it, what is missing is the class that was to hold this one.
        return unknown_simple_name(world, scope, &Ident { name: first.into(), span: name.span });
    }
    unknown_in_package(world, "class", package, &name.name, name.span)
}

fn unknown_in_package(
    world: &World,
    what: &str,
    package: &str,
    name: &str,
    span: Span,
) -> Diagnostic {
    let full_name = qualified(package, name);
    let suggestion = suggest(name, names_in_package(world, package));
    let error = if is_jdk_package(package) && (suggestion.is_none() || is_jdk_class(package, name))
    {
        return unsupported("class", &full_name, span);
    } else {
        Diagnostic::new(Code::UnknownName, span, format!("cannot find the {what} `{full_name}`"))
    };
    with_suggestion(error, suggestion)
}

fn unknown_simple_name(world: &World, scope: &Scope, name: &Ident) -> Diagnostic {
    let packages = open_packages(world, scope.module);
    let imported = imports::imports(world, scope.module).find(|import| {
        import.name.parts.last().is_some_and(|last| last.name == name.name)
            && is_jdk_package(&import.name.parts[0].name)
    });
    let jdk_name = imported.map(|import| import.name.to_string()).or_else(|| {
        let package = packages.iter().find(|package| is_jdk_class(package, &name.name))?;
        Some(qualified(package, &name.name))
    });
    if let Some(jdk_name) = jdk_name {
        return unsupported("class", &jdk_name, name.span);
    }
    let message = format!("cannot find the class `{}`", name.name);
    let error = Diagnostic::new(Code::UnknownName, name.span, message);
    let mut homes = library_classes(world).filter(|(_, class)| name.name == *class);
    match homes.find(|(package, class)| is_public_library_class(world, package, class)) {
        Some((package, class)) => error.help(format!("add `import {package}.{class};`")),
        None => {
            with_suggestion(error, suggest(&name.name, names_in_scope(world, scope, &packages)))
        }
    }
}

/// The simple names of the classes that the top level of `module` may mention.
pub fn visible_class_names(world: &World, module: ModuleId) -> Vec<Name> {
    let packages = open_packages(world, module);
    let is_hidden = |name: &str| {
        let mut in_library = packages
            .iter()
            .filter_map(|package| super::class_named(world, &qualified(package, name)));
        in_library.any(|class| world.class(class).access != Access::Public)
    };
    let names = names_in_scope(world, &Scope::of_module(module), &packages);
    names.into_iter().filter(|name| !is_hidden(name)).map(Name::from).collect()
}

fn names_in_scope(world: &World, scope: &Scope, packages: &[String]) -> Vec<String> {
    let mut names: Vec<String> =
        packages.iter().flat_map(|package| names_in_package(world, package)).collect();
    let imported = imports::imported_modules(world, scope.module).iter().copied();
    for module in imports::own_modules(world, scope.module).chain(imported) {
        let contents = module_info(world, module).contents.borrow();
        names.extend(contents.class_by_name.keys().map(Name::to_string));
    }
    let imports = imports::imports(world, scope.module).filter(|import| !import.is_wildcard);
    names.extend(imports.filter_map(|import| Some(import.name.parts.last()?.name.to_string())));
    for frame in scope.structure() {
        match frame {
            Frame::Class(class) => names.extend(member_names(world, *class)),
            Frame::LocalClass(class) => names.push(world.class(*class).simple_name.to_string()),
            _ => {}
        }
    }
    names
}

fn member_names(world: &World, class: ClassId) -> Vec<String> {
    let inherited = lookup::passed_on(world, class).into_iter().flat_map(|table| table.keys());
    let declared = info(world, class).nested_by_name.borrow();
    let names = inherited.chain(declared.keys()).map(Name::to_string);
    names.collect()
}

pub(super) fn unknown_member(world: &World, outer: Option<ClassId>, name: &Ident) -> Diagnostic {
    let Some(outer) = outer else {
        let message = format!("this type has no member class `{}`", name.name);
        return Diagnostic::new(Code::UnknownName, name.span, message);
    };
    let suggestion = suggest(&name.name, member_names(world, outer));
    let class = world.class(outer);
    if world.module_of(outer).is_library && suggestion.is_none() {
        return unsupported("class", &qualified(&class.name, &name.name), name.span);
    }
    let message = format!("`{}` has no member class `{}`", class.simple_name, name.name);
    with_suggestion(Diagnostic::new(Code::UnknownName, name.span, message), suggestion)
}

pub(super) fn unknown_import(world: &World, name: &str, import: &ast::Import) -> Diagnostic {
    let (package, stem) = split_qualified(name);
    let error = unknown_in_package(world, "module or class", package, stem, import.name.span);
    if !error.help.is_empty() || is_jdk_package(package) {
        return error;
    }
    let path = name.replace('.', "/");
    error.help(format!(
        "no `{path}.cz`, `.java` or `.czb` is under the source root or a `-L` folder"
    ))
}

/// Whether there is such a package for `import package.*;` to open.
pub(super) fn check_package(
    world: &World,
    package: &str,
    span: Span,
) -> Result<(), Box<Diagnostic>> {
    let environment = &world.declared.environment;
    let is_loaded = |module| world.module(ModuleId(module)).package == package;
    // Opening a package of the JDK costs nothing until one of its classes is named.
    if is_listed_package(package)
        || library_classes(world).any(|(found, _)| found == package)
        || environment.search_path.has_package(package)
        || (0..super::module_count(world)).any(is_loaded)
    {
        Ok(())
    } else if is_jdk_package(package) {
        Err(unsupported("package", package, span).into())
    } else {
        let message = format!("cannot find the package `{package}`");
        Err(Diagnostic::new(Code::UnknownName, span, message).into())
    }
}

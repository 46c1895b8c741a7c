//! What names mean outside any class: a module's own, those it imports, and its package's.

use super::modules::{self, class_in_package, find_module, top_level_class};
use super::tables::*;
use super::{fields, lookup, unknown};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Language;
use crate::syntax::ast::{self, Ident};

const IMPLICIT_PACKAGE: &str = "java.lang";

/// What a dotted name, or the start of one, stands for.
enum Target {
    Package(String),
    Class(ClassId),
}

fn own_imports(world: &World, module: ModuleId) -> &[ast::Import] {
    match &module_info(world, module).origin {
        ModuleOrigin::Source { syntax, .. } => &syntax.imports,
        ModuleOrigin::Compiled(_) => &[],
    }
}

/// The module's imports, then those of earlier REPL inputs, newest first.
pub(super) fn imports(world: &World, module: ModuleId) -> impl Iterator<Item = &ast::Import> {
    let earlier = module_info(world, module).repl.iter().flat_map(|repl| repl.imports.iter().rev());
    own_imports(world, module).iter().chain(earlier)
}

/// The module, then the earlier REPL inputs, newest first.
pub(super) fn own_modules(world: &World, module: ModuleId) -> impl Iterator<Item = ModuleId> {
    let earlier = module_info(world, module).repl.iter().flat_map(|repl| repl.earlier.iter().rev());
    std::iter::once(module).chain(earlier.filter_map(|name| find_module(world, name)))
}

/// The modules whose top-level names a module imports.
pub(super) fn imported_modules(world: &World, module: ModuleId) -> &[ModuleId] {
    module_info(world, module).imported.get_or_init(|| {
        let mut found = Vec::new();
        for imported in imports(world, module).filter_map(|import| whole_module(world, import)) {
            if imported != module && !found.contains(&imported) {
                found.push(imported);
            }
        }
        found
    })
}

/// The module that an import brings in whole. Importing a Java class brings in just that class.
fn whole_module(world: &World, import: &ast::Import) -> Option<ModuleId> {
    if import.is_static || import.is_wildcard {
        return None;
    }
    if modules::is_library_package(&import.name.parts[0].name) {
        return None;
    }
    let name = import.name.to_string();
    let module = find_module(world, &name)?;
    let is_java_class = world.module(module).language == Language::Java
        && top_level_class(world, module, split_qualified(&name).1).is_some();
    (!is_java_class).then_some(module)
}

/// Follows a dotted name as far as it goes, or gives the index of the member class that is missing.
fn follow(world: &World, module: ModuleId, parts: &[Ident]) -> Result<Target, usize> {
    let mut target = Target::Package(String::new());
    for (index, part) in parts.iter().enumerate() {
        target = match target {
            Target::Class(outer) => {
                Target::Class(lookup::member_class(world, outer, part).ok_or(index)?)
            }
            Target::Package(package) => {
                let class = class_in_package(world, module, &package, &part.name)
                    .or_else(|| own_unnamed_class(world, module, &package, part));
                class
                    .map_or_else(|| Target::Package(qualified(&package, &part.name)), Target::Class)
            }
        };
    }
    Ok(target)
}

fn own_unnamed_class(
    world: &World,
    module: ModuleId,
    package: &str,
    name: &Ident,
) -> Option<ClassId> {
    let mut own = own_modules(world, module).filter(|_| package.is_empty());
    own.find_map(|own| top_level_class(world, own, &name.name))
}

fn class_at(world: &World, module: ModuleId, parts: &[Ident]) -> Option<ClassId> {
    match follow(world, module, parts) {
        Ok(Target::Class(class)) => Some(class),
        _ => None,
    }
}

fn is_single_import_of(import: &ast::Import, name: &Name) -> bool {
    !import.is_wildcard && import.name.parts.last().is_some_and(|last| last.name == *name)
}

fn is_visible(world: &World, module: ModuleId, class: ClassId) -> bool {
    lookup::is_class_accessible(world, &Scope::of_module(module), class)
}

/// The class that a simple name means outside any class.
pub(super) fn find_class(world: &World, module: ModuleId, name: &Ident) -> Option<ClassId> {
    let cache = &module_info(world, module).class_cache;
    if let Some(&class) = cache.borrow().get(&name.name) {
        return Some(class);
    }
    let candidates = candidates(world, module, name);
    let &first = candidates.first()?;
    match candidates.iter().find(|&&other| other != first) {
        Some(&other) => lookup::report_ambiguity(world, name, [first, other]),
        None => drop(cache.borrow_mut().insert(name.name.clone(), first)),
    }
    Some(first)
}

/// The classes of that name in the first of the places that shadow one another to have any.
fn candidates(world: &World, module: ModuleId, name: &Ident) -> Vec<ClassId> {
    let singles = imports(world, module).filter(|import| is_single_import_of(import, &name.name));
    let mut singles = singles.filter_map(|import| class_at(world, module, &import.name.parts));
    let own = own_modules(world, module).find_map(|own| top_level_class(world, own, &name.name));
    if let Some(class) = own.or_else(|| singles.next()) {
        return vec![class];
    }
    let imported = imported_modules(world, module).iter();
    let mut found: Vec<ClassId> = imported
        .filter_map(|&imported| top_level_class(world, imported, &name.name))
        .filter(|&class| is_visible(world, module, class))
        .collect();
    if found.is_empty() {
        found.extend(class_in_package(world, module, &world.module(module).package, &name.name));
    }
    if found.is_empty() {
        let wildcards = imports(world, module).filter(|import| import.is_wildcard);
        found.extend(wildcards.filter_map(|import| class_under(world, module, import, name)));
        found.extend(class_in_package(world, module, IMPLICIT_PACKAGE, &name.name));
        if found.iter().any(|&class| is_visible(world, module, class)) {
            found.retain(|&class| is_visible(world, module, class));
        }
    }
    found
}

fn class_under(
    world: &World,
    module: ModuleId,
    import: &ast::Import,
    name: &Ident,
) -> Option<ClassId> {
    match follow(world, module, &import.name.parts).ok()? {
        Target::Package(package) => class_in_package(world, module, &package, &name.name),
        Target::Class(outer) => lookup::member_class(world, outer, name),
    }
}

/// The classes whose static members of that name are in scope outside any class, as tiers that
/// shadow one another. A class in a tier need not have such a member.
pub fn static_sources(world: &World, module: ModuleId, name: &Name) -> Vec<Vec<ClassId>> {
    let holder = |module| modules::module_class(world, module);
    let mut tiers: Vec<Vec<ClassId>> =
        own_modules(world, module).filter_map(holder).map(|class| vec![class]).collect();
    let mut single: Vec<ClassId> =
        imported_modules(world, module).iter().copied().filter_map(holder).collect();
    let mut wildcard = Vec::new();
    for import in imports(world, module).filter(|import| import.is_static) {
        let parts = import.name.parts.as_slice();
        let (tier, parts) = match import.is_wildcard {
            true => (&mut wildcard, parts),
            false if is_single_import_of(import, name) => (&mut single, &parts[..parts.len() - 1]),
            false => continue,
        };
        let class = static_holder(world, module, parts).filter(|class| !tier.contains(class));
        tier.extend(class);
    }
    tiers.extend([single, wildcard].into_iter().filter(|tier| !tier.is_empty()));
    tiers.push(vec![world.known(Known::Prelude)]);
    tiers
}

/// What a static import takes members from: a class, or a module with functions and variables.
fn static_holder(world: &World, module: ModuleId, parts: &[Ident]) -> Option<ClassId> {
    match follow(world, module, parts).ok()? {
        Target::Class(class) => Some(class),
        Target::Package(name) => modules::module_class(world, find_module(world, &name)?),
    }
}

/// The `method` blocks of that name that a module declares or imports.
pub fn blocks_in_scope(world: &World, module: ModuleId, name: &Name) -> Vec<ClassId> {
    let blocks_of = |module| {
        let contents = module_info(world, module).contents.borrow();
        contents.blocks_by_name.get(name).cloned().unwrap_or_default()
    };
    let owner = |block| super::block_owner(world, block).map(|owner| owner.class);
    let mut blocks = blocks_of(module);
    for earlier in own_modules(world, module).skip(1) {
        let mut older = blocks_of(earlier);
        older.retain(|&old| blocks.iter().all(|&new| owner(new) != owner(old)));
        blocks.extend(older);
    }
    let imported = imported_modules(world, module).iter().flat_map(|&imported| blocks_of(imported));
    blocks.extend(imported.filter(|&block| is_visible(world, module, block)));
    blocks
}

/// The names of the `method` blocks that a module declares or imports.
pub fn visible_block_names(world: &World, module: ModuleId) -> Vec<Name> {
    let modules = own_modules(world, module).chain(imported_modules(world, module).iter().copied());
    let names_in = |module| {
        Vec::from_iter(module_info(world, module).contents.borrow().blocks_by_name.keys().cloned())
    };
    modules.flat_map(names_in).collect()
}

/// Loads the modules that a module imports, and reports each import that finds nothing.
pub fn check_imports(world: &World, module: ModuleId) {
    imported_modules(world, module);
    for import in own_imports(world, module) {
        if whole_module(world, import).is_none()
            && let Err(error) = check_import(world, module, import)
        {
            world.report(*error);
        }
    }
}

fn check_import(
    world: &World,
    module: ModuleId,
    import: &ast::Import,
) -> Result<(), Box<Diagnostic>> {
    let parts = import.name.parts.as_slice();
    let names_member = import.is_static && !import.is_wildcard && parts.len() > 1;
    let (path, member) = parts.split_at(parts.len() - usize::from(names_member));
    let scope = Scope::of_module(module);
    let holder = static_holder(world, module, path).filter(|_| import.is_static);
    let class = match holder.map_or_else(|| follow(world, module, path), |c| Ok(Target::Class(c))) {
        Ok(Target::Class(class)) => class,
        Ok(Target::Package(package)) if import.is_wildcard && !import.is_static => {
            return unknown::check_package(world, &package, import.name.span);
        }
        Ok(Target::Package(name)) => {
            return Err(unknown::unknown_import(world, &name, import).into());
        }
        Err(index) => {
            let outer = class_at(world, module, &path[..index]);
            return Err(unknown::unknown_member(world, outer, &path[index]).into());
        }
    };
    lookup::check_access(world, &scope, class, import.name.span);
    match member.first() {
        Some(member) => check_static_member(world, class, member),
        None if import.is_wildcard => Ok(()),
        None => check_clash(world, module, import, class),
    }
}

fn check_static_member(
    world: &World,
    class: ClassId,
    member: &Ident,
) -> Result<(), Box<Diagnostic>> {
    let declares = |&holder: &ClassId| {
        let field = fields::own_field(world, holder, &member.name);
        let mut methods =
            world.members(holder).methods_by_name.get(&member.name).into_iter().flatten();
        field.is_some_and(|field| world.field(field).is_static)
            || methods.any(|&method| world.method(method).is_static())
    };
    if world.ancestors(class).iter().any(declares)
        || lookup::member_class(world, class, member).is_some()
    {
        return Ok(());
    }
    let code =
        if world.module_of(class).is_library { Code::Unsupported } else { Code::UnknownName };
    let message = format!("`{}` has no static member `{}`", world.show_class(class), member.name);
    Err(Diagnostic::new(code, member.span, message).into())
}

/// A single import may not take a name that the file already gives to another class.
fn check_clash(
    world: &World,
    module: ModuleId,
    import: &ast::Import,
    class: ClassId,
) -> Result<(), Box<Diagnostic>> {
    let name = &world.class(class).simple_name;
    let first = own_imports(world, module).iter().find(|other| is_single_import_of(other, name));
    let other = top_level_class(world, module, name)
        .or_else(|| class_at(world, module, &first?.name.parts))
        .filter(|&other| other != class);
    let Some(other) = other else { return Ok(()) };
    let message = format!("`{name}` already means `{}` in this file", world.class(other).name);
    let help = format!("remove this import, and write `{}` in full", import.name);
    Err(Diagnostic::new(Code::DuplicateName, import.name.span, message).help(help).into())
}

/// Whether an import of `module` may bring in the functions and variables of `imported`.
pub(super) fn uses_holder_of(world: &World, module: ModuleId, imported: ModuleId) -> bool {
    let name = world.module(imported).name.split('.');
    own_imports(world, module).iter().any(|import| {
        let parts = import.name.parts.iter().map(|part| part.name.as_str());
        parts.take(name.clone().count()).eq(name.clone())
    })
}

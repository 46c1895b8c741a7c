//! Gives each class of a source module its symbol. No name is resolved yet.

use std::cell::{OnceCell, RefCell};
use std::rc::Rc;

use super::modules::{self, PACKAGE_FILE};
use super::tables::*;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::{Language, Span};
use crate::syntax::ast::{self, Modifier};

/// What a class's place decides about it.
pub(super) struct Placement {
    pub module: ModuleId,
    pub name: Name,
    pub nesting: Nesting,
}

pub(super) fn enter_module(world: &World, module: ModuleId, syntax: &Rc<ast::Module>) {
    let container = enter_package(world, module, syntax);
    let is_code =
        |item: &ast::Item| !matches!(item, ast::Item::Class(_) | ast::Item::MethodBlock(_));
    if syntax.final_expression.is_some() || syntax.items.iter().any(is_code) {
        let name = &world.module(module).name;
        let symbol = holder(module, format!("{name}$"), split_qualified(name).1, ClassKind::Module);
        let symbol = Class { span: Span { end: syntax.span.start, ..syntax.span }, ..symbol };
        register(world, add_class(world, symbol, ClassOrigin::Module(syntax.clone())));
    }
    for item in &syntax.items {
        match item {
            ast::Item::Class(class) => enter_top_level(world, module, class, container),
            ast::Item::MethodBlock(block) => enter_block(world, module, block),
            _ => {}
        }
    }
}

/// The container of the module's package, if that is virtual.
fn enter_package(world: &World, module: ModuleId, syntax: &ast::Module) -> Option<ClassId> {
    let line = syntax.package.as_ref()?;
    let Module { name, package, is_library, .. } = world.module(module);
    let refuse = |message: String| {
        world.declared.report_load_error(Diagnostic::new(Code::BadModule, line.span, message));
        None
    };
    if modules::is_library_package(package) && !is_library {
        return refuse(format!("the package `{package}` is kept for the standard library"));
    }
    if !line.is_virtual && line.extends.is_empty() {
        return modules::package_container(world, package);
    }
    if split_qualified(name).1 != PACKAGE_FILE {
        return refuse(format!("only its folder's `{PACKAGE_FILE}.cz` can make a package virtual"));
    }
    let symbol = holder(module, name.to_string(), package, ClassKind::Package);
    let symbol = Class { span: line.name.span, is_final: false, ..symbol };
    let container = add_class(world, symbol, ClassOrigin::Package(line.clone()));
    register(world, container);
    Some(container)
}

/// A class that only holds code or other classes.
fn holder(module: ModuleId, name: String, simple_name: &str, kind: ClassKind) -> Class {
    Class {
        name: name.into(),
        simple_name: simple_name.into(),
        module,
        span: Span::default(),
        kind,
        nesting: Nesting::TopLevel,
        access: Access::Public,
        marked_abstract: false,
        is_final: true,
        is_sealed: false,
        type_parameters: Vec::new(),
        outer_parameter_count: 0,
        syntax: None,
        dynamic_super_calls: RefCell::default(),
    }
}

fn enter_block(world: &World, module: ModuleId, block: &Rc<ast::MethodBlock>) {
    let owner = match &block.owner.kind {
        ast::TypeExprKind::Named { name, .. } => &name.name,
        _ => "",
    };
    let stem = format!("{}$${owner}${}", world.module(module).name, block.name.name);
    let name =
        first_free(&stem, "$", |name| world.declared.class_by_name.borrow().contains_key(name));
    let access = access_of(world, module, &block.modifiers, false);
    let symbol = holder(module, name, &block.name.name, ClassKind::Block);
    let symbol = Class { span: block.name.span, access, ..symbol };
    register(world, add_class(world, symbol, ClassOrigin::Block(block.clone())));
}

/// `stem` if it is not taken, and else `stem` with the first number that is not.
fn first_free(stem: &str, separator: &str, is_taken: impl Fn(&str) -> bool) -> String {
    let mut name = stem.to_owned();
    let mut number = 1;
    while is_taken(&name) {
        number += 1;
        name = format!("{stem}{separator}{number}");
    }
    name
}

fn enter_top_level(
    world: &World,
    module: ModuleId,
    syntax: &Rc<ast::ClassDecl>,
    container: Option<ClassId>,
) {
    if let Some(first) = modules::top_level_class(world, module, &syntax.name.name) {
        return report_duplicate_class(world, first, syntax.name.span);
    }
    let mut name = qualified(&world.module(module).package, &syntax.name.name);
    if modules::is_repl_input(world, module) {
        let loaded = &world.declared.environment.loaded;
        name = first_free(&name, "#", |name| {
            loaded.iter().any(|archive| archive.module_of_class(name).is_some())
        });
    }
    let is_virtual = syntax.kind == ast::ClassKind::Class
        && world.module(module).language == Language::Cz
        && !syntax.modifiers.has(Modifier::Static);
    let nesting = container.filter(|_| is_virtual).map_or(Nesting::TopLevel, Nesting::Virtual);
    let placement = Placement { module, name: name.into(), nesting };
    let class = enter_class(world, placement, syntax, ClassOrigin::Written(syntax.clone()));
    register(world, class);
}

/// Adds a written class, and the classes written in it.
pub(super) fn enter_class(
    world: &World,
    placement: Placement,
    syntax: &Rc<ast::ClassDecl>,
    origin: ClassOrigin,
) -> ClassId {
    let class = add_class(world, symbol_of(world, placement, syntax), origin);
    for member in &syntax.members {
        if let ast::Member::Class(member) = member {
            enter_member(world, class, member);
        }
    }
    class
}

fn enter_member(world: &World, outer: ClassId, syntax: &Rc<ast::ClassDecl>) {
    let first = info(world, outer).nested_by_name.borrow().get(&syntax.name.name).copied();
    if let Some(first) = first {
        return report_duplicate_class(world, first, syntax.name.span);
    }
    let Class { module, name, .. } = world.class(outer);
    let is_static = syntax.kind != ast::ClassKind::Class
        || syntax.modifiers.has(Modifier::Static)
        || world.is_interface(outer);
    let nesting = if is_static {
        Nesting::Static(outer)
    } else if syntax.modifiers.has(Modifier::Inner)
        || world.module(*module).language != Language::Cz
    {
        Nesting::Inner(outer)
    } else {
        Nesting::Virtual(outer)
    };
    let name = format!("{name}${}", syntax.name.name).into();
    let placement = Placement { module: *module, name, nesting };
    let class = enter_class(world, placement, syntax, ClassOrigin::Written(syntax.clone()));
    register(world, class);
}

fn symbol_of(world: &World, placement: Placement, syntax: &Rc<ast::ClassDecl>) -> Class {
    let Placement { module, name, nesting } = placement;
    let has = |modifier| syntax.modifiers.has(modifier);
    let constants = &syntax.enum_constants;
    let bodies = constants.iter().filter(|constant| constant.body.is_some()).count();
    let (kind, marked_abstract, is_final) = match syntax.kind {
        ast::ClassKind::Class => (ClassKind::Class, has(Modifier::Abstract), has(Modifier::Final)),
        ast::ClassKind::Interface => (ClassKind::Interface, has(Modifier::Abstract), false),
        ast::ClassKind::Enum => {
            (ClassKind::Enum, bodies > 0 && bodies == constants.len(), bodies == 0)
        }
        ast::ClassKind::Record => (ClassKind::Record, false, true),
    };
    let in_interface = matches!(nesting, Nesting::Static(outer) if world.is_interface(outer));
    let own_names = syntax.type_parameters.iter().map(|parameter| parameter.name.name.clone());
    let (type_parameters, outer_parameter_count) = type_parameters_of(world, nesting, own_names);
    Class {
        name,
        simple_name: syntax.name.name.clone(),
        module,
        span: syntax.name.span,
        kind,
        nesting,
        access: access_of(world, module, &syntax.modifiers, in_interface),
        marked_abstract,
        is_final,
        is_sealed: has(Modifier::Sealed),
        type_parameters,
        outer_parameter_count,
        syntax: Some(syntax.clone()),
        dynamic_super_calls: RefCell::default(),
    }
}

/// A class's type parameters, and how many of them are those of the class around it.
pub(super) fn type_parameters_of(
    world: &World,
    nesting: Nesting,
    own_names: impl Iterator<Item = Name>,
) -> (Vec<TypeVariableId>, usize) {
    let mut parameters = match nesting {
        Nesting::Inner(outer) | Nesting::Virtual(outer) => {
            world.class(outer).type_parameters.clone()
        }
        _ => Vec::new(),
    };
    let outer_count = parameters.len();
    parameters.extend(own_names.map(|name| new_type_variable(world, name)));
    (parameters, outer_count)
}

pub(super) fn new_type_variable(world: &World, name: Name) -> TypeVariableId {
    world.add_type_variable(TypeVariable {
        name,
        upper: OnceCell::new(),
        lower: None,
        is_capture: false,
    })
}

pub(super) fn access_of(
    world: &World,
    module: ModuleId,
    modifiers: &ast::Modifiers,
    in_interface: bool,
) -> Access {
    if modifiers.has(Modifier::Private) {
        Access::Private
    } else if modifiers.has(Modifier::Protected) {
        Access::Protected
    } else if modifiers.has(Modifier::Public)
        || in_interface
        || world.module(module).language == Language::Cz
    {
        Access::Public
    } else {
        Access::Package
    }
}

/// Makes a written or compiled class known by its names.
pub(super) fn register(world: &World, id: ClassId) {
    register_binary_name(world, id);
    let class = world.class(id);
    if matches!(class.nesting, Nesting::Local { .. }) {
        return;
    }
    let name = class.simple_name.clone();
    let outer = world.enclosing_class(id);
    if let Some(outer) = outer.filter(|&outer| world.class(outer).kind != ClassKind::Package) {
        info(world, outer).nested.borrow_mut().push(id);
        info(world, outer).nested_by_name.borrow_mut().insert(name, id);
        return;
    }
    let mut contents = module_info(world, class.module).contents.borrow_mut();
    contents.classes.push(id);
    match class.kind {
        ClassKind::Module => contents.module_class = Some(id),
        ClassKind::Package => contents.package_container = Some(id),
        ClassKind::Block => contents.blocks_by_name.entry(name).or_default().push(id),
        _ => drop(contents.class_by_name.insert(name, id)),
    }
}

pub(super) fn register_binary_name(world: &World, id: ClassId) {
    if info(world, id).is_local {
        return;
    }
    let class = world.class(id);
    let first = *world.declared.class_by_name.borrow_mut().entry(class.name.clone()).or_insert(id);
    if first != id {
        let modules = [first, id].map(|class| &world.module_of(class).name);
        let message = match modules {
            [one, other] if one == other => format!("two classes have the name `{}`", class.name),
            [one, other] => {
                format!("both `{one}` and `{other}` declare the class `{}`", class.name)
            }
        };
        let error = Diagnostic::new(Code::DuplicateName, class.span, message);
        world.declared.report_load_error(error.also(world.class(first).span, "the other one"));
    }
}

fn report_duplicate_class(world: &World, first: ClassId, span: Span) {
    let Class { simple_name, span: first_span, .. } = world.class(first);
    durably(world, first, || report_duplicate(world, "class", simple_name, *first_span, span));
}

pub(super) fn report_duplicate(world: &World, what: &str, name: &str, first: Span, second: Span) {
    let message = format!("the {what} `{name}` is declared twice");
    let error = Diagnostic::new(Code::DuplicateName, second, message);
    world.report(error.also(first, "first declared here"));
}

//! The virtual classes of a container: those it writes, and the implicit ones that it inherits.

use std::cell::RefCell;
use std::rc::Rc;

use hashbrown::HashMap;

use super::bases::{Clause, bases, derives};
use super::tables::*;
use super::{enter, interface, modules};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::syntax::ast::{Member, Modifier};

#[derive(Default)]
pub(super) struct VirtualMembers {
    in_order: Vec<ClassId>,
    by_name: HashMap<Name, ClassId>,
}

impl VirtualMembers {
    fn add(&mut self, world: &World, class: ClassId) {
        if self.by_name.try_insert(world.class(class).simple_name.clone(), class).is_ok() {
            self.in_order.push(class);
        }
    }
}

/// The container's own class of that name, written or implicit.
pub fn virtual_member(world: &World, container: ClassId, name: &Name) -> Option<ClassId> {
    let written = info(world, container).nested_by_name.borrow().get(name).copied();
    match written {
        Some(class) => world.container_of(class).map(|_| class),
        None => table(world, container)?.by_name.get(name).copied(),
    }
}

pub fn virtual_members(world: &World, container: ClassId) -> Vec<ClassId> {
    table(world, container).map(|table| table.in_order.clone()).unwrap_or_default()
}

/// Whether a virtual class of a source module is only inherited: its container says nothing of it.
pub fn is_implicit(world: &World, class: ClassId) -> bool {
    matches!(info(world, class).origin, ClassOrigin::Implicit { .. })
}

/// The classes directly in a class: the written ones, then the implicit ones. The written classes of
/// a virtual package are left to their own modules.
pub fn member_classes(world: &World, class: ClassId) -> Vec<ClassId> {
    let mut members = info(world, class).nested.borrow().clone();
    let inherited = virtual_members(world, class).into_iter();
    members.extend(inherited.filter(|&member| is_implicit(world, member)));
    members
}

/// Absent for the library's classes, which have no virtual ones, and until the supertypes are known.
fn table(world: &World, container: ClassId) -> Option<&VirtualMembers> {
    let container_info = info(world, container);
    if let Some(table) = container_info.virtual_members.get() {
        return Some(table);
    }
    if world.module_of(container).is_library {
        return None;
    }
    let above = bases(world, container)?.list.iter().filter_map(|base| table(world, base.class));
    let inherited: Vec<ClassId> = above.flat_map(|above| above.in_order.iter().copied()).collect();
    let written = written_members(world, container);
    // Finding those may have needed this very table.
    if let Some(table) = container_info.virtual_members.get() {
        return Some(table);
    }
    let mut table = VirtualMembers::default();
    for class in written.into_iter().filter(|&class| world.container_of(class) == Some(container)) {
        table.add(world, class);
    }
    if !matches!(container_info.origin, ClassOrigin::Compiled { .. }) {
        durably(world, container, || inherit(world, container, &inherited, &mut table));
    }
    Some(container_info.virtual_members.get_or_init(|| table))
}

fn written_members(world: &World, container: ClassId) -> Vec<ClassId> {
    match &info(world, container).origin {
        ClassOrigin::Compiled { module, index }
            if world.class(container).kind == ClassKind::Package =>
        {
            interface::read_related(world, module, *index)
        }
        ClassOrigin::Package(line) => {
            let package = line.name.to_string();
            let listing = world.declared.environment.search_path.listing(&package);
            let names = listing.keys().map(|stem| qualified(&package, stem));
            let found: Vec<ModuleId> =
                names.filter_map(|name| modules::find_module(world, &name)).collect();
            let classes = |module| module_info(world, module).contents.borrow().classes.clone();
            found.into_iter().flat_map(classes).collect()
        }
        _ => info(world, container).nested.borrow().clone(),
    }
}

fn inherit(world: &World, container: ClassId, inherited: &[ClassId], table: &mut VirtualMembers) {
    let count = &world.declared.implicit_class_count;
    for &layer in inherited {
        if count.get() == MAX_IMPLICIT_CLASSES {
            world.budget.exceed(Excess::ImplicitClasses);
            return world.budget.blame(world.class(container).span);
        }
        let name = &world.class(layer).simple_name;
        if !table.by_name.contains_key(name) {
            match check_inheritable(world, container, layer) {
                Ok(()) => {
                    count.set(count.get() + 1);
                    table.add(world, add_implicit(world, container, layer));
                }
                Err(error) => world.report(*error),
            }
        }
    }
}

fn check_inheritable(
    world: &World,
    container: ClassId,
    layer: ClassId,
) -> Result<(), Box<Diagnostic>> {
    let name = &world.class(layer).simple_name;
    if let Some(&hiding) = info(world, container).nested_by_name.borrow().get(name) {
        let message = format!("only a virtual class can override `{}`", world.show_class(layer));
        let error = Diagnostic::new(Code::BadClassOverride, world.class(hiding).span, message);
        return Err(error.help("declare it as a plain `class`, or give it another name").into());
    }
    let original = written_layer(world, layer);
    let mut around = std::iter::once(container).chain(containers(world, container));
    if around.any(|outer| written_layer(world, outer) == original) {
        let message = format!("`{name}` would inherit itself as a member, without end");
        let error = Diagnostic::new(Code::CyclicHierarchy, world.class(original).span, message);
        return Err(error.help("declare it `static class` or `inner class`").into());
    }
    Ok(())
}

/// The class itself or, for an implicit one, the written layer that it comes from.
fn written_layer(world: &World, mut class: ClassId) -> ClassId {
    while let ClassOrigin::Implicit { layer } = info(world, class).origin {
        class = layer;
    }
    class
}

fn add_implicit(world: &World, container: ClassId, layer: ClassId) -> ClassId {
    let (outer, older) = (world.class(container), world.class(layer));
    let name = match outer.kind {
        ClassKind::Package => qualified(&outer.simple_name, &older.simple_name),
        _ => format!("{}${}", outer.name, older.simple_name),
    };
    let nesting = Nesting::Virtual(container);
    let own_names =
        own_type_parameters(older).iter().map(|&own| world.type_variable(own).name.clone());
    let (type_parameters, outer_parameter_count) =
        enter::type_parameters_of(world, nesting, own_names);
    let layers = layers_above(world, container, &older.simple_name);
    let symbol = Class {
        name: name.into(),
        simple_name: older.simple_name.clone(),
        module: outer.module,
        span: outer.span,
        kind: ClassKind::Class,
        nesting,
        access: older.access,
        // One concrete layer is enough: code that is inherited with it may instantiate the class.
        marked_abstract: layers.iter().all(|&layer| is_written_abstract(world, layer)),
        is_final: layers.iter().any(|&layer| world.class(layer).is_final),
        is_sealed: false,
        type_parameters,
        outer_parameter_count,
        syntax: None,
        dynamic_super_calls: RefCell::default(),
    };
    let class = add_class(world, symbol, ClassOrigin::Implicit { layer });
    enter::register_binary_name(world, class);
    class
}

/// Whether a layer says `abstract`, or declares an abstract method and so need not.
pub(super) fn is_written_abstract(world: &World, layer: ClassId) -> bool {
    let class = world.class(layer);
    let mut members = class.syntax.iter().flat_map(|syntax| &syntax.members);
    class.marked_abstract
        || members.any(|member| matches!(member, Member::Method(method) if method.modifiers.has(Modifier::Abstract)))
}

fn layers_above(world: &World, container: ClassId, name: &Name) -> Vec<ClassId> {
    let mut layers = Vec::new();
    for base in bases(world, container).into_iter().flat_map(|bases| &bases.list) {
        let layer = virtual_member(world, base.class, name).filter(|layer| !layers.contains(layer));
        layers.extend(layer);
    }
    layers
}

/// The classes of the same name in the direct supertypes of a virtual class's container.
pub(super) fn overridden_layers(world: &World, class: ClassId) -> Vec<ClassId> {
    let name = &world.class(class).simple_name;
    world.container_of(class).map(|outer| layers_above(world, outer, name)).unwrap_or_default()
}

/// The superclass of each layer that a class overrides, as the class's own family has it.
pub fn inherited_superclasses(world: &World, class: ClassId) -> Vec<ClassId> {
    let layers = world.header(class).overridden.iter();
    layers.filter_map(|layer| moved_superclass(world, class, layer.class)).collect()
}

/// The most specific superclass that any of the overridden `layers` has, with that layer.
pub(super) fn tightest_superclass(
    world: &World,
    class: ClassId,
    layers: &[ClassId],
) -> Option<(ClassId, ClassId)> {
    let moved =
        layers.iter().filter_map(|&layer| Some((layer, moved_superclass(world, class, layer)?)));
    moved.reduce(
        |best, next| if next.1 != best.1 && derives(world, next.1, best.1) { next } else { best },
    )
}

fn moved_superclass(world: &World, class: ClassId, layer: ClassId) -> Option<ClassId> {
    let superclass = bases(world, layer)?.classes(Clause::Extends).next()?;
    Some(move_into_family(world, class, layer, superclass).unwrap_or(superclass))
}

/// What `member`, a class of the family of `layer`, is in the family of `class`.
fn move_into_family(
    world: &World,
    class: ClassId,
    layer: ClassId,
    member: ClassId,
) -> Option<ClassId> {
    let container = world.container_of(member)?;
    let own_container = match containers(world, layer).position(|outer| outer == container) {
        Some(depth) => containers(world, class)
            .skip(depth.min(1))
            .find(|&own| depth == 0 || derives(world, own, container))?,
        None => move_into_family(world, class, layer, container)?,
    };
    virtual_member(world, own_container, &world.class(member).simple_name)
}

/// A class's layers, newest first. A class that is not virtual is its only layer.
pub fn layers(world: &World, class: ClassId) -> Rc<[ClassId]> {
    let cell = &info(world, class).layers;
    if let Some(known) = cell.get() {
        return known.clone();
    }
    let is_overriding =
        bases(world, class).is_some_and(|found| found.classes(Clause::Overrides).next().is_some());
    let Some(container) = world.container_of(class).filter(|_| is_overriding) else {
        return Rc::new([class]);
    };
    let name = &world.class(class).simple_name;
    let order = czvm_dispatch::container_order(world, container);
    let older = order.into_iter().filter_map(|outer| virtual_member(world, outer, name));
    let layers = std::iter::once(class).chain(older.filter(|&layer| layer != class)).collect();
    cell.get_or_init(|| layers).clone()
}

/// A class's layers, then its superclass's order, ending with the nearest ordinary superclass.
pub fn dispatch_order(world: &World, class: ClassId) -> &[ClassId] {
    let cell = &info(world, class).dispatch_order;
    cell.get().unwrap_or_else(|| {
        let mut order = layers(world, class).to_vec();
        let superclass =
            bases(world, class).and_then(|found| found.classes(Clause::Extends).next());
        if let Some(superclass) = superclass.filter(|_| world.container_of(class).is_some()) {
            order.extend(dispatch_order(world, superclass).iter());
        }
        cell.get_or_init(|| order.into())
    })
}

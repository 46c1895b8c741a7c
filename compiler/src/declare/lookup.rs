//! Finds the class or type variable that a name means. It reads only [`bases`], never a header, so
//! that headers can be resolved with it.

use std::rc::Rc;

use hashbrown::HashMap;

use super::bases::{bases, derives};
use super::tables::*;
use super::{families, imports};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::Ident;

#[derive(Clone, Copy)]
pub(super) struct Found {
    pub meaning: Meaning,
    /// Whether a static context lies between the name and its declaration.
    pub is_beyond_static: bool,
}

#[derive(Clone, Copy)]
pub(super) enum Meaning {
    Variable(TypeVariableId),
    Class(ClassId),
    /// A class that `site`, which is around the name, declares or inherits.
    Member {
        site: ClassId,
        class: ClassId,
    },
}

/// The member classes that a class passes on, by name. Several of one name are ambiguous.
pub(super) type MemberClasses = HashMap<Name, Vec<ClassId>>;

pub(super) fn lookup(world: &World, scope: &Scope, name: &Ident) -> Option<Found> {
    let variable_in = |variables: &[TypeVariableId]| {
        let mut variables = variables.iter().rev().copied();
        variables.find(|&found| world.type_variable(found).name == name.name).map(Meaning::Variable)
    };
    let mut is_beyond_static = false;
    for frame in scope.structure() {
        let meaning = match frame {
            Frame::Static => {
                is_beyond_static = true;
                None
            }
            Frame::TypeParameters(variables) => variable_in(variables),
            Frame::Alias(alias, variable) => {
                (*alias == name.name).then_some(Meaning::Variable(*variable))
            }
            Frame::LocalClass(class) => {
                (world.class(*class).simple_name == name.name).then_some(Meaning::Class(*class))
            }
            &Frame::Class(site) => variable_in(own_type_parameters(world.class(site)))
                .or_else(|| {
                    member_class(world, site, name).map(|class| Meaning::Member { site, class })
                })
                // A virtual class has its container's type parameters, though not its `this`.
                .or_else(|| {
                    let shared = &world.class(world.container_of(site)?).type_parameters;
                    variable_in(shared)
                }),
            _ => None,
        };
        if let Some(meaning) = meaning {
            return Some(Found { meaning, is_beyond_static });
        }
    }
    let class = imports::find_class(world, scope.module, name)?;
    let own_package = world.container_of(class).filter(|&container| {
        let container = world.class(container);
        container.kind == ClassKind::Package
            && container.simple_name == world.module(scope.module).package
    });
    let meaning = own_package.map_or(Meaning::Class(class), |site| Meaning::Member { site, class });
    Some(Found { meaning, is_beyond_static })
}

/// The member class that `outer` declares or inherits. A virtual one is `outer`'s own layer.
pub(super) fn member_class(world: &World, outer: ClassId, name: &Ident) -> Option<ClassId> {
    if let Some(&declared) = info(world, outer).nested_by_name.borrow().get(&name.name) {
        return Some(declared);
    }
    if world.class(outer).kind == ClassKind::Package {
        return families::virtual_member(world, outer, &name.name);
    }
    let inherited = passed_on(world, outer)?.get(&name.name)?;
    let own = |class: ClassId| match world.container_of(class) {
        Some(_) => families::virtual_member(world, outer, &name.name).unwrap_or(class),
        None => class,
    };
    let first = own(*inherited.first()?);
    if let Some(other) = inherited.iter().map(|&class| own(class)).find(|&other| other != first) {
        report_ambiguity(world, name, [first, other]);
    }
    Some(first)
}

/// Absent while the class's supertypes are being found. Most classes share their parent's table.
pub(super) fn passed_on(world: &World, class: ClassId) -> Option<&Rc<MemberClasses>> {
    let class_info = info(world, class);
    if let Some(table) = class_info.member_classes.get() {
        return Some(table);
    }
    let mut table: Rc<MemberClasses> = Rc::default();
    for base in &bases(world, class)?.list {
        match passed_on(world, base.class) {
            Some(above) if table.is_empty() => table = above.clone(),
            Some(above) if !above.is_empty() && !Rc::ptr_eq(above, &table) => {
                merge(Rc::make_mut(&mut table), above);
            }
            _ => {}
        }
    }
    for &member in class_info.nested.borrow().iter() {
        let Class { simple_name, access, .. } = world.class(member);
        if *access != Access::Private {
            Rc::make_mut(&mut table).insert(simple_name.clone(), vec![member]);
        } else if table.contains_key(simple_name) {
            Rc::make_mut(&mut table).remove(simple_name);
        }
    }
    Some(class_info.member_classes.get_or_init(|| table))
}

fn merge(table: &mut MemberClasses, other: &MemberClasses) {
    for (name, classes) in other {
        let merged = table.entry(name.clone()).or_default();
        for class in classes {
            if !merged.contains(class) {
                merged.push(*class);
            }
        }
    }
}

pub(super) fn report_ambiguity(world: &World, name: &Ident, classes: [ClassId; 2]) {
    let [first, second] = classes.map(|class| world.class(class).name.replace('$', "."));
    let message = format!("`{}` could be `{first}` or `{second}`", name.name);
    let error = Diagnostic::new(Code::AmbiguousName, name.span, message);
    world.report(error.help("write the one that you mean in full"));
}

pub fn is_class_accessible(world: &World, scope: &Scope, id: ClassId) -> bool {
    let class = world.class(id);
    let in_package = || world.module(class.module).package == world.module(scope.module).package;
    let outer = world.enclosing_class(id).filter(|&outer| !is_package(world, outer));
    let mut around = scope.classes().map(|(around, _)| around);
    match (class.access, outer) {
        (Access::Public, _) => true,
        (Access::Private, None) => class.module == scope.module,
        (Access::Private, Some(_)) => {
            let top =
                |class| outwards(world, class).take_while(|&up| !is_package(world, up)).last();
            class.module == scope.module && around.any(|around| top(around) == top(id))
        }
        (Access::Protected, Some(outer)) => {
            in_package() || around.any(|around| derives(world, around, outer))
        }
        (Access::Package | Access::Protected, _) => in_package(),
    }
}

fn is_package(world: &World, class: ClassId) -> bool {
    world.class(class).kind == ClassKind::Package
}

pub(super) fn check_access(world: &World, scope: &Scope, id: ClassId, span: Span) {
    if is_class_accessible(world, scope, id) {
        return;
    }
    let class = world.class(id);
    let reason = match class.access {
        Access::Private => "is private",
        Access::Protected => "is protected",
        _ => "is not public, and is in another package",
    };
    let message = format!("`{}` {reason}", world.show_class(id));
    world.report(
        Diagnostic::new(Code::Inaccessible, span, message).also(class.span, "declared here"),
    );
}

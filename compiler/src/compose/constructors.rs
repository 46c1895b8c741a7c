//! Inherited constructors: an overriding layer's, and `virtual` ones. Neither may leave part of
//! the object uninitialised.

use hashbrown::HashSet;

use super::hierarchy::is_virtual;
use super::selector::erased_parameters;
use super::signature::has_subsignature;
use crate::declare;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{Access, BodyKind, ClassId, ClassType, FieldId, MethodId, World};

/// The class's own constructors, then those that it inherits from the layers it overrides.
pub fn constructors(world: &World, class: ClassId) -> Vec<MethodId> {
    let mut all = world.members(class).constructors.borrow().clone();
    if is_virtual(world, class) {
        for &layer in &declare::layers(world, class)[1..] {
            let known: Vec<_> = all.iter().map(|&it| erased_parameters(world, it)).collect();
            let older = world.members(layer).constructors.borrow();
            all.extend(older.iter().filter(|&&it| !known.contains(&erased_parameters(world, it))));
        }
    }
    all
}

/// The constructors that an object of unknown class, but of type `class`, might be made with. A
/// mixin has none of the virtual ones of what it requires, yet all its concrete subclasses do.
pub fn constructors_below(world: &World, class: ClassId) -> Vec<MethodId> {
    let required = world.header(class).requires.iter();
    let mut all: Vec<_> = required.flat_map(|it| virtual_constructors(world, it.class)).collect();
    all.extend(constructors(world, class));
    let mut seen = HashSet::new();
    all.retain(|&constructor| seen.insert(erased_parameters(world, constructor)));
    all
}

fn virtual_constructors(world: &World, class: ClassId) -> Vec<MethodId> {
    let mut all = constructors(world, class);
    all.retain(|&constructor| world.method(constructor).is_virtual_constructor());
    all
}

/// The older layer's constructor, or the parent's virtual one, whose place `method` takes.
pub(super) fn overridden_constructor(world: &World, method: MethodId) -> Option<MethodId> {
    let declared = world.method(method);
    if !declared.is_constructor() || declared.parameters.is_empty() {
        return None;
    }
    let (class, header) = (declared.owner, world.header(declared.owner));
    let matching = |above: &ClassType, must_be_virtual: bool| {
        declare::layers(world, above.class).iter().find_map(|&layer| {
            world.members(layer).constructors.borrow().iter().copied().find(|&other| {
                (!must_be_virtual || world.method(other).is_virtual_constructor())
                    && has_subsignature(world, class, method, other)
            })
        })
    };
    let mut parents = header.parents.iter().filter(|_| declared.is_virtual_constructor());
    (header.overridden.iter().find_map(|layer| matching(layer, false)))
        .or_else(|| parents.find_map(|parent| matching(parent, true)))
}

/// The class's first final instance field that has no initialiser.
pub(super) fn blank_final(world: &World, class: ClassId) -> Option<FieldId> {
    world.members(class).fields.iter().copied().find(|&field| {
        let field = world.field(field);
        field.is_final && !field.is_static && !field.has_initializer
    })
}

pub(super) fn check(world: &World, class: ClassId) {
    for constructor in constructors(world, class) {
        let declared = world.method(constructor);
        let error = if declared.owner != class {
            unset_by_older_layer(world, class, constructor)
        } else if declared.body == BodyKind::Forwarding && declared.is_virtual_constructor() {
            unset_by_virtual_constructor(world, class, constructor)
        } else {
            None
        };
        if let Some(error) = error {
            return world.report(error);
        }
    }
    unknown_to_older_layers(world, class).into_iter().for_each(|error| world.report(error));
}

/// A superclass may gain a virtual constructor in a derived family. The older layers of its
/// subclasses never inherited it, so nothing says how it constructs them.
fn unknown_to_older_layers(world: &World, class: ClassId) -> Option<Diagnostic> {
    let header = world.header(class);
    let older = header.overridden.first()?.class;
    let own: Vec<_> =
        constructors(world, class).into_iter().map(|it| erased_parameters(world, it)).collect();
    let above = &declare::dispatch_order(world, class)[declare::layers(world, class).len()..];
    let missing = (above.iter().flat_map(|&it| virtual_constructors(world, it)))
        .find(|&it| !own.contains(&erased_parameters(world, it)))?;
    let (shown, name) = (world.show_class(class), &world.class(class).simple_name);
    let message = format!(
        "`{shown}` inherits the virtual `{}`, which leaves the layer `{}` uninitialised",
        world.show_method(missing),
        world.show_class(older)
    );
    let types = world.method(missing).parameters.iter().map(|parameter| &parameter.ty);
    Some(
        Diagnostic::new(Code::BadConstructorCall, world.class(class).span, message)
            .also(world.method(missing).span, "every subclass needs this")
            .help(format!("declare `{name}({})` in `{shown}`", world.show_all(types, ", "))),
    )
}

fn unset_by_older_layer(world: &World, class: ClassId, inherited: MethodId) -> Option<Diagnostic> {
    let field = world.field(blank_final(world, class)?);
    let (name, shown) = (&field.name, world.show_method(inherited));
    let message =
        format!("`{}` inherits `{shown}`, which does not set `{name}`", world.show_class(class));
    Some(
        Diagnostic::new(Code::FinalUninitialized, field.span, message)
            .also(world.method(inherited).span, "this constructor is inherited")
            .help(format!("give `{name}` an initialiser, or override every constructor")),
    )
}

fn unset_by_virtual_constructor(
    world: &World,
    class: ClassId,
    inherited: MethodId,
) -> Option<Diagnostic> {
    let (span, unset) = match blank_final(world, class) {
        Some(field) => {
            (world.field(field).span, format!("the final field `{}`", world.field(field).name))
        }
        None => {
            let parent = unconstructed_parent(world, class, inherited)?;
            (world.class(parent).span, format!("the parent `{}`", world.show_class(parent)))
        }
    };
    let shown = world.show_class(class);
    let message =
        format!("`{shown}` inherits a virtual constructor that leaves {unset} uninitialised");
    Some(
        Diagnostic::new(Code::BadConstructorCall, world.class(class).span, message)
            .also(span, "this needs a value that the constructor does not have")
            .help(format!("declare `virtual {}` in `{shown}`", world.show_method(inherited))),
    )
}

/// A parent that neither has the virtual constructor nor can be built without arguments.
pub fn unconstructed_parent(world: &World, class: ClassId, inherited: MethodId) -> Option<ClassId> {
    let wanted = erased_parameters(world, inherited);
    let serves = |constructor: MethodId| {
        let declared = world.method(constructor);
        let needs_nothing = declared.parameters.len() == usize::from(declared.is_varargs);
        declared.access != Access::Private && needs_nothing
            || declared.is_virtual_constructor() && erased_parameters(world, constructor) == wanted
    };
    let mut parents = world.header(class).parents.iter().map(|parent| parent.class);
    parents.find(|&parent| !constructors(world, parent).into_iter().any(serves))
}

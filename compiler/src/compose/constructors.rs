//! Inherited constructors: an overriding layer's, and `virtual` ones. Neither may leave part of
//! the object uninitialised.

use super::hierarchy::is_virtual;
use super::selector::erased_parameters;
use crate::declare;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::{Access, BodyKind, ClassId, FieldId, MethodId, World};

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
fn unconstructed_parent(world: &World, class: ClassId, inherited: MethodId) -> Option<ClassId> {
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

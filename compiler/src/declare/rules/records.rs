//! A record's state is its components: its constructors and accessors must keep to them.

use super::report;
use crate::declare::supplied::{components, has_same_parameters};
use crate::diagnostics::Code;
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, ConstructorTarget, Member, Modifier, StmtKind};

/// The accessor of such a component would clash with a method of `Object`.
const RESERVED_NAMES: [&str; 8] =
    ["clone", "finalize", "getClass", "hashCode", "notify", "notifyAll", "toString", "wait"];

fn refuse(world: &World, span: Span, message: impl Into<String>) {
    report(world, Code::BadDeclaration, span, message);
}

pub(super) fn check(world: &World, record: ClassId, syntax: &ast::ClassDecl) {
    for member in &syntax.members {
        match member {
            Member::Field(field) if !field.modifiers.has(Modifier::Static) => {
                refuse(
                    world,
                    field.binding.name.span,
                    "a record's only instance fields are its components",
                );
            }
            Member::Initializer(initializer) if !initializer.is_static => {
                refuse(world, initializer.body.span, "a record has no instance initialisers");
            }
            _ => {}
        }
    }
    let (members, components) = (world.members(record), components(world, record));
    for (component, written) in components.iter().zip(&syntax.record_components) {
        if RESERVED_NAMES.contains(&component.name.as_str()) {
            refuse(
                world,
                written.span,
                format!("a component cannot be named `{}`", component.name),
            );
        }
        if let Some(specializer) = &written.specializer {
            report(world, Code::BadSpecializer, specializer.span, "a component has no specialiser");
        }
        let named = members.methods_by_name.get(&component.name).into_iter().flatten();
        for accessor in
            named.map(|&id| world.method(id)).filter(|method| method.parameters.is_empty())
        {
            check_accessor(world, accessor, &component.ty);
        }
    }
    for &constructor in members.constructors.borrow().iter() {
        check_constructor(world, world.method(constructor), &components);
    }
}

fn check_accessor(world: &World, accessor: &Method, ty: &Type) {
    let requirement = if accessor.access != Access::Public {
        "be public".to_owned()
    } else if accessor.is_static() || !accessor.type_parameters.is_empty() {
        "be neither static nor generic".to_owned()
    } else if !world.is_same_type(&accessor.result, ty) {
        format!("return `{}`", world.show(ty))
    } else {
        return;
    };
    refuse(world, accessor.span, format!("the accessor `{}` must {requirement}", accessor.name));
}

fn check_constructor(world: &World, constructor: &Method, components: &[Parameter]) {
    let Some(body) = constructor.syntax.as_ref().and_then(|syntax| syntax.body.as_ref()) else {
        return;
    };
    let opening = body.statements.first().and_then(|first| match &first.kind {
        StmtKind::ConstructorCall(call) => Some(&call.target),
        _ => None,
    });
    if !has_same_parameters(world, &constructor.parameters, components) {
        if !matches!(opening, Some(ConstructorTarget::This)) {
            let message = "a record's other constructors must begin with `this(…)`";
            report(world, Code::BadConstructorCall, constructor.span, message);
        }
        return;
    }
    let differs = |(written, component): (&Parameter, &Parameter)| {
        written.name != component.name || !world.is_same_type(&written.ty, &component.ty)
    };
    let requirement = if opening.is_some() {
        "call no other constructor"
    } else if constructor.parameters.iter().zip(components).any(differs) {
        "have the components' own names and types as its parameters"
    } else if !constructor.type_parameters.is_empty() {
        "not be generic"
    } else if constructor.access < world.class(constructor.owner).access {
        "be at least as accessible as the record"
    } else {
        return;
    };
    refuse(world, constructor.span, format!("a canonical constructor must {requirement}"));
}

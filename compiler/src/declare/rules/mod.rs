//! Java's rules on declarations, but for those on overriding, which belong to `compose`.

mod methods;
mod modifiers;
mod records;
mod supertypes;

use super::tables::*;
use super::types::{Resolver, Site};
use super::{families, scopes};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::{Language, Span};
use crate::syntax::ast::{self, Member};
pub use supertypes::permitted_subclasses;

/// Resolves all that a source class declares, and checks it.
pub fn check_declaration(world: &World, id: ClassId) {
    let (class, members) = (world.class(id), world.members(id));
    world.header(id);
    for &variable in own_type_parameters(class) {
        world.upper_bound(variable);
    }
    for &field in &members.fields {
        check_field(world, field);
    }
    for &method in members.methods.iter().chain(&*members.constructors.borrow()) {
        methods::check(world, method);
    }
    match &info(world, id).origin {
        ClassOrigin::Block(block) => check_block(world, id, block),
        origin => origin.syntax().into_iter().for_each(|syntax| check_class(world, id, syntax)),
    }
    for application in info(world, id).applications.take() {
        application.check(world);
    }
}

fn report(world: &World, code: Code, span: Span, message: impl Into<String>) {
    world.report(Diagnostic::new(code, span, message));
}

/// Whether the text at `span` is Java, as the library's is not, though it has Java's meaning.
fn is_in_java_file(world: &World, span: Span) -> bool {
    world.sources.file(span.file).language == Language::Java
}

fn check_field(world: &World, id: FieldId) {
    let field = world.field(id);
    let Some(syntax) = &field.syntax else {
        world.field_type(id);
        return;
    };
    // A variable's initialiser is checked with the module's other code.
    if !matches!(syntax.ty.kind, ast::TypeExprKind::Inferred) && *world.field_type(id) == Type::Void
    {
        report(world, Code::TypeMismatch, syntax.ty.span, "a variable cannot be `void`");
    }
    modifiers::check_field(world, field, &syntax.modifiers);
}

fn check_block(world: &World, id: ClassId, block: &ast::MethodBlock) {
    modifiers::check_block(world, &block.modifiers);
    // Only the owner's class matters: each case gives its own names to the type parameters.
    if super::block_owner(world, id).is_none() {
        let scope = scopes::class_scope(world, id);
        Resolver { world, scope: &scope, site: Site::Member(id) }
            .resolve_class(&block.owner, Code::BadOwner);
    }
}

fn check_class(world: &World, id: ClassId, syntax: &ast::ClassDecl) {
    let class = world.class(id);
    modifiers::check_class(world, id, &syntax.modifiers);
    supertypes::check(world, id, syntax);
    check_name(world, id);
    check_layer(world, id);
    if class.kind == ClassKind::Record {
        records::check(world, id, syntax);
    }
    for member in &syntax.members {
        if let (Member::Initializer(initializer), ClassKind::Interface) = (member, class.kind) {
            report(
                world,
                Code::BadDeclaration,
                initializer.body.span,
                "an interface has no initialisers",
            );
        }
    }
}

fn check_name(world: &World, id: ClassId) {
    let Class { simple_name, span, .. } = world.class(id);
    let mut around = outwards(world, id).skip(1).map(|outer| world.class(outer));
    let is_class = |outer: &Class| !matches!(outer.kind, ClassKind::Module | ClassKind::Package);
    if !simple_name.is_empty()
        && around.any(|outer| outer.simple_name == *simple_name && is_class(outer))
    {
        let message = format!("`{simple_name}` has the name of a class around it");
        report(world, Code::DuplicateName, *span, message);
    }
}

fn check_layer(world: &World, id: ClassId) {
    let class = world.class(id);
    let Some(container) = world.container_of(id) else { return };
    if families::virtual_member(world, container, &class.simple_name) != Some(id) {
        let (package, name) = (&world.class(container).simple_name, &class.simple_name);
        let message = format!("the virtual package `{package}` was built without this `{name}`");
        report(world, Code::StaleLibrary, class.span, message);
    }
    let count = |class| own_type_parameters(world.class(class)).len();
    if let Some(older) =
        world.header(id).overridden.iter().find(|older| count(older.class) != count(id))
    {
        let message = format!(
            "`{}` must have as many type parameters as `{}`, which it overrides",
            world.show_class(id),
            world.show_class(older.class)
        );
        report(world, Code::BadClassOverride, class.span, message);
    }
}

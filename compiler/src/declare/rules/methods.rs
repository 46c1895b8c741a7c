//! A written method has a body exactly when it should, and a sound parameter list and `throws` clause.

use super::{is_in_java_file, modifiers, report};
use crate::declare::types::{Resolver, Site};
use crate::declare::{enter, method_scope};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::syntax::ast::{self, Modifier};

pub(super) fn check(world: &World, id: MethodId) {
    let method = world.method(id);
    let Some(syntax) = &method.syntax else { return };
    modifiers::check_method(world, method, &syntax.modifiers);
    check_body(world, method, syntax);
    check_parameters(world, method, syntax);
    check_throws(world, id, &syntax.throws);
    let owner = world.class(method.owner);
    if method.is_constructor() && owner.kind == ClassKind::Interface {
        report(world, Code::BadDeclaration, method.span, "an interface has no constructors");
    }
    if let (Some(target), Role::Direct) = (syntax.overrides.first(), &method.role) {
        let message = "a static or private method overrides nothing";
        report(world, Code::BadOverrideTarget, target.span, message);
    }
    if method.is_abstract() && syntax.modifiers.has(Modifier::Abstract) {
        check_abstract(world, method, owner);
    }
}

fn check_body(world: &World, method: &Method, syntax: &ast::MethodDecl) {
    let has = |modifier| syntax.modifiers.has(modifier);
    let kind = world.class(method.owner).kind;
    let is_implicitly_abstract = kind == ClassKind::Interface
        && !(has(Modifier::Default) || has(Modifier::Static) || has(Modifier::Private));
    let bodiless =
        [Modifier::Abstract, Modifier::Native].into_iter().find(|&modifier| has(modifier));
    let error = |message: String| Diagnostic::new(Code::BadDeclaration, method.span, message);
    let name = &syntax.name.name;
    world.report(match (&syntax.body, bodiless) {
        (Some(_), Some(modifier)) => {
            error(format!("`{name}` is {}, so it cannot have a body", modifier.keyword()))
        }
        (Some(_), None) if is_implicitly_abstract && is_in_java_file(world, method.span) => {
            error(format!("`{name}` is an interface's abstract method, so it cannot have a body"))
                .help("mark it `default`")
        }
        // A case without a body breaks a rule of external methods.
        (None, None) if !is_implicitly_abstract && kind != ClassKind::Block => {
            let error = error(format!("`{name}` has no body"));
            let could_be_abstract = kind == ClassKind::Class && method.role == Role::Original;
            if could_be_abstract { error.help("give it one, or mark it `abstract`") } else { error }
        }
        _ => return,
    });
}

fn check_abstract(world: &World, method: &Method, owner: &Class) {
    let name = &method.name;
    let message = match owner.kind {
        _ if owner.marked_abstract => return,
        ClassKind::Enum => {
            format!(
                "`{name}` is abstract, so every constant of `{}` needs a body",
                owner.simple_name
            )
        }
        ClassKind::Class if owner.simple_name.is_empty() => {
            format!("an anonymous class cannot have the abstract method `{name}`")
        }
        ClassKind::Class if owner.is_final || is_in_java_file(world, method.span) => {
            format!("`{}` is not abstract, so its method `{name}` cannot be", owner.simple_name)
        }
        _ => return,
    };
    let error = Diagnostic::new(Code::MissingImplementation, owner.span, message);
    world.report(error.also(method.span, "declared abstract here"));
}

fn check_parameters(world: &World, method: &Method, syntax: &ast::MethodDecl) {
    for (index, (written, parameter)) in
        syntax.parameters.iter().zip(&method.parameters).enumerate()
    {
        if parameter.ty == Type::Void {
            report(world, Code::TypeMismatch, written.ty.span, "a parameter cannot be `void`");
        }
        if let (Some(specializer), true) = (&written.specializer, method.is_constructor()) {
            report(world, Code::BadSpecializer, specializer.span, "a constructor has no cases");
        }
        let name = &written.binding.name;
        let mut earlier = syntax.parameters[..index].iter().map(|earlier| &earlier.binding.name);
        if let Some(first) = earlier.find(|first| first.name == name.name) {
            enter::report_duplicate(world, "parameter", &name.name, first.span, name.span);
        }
    }
}

fn check_throws(world: &World, method: MethodId, thrown: &[ast::TypeExpr]) {
    for written in thrown {
        let scope = method_scope(world, method);
        let site = Site::Member(world.method(method).owner);
        let ty = Resolver { world, scope: &scope, site }.resolve(written);
        if !world.is_subtype(&ty, &world.known_type(Known::Throwable)) {
            let message =
                format!("`{}` cannot be thrown: it is not a `Throwable`", world.show(&ty));
            report(world, Code::TypeMismatch, written.span, message);
        }
    }
}

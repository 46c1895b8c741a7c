//! The bounds of type parameters, and the check that type arguments are within them.

use super::scopes::header_scope;
use super::tables::*;
use super::types::{Resolver, Site};
use super::{enter, interface};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::{Language, Span};
use crate::syntax::ast::{self, TypeExprKind};

/// The bound of a class's type parameter. A method's are resolved with its signature.
pub fn resolve_bound(world: &World, variable: TypeVariableId) -> Type {
    // Taking the entry out means that a bound which comes back to itself sees `Object`.
    let entry = world.declared.unbounded.borrow_mut().remove(&variable);
    let Some((class, index)) = entry else { return world.object() };
    match &info(world, class).origin {
        ClassOrigin::Compiled { module, index: record } => {
            interface::read_bound(world, class, module, *record, index)
        }
        &ClassOrigin::Implicit { layer } => {
            let older = own_type_parameters(world.class(layer))[index];
            let seen_as = world.as_supertype(&world.own_type(class), layer);
            let mut view = seen_as.map(|ty| Substitution::of_class(world, &ty)).unwrap_or_default();
            view.bind_path(PathStep::This(layer), world.this_path(class));
            view.apply(world, world.upper_bound(older))
        }
        origin => durably(world, class, || {
            let scope = header_scope(world, class);
            let resolver = Resolver { world, scope: &scope, site: Site::Header(class) };
            let written = origin.syntax().map(|syntax| syntax.type_parameters.as_slice());
            written_bound(&resolver, written.unwrap_or_default(), index)
        }),
    }
}

/// The bound of `parameters[index]`.
pub(super) fn written_bound(
    resolver: &Resolver,
    parameters: &[ast::TypeParameter],
    index: usize,
) -> Type {
    let world = resolver.world;
    let ast::TypeParameter { name, bounds } = &parameters[index];
    if let Some(first) = parameters[..index].iter().find(|first| first.name.name == name.name) {
        enter::report_duplicate(world, "type parameter", &name.name, first.name.span, name.span);
    }
    if is_own_bound(parameters, index) {
        let message = format!("the type parameter `{}` is its own bound", name.name);
        world.report(Diagnostic::new(Code::CyclicHierarchy, name.span, message));
        return world.object();
    }
    let is_cz = world.module(resolver.scope.module).language == Language::Cz;
    let mut parts: Vec<Type> = Vec::new();
    for written in bounds {
        let bound = resolver.resolve_reference(written);
        let is_interface = matches!(&bound, Type::Class(class) if world.is_interface(class.class));
        let fault = match bound {
            Type::Error => continue,
            Type::Class(_) | Type::Member(_) if parts.is_empty() || is_interface || is_cz => {
                parts.push(bound);
                continue;
            }
            Type::Variable(_) if bounds.len() == 1 => return bound,
            Type::Variable(_) => "a type parameter can only be the sole bound",
            Type::Class(_) | Type::Member(_) => "only the first bound can be a class",
            _ => "a bound is a class, an interface or a type parameter",
        };
        resolver.mismatch(written.span, fault.into());
    }
    match parts.len() {
        0 => world.object(),
        1 => parts.remove(0),
        _ => Type::Intersection(parts.into()),
    }
}

fn is_own_bound(parameters: &[ast::TypeParameter], index: usize) -> bool {
    let bounding = |&index: &usize| match &parameters[index].bounds.first()?.kind {
        TypeExprKind::Named { qualifier: None, name, .. } => {
            parameters.iter().rposition(|parameter| parameter.name.name == name.name)
        }
        _ => None,
    };
    std::iter::successors(bounding(&index), bounding).take(parameters.len()).any(|at| at == index)
}

/// A generic class with its type arguments, and where its own ones were written.
pub(super) struct Application {
    pub ty: ClassType,
    pub spans: Vec<Span>,
}

impl Application {
    pub fn check(&self, world: &World) {
        let class = world.class(self.ty.class);
        let arguments = self.ty.arguments.iter().skip(class.outer_parameter_count);
        let checked = own_type_parameters(class).iter().zip(arguments).zip(&self.spans);
        for ((&parameter, argument), &span) in checked {
            let declared = world.upper_bound(parameter);
            if world.is_object(declared) {
                continue;
            }
            let bound = Substitution::of_class(world, &self.ty).apply(world, declared);
            if !self.is_within(world, argument, &bound) {
                let message = format!(
                    "`{}` is not within the bound `{}` of `{}`'s type parameter `{}`",
                    world.show(argument),
                    world.show(declared),
                    world.show_class(self.ty.class),
                    world.type_variable(parameter).name,
                );
                world.report(Diagnostic::new(Code::TypeMismatch, span, message));
            }
        }
    }

    fn is_within(&self, world: &World, argument: &Type, bound: &Type) -> bool {
        let is_wildcard = |ty: &Type| matches!(ty, Type::Wildcard(_));
        let erased_subtype = |sub, sup| world.is_subtype(&world.erasure(sub), &world.erasure(sup));
        let is_open = |ty| match world.class_bound(ty) {
            Some(class) => world.is_interface(class.class),
            None => true,
        };
        match argument {
            Type::Wildcard(Wildcard::Unbounded) => true,
            Type::Wildcard(Wildcard::Extends(upper)) => {
                is_open(upper)
                    || is_open(bound)
                    || erased_subtype(upper, bound)
                    || erased_subtype(bound, upper)
            }
            Type::Wildcard(Wildcard::Super(lower)) => {
                matches!(**lower, Type::Variable(_)) || erased_subtype(lower, bound)
            }
            _ if self.ty.arguments.iter().any(is_wildcard) => erased_subtype(argument, bound),
            _ if bound.mentions(&mut |part| part.is_dependent()) => erased_subtype(argument, bound),
            _ => world.is_subtype(argument, bound),
        }
    }
}

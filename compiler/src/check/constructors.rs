//! How a constructor opens. Each parent's constructor runs exactly once: the written calls in the
//! order written, and the omitted ones before them, or after them for a parent that requires a class.

use super::Checker;
use super::arguments::Argument;
use super::names::Qualifier;
use super::overloads::Invocation;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, ConstructorTarget};
use crate::typed::*;
use crate::{compose, declare};

/// A call to be made, before its constructor is chosen.
struct Opening {
    /// The class whose constructor is called: a parent, the next layer, or the class itself.
    class: ClassId,
    outer: Option<Expr>,
    type_arguments: Vec<Type>,
    arguments: Vec<Argument>,
    span: Span,
}

impl Opening {
    fn new(class: ClassId, arguments: Vec<Argument>, span: Span) -> Self {
        Opening { class, outer: None, type_arguments: Vec::new(), arguments, span }
    }
}

pub(super) fn parent_call_kind(
    world: &World,
    class: ClassId,
    parent: ClassId,
    constructor: MethodId,
) -> ConstructorCallKind {
    if world.container_of(class).is_some() || world.method(constructor).owner != parent {
        ConstructorCallKind::NextLayer
    } else {
        ConstructorCallKind::Parent
    }
}

impl Checker<'_> {
    /// Checks the calls that open a written constructor, and gives the statements after them.
    pub(super) fn prologue<'a>(
        &mut self,
        statements: &'a [ast::Stmt],
        span: Span,
    ) -> (Vec<ConstructorCall>, &'a [ast::Stmt]) {
        let written = statements.iter().map_while(|statement| match &statement.kind {
            ast::StmtKind::ConstructorCall(call) => Some((&**call, statement.span)),
            _ => None,
        });
        let written: Vec<_> = written.collect();
        let calls = self.before_this(|checker| {
            let mut openings: Vec<Opening> = Vec::new();
            for &(call, span) in &written {
                let Some(opening) = checker.written_opening(call, span) else { return Vec::new() };
                if !checker.can_follow(&openings, &opening) {
                    return Vec::new();
                }
                openings.push(opening);
            }
            checker.open_with(openings, span)
        });
        (calls, &statements[written.len()..])
    }

    /// A default constructor passes nothing; an inherited virtual one passes its arguments on.
    pub(super) fn forwarding_prologue(
        &mut self,
        constructor: MethodId,
        parameters: &[LocalId],
        span: Span,
    ) -> Vec<ConstructorCall> {
        let world = self.world;
        let offers = |&parent: &ClassId| {
            compose::constructors(world, parent).into_iter().any(|offered| {
                let offered = world.method(offered);
                let view = world.view_from(self.class, offered.owner);
                let theirs = offered
                    .parameters
                    .iter()
                    .map(|parameter| world.erase_parameter(&view.apply(world, &parameter.ty)));
                offered.role == Role::Constructor { is_virtual: true }
                    && theirs.eq(world
                        .method(constructor)
                        .parameters
                        .iter()
                        .map(|parameter| world.erase_parameter(&parameter.ty)))
            })
        };
        let forward = |parent| {
            Opening::new(
                parent,
                parameters.iter().map(|&local| self.local(local, span).into()).collect(),
                span,
            )
        };
        let openings = self
            .constructed_parents()
            .into_iter()
            .filter(|parent| !parameters.is_empty() && offers(parent))
            .map(forward)
            .collect();
        if world.method(constructor).is_virtual_constructor()
            && compose::unconstructed_parent(world, self.class, constructor).is_some()
        {
            // That has been reported with the class.
            return Vec::new();
        }
        self.before_this(|checker| checker.open_with(openings, span))
    }

    fn before_this<T>(&mut self, check: impl FnOnce(&mut Self) -> T) -> T {
        self.scoped(|checker| {
            checker.scope = checker.scope.with(Frame::Prologue);
            check(checker)
        })
    }

    /// The classes whose constructors this one's must call. For a virtual class that is the next layer.
    fn constructed_parents(&self) -> Vec<ClassId> {
        let world = self.world;
        match world.container_of(self.class) {
            Some(_) => {
                declare::dispatch_order(world, self.class).get(1).copied().into_iter().collect()
            }
            None => world.header(self.class).parents.iter().map(|parent| parent.class).collect(),
        }
    }

    fn written_opening(&mut self, call: &ast::ConstructorCall, span: Span) -> Option<Opening> {
        let world = self.world;
        let parents = self.constructed_parents();
        let own_name = world.show_class(self.class);
        let only_parent = |checker: &Self| match parents[..] {
            _ if world.class(checker.class).kind == ClassKind::Enum => {
                checker.refuse(span, "an enum's constructor cannot call `super`".into())
            }
            [parent] => Some(parent),
            _ => checker.refuse(
                span,
                format!("`{own_name}` has several parents, so name one: `Parent.super(…)`"),
            ),
        };
        let (class, outer) = match &call.target {
            ConstructorTarget::This => (self.class, None),
            ConstructorTarget::Super => (only_parent(self)?, None),
            ConstructorTarget::QualifiedSuper(qualifier) => match self.qualifier(qualifier) {
                Qualifier::Value(outer) => (self.parent_inside(&outer, &parents)?, Some(outer)),
                Qualifier::Type(ty) => {
                    let named = world.class_bound(&ty)?.class;
                    let header = world.header(self.class);
                    if self.is_java()
                        || !header
                            .overridden
                            .iter()
                            .chain(&header.parents)
                            .any(|parent| parent.class == named)
                    {
                        world.report(self.not_a_parent(named, &parents, span));
                        return None;
                    }
                    (if parents.contains(&named) { named } else { only_parent(self)? }, None)
                }
                Qualifier::Package(parts) => {
                    self.report_unknown(&parts);
                    return None;
                }
            },
        };
        let type_arguments = self.resolve_types(&call.type_arguments);
        Some(Opening {
            class,
            outer,
            type_arguments,
            arguments: self.arguments(&call.arguments),
            span,
        })
    }

    fn not_a_parent(&self, named: ClassId, parents: &[ClassId], span: Span) -> Diagnostic {
        let world = self.world;
        let (own, shown) = (world.show_class(self.class), world.show_class(named));
        let message = format!("`{shown}` is not a class that `{own}` directly extends");
        let through =
            parents.iter().find(|&&parent| parent != named && world.is_subclass(parent, named));
        Diagnostic::new(Code::BadConstructorCall, span, message).help(match through {
            Some(&parent) => format!(
                "`{}` constructs it: pass the arguments through that",
                world.show_class(parent)
            ),
            None if !world.is_interface(named)
                && world.is_subtype_class(self.class, named)
                && !self.is_java() =>
            {
                format!("the class that extends both `{own}` and `{shown}` constructs it")
            }
            None => "remove this call".to_owned(),
        })
    }

    /// The parent that `outer.super(…)` constructs.
    fn parent_inside(&self, outer: &Expr, parents: &[ClassId]) -> Option<ClassId> {
        let world = self.world;
        let is_inside = |&parent: &ClassId| matches!(world.class(parent).nesting, Nesting::Inner(enclosing) if world.supertype_of(&outer.ty, enclosing).is_some());
        let found = parents.iter().copied().find(is_inside);
        if found.is_none() && !outer.ty.is_error() {
            return self.refuse(
                outer.span,
                format!("no parent is an inner class of `{}`", world.show(&outer.ty)),
            );
        }
        found
    }

    fn refuse<T>(&self, span: Span, message: String) -> Option<T> {
        self.report(Code::BadConstructorCall, span, message);
        None
    }

    fn can_follow(&self, earlier: &[Opening], next: &Opening) -> bool {
        let clashes = |other: &&Opening| {
            other.class == next.class || other.class == self.class || next.class == self.class
        };
        let Some(other) = earlier.iter().find(clashes) else { return true };
        let message = if other.class == self.class || next.class == self.class {
            "`this(…)` takes the place of all other constructor calls".into()
        } else {
            format!("`{}` is constructed twice", self.world.show_class(next.class))
        };
        self.world.report(
            Diagnostic::new(Code::BadConstructorCall, next.span, message)
                .also(other.span, "the first call is here")
                .help("remove one of the two calls"),
        );
        false
    }

    /// Adds the omitted calls to the written ones, and chooses each one's constructor.
    fn open_with(&mut self, written: Vec<Opening>, span: Span) -> Vec<ConstructorCall> {
        let world = self.world;
        let mut omitted = self.constructed_parents();
        omitted.retain(|&parent| {
            written.iter().all(|opening| opening.class != parent && opening.class != self.class)
        });
        let (before, after): (Vec<_>, Vec<_>) =
            omitted.into_iter().partition(|&parent| world.header(parent).requires.is_empty());
        let mut calls: Vec<_> =
            before.into_iter().map(|parent| self.omitted_call(parent, span)).collect();
        calls.extend(written.into_iter().map(|opening| self.constructor_call(opening)));
        calls.extend(after.into_iter().map(|parent| self.omitted_call(parent, span)));
        calls.into_iter().flatten().collect()
    }

    fn omitted_call(&mut self, parent: ClassId, span: Span) -> Option<ConstructorCall> {
        let world = self.world;
        let constructors = compose::constructors(world, parent);
        if world.is_known(parent, Known::Enum) {
            let (kind, constructor) = (ConstructorCallKind::Parent, *constructors.first()?);
            return Some(ConstructorCall {
                kind,
                constructor,
                outer: None,
                arguments: Vec::new(),
                span,
            });
        }
        if !constructors
            .iter()
            .any(|&constructor| super::overloads::takes_count(world.method(constructor), 0))
        {
            let (parent, has_one_parent) =
                (world.show_class(parent), self.constructed_parents().len() == 1);
            let call =
                if has_one_parent { "super(…)".into() } else { format!("{parent}.super(…)") };
            let diagnostic = Diagnostic::new(
                Code::BadConstructorCall,
                span,
                format!("`{parent}` has no constructor without parameters"),
            );
            world.report(diagnostic.help(format!("write a constructor that opens with `{call}`")));
            return None;
        }
        self.constructor_call(Opening::new(parent, Vec::new(), span))
    }

    fn constructor_call(&mut self, opening: Opening) -> Option<ConstructorCall> {
        let world = self.world;
        let Opening { class, outer, type_arguments, arguments, span } = opening;
        let candidates = &compose::constructors(world, class);
        let invocation = Invocation {
            candidates,
            receiver: Some(world.this_path(self.class)),
            type_arguments: &type_arguments,
            span,
        };
        let (signature, arguments) = self.choose_or_report(&invocation, arguments)?;
        let (arguments, open) = self.pass_all(&signature, arguments, span);
        self.close(open, Expr::error(span));
        let constructor = signature.method;
        if class == self.class {
            return Some(ConstructorCall {
                kind: ConstructorCallKind::This,
                constructor,
                outer: None,
                arguments,
                span,
            });
        }
        let outer = outer.or_else(|| self.implicit_outer(class, span));
        Some(ConstructorCall {
            kind: parent_call_kind(world, self.class, class, constructor),
            constructor,
            outer,
            arguments,
            span,
        })
    }
}

/// Reports constructors that reach themselves through `this(…)`, and a record's that never reach the
/// canonical one.
pub(super) fn check_delegation(world: &World, class: &CheckedClass) {
    let delegate = |checked: &CheckedMethod| {
        checked
            .prologue
            .first()
            .filter(|call| call.kind == ConstructorCallKind::This)
            .map(|call| call.constructor)
    };
    let constructors: Vec<&CheckedMethod> = class
        .methods
        .iter()
        .filter(|checked| world.method(checked.method).is_constructor())
        .collect();
    let next =
        |&from: &MethodId| delegate(constructors.iter().find(|checked| checked.method == from)?);
    let components = &world.members(class.class).record_components;
    for checked in &constructors {
        let declared = world.method(checked.method);
        let is_canonical = || {
            let component_types =
                components.iter().map(|&field| world.erase(world.field_type(field)));
            declared
                .parameters
                .iter()
                .map(|parameter| world.erase(&parameter.ty))
                .eq(component_types)
        };
        let mut chain = std::iter::successors(delegate(checked), next).take(constructors.len());
        let message = if chain.any(|reached| reached == checked.method) {
            "this constructor calls itself through `this(…)`"
        } else if world.class(class.class).kind == ClassKind::Record
            && is_canonical() == delegate(checked).is_some()
        {
            "a record's canonical constructor cannot call `this(…)`, and its others must"
        } else {
            continue;
        };
        world.report(Diagnostic::new(Code::BadConstructorCall, declared.span, message));
    }
}

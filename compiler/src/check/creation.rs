//! `new`: of a plain class, with inferred type arguments, of an inner class, or of a family's member.

use super::Checker;
use super::arguments::{Argument, Open};
use super::overloads::{Invocation, Signature};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, TypeArguments, TypeExprKind};
use crate::typed::*;
use crate::{compose, declare};

/// All of a `new` but the body of an anonymous class.
pub(super) struct Creation<'a> {
    pub ty: Type,
    /// The holes that a diamond left in `ty`.
    pub holes: Vec<Hole>,
    pub outer: Option<Expr>,
    pub type_arguments: &'a [Type],
    pub arguments: Vec<Argument>,
    pub enum_constant: Option<FieldId>,
    pub span: Span,
}

impl<'a> Creation<'a> {
    pub fn new(ty: Type, arguments: Vec<Argument>, span: Span) -> Self {
        Creation {
            ty,
            holes: Vec::new(),
            outer: None,
            type_arguments: &[],
            arguments,
            enum_constant: None,
            span,
        }
    }
}

impl Checker<'_> {
    pub(super) fn creation(&mut self, new: &ast::New, span: Span) -> Argument {
        let outer = new.outer.as_ref().map(|outer| self.value(outer));
        let ty = match &outer {
            Some(outer) => self.inner_class_of(outer, &new.class),
            None => self.resolve_type(&new.class),
        };
        let type_arguments = &self.resolve_types(&new.type_arguments);
        let mut creation = Creation {
            outer,
            type_arguments,
            ..Creation::new(ty, self.arguments(&new.arguments), span)
        };
        if matches!(new.class.kind, TypeExprKind::Named { arguments: TypeArguments::Diamond, .. })
            && !self.open_diamond(&mut creation)
        {
            self.report(
                Code::TypeMismatch,
                new.class.span,
                "`<>` needs a class that has type parameters",
            );
        }
        match &new.body {
            Some(body) => self.create_anonymous(creation, body),
            None => self.create(creation),
        }
    }

    /// The class that `outer.new Name<…>()` makes.
    fn inner_class_of(&self, outer: &Expr, written: &ast::TypeExpr) -> Type {
        let world = self.world;
        let found = match &written.kind {
            _ if outer.ty.is_error() => return Type::Error,
            TypeExprKind::Named { qualifier: None, name, arguments } => {
                declare::find_member_type(world, &self.scope, &world.upper_form(&outer.ty), name)
                    .map(|ty| (ty, arguments))
            }
            _ => None,
        };
        let inner =
            found.and_then(|(ty, arguments)| Some((world.class_bound(&ty)?.class, arguments)));
        let Some((class, arguments)) =
            inner.filter(|(class, _)| matches!(world.class(*class).nesting, Nesting::Inner(_)))
        else {
            let message = format!(
                "this is not an inner class of `{}`",
                world.show(&world.inexact(&outer.ty))
            );
            return self.fail(Code::UnknownName, written.span, message).ty;
        };
        let own = match arguments {
            TypeArguments::List(own) => self.resolve_types(own),
            _ => Vec::new(),
        };
        let ty =
            ClassType::new(class, self.outer_arguments(class, Some(outer)).into_iter().chain(own));
        let is_whole = ty.arguments.len() == world.class(class).type_parameters.len();
        let container = world.class_of_path(self.path_or_unnamed(outer));
        world.enclosed_by(container, if is_whole { ty } else { ClassType::plain(class) })
    }

    /// The type arguments that a member class takes from what encloses it.
    fn outer_arguments(&self, class: ClassId, outer: Option<&Expr>) -> Vec<Type> {
        let world = self.world;
        let count = world.class(class).outer_parameter_count;
        let seen =
            world.enclosing_class(class).filter(|_| count > 0).and_then(|enclosing| match outer {
                Some(outer) => world.supertype_of(&outer.ty, enclosing),
                None => self
                    .scope
                    .classes()
                    .find_map(|(class, _)| world.as_supertype(&world.own_type(class), enclosing)),
            });
        let given = seen.map_or_else(Vec::new, |seen| seen.arguments.to_vec());
        given.into_iter().chain(std::iter::repeat_with(|| world.object())).take(count).collect()
    }

    /// Puts holes for the class's own type arguments, and says whether it has any.
    pub(super) fn open_diamond(&mut self, creation: &mut Creation) -> bool {
        let world = self.world;
        let Some(class) = world.class_bound(&creation.ty).map(|bound| bound.class) else {
            return true;
        };
        let declared = world.class(class);
        let (inherited, own) = declared.type_parameters.split_at(declared.outer_parameter_count);
        let outer_arguments = self.outer_arguments(class, creation.outer.as_ref());
        let mut view = Substitution::default();
        inherited
            .iter()
            .zip(&outer_arguments)
            .for_each(|(&variable, ty)| view.bind(variable, ty.clone()));
        creation.holes = self.inference.open(own, &mut view);
        let holes: Vec<Type> = creation.holes.iter().cloned().map(Type::Hole).collect();
        creation.ty = match &creation.ty {
            Type::Member(inner) if world.container_of(class).is_none() => {
                let arguments = outer_arguments.into_iter().chain(holes);
                world.enclosed_by(inner.container.clone(), ClassType::new(class, arguments))
            }
            Type::Member(member) => world
                .member_type(member.container.clone(), &declared.simple_name, &holes)
                .unwrap_or(Type::Error),
            Type::Class(_) => {
                ClassType::new(class, outer_arguments.into_iter().chain(holes)).into()
            }
            other => other.clone(),
        };
        !own.is_empty()
    }

    pub(super) fn create(&mut self, mut creation: Creation) -> Argument {
        let (world, span) = (self.world, creation.span);
        let Some(class) =
            self.created_class(&creation).filter(|&class| self.can_instantiate(&creation, class))
        else {
            self.discard(creation.arguments);
            return Expr::error(span).into();
        };
        let exact = world.exact(creation.ty.clone());
        let Some(((constructor, arguments, open), instantiated)) =
            self.construct(&mut creation, class).zip(self.runtime_class(&exact, span))
        else {
            return Expr::error(span).into();
        };
        let constructor = constructor.map(|signature| signature.method);
        if let (Type::Dependent(_) | Type::Prefix(_), Some(chosen)) = (&creation.ty, constructor) {
            self.require_virtual(chosen, &creation.ty, span);
        }
        let outer = creation.outer.or_else(|| self.implicit_outer(class, span));
        let new = New {
            class: instantiated,
            constructor,
            outer,
            arguments,
            classes: Vec::new(),
            enum_constant: creation.enum_constant,
        };
        let ty =
            if self.is_java() && !creation.ty.is_dependent() && world.container_of(class).is_none()
            {
                creation.ty
            } else {
                exact
            };
        self.settle(Expr::new(ExprKind::New(Box::new(new)), ty, span), open)
    }

    /// The class named by a type that can follow `new`.
    pub(super) fn created_class(&self, creation: &Creation) -> Option<ClassId> {
        let world = self.world;
        let bound = world.class_bound(&creation.ty);
        let problem = match &bound {
            _ if creation.ty.is_error() => return None,
            Some(bound) if !matches!(creation.ty, Type::Variable(_)) => {
                if bound
                    .arguments
                    .iter()
                    .skip(world.class(bound.class).outer_parameter_count)
                    .any(|ty| matches!(ty, Type::Wildcard(_)))
                {
                    "it has a wildcard"
                } else if world.class(bound.class).kind == ClassKind::Enum
                    && creation.enum_constant.is_none()
                {
                    "an enum has only its constants"
                } else {
                    return Some(bound.class);
                }
            }
            _ => "it is not a class",
        };
        self.report(
            Code::TypeMismatch,
            creation.span,
            format!("`new` cannot make a `{}`: {problem}", world.show(&creation.ty)),
        );
        None
    }

    /// Chooses the constructor, which an interface has none of, and gives it the arguments.
    pub(super) fn construct(
        &mut self,
        creation: &mut Creation,
        class: ClassId,
    ) -> Option<(Option<Signature>, Vec<Expr>, Open)> {
        let (world, span) = (self.world, creation.span);
        let arguments = std::mem::take(&mut creation.arguments);
        let holes = std::mem::take(&mut creation.holes);
        if world.is_interface(class) {
            if let Some(first) = arguments.first() {
                self.report(
                    Code::TypeMismatch,
                    first.span(),
                    "an interface has no constructor to take arguments",
                );
            }
            return Some((None, Vec::new(), Open { holes, deferred: Vec::new() }));
        }
        let receiver = Some(world.unnamed_path(world.exact(creation.ty.clone())));
        let candidates = &match creation.ty {
            Type::Dependent(_) | Type::Prefix(_) => compose::constructors_below(world, class),
            _ => compose::constructors(world, class),
        };
        let invocation =
            Invocation { candidates, receiver, type_arguments: creation.type_arguments, span };
        let (signature, arguments) = self.choose_or_report(&invocation, arguments)?;
        let (values, mut open) = self.pass_all(&signature, arguments, span);
        open.holes.extend(holes);
        Some((Some(signature), values, open))
    }

    fn can_instantiate(&self, creation: &Creation, class: ClassId) -> bool {
        let world = self.world;
        // The class of an object that exists is concrete, whatever its static type.
        if matches!(creation.ty, Type::Dependent(_) | Type::Prefix(_)) && !world.is_interface(class)
        {
            return true;
        }
        let name = world.show_class(class);
        let is_fixed = !creation.ty.mentions(&mut |part| matches!(part, Type::Dependent(_)));
        let mut containers =
            std::iter::successors(world.container_of(class), |&inner| world.container_of(inner));
        let (message, help) = if world.is_interface(class)
            && (self.is_java() || creation.ty.is_exact() || compose::is_abstract(world, class))
        {
            (
                format!("`{name}` is an interface with methods still to be written"),
                "implement it in a class, or give it a body: `new I() { … }`".into(),
            )
        } else if let Some(required) = world.header(class).requires.first() {
            let required = world.show_class(required.class);
            (
                format!("`{name}` requires `{required}`, so it is abstract"),
                format!("make a class that extends both `{name}` and `{required}`"),
            )
        } else if !world.is_interface(class)
            && compose::is_abstract(world, class)
            && creation.enum_constant.is_none()
        {
            (format!("`{name}` is abstract"), "make a concrete subclass of it".into())
        } else if let Some(container) =
            containers.find(|&container| is_fixed && self.is_incomplete_family(container))
        {
            let container = world.show_class(container);
            (
                format!(
                    "`{container}` is not a complete family, so its own `{name}` cannot be made"
                ),
                format!("make the one of a concrete family that extends `{container}`"),
            )
        } else {
            return true;
        };
        world.report(
            Diagnostic::new(Code::AbstractInstantiation, creation.span, message).help(help),
        );
        false
    }

    /// A member could otherwise make its container with `new P[this.class]()`, or call what it requires.
    fn is_incomplete_family(&self, container: ClassId) -> bool {
        let world = self.world;
        let is_virtual = |&constructor: &MethodId| {
            world.method(constructor).role == Role::Constructor { is_virtual: true }
        };
        !world.header(container).requires.is_empty()
            || (compose::is_abstract(world, container)
                && compose::constructors(world, container).iter().any(is_virtual))
    }

    fn require_virtual(&self, constructor: MethodId, ty: &Type, span: Span) {
        let world = self.world;
        if world.method(constructor).role != (Role::Constructor { is_virtual: true }) {
            let message = format!(
                "`{}` may be a subclass that has no constructor like `{}`",
                world.show(ty),
                world.show_method(constructor)
            );
            let diagnostic = Diagnostic::new(Code::BadConstructorCall, span, message)
                .also(world.method(constructor).span, "declared here");
            world.report(
                diagnostic.help("mark the constructor `virtual`, and every subclass will have it"),
            );
        }
    }

    /// The enclosing instance for an inner class, where none is written.
    pub(super) fn implicit_outer(&self, class: ClassId, span: Span) -> Option<Expr> {
        let world = self.world;
        let Nesting::Inner(outer) = world.class(class).nesting else { return None };
        let found = self
            .scope
            .classes()
            .find(|&(enclosing, at_hand)| at_hand && world.is_subtype_class(enclosing, outer));
        Some(match found {
            Some((enclosing, _)) => self.this(Some(enclosing), span),
            None => {
                let message = format!(
                    "`{}` is an inner class, and there is no `{}` here to enclose it",
                    world.show_class(class),
                    world.show_class(outer)
                );
                world.report(
                    Diagnostic::new(Code::StaticContext, span, message)
                        .help("declare it `static`, or write `outer.new …`"),
                );
                Expr::error(span)
            }
        })
    }
}

//! Anonymous classes, and the bodies of enum constants.

use std::rc::Rc;

use super::arguments::{Argument, Deferred, DeferredCode, late};
use super::classes::check_local_class;
use super::constructors::parent_call_kind;
use super::creation::Creation;
use super::overloads::Signature;
use super::{Checker, Place};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast;
use crate::typed::*;
use crate::{compose, declare};

/// An anonymous class whose supertype may still have holes.
pub(super) struct AnonymousClass {
    body: Rc<ast::ClassDecl>,
    scope: Scope,
    supertype: Type,
    /// The parent's constructor, unless the supertype is an interface.
    parent_constructor: Option<Signature>,
    /// What is written before `.new`.
    outer: Option<Expr>,
    arguments: Vec<Expr>,
    enum_constant: Option<FieldId>,
    span: Span,
}

impl Checker<'_> {
    pub(super) fn create_anonymous(
        &mut self,
        mut creation: Creation,
        body: &Rc<ast::ClassDecl>,
    ) -> Argument {
        let span = creation.span;
        if creation.ty.mentions(&mut |part| matches!(part, Type::Dependent(_)))
            && creation.ty.is_dependent()
            && !matches!(&creation.ty, Type::Member(it) if self.world.container_of(it.bound.class).is_none())
        {
            let message = "an anonymous class cannot extend a class that depends on the family";
            let help = "make it a member class of the family, which derived families then inherit";
            self.world.report(Diagnostic::new(Code::BadSuperclass, span, message).help(help));
            return Expr::error(span).into();
        }
        let Some(class) = self.created_class(&creation) else { return Expr::error(span).into() };
        // The constructor is called from the new subclass, which may use a protected one.
        let extending = self.extending.replace(class);
        let constructed = self.construct(&mut creation, class);
        self.extending = extending;
        let Some((parent_constructor, arguments, mut open)) = constructed else {
            return Expr::error(span).into();
        };
        let Creation { ty, outer, enum_constant, .. } = creation;
        let (body, scope, supertype) = (body.clone(), self.scope.clone(), ty.clone());
        let anonymous = AnonymousClass {
            body,
            scope,
            supertype,
            parent_constructor,
            outer,
            arguments,
            enum_constant,
            span,
        };
        let (value, slot) = late(ty.clone(), span);
        if ty.open_holes().is_empty() {
            self.close(open, value);
            return self.anonymous_class(anonymous).into();
        }
        open.deferred.push(Deferred {
            code: DeferredCode::AnonymousClass(Box::new(anonymous)),
            target: ty,
            slot,
        });
        Argument::Value(value, open)
    }

    pub(super) fn anonymous_class(&mut self, anonymous: AnonymousClass) -> Expr {
        let (world, span) = (self.world, anonymous.span);
        let Some(supertype) = world.class_bound(&world.resolved(&anonymous.supertype)) else {
            return Expr::error(span);
        };
        let class =
            declare::declare_anonymous_class(world, &anonymous.scope, &anonymous.body, supertype);
        let mut classes = check_local_class(world, class);
        let own_types = anonymous.outer.iter().map(|outer| world.erasure(&outer.ty));
        let parent_types = anonymous
            .parent_constructor
            .iter()
            .flat_map(|signature| &world.method(signature.method).parameters);
        let types: Vec<Type> =
            own_types.chain(parent_types.map(|parameter| world.erasure(&parameter.ty))).collect();
        let fresh = world.add_method(forwarding_constructor(world, class, types, span));
        let erased = |constructor| compose::method_ref(world, constructor).parameters;
        let inherited = compose::constructors(world, class)
            .into_iter()
            .find(|&other| erased(other) == erased(fresh));
        if inherited.is_none() {
            world.members(class).constructors.borrow_mut().push(fresh);
            let scope = declare::class_scope(world, class).with(Frame::Prologue);
            let checker = Checker::new(world, class, scope, Place::Method(fresh));
            classes[0].methods.push(checker.forward_to_parent(fresh, &anonymous));
        }
        let new = New {
            class: Instantiated::Class(class),
            constructor: Some(inherited.unwrap_or(fresh)),
            outer: None,
            arguments: anonymous.outer.into_iter().chain(anonymous.arguments).collect(),
            classes,
            enum_constant: anonymous.enum_constant,
        };
        Expr::new(ExprKind::New(Box::new(new)), world.own_type(class).into(), span)
    }

    fn forward_to_parent(
        &self,
        constructor: MethodId,
        anonymous: &AnonymousClass,
    ) -> CheckedMethod {
        let (world, span) = (self.world, anonymous.span);
        let parameters: Vec<LocalId> = world
            .method(constructor)
            .parameters
            .iter()
            .map(|parameter| self.hidden_local(parameter.ty.clone(), span))
            .collect();
        let mut arguments: Vec<Expr> =
            parameters.iter().map(|&local| self.local(local, span)).collect();
        let chosen = anonymous.parent_constructor.as_ref().map(|signature| signature.method);
        let call = |parent: &ClassType| {
            let constructor =
                chosen.or_else(|| compose::constructors(world, parent.class).first().copied())?;
            let outer = if anonymous.outer.is_some() {
                Some(arguments.remove(0))
            } else {
                self.implicit_outer(parent.class, span)
            };
            let kind = parent_call_kind(world, self.class, parent.class, constructor);
            Some(ConstructorCall { kind, constructor, outer, arguments, span })
        };
        let prologue =
            world.header(self.class).parents.first().and_then(call).into_iter().collect();
        CheckedMethod { method: constructor, parameters, prologue, body: Vec::new(), end: span }
    }
}

fn forwarding_constructor(world: &World, class: ClassId, types: Vec<Type>, span: Span) -> Method {
    Method {
        name: czvm_bytecode::CONSTRUCTOR.into(),
        owner: class,
        receiver: Some(world.own_type(class)),
        span,
        access: Access::Private,
        is_final: false,
        is_varargs: false,
        role: Role::Constructor { is_virtual: false },
        type_parameters: Vec::new(),
        parameters: types
            .into_iter()
            .map(|ty| Parameter { name: Name::default(), ty, specializer: None })
            .collect(),
        result: Type::Void,
        body: BodyKind::Forwarding,
        syntax: None,
    }
}

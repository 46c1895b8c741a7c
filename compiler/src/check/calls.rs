//! Method calls: finding the methods that a name could mean, on a receiver, a type or nothing.

use super::Checker;
use super::arguments::Argument;
use super::names::Qualifier;
use super::overloads::{Invocation, Signature};
use crate::diagnostics::Code;
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, CallPath, Ident};
use crate::typed::*;
use crate::{compose, declare};

/// All of a call but its target.
pub(super) struct CallSite<'a> {
    pub name: &'a Ident,
    pub type_arguments: &'a [Type],
    pub arguments: Vec<Argument>,
    pub span: Span,
}

impl<'a> CallSite<'a> {
    pub fn invocation(
        &self,
        candidates: &'a [MethodId],
        receiver: Option<std::rc::Rc<FinalPath>>,
    ) -> Invocation<'a> {
        Invocation {
            candidates,
            receiver,
            type_arguments: self.type_arguments,
            span: self.name.span,
        }
    }
}

/// The methods that a bare name finds in one enclosing class, or in one tier of the module's names.
struct Tier {
    methods: Vec<MethodId>,
    class: Option<ClassId>,
}

impl Checker<'_> {
    pub(super) fn call(&mut self, call: &ast::Call, span: Span) -> Argument {
        let type_arguments = &self.resolve_types(&call.type_arguments);
        let site = |checker: &mut Self| CallSite {
            name: &call.name,
            type_arguments,
            arguments: checker.arguments(&call.arguments),
            span,
        };
        let Some(target) = &call.target else {
            let site = site(self);
            return self.unqualified_call(site);
        };
        if let ast::ExprKind::Super(qualifier) = &target.kind {
            let in_static_case = self.above_static_case().filter(|_| qualifier.is_none());
            let above = in_static_case.or_else(|| self.above(qualifier.as_deref(), target.span));
            let site = site(self);
            return match above {
                Some(above) => self.super_call(&above, site),
                None => self.abandon(site),
            };
        }
        let (target, site) = (self.qualifier(target), site(self));
        match (target, &call.path) {
            (Qualifier::Package(parts), _) => {
                self.report_unknown(&parts);
                self.abandon(site)
            }
            (Qualifier::Type(ty), CallPath::Implicit) => self.static_call(&ty, site),
            (Qualifier::Type(_), _) => {
                self.report_static_context("a call that names its branch", span);
                self.abandon(site)
            }
            (Qualifier::Value(receiver), CallPath::Implicit) => {
                let classes = self.member_classes_of(&receiver.ty);
                self.instance_call(receiver, &classes, site)
            }
            (Qualifier::Value(receiver), CallPath::Through(path)) => {
                match self.supertype_named(&receiver, path) {
                    Some(path) => self.instance_call(receiver, &[path], site),
                    None => self.abandon(site),
                }
            }
            (Qualifier::Value(receiver), CallPath::Body { class, branch }) => {
                self.body_call(receiver, class, branch, site)
            }
        }
    }

    pub(super) fn abandon(&mut self, site: CallSite) -> Argument {
        self.discard(site.arguments);
        Expr::error(site.span).into()
    }

    /// The classes whose methods a value of the type has.
    pub(super) fn member_classes_of(&self, ty: &Type) -> Vec<ClassId> {
        match self.world.upper_form(ty) {
            Type::Array(_) => vec![self.world.known(Known::Object)],
            _ => self.classes_of(ty),
        }
    }

    /// The methods of that name in a class, or in each bound of an intersection.
    pub(super) fn methods_in(&self, classes: &[ClassId], name: &Name) -> Vec<MethodId> {
        let world = self.world;
        let mut methods: Vec<MethodId> = Vec::new();
        for &class in classes {
            let from_earlier_bounds = methods.len();
            for &method in compose::methods_named(world, class, name, self.scope.module).iter() {
                match (0..from_earlier_bounds)
                    .find_map(|index| Some((index, self.merged(methods[index], method)?)))
                {
                    Some((index, merged)) => methods[index] = merged,
                    None => methods.push(method),
                }
            }
        }
        methods
    }

    /// The one of two methods, from two bounds, that stands for both.
    fn merged(&self, first: MethodId, second: MethodId) -> Option<MethodId> {
        let world = self.world;
        let (one, other) = (world.method(first), world.method(second));
        if !self.same_erased_parameters(first, second) {
            return None;
        }
        if world.is_subtype_class(one.holder(), other.holder()) {
            return Some(first);
        }
        let can_merge = self.is_java() || (one.is_abstract() && other.is_abstract());
        let first_is_narrowest =
            world.is_subtype(&world.erasure(&one.result), &world.erasure(&other.result));
        let second_overrides = world.is_subtype_class(other.holder(), one.holder());
        (can_merge || second_overrides).then_some(if first_is_narrowest && !second_overrides {
            first
        } else {
            second
        })
    }

    pub(super) fn same_erased_parameters(&self, first: MethodId, second: MethodId) -> bool {
        let world = self.world;
        let erased = |method| {
            world
                .method(method)
                .parameters
                .iter()
                .map(|parameter| world.erase_parameter(&parameter.ty))
        };
        erased(first).eq(erased(second))
    }

    pub(super) fn report_no_method(&self, ty: Option<&Type>, classes: &[ClassId], name: &Ident) {
        let world = self.world;
        let member = declare::Absent::Method(&name.name);
        if let Some(refusal) = declare::absent_member(world, classes, member, name.span) {
            return world.report(refusal);
        }
        let message = match ty {
            Some(ty) if world.upper_form(ty).is_error() => return,
            Some(ty) => {
                format!("`{}` has no method `{}`", world.show(&world.inexact(ty)), name.name)
            }
            None => format!("there is no method or function `{}` here", name.name),
        };
        let ancestors = classes.iter().flat_map(|&class| world.ancestors(class));
        let methods = ancestors.flat_map(|&class| &world.members(class).methods);
        let known = methods
            .filter(|&&method| self.can_call(method, None))
            .map(|&method| world.method(method).name.clone());
        self.report_with_suggestion(name, message, known.collect());
    }

    /// Chooses among the methods of `classes` for a receiver, and reports a failure.
    pub(super) fn choose_on(
        &mut self,
        ty: &Type,
        receiver: Option<&Expr>,
        classes: &[ClassId],
        site: CallSite,
    ) -> Option<(Signature, Vec<Argument>)> {
        let candidates = self.methods_in(classes, &site.name.name);
        if candidates.is_empty() {
            self.report_no_method(Some(ty), classes, site.name);
            self.discard(site.arguments);
            return None;
        }
        let invocation =
            site.invocation(&candidates, receiver.map(|receiver| self.path_or_unnamed(receiver)));
        self.choose_or_report(&invocation, site.arguments)
    }

    pub(super) fn instance_call(
        &mut self,
        receiver: Expr,
        classes: &[ClassId],
        site: CallSite,
    ) -> Argument {
        let (world, span) = (self.world, site.span);
        let Some((mut signature, arguments)) =
            self.choose_on(&receiver.ty, Some(&receiver), classes, site)
        else {
            return Expr::error(span).into();
        };
        let method = world.method(signature.method);
        if method.is_static() {
            if world.is_interface(method.owner) {
                let message = format!(
                    "`{}` is static, and must be called through its interface",
                    world.show_method(signature.method)
                );
                self.report(Code::StaticContext, span, message);
            }
            let (values, open) = self.pass_all(&signature, arguments, span);
            let call = call_expression(&signature, Dispatch::Ordinary, None, values, span);
            return Argument::Value(
                Expr::new(
                    ExprKind::Sequence(Box::new(receiver), Box::new(call)),
                    signature.result,
                    span,
                ),
                open,
            );
        }
        self.refine_object_method(&mut signature, &receiver.ty);
        self.finish_call(&signature, Dispatch::Ordinary, Some(receiver), arguments, span)
    }

    /// Two of `Object`'s methods have result types that depend on the receiver.
    fn refine_object_method(&self, signature: &mut Signature, receiver: &Type) {
        let world = self.world;
        let method = world.method(signature.method);
        match &*method.name {
            "getClass" if world.is_known(method.owner, Known::Object) => {
                let upper = Type::Wildcard(Wildcard::Extends(world.erasure(receiver).into()));
                signature.result = ClassType::new(world.known(Known::Class), [upper]).into();
            }
            "clone" if let array @ Type::Array(_) = world.upper_form(receiver) => {
                signature.result = array
            }
            _ => {}
        }
    }

    pub(super) fn static_call(&mut self, ty: &Type, site: CallSite) -> Argument {
        let span = site.span;
        match self.choose_on(ty, None, &self.classes_of(ty), site) {
            Some((signature, arguments)) => {
                self.call_through_this(&signature, None, arguments, span)
            }
            None => Expr::error(span).into(),
        }
    }

    /// In Java the innermost methods of a name hide all others. In CZ the search goes on if none of
    /// them applies, so that a class's own `print()` does not take the function away.
    fn unqualified_call(&mut self, site: CallSite) -> Argument {
        let mut tiers = self.tiers(&site.name.name);
        if self.is_java() {
            tiers.truncate(1);
        }
        let Some(innermost) = tiers.first() else {
            self.report_no_method(None, &self.classes_in_scope(), site.name);
            return self.abandon(site);
        };
        let world = self.world;
        let invocation_in = |tier: &Tier| tier.class.map(|class| world.this_path(class));
        let mut chosen = innermost;
        if tiers.len() > 1 {
            let applies = |tier: &&Tier| {
                let invocation = site.invocation(&tier.methods, invocation_in(tier));
                self.any_applies(&invocation, &site.arguments)
            };
            chosen = tiers.iter().find(applies).unwrap_or(innermost);
        }
        let span = site.span;
        match self.choose_or_report(
            &site.invocation(&chosen.methods, invocation_in(chosen)),
            site.arguments,
        ) {
            Some((signature, arguments)) => {
                self.call_through_this(&signature, chosen.class, arguments, span)
            }
            None => Expr::error(span).into(),
        }
    }

    fn tiers(&self, name: &Name) -> Vec<Tier> {
        let world = self.world;
        let mut tiers = Vec::new();
        let mut not_inherited = Vec::new();
        for (class, _) in self.scope.classes() {
            let methods = self.methods_in(&[class], name);
            let is_member = |&method: &MethodId| {
                let declared = world.method(method);
                (declared.access != Access::Private
                    || declared.owner == class
                    || world.class(declared.owner).kind == ClassKind::Block)
                    && self.can_call(method, None)
            };
            let (methods, hidden): (Vec<_>, Vec<_>) = methods.into_iter().partition(is_member);
            tiers.push(Tier { methods, class: Some(class) });
            not_inherited.push(Tier { methods: hidden, class: Some(class) });
        }
        if !self.is_java() || tiers.iter().all(|tier| tier.methods.is_empty()) {
            for sources in declare::static_sources(world, self.scope.module, name) {
                let mut methods: Vec<MethodId> =
                    sources.iter().flat_map(|&class| self.methods_in(&[class], name)).collect();
                methods.retain(|&method| world.method(method).is_static());
                methods.sort_unstable();
                methods.dedup();
                tiers.push(Tier { methods, class: None });
            }
        }
        tiers.extend(not_inherited);
        tiers.retain(|tier| !tier.methods.is_empty());
        tiers
    }

    /// Calls a method that has no written receiver: on `this` of `class`, unless it is static.
    fn call_through_this(
        &mut self,
        signature: &Signature,
        class: Option<ClassId>,
        arguments: Vec<Argument>,
        span: Span,
    ) -> Argument {
        let world = self.world;
        if world.method(signature.method).is_static() {
            return self.finish_call(signature, Dispatch::Ordinary, None, arguments, span);
        }
        let Some(class) = class.filter(|&class| self.has_this(class)) else {
            self.report_static_context(
                &format!("the method `{}`", world.show_method(signature.method)),
                span,
            );
            return Expr::error(span).into();
        };
        let (this, mut signature) = (self.this(Some(class), span), signature.clone());
        self.refine_object_method(&mut signature, &this.ty);
        self.finish_call(&signature, Dispatch::Ordinary, Some(this), arguments, span)
    }

    /// `e.K@J::m()`
    fn body_call(
        &mut self,
        receiver: Expr,
        class: &ast::TypeExpr,
        branch: &ast::TypeExpr,
        site: CallSite,
    ) -> Argument {
        let (world, span) = (self.world, site.span);
        let (Some(class), Some(branch)) =
            (self.supertype_named(&receiver, class), self.supertype_named(&receiver, branch))
        else {
            return self.abandon(site);
        };
        let Some((mut signature, arguments)) =
            self.choose_on(&Type::plain(branch), Some(&receiver), &[branch], site)
        else {
            return Expr::error(span).into();
        };
        let Some(body) = compose::exact_body(world, class, branch, signature.method) else {
            let (name, class, branch) = (
                &world.method(signature.method).name,
                world.show_class(class),
                world.show_class(branch),
            );
            return self
                .fail(
                    Code::UnknownName,
                    span,
                    format!("`{class}` has no body for `{name}` that overrides `{branch}`"),
                )
                .into();
        };
        self.redirect(&mut signature, body, &receiver);
        self.finish_call(&signature, Dispatch::Exact, Some(receiver), arguments, span)
    }

    /// Has a call run `body` in the place of the original that it chose, with that body's narrower result.
    pub(super) fn redirect(&self, signature: &mut Signature, body: MethodId, receiver: &Expr) {
        let world = self.world;
        let declared = world.method(body);
        signature.method = body;
        let names_parameter = |part: &Type| matches!(part, Type::Dependent(path) if !matches!(path.root(), PathStep::This(_)));
        if declared.type_parameters.is_empty()
            && !declared.result.mentions(&mut |part| names_parameter(part))
            && let Some(view) = self.member_view(&self.path_or_unnamed(receiver), declared.holder())
        {
            signature.result = view.apply(world, &declared.result);
        }
    }

    /// The class that `written` names, which must be a supertype of the receiver's.
    fn supertype_named(&self, receiver: &Expr, written: &ast::TypeExpr) -> Option<ClassId> {
        let world = self.world;
        let class = self.resolve_class(written)?;
        if world.supertype_of(&receiver.ty, class).is_none() && !receiver.ty.is_error() {
            let message = format!(
                "`{}` is not a supertype of `{}`",
                world.show_class(class),
                world.show(&world.inexact(&receiver.ty))
            );
            self.report(Code::TypeMismatch, written.span, message);
            return None;
        }
        Some(class)
    }

    pub(super) fn finish_call(
        &mut self,
        signature: &Signature,
        dispatch: Dispatch,
        receiver: Option<Expr>,
        arguments: Vec<Argument>,
        span: Span,
    ) -> Argument {
        let (values, open) = self.pass_all(signature, arguments, span);
        self.settle(call_expression(signature, dispatch, receiver, values, span), open)
    }
}

fn call_expression(
    signature: &Signature,
    dispatch: Dispatch,
    receiver: Option<Expr>,
    arguments: Vec<Expr>,
    span: Span,
) -> Expr {
    let call = Call { method: signature.method, dispatch, receiver, arguments };
    Expr::new(ExprKind::Call(Box::new(call)), signature.result.clone(), span)
}

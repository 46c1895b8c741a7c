//! `super.m()` and `P.super.m()`. The overload is chosen here; which body runs is `compose`'s rule.

use super::arguments::Argument;
use super::calls::CallSite;
use super::{Checker, Place};
use crate::compose;
use crate::diagnostics::Code;
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast;
use crate::typed::*;

/// What one `super` looks at.
#[derive(Clone)]
pub(super) struct Above {
    /// The class whose `this` it is.
    pub caller: ClassId,
    qualifier: Option<ClassId>,
    pub classes: Vec<ClassId>,
}

impl Checker<'_> {
    pub(super) fn above(&self, qualifier: Option<&ast::TypeExpr>, span: Span) -> Option<Above> {
        let world = self.world;
        let mut qualifier = match qualifier {
            Some(written) => Some(self.resolve_class(written)?),
            None => None,
        };
        let innermost = self.scope.classes().next().map(|(class, _)| class);
        // `Outer.super` is the `super` of an enclosing class, unless `Outer` is also a parent.
        let enclosing = qualifier.take_if(|&mut named| {
            let is_parent = innermost.is_some_and(|class| {
                world.header(class).supertypes().any(|above| above.class == named)
            });
            !is_parent && self.scope.classes().any(|(class, _)| class == named)
        });
        let Some(caller) = enclosing.or(innermost).filter(|&class| self.has_this(class)) else {
            self.report_static_context("`super`", span);
            return None;
        };
        let classes = match qualifier {
            Some(named) if named == caller || !world.is_subtype_class(caller, named) => {
                let message = format!(
                    "`{}` neither extends nor requires `{}`",
                    world.show_class(caller),
                    world.show_class(named)
                );
                self.report(Code::BadSuperCall, span, message);
                return None;
            }
            Some(named) => vec![named],
            None if self.is_java() => {
                world.header(caller).parents.iter().map(|parent| parent.class).collect()
            }
            None => world.header(caller).supertypes().map(|above| above.class).collect(),
        };
        Some(Above { caller, qualifier, classes })
    }

    /// What `super` means in a case of a static method or function: that method's other cases.
    pub(super) fn above_static_case(&self) -> Option<Above> {
        let Place::Method(method) = self.place else { return None };
        let method = self.world.method(method);
        (method.is_static() && method.role == Role::Case).then(|| Above {
            caller: method.owner,
            qualifier: None,
            classes: Vec::new(),
        })
    }

    pub(super) fn super_call(&mut self, above: &Above, site: CallSite) -> Argument {
        let (world, span) = (self.world, site.span);
        let within = match self.place {
            Place::Method(method) if world.method(method).holder() == above.caller => Some(method),
            _ => None,
        };
        let candidates = self.super_candidates(above, within, &site.name.name);
        let is_static = within.is_some_and(|method| world.method(method).is_static());
        let this = (!is_static).then(|| self.this(Some(above.caller), span));
        if candidates.is_empty() {
            let message = format!(
                "nothing above `{}` has a method `{}`",
                world.show_class(above.caller),
                site.name.name
            );
            self.report(
                if self.is_java() { Code::UnknownName } else { Code::BadSuperCall },
                site.name.span,
                message,
            );
            return self.abandon(site);
        }
        let invocation = site.invocation(&candidates, Some(world.this_path(above.caller)));
        let Some((mut signature, arguments)) = self.choose_or_report(&invocation, site.arguments)
        else {
            return Expr::error(span).into();
        };
        if world.method(signature.method).is_static() && !is_static {
            return self.finish_call(&signature, Dispatch::Ordinary, None, arguments, span);
        }
        let Some((body, dispatch)) = compose::resolve_super(
            world,
            above.caller,
            within,
            above.qualifier,
            signature.method,
            span,
        ) else {
            return Expr::error(span).into();
        };
        for (argument, parameter) in arguments.iter().zip(&world.method(body).parameters) {
            if let Some(special) = &parameter.specializer
                && !self.accepts(
                    &special.clone().into(),
                    argument,
                    super::conversions::Leniency::Boxing,
                )
            {
                let message = format!(
                    "the next case is `{}`, so this must be a `{}`",
                    world.show_method(body),
                    world.show_class(special.class)
                );
                self.report(Code::TypeMismatch, argument.span(), message);
            }
        }
        match &this {
            Some(this) => self.redirect(&mut signature, body, this),
            None => signature.method = body,
        }
        self.finish_call(&signature, dispatch, this, arguments, span)
    }

    /// One candidate for each signature: parents that offer the same one do not make the overload
    /// ambiguous, only perhaps the body.
    fn super_candidates(
        &self,
        above: &Above,
        within: Option<MethodId>,
        name: &Name,
    ) -> Vec<MethodId> {
        let world = self.world;
        let in_case = above.qualifier.is_none()
            && within.is_some_and(|method| world.method(method).role == Role::Case);
        let classes = above.classes.iter().copied().chain(in_case.then_some(above.caller));
        let mut candidates: Vec<MethodId> = Vec::new();
        for method in classes.flat_map(|class| self.methods_in(&[class], name)) {
            let holder = world.method(method).holder();
            match candidates
                .iter_mut()
                .find(|known| self.same_parameters_in(above.caller, **known, method))
            {
                Some(known)
                    if holder != above.caller
                        && world.is_subtype_class(holder, world.method(*known).holder()) =>
                {
                    *known = method
                }
                Some(_) => {}
                None => candidates.push(method),
            }
        }
        candidates
    }

    fn same_parameters_in(&self, class: ClassId, first: MethodId, second: MethodId) -> bool {
        let world = self.world;
        let seen = |method: MethodId| {
            let method = world.method(method);
            let view = world.view_from(class, method.holder());
            method
                .parameters
                .iter()
                .map(move |parameter| world.erase_parameter(&view.apply(world, &parameter.ty)))
        };
        seen(first).eq(seen(second))
    }
}

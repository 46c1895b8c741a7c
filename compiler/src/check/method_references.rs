//! Method references. Each is checked as the lambda that passes its parameters to the method.

use super::Checker;
use super::arguments::Argument;
use super::calls::CallSite;
use super::conversions::Leniency;
use super::creation::Creation;
use super::lambdas::{Function, FunctionKind};
use super::names::Qualifier;
use super::overloads::takes_count;
use super::super_calls::Above;
use crate::compose;
use crate::diagnostics::Code;
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, Ident};
use crate::typed::*;

pub(super) struct Reference {
    target: Target,
    /// `new` for a constructor.
    name: Ident,
    type_arguments: Vec<Type>,
    candidates: Vec<MethodId>,
}

enum Target {
    /// `value::m`, with the variable that holds the value.
    Bound(LocalId),
    /// `Type::m`: a static method, or an instance method of the first parameter.
    Unbound(Type),
    Super(Above),
    Constructor(Type),
}

impl Checker<'_> {
    pub(super) fn prepare_reference(
        &mut self,
        written: &ast::MethodReference,
        span: Span,
    ) -> Function {
        let mut bound = None;
        let reference = self.reference_target(written, &mut bound).and_then(|target| {
            let name = written.name.clone().unwrap_or(Ident { name: "new".into(), span });
            let candidates = self.referenced_methods(&target, &name)?;
            Some(Reference {
                target,
                name,
                type_arguments: self.resolve_types(&written.type_arguments),
                candidates,
            })
        });
        let kind = reference
            .map_or(FunctionKind::Error, |reference| FunctionKind::Reference(Box::new(reference)));
        Function { kind, bound, scope: self.scope.clone(), span }
    }

    fn reference_target(
        &mut self,
        written: &ast::MethodReference,
        bound: &mut Option<(LocalId, Expr)>,
    ) -> Option<Target> {
        if let ast::ExprKind::Super(qualifier) = &written.target.kind {
            return self.above(qualifier.as_deref(), written.target.span).map(Target::Super);
        }
        match self.qualifier(&written.target) {
            Qualifier::Type(ty) if written.name.is_some() => Some(Target::Unbound(ty)),
            Qualifier::Type(ty) => Some(ty).filter(|ty| !ty.is_error()).map(Target::Constructor),
            Qualifier::Value(value) if written.name.is_some() => {
                // The copy is of the same class as the original, which keeps its family known.
                let is_family = self
                    .world
                    .class_bound(&value.ty)
                    .is_some_and(|class| self.world.takes_part_in_family(class.class));
                let path = self.path_of(&value).filter(|_| is_family);
                let local = self.hidden_local(
                    path.map_or_else(|| value.ty.clone(), |path| self.world.class_of_path(path)),
                    value.span,
                );
                *bound = Some((local, value));
                Some(Target::Bound(local))
            }
            Qualifier::Value(value) => {
                self.report(Code::TypeMismatch, value.span, "`::new` needs a class, not a value");
                None
            }
            Qualifier::Package(parts) => {
                self.report_unknown(&parts);
                None
            }
        }
    }

    fn referenced_methods(&self, target: &Target, name: &Ident) -> Option<Vec<MethodId>> {
        let world = self.world;
        let ty = match target {
            Target::Constructor(ty) => {
                return Some(
                    world
                        .class_bound(ty)
                        .map_or_else(Vec::new, |class| compose::constructors(world, class.class)),
                );
            }
            Target::Super(above) => return Some(self.methods_in(&above.classes, &name.name)),
            Target::Bound(local) => &world.local(*local).ty,
            Target::Unbound(ty) => ty,
        };
        let classes = self.member_classes_of(ty);
        let methods = self.methods_in(&classes, &name.name);
        let is_static = |&method: &MethodId| world.method(method).is_static();
        if matches!(target, Target::Bound(_))
            && !methods.is_empty()
            && methods.iter().all(is_static)
        {
            let message = format!("`{}` is static, so name it through its class", name.name);
            self.report(Code::StaticContext, name.span, message);
            return None;
        }
        if methods.is_empty() {
            self.report_no_method(Some(ty), &classes, name);
            return None;
        }
        Some(methods)
    }

    /// The candidates that could take `count` parameters, each with how many of them its receiver uses up.
    fn by_count(&self, reference: &Reference, count: usize) -> Vec<(MethodId, usize)> {
        let world = self.world;
        let is_unbound = matches!(reference.target, Target::Unbound(_));
        let counted = reference
            .candidates
            .iter()
            .map(|&method| (method, usize::from(is_unbound && !world.method(method).is_static())));
        counted
            .filter(|&(method, skipped)| {
                count >= skipped && takes_count(world.method(method), count - skipped)
            })
            .collect()
    }

    pub(super) fn takes_so_many(&self, reference: &Reference, count: usize) -> bool {
        reference.candidates.is_empty() || !self.by_count(reference, count).is_empty()
    }

    /// A reference that can mean only one thing says what the function's parameters must be.
    pub(super) fn learn_from_reference(&mut self, reference: &Reference, parameters: &[Type]) {
        let world = self.world;
        let viable = self.by_count(reference, parameters.len());
        let mut wanted: Vec<&Type> = Vec::new();
        if let Target::Unbound(ty) = &reference.target
            && viable.iter().all(|&(_, skipped)| skipped == 1)
        {
            wanted.push(ty);
        }
        if let [(only, _)] = viable[..]
            && !world.method(only).is_varargs
        {
            wanted.extend(world.method(only).parameters.iter().map(|parameter| &parameter.ty));
        }
        for (given, wanted) in parameters.iter().zip(wanted) {
            let is_plain = !wanted
                .mentions(&mut |part| matches!(part, Type::Variable(_)) || part.is_dependent());
            let mark = self.inference.mark();
            let stand_in = Expr::new(ExprKind::Error, given.clone(), reference.name.span);
            if is_plain
                && !given.open_holes().is_empty()
                && !self.converts(&stand_in, wanted, Leniency::Boxing)
            {
                self.inference.undo(mark);
            }
        }
    }

    pub(super) fn referenced_call(
        &mut self,
        reference: &Reference,
        parameters: &[LocalId],
        span: Span,
    ) -> Argument {
        let site = self.reference_site(reference, parameters, span);
        match &reference.target {
            Target::Bound(local) => {
                let receiver = self.local(*local, span);
                let classes = self.member_classes_of(&receiver.ty);
                self.instance_call(receiver, &classes, site)
            }
            Target::Super(above) => self.super_call(above, site),
            Target::Unbound(ty) => self.unbound_call(reference, ty, parameters, site),
            Target::Constructor(array @ Type::Array(_)) => match parameters {
                &[length] => Expr::new(
                    ExprKind::NewArray(vec![self.assign(self.local(length, span), &Type::INT)]),
                    array.clone(),
                    span,
                )
                .into(),
                _ => self
                    .fail(Code::TypeMismatch, span, "an array's constructor takes just its length")
                    .into(),
            },
            Target::Constructor(ty) => {
                let mut creation = Creation {
                    type_arguments: site.type_arguments,
                    ..Creation::new(ty.clone(), site.arguments, span)
                };
                if self.world.class_bound(ty).is_some_and(|class| self.world.is_raw(&class)) {
                    self.open_diamond(&mut creation);
                }
                self.create(creation)
            }
        }
    }

    fn reference_site<'a>(
        &self,
        reference: &'a Reference,
        parameters: &[LocalId],
        span: Span,
    ) -> CallSite<'a> {
        let arguments = parameters.iter().map(|&local| self.local(local, span).into()).collect();
        CallSite {
            name: &reference.name,
            type_arguments: &reference.type_arguments,
            arguments,
            span,
        }
    }

    fn unbound_call(
        &mut self,
        reference: &Reference,
        ty: &Type,
        parameters: &[LocalId],
        whole: CallSite,
    ) -> Argument {
        let (world, span) = (self.world, whole.span);
        let (statics, instances): (Vec<_>, Vec<_>) =
            reference.candidates.iter().partition(|&&method| world.method(method).is_static());
        let static_applies = self.any_applies(&whole.invocation(&statics, None), &whole.arguments);
        let Some(receiver) =
            parameters.first().and_then(|&first| self.unbound_receiver(first, ty, span))
        else {
            return match parameters.first() {
                Some(&first) if statics.is_empty() => {
                    self.assign(self.local(first, span), ty).into()
                }
                _ => self.static_call(ty, whole),
            };
        };
        let rest = self.reference_site(reference, &parameters[1..], span);
        let instance_applies = self.any_applies(
            &rest.invocation(&instances, Some(self.path_or_unnamed(&receiver))),
            &rest.arguments,
        );
        if static_applies && instance_applies {
            let message = format!(
                "`{}` could be a static method here, or a method of the first parameter",
                reference.name.name
            );
            return self.fail(Code::AmbiguousCall, span, message).into();
        }
        if static_applies || instances.is_empty() {
            self.static_call(ty, whole)
        } else {
            self.instance_call(receiver, &self.member_classes_of(ty), rest)
        }
    }

    /// The first parameter as the receiver, if it can be. A raw type takes its arguments from it.
    fn unbound_receiver(&mut self, parameter: LocalId, ty: &Type, span: Span) -> Option<Expr> {
        let value = self.local(parameter, span);
        if !value.ty.is_reference() || !self.inference.fits(&value.ty, ty) {
            return None;
        }
        let is_parameterized = matches!(ty, Type::Class(class) if !class.arguments.is_empty());
        Some(if is_parameterized { Expr { ty: ty.clone(), ..value } } else { value })
    }
}

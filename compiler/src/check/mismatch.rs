//! Explains why a value does not fit its place, or a call its method.

use super::Checker;
use super::arguments::Argument;
use super::conversions::Leniency;
use super::family_mismatch;
use super::overloads::{Failure, Invocation, takes_count};
use crate::declare;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::typed::Expr;

const MAX_LISTED_OVERLOADS: usize = 6;

impl Checker<'_> {
    pub(super) fn report_mismatch(&mut self, argument: Argument, to: &Type) {
        let diagnostic = match argument {
            Argument::Function(function) => self.function_mismatch(&function, to),
            Argument::Choice(choice) => {
                for (branch, _) in choice.branches {
                    if !self.trial(|checker| checker.accepts(to, &branch, Leniency::Boxing)) {
                        self.report_mismatch(branch, to);
                    }
                }
                return;
            }
            Argument::Value(value, open) => {
                self.inference.solve(&open.holes);
                self.inference.solve(&to.open_holes());
                self.value_mismatch(&value, &self.world.resolved(to))
            }
        };
        self.world.report(diagnostic);
    }

    fn value_mismatch(&self, value: &Expr, to: &Type) -> Diagnostic {
        let world = self.world;
        let precise = world.resolved(&self.precise_type(value, to));
        let found = if to.is_exact() { value.ty.clone() } else { world.inexact(&precise) };
        let message = format!("expected `{}`, found `{}`", world.show(to), world.show(&found));
        let diagnostic = Diagnostic::new(Code::TypeMismatch, value.span, message);
        let is_number =
            |ty: &Type| ty.as_primitive().is_some_and(|primitive| primitive != Primitive::Boolean);
        if is_number(&found) && is_number(to) {
            return diagnostic.help(format!(
                "this may lose digits; if that is meant, cast it with `({})`",
                world.show(to)
            ));
        }
        family_mismatch::explain(world, diagnostic, &precise, to)
    }

    pub(super) fn report_failed_call(
        &mut self,
        call: &Invocation,
        failure: Failure,
        mut arguments: Vec<Argument>,
    ) {
        if let Failure::Ambiguous(methods) = failure {
            return self.report_ambiguity(call, &methods);
        }
        let world = self.world;
        if let Some(refusal) = self.absent_overload(call, arguments.len()) {
            return world.report(refusal);
        }
        if let Ok(hidden) = self.choose(call, &mut arguments) {
            let method = world.method(hidden.method);
            return self.report_inaccessible(
                &world.show_method(hidden.method),
                method.access,
                method.span,
                call.span,
            );
        }
        let mut counted = call
            .candidates
            .iter()
            .filter(|&&method| takes_count(world.method(method), arguments.len()));
        if let (Some(&only), None) = (counted.next(), counted.next())
            && !world.method(only).is_varargs
        {
            let Some(signature) = self.instantiate(call, only, &arguments) else {
                let message =
                    format!("these type arguments do not suit `{}`", world.show_method(only));
                return self.report(Code::TypeMismatch, call.span, message);
            };
            for (index, parameter) in signature.parameters.iter().enumerate() {
                let mark = self.inference.mark();
                if !self.accepts(parameter, &arguments[index], Leniency::Boxing) {
                    self.inference.undo(mark);
                    return self.report_mismatch(arguments.swap_remove(index), parameter);
                }
            }
        }
        if let Some(error) = self.wrong_family_for_overload(call, &arguments) {
            return world.report(error);
        }
        self.report_no_overload(call, &arguments);
    }

    /// The mismatch with an overload whose classes all fit, if it is one of families.
    fn wrong_family_for_overload(
        &mut self,
        call: &Invocation,
        arguments: &[Argument],
    ) -> Option<Diagnostic> {
        let world = self.world;
        call.candidates.iter().find_map(|&method| {
            let signature = self.trial(|checker| checker.instantiate(call, method, arguments))?;
            let mut error = None;
            for index in 0..arguments.len().max(signature.parameters.len()) {
                let (argument, to) = (arguments.get(index)?, signature.parameters.get(index)?);
                if !self.trial(|checker| checker.accepts(to, argument, Leniency::Boxing)) {
                    let Argument::Value(value, _) = argument else { return None };
                    let class_fits =
                        world.is_subtype(&world.erasure(&value.ty), &world.erasure(to));
                    let is_family = class_fits && to.mentions(&mut Type::is_dependent);
                    error = error.or(Some(is_family.then(|| self.value_mismatch(value, to))?));
                }
            }
            error
        })
    }

    fn absent_overload(&self, call: &Invocation, count: usize) -> Option<Diagnostic> {
        let mut methods = call.candidates.iter().map(|&method| self.world.method(method));
        // Where Java has an overload for each count, the library may have one with varargs.
        if methods.any(|method| method.is_varargs && takes_count(method, count)) {
            return None;
        }
        let method = self.world.method(*call.candidates.first()?);
        let mut classes = vec![method.owner];
        let member = if method.is_constructor() {
            declare::Absent::Constructor(count)
        } else {
            classes.extend(call.receiver.iter().flat_map(|receiver| self.classes_of(&receiver.ty)));
            declare::Absent::Overload(&method.name, count)
        };
        declare::absent_member(self.world, &classes, member, call.span)
    }

    fn report_no_overload(&self, call: &Invocation, arguments: &[Argument]) {
        let world = self.world;
        let show = |argument: &Argument| match argument {
            Argument::Value(value, _) => world.show(&world.inexact(&value.ty)),
            Argument::Function(function) => function.description().into(),
            Argument::Choice(_) => "…".into(),
        };
        let given = arguments.iter().map(show).collect::<Vec<_>>().join(", ");
        let subject = match call.candidates.first().map(|&method| world.method(method)) {
            Some(method) if method.is_constructor() => {
                format!("constructor of `{}`", world.show_class(method.owner))
            }
            Some(method) => format!("method `{}`", method.name),
            None => "constructor".into(),
        };
        let mut diagnostic = Diagnostic::new(
            Code::TypeMismatch,
            call.span,
            format!("no {subject} takes `({given})`"),
        );
        for &method in call.candidates.iter().take(MAX_LISTED_OVERLOADS) {
            diagnostic = diagnostic.help(format!("there is `{}`", world.show_method(method)));
        }
        world.report(diagnostic);
    }

    fn report_ambiguity(&self, call: &Invocation, methods: &[MethodId]) {
        let world = self.world;
        let shown: Vec<String> =
            methods.iter().map(|&method| format!("`{}`", world.show_method(method))).collect();
        let mut diagnostic = Diagnostic::new(
            Code::AmbiguousCall,
            call.span,
            format!("this call could mean {}", shown.join(" or ")),
        );
        for &method in methods {
            diagnostic = diagnostic.also(world.method(method).span, "it could mean this");
        }
        let [first, second] = [0, 1].map(|index| world.method(methods[index]));
        let erased = |method: &Method| {
            method.parameters.iter().map(|parameter| world.erase(&parameter.ty)).collect::<Vec<_>>()
        };
        let holder = world.show_class(first.holder());
        let is_external = |method: &&Method| world.class(method.owner).kind == ClassKind::Block;
        let advice = if erased(first) != erased(second) {
            "cast an argument to the parameter type of the one you mean".into()
        } else if first.is_static() && world.class(first.owner).kind != ClassKind::Module {
            format!("name the class: `{holder}.{}(…)`", first.name)
        } else if first.is_static()
            || [first, second].iter().all(is_external) && first.holder() == second.holder()
        {
            let [one, other] = [first, second].map(|it| &world.module_of(it.owner).name);
            format!("they come from `{one}` and `{other}`: import only one, or rename one")
        } else if let Some(external) = [first, second].into_iter().find(is_external)
            && [first, second].iter().any(|it| {
                !is_external(it) && world.is_subtype_class(it.holder(), external.holder())
            })
        {
            let (module, owner) =
                (&world.module_of(external.owner).name, world.show_class(external.holder()));
            format!(
                "an upcast to `{owner}` picks the external one; for the other, call it where `{module}` is not imported"
            )
        } else {
            format!(
                "pick a branch with an upcast, `(({holder}) e).{0}(…)`, or with `e.{holder}::{0}(…)`",
                first.name
            )
        };
        world.report(diagnostic.help(advice));
    }
}

//! Explains why a value does not fit its place, or a call its method.

use super::Checker;
use super::arguments::Argument;
use super::conversions::Leniency;
use super::overloads::{Failure, Invocation, takes_count};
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
        let class_fits = world.is_subtype(&world.erasure(&found), &world.erasure(to));
        match to {
            Type::Member(member) => self.explain_families(diagnostic, &precise, member, to),
            _ if to.is_exact() && class_fits => {
                diagnostic.help(format!("`{}` is one class exactly, and this value may be of a subclass", world.show(to)))
            }
            Type::Array(_) if class_fits && matches!(&found, Type::Array(element) if element.is_dependent()) => {
                diagnostic.help("an array of a family's members cannot be widened, or another family's could be stored in it")
            }
            _ => diagnostic,
        }
    }

    fn explain_families(
        &self,
        diagnostic: Diagnostic,
        found: &Type,
        wanted: &MemberType,
        to: &Type,
    ) -> Diagnostic {
        let world = self.world;
        let base = world.container_of(world.introducing_class(wanted.bound.class));
        let Some(family) = base.and_then(|base| world.prefix(base, found)) else {
            return diagnostic;
        };
        if world.is_subtype(&family, &wanted.container) {
            return diagnostic;
        }
        let (found, needed) =
            (self.describe_family(&family), self.describe_family(&wanted.container));
        let is_nameable = !to.mentions(&mut |part| matches!(part, Type::Dependent(path) if matches!(path.step, PathStep::Unnamed(_))));
        let advice = if is_nameable {
            format!(
                "to say that they are one family, declare the value as `{0}`, or cast it with `({0})`, which is checked at run time",
                world.show(to)
            )
        } else {
            let name = &world.class(wanted.bound.class).simple_name;
            format!(
                "to say that they are one family, keep the receiver in a final variable `x`, and declare the value as `x.class.{name}`"
            )
        };
        diagnostic.label(format!("this belongs to {found}, but {needed} is needed")).help(advice)
    }

    fn describe_family(&self, family: &Type) -> String {
        let world = self.world;
        let class = world.show(&world.erasure(family));
        let owner = match family {
            Type::Exact(_) => return format!("the family `{class}` itself"),
            Type::Prefix(prefix) => &prefix.of,
            other => other,
        };
        match owner {
            Type::Dependent(path) if !matches!(path.step, PathStep::Unnamed(_)) => {
                format!(
                    "the family of `{}` (`{class}`, or one derived from it)",
                    world.show_path(path)
                )
            }
            _ => format!("some family derived from `{class}`"),
        }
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
        self.report_no_overload(call, &arguments);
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
        let advice = if erased(first) != erased(second) {
            "cast an argument to the parameter type of the one you mean".into()
        } else if first.holder() == second.holder() || first.is_static() {
            "import only one of them, or rename one".into()
        } else {
            format!(
                "pick a branch with an upcast, `(({holder}) e).{0}(…)`, or with `e.{holder}::{0}(…)`",
                first.name
            )
        };
        world.report(diagnostic.help(advice));
    }
}

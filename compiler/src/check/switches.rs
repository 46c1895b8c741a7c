//! Switch statements and switch expressions.

use hashbrown::HashMap;

use super::Checker;
use super::arguments::Argument;
use super::choices::Choice;
use super::conversions::convert;
use super::jumps::JumpKind;
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, CaseBody};
use crate::typed::*;

/// What the labels of a switch must be.
enum Labels {
    Constants(Type),
    Enum(ClassId),
}

impl Checker<'_> {
    pub(super) fn switch_statement(&mut self, written: &ast::Switch) -> StmtKind {
        StmtKind::Switch(Box::new(self.switch(written, JumpKind::Switch).0))
    }

    pub(super) fn switch_expression(&mut self, written: &ast::Switch, span: Span) -> Argument {
        let (mut switch, kind, labels) =
            self.switch(written, JumpKind::SwitchExpression(Vec::new()));
        let present: Vec<&CaseLabel> = switch.arms.iter().flat_map(|arm| &arm.labels).collect();
        if !present.contains(&&CaseLabel::Default) {
            self.require_exhaustive(&labels, &present, switch.selector.span);
            switch.is_exhaustive = true;
        }
        match kind {
            JumpKind::SwitchExpression(branches) if !branches.is_empty() => {
                Argument::Choice(Box::new(Choice {
                    whole: Expr::new(ExprKind::Switch(Box::new(switch)), Type::Error, span),
                    branches,
                }))
            }
            _ => self
                .fail(Code::TypeMismatch, span, "this switch expression never yields a value")
                .into(),
        }
    }

    fn require_exhaustive(&self, labels: &Labels, present: &[&CaseLabel], span: Span) {
        let world = self.world;
        let missing = match labels {
            Labels::Constants(Type::Error) => return,
            Labels::Constants(_) => "every other value".into(),
            Labels::Enum(class) => {
                let constants = world.members(*class).enum_constants.iter();
                let missing =
                    constants.filter(|&&constant| !present.contains(&&CaseLabel::Enum(constant)));
                missing
                    .map(|&constant| format!("`{}`", world.field(constant).name))
                    .collect::<Vec<_>>()
                    .join(", ")
            }
        };
        if !missing.is_empty() {
            let diagnostic = Diagnostic::new(
                Code::NotExhaustive,
                span,
                format!("this switch expression has no case for {missing}"),
            );
            world.report(diagnostic.help("add what is missing, or a `default`"));
        }
    }

    fn switch(&mut self, written: &ast::Switch, kind: JumpKind) -> (Switch, JumpKind, Labels) {
        let (selector, labels) = self.selector(&written.selector);
        let mut seen = HashMap::new();
        let mut check_arm = |checker: &mut Self, case: &ast::SwitchCase| {
            let labels = checker.case_labels(case, &labels, &mut seen);
            match &case.body {
                CaseBody::Statements(statements) => {
                    Arm { labels, body: checker.statements(statements), breaks: false }
                }
                CaseBody::Arrow(body) => {
                    Arm { labels, body: vec![checker.nested(body, &[])], breaks: true }
                }
            }
        };
        let (id, kind, arms) = self.jump_target(kind, |checker| {
            checker.scoped(|checker| {
                written.cases.iter().map(|case| check_arm(checker, case)).collect::<Vec<_>>()
            })
        });
        (Switch { id, selector, arms, is_exhaustive: false }, kind, labels)
    }

    fn selector(&mut self, written: &ast::Expr) -> (Expr, Labels) {
        let world = self.world;
        let selector = self.value(written);
        if let Some(primitive) = world
            .unboxed(&selector.ty)
            .filter(|primitive| (Primitive::Byte..=Primitive::Int).contains(primitive))
        {
            return (convert(selector, &Type::INT), Labels::Constants(Type::Primitive(primitive)));
        }
        let labels = match world.class_bound(&selector.ty) {
            Some(bound) if world.is_known(bound.class, Known::String) => {
                Labels::Constants(bound.into())
            }
            Some(bound) if world.class(bound.class).kind == ClassKind::Enum => {
                Labels::Enum(bound.class)
            }
            _ if selector.ty.is_error() => Labels::Constants(Type::Error),
            _ => {
                let message = format!(
                    "`switch` works on `int`, `char`, strings and enums, not on `{}`",
                    world.show(&world.inexact(&selector.ty))
                );
                Labels::Constants(self.fail(Code::TypeMismatch, selector.span, message).ty)
            }
        };
        (selector, labels)
    }

    fn case_labels(
        &mut self,
        case: &ast::SwitchCase,
        labels: &Labels,
        seen: &mut HashMap<CaseLabel, Span>,
    ) -> Vec<CaseLabel> {
        let mut checked: Vec<_> = case
            .labels
            .iter()
            .filter_map(|label| Some((self.case_label(label, labels)?, label.span)))
            .collect();
        if case.labels.is_empty() {
            checked.push((CaseLabel::Default, case.span));
        }
        for (label, span) in &checked {
            if let Some(first) = seen.insert(label.clone(), *span) {
                self.world.report(
                    Diagnostic::new(Code::DuplicateName, *span, "this label is repeated")
                        .also(first, "it first stands here"),
                );
            }
        }
        checked.into_iter().map(|(label, _)| label).collect()
    }

    fn case_label(&mut self, written: &ast::Expr, labels: &Labels) -> Option<CaseLabel> {
        let world = self.world;
        match (labels, &written.kind) {
            (Labels::Constants(Type::Error), _) => {}
            (Labels::Constants(ty), _) => match self.value_as(written, ty).kind {
                ExprKind::Constant(Constant::Int(value)) => return Some(CaseLabel::Int(value)),
                ExprKind::Constant(Constant::String(text)) => return Some(CaseLabel::String(text)),
                ExprKind::Error => {}
                _ => {
                    self.report(Code::NotConstant, written.span, "a case label must be a constant")
                }
            },
            (Labels::Enum(class), ast::ExprKind::Name(name)) => {
                let constants = &world.members(*class).enum_constants;
                if let Some(&constant) =
                    constants.iter().find(|&&constant| world.field(constant).name == name.name)
                {
                    return Some(CaseLabel::Enum(constant));
                }
                let message =
                    format!("`{}` has no constant `{}`", world.show_class(*class), name.name);
                self.report_with_suggestion(
                    name,
                    message,
                    constants.iter().map(|&constant| world.field(constant).name.clone()).collect(),
                );
            }
            (Labels::Enum(_), _) => self.report(
                Code::NotConstant,
                written.span,
                "this label must be the bare name of one of the enum's constants",
            ),
        }
        None
    }
}

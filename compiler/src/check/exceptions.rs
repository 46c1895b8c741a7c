//! `try`, with its resources and its catches. Checked exceptions are not enforced.

use super::calls::CallSite;
use super::{Checker, join};
use crate::diagnostics::{Code, Diagnostic};
use crate::model::*;
use crate::source::Span;
use crate::syntax::ast::{self, Ident};
use crate::typed::*;

impl Checker<'_> {
    pub(super) fn try_statement(&mut self, written: &ast::Try) -> StmtKind {
        let (resources, body) = self.scoped(|checker| {
            let resources =
                written.resources.iter().map(|resource| checker.resource(resource)).collect();
            (resources, checker.block_body(&written.body))
        });
        let mut earlier = Vec::new();
        let mut catches: Vec<Catch> =
            written.catches.iter().map(|catch| self.catch(catch, &mut earlier)).collect();
        if let Some(first) = catches.iter().position(|it| it.caught.iter().any(Type::is_dependent))
        {
            let rest = catches.split_off(first);
            catches.push(self.catch_by_family(rest, written.body.span));
        }
        let finally = written.finally.as_ref().map(|block| self.block_body(block));
        StmtKind::Try(Box::new(Try { resources, body, catches, finally }))
    }

    fn resource(&mut self, written: &ast::Resource) -> Resource {
        let world = self.world;
        let (variable, value) = match written {
            ast::Resource::Declared(declaration) => {
                let (variable, value) = self.variable(declaration);
                (variable, value.unwrap_or_else(|| Expr::error(declaration.span)))
            }
            ast::Resource::Existing(expression) => {
                let value = self.value(expression);
                let may_change = match value.kind {
                    ExprKind::Local(local) => !world.local(local).is_stable,
                    ExprKind::Field { field, .. } => !world.field(field).is_stable,
                    _ => false,
                };
                if may_change {
                    let message = "a resource must be a variable that never changes";
                    self.report(Code::NotEffectivelyFinal, value.span, message);
                }
                (self.hidden_local(value.ty.clone(), value.span), value)
            }
        };
        let span = world.local(variable).span;
        let receiver =
            self.assign(self.local(variable, span), &world.known_type(Known::AutoCloseable));
        let site = CallSite {
            name: &Ident { name: "close".into(), span },
            type_arguments: &[],
            arguments: Vec::new(),
            span,
        };
        let close = self.instance_call(receiver, &[world.known(Known::AutoCloseable)], site);
        Resource { variable, value, close: self.standalone(close) }
    }

    fn catch(&mut self, written: &ast::Catch, earlier: &mut Vec<(Type, Span)>) -> Catch {
        let caught: Vec<Type> =
            written.types.iter().map(|ty| self.caught_type(ty, earlier)).collect();
        for (index, ty) in caught.iter().enumerate().filter(|(_, ty)| !ty.is_error()) {
            let covers = |wider: &&Type| {
                !wider.is_error() && *wider != ty && self.world.is_subtype(ty, wider)
            };
            if let Some(wider) = caught[index + 1..].iter().find(covers) {
                let message = format!("`{}` covers this already", self.world.show(wider));
                self.report(Code::Unreachable, written.types[index].span, message);
            }
        }
        let variable = self.new_local(&written.binding, join::join(self.world, &caught), None);
        Catch {
            caught,
            variable,
            body: self.with_bindings(&[variable], |checker| checker.block_body(&written.body)),
        }
    }

    fn caught_type(&self, written: &ast::TypeExpr, earlier: &mut Vec<(Type, Span)>) -> Type {
        let world = self.world;
        let ty = self.resolve_type(written);
        if ty.is_error() {
            return ty;
        }
        if matches!(ty, Type::Variable(_))
            || !world.is_subtype(&ty, &world.known_type(Known::Throwable))
        {
            return self
                .fail(
                    Code::TypeMismatch,
                    written.span,
                    format!("`{}` is not a class of exceptions", world.show(&ty)),
                )
                .ty;
        }
        if let Some((wider, span)) = earlier.iter().find(|(wider, _)| world.is_subtype(&ty, wider))
        {
            let diagnostic = Diagnostic::new(
                Code::Unreachable,
                written.span,
                format!("`{}` has already been caught", world.show(&ty)),
            );
            world.report(diagnostic.also(*span, format!("as `{}`", world.show(wider))));
        }
        earlier.push((ty.clone(), written.span));
        ty
    }

    /// A handler tests the class alone. From the first clause that must test the family too, one
    /// handler tries the clauses in turn, and throws again what none of them takes.
    fn catch_by_family(&self, clauses: Vec<Catch>, span: Span) -> Catch {
        let throwable = self.world.known_type(Known::Throwable);
        let variable = self.hidden_local(throwable.clone(), span);
        let thrown = || self.local(variable, span);
        let statement = |kind| Stmt::new(kind, span);
        let boolean = |kind| Expr::new(kind, Type::BOOLEAN, span);
        let test = |ty: Type| {
            let family = self.family_test(&ty, span).map(Box::new);
            boolean(ExprKind::InstanceOf { value: Box::new(thrown()), ty, family, binding: None })
        };
        let either = |first, second| boolean(ExprKind::Or(Box::new(first), Box::new(second)));
        let mut rest = statement(StmtKind::Throw(thrown()));
        for Catch { caught, variable, mut body } in clauses.into_iter().rev() {
            let Some(condition) = caught.into_iter().map(test).reduce(either) else { continue };
            let ty = self.world.local(variable).ty.clone();
            let value = Expr::new(ExprKind::Convert(Box::new(thrown())), ty, span);
            body.insert(0, statement(StmtKind::Declare(variable, Some(value))));
            let then = Box::new(statement(StmtKind::Block(body)));
            rest = statement(StmtKind::If { condition, then, otherwise: Some(Box::new(rest)) });
        }
        Catch { caught: vec![throwable], variable, body: vec![rest] }
    }
}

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
        let catches = written.catches.iter().map(|catch| self.catch(catch, &mut earlier)).collect();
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
        // A handler tests the class alone, so it may catch another family's exception too.
        let ty = world.upper_form(&ty);
        earlier.push((ty.clone(), written.span));
        ty
    }
}

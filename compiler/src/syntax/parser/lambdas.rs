//! Lambdas.

use std::rc::Rc;

use super::{Parsed, Parser};
use crate::syntax::ast::{Expr, ExprKind, Lambda, LambdaBody, LambdaParameter, Modifier};
use crate::syntax::lexer::TokenKind::*;

/// How a parameter is written. Those of one lambda must agree.
#[derive(Clone, Copy, PartialEq)]
enum Style {
    Bare,
    Var,
    Typed,
}

impl Parser<'_> {
    pub(super) fn lambda(&mut self) -> Parsed<Expr> {
        let start = self.span();
        let styled = if self.at(Identifier) {
            vec![self.lambda_parameter()?]
        } else {
            self.parenthesized_list(Self::lambda_parameter)?
        };
        if styled.windows(2).any(|pair| pair[0].0 != pair[1].0) {
            let message =
                "a lambda's parameters must all have types, all have `var`, or all be bare";
            self.error(self.since(start), message);
        }
        let parameters = styled.into_iter().map(|(_, parameter)| parameter).collect();
        self.expect(Arrow)?;
        let body = if self.at(OpenBrace) {
            LambdaBody::Block(self.block()?)
        } else {
            LambdaBody::Expression(self.expression()?)
        };
        let span = self.since(start);
        Ok(Expr { kind: ExprKind::Lambda(Rc::new(Lambda { parameters, body, span })), span })
    }

    fn lambda_parameter(&mut self) -> Parsed<(Style, LambdaParameter)> {
        if self.at(Identifier) && matches!(self.peek(1), Comma | CloseParen | Arrow) {
            return Ok((Style::Bare, LambdaParameter { ty: None, binding: self.binding(false)? }));
        }
        let is_final = self.variable_modifiers()?.has(Modifier::Final);
        if self.at_word("var") && self.peek(1) == Identifier {
            self.advance();
            return Ok((
                Style::Var,
                LambdaParameter { ty: None, binding: self.binding(is_final)? },
            ));
        }
        let parameter = self.rest_of_parameter(is_final)?;
        if let Some(specializer) = parameter.specializer {
            self.error(specializer.span, "a lambda's parameter cannot be specialised");
        }
        Ok((Style::Typed, LambdaParameter { ty: Some(parameter.ty), binding: parameter.binding }))
    }
}

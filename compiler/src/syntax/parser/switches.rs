//! Switch statements and expressions.

use super::{Parsed, Parser};
use crate::diagnostics::{Code, Diagnostic};
use crate::syntax::ast::{self, CaseBody, Expr, Stmt, StmtKind, SwitchCase};
use crate::syntax::lexer::TokenKind::*;

#[derive(Clone, Copy, PartialEq)]
pub enum SwitchUse {
    Statement,
    Expression,
}

impl Parser<'_> {
    pub(super) fn switch(&mut self, usage: SwitchUse) -> Parsed<Box<ast::Switch>> {
        self.advance();
        let selector = self.parenthesized_expression()?;
        let mut cases: Vec<SwitchCase> = Vec::new();
        self.braced(|parser| {
            if let Some(SwitchCase { body: CaseBody::Statements(statements), .. }) =
                cases.last_mut()
                && !matches!(parser.kind(), Case | Default)
            {
                statements.push(parser.block_statement()?);
            } else {
                cases.push(parser.switch_case(usage)?);
            }
            Ok(())
        })?;
        self.check_case_forms(&cases);
        Ok(Box::new(ast::Switch { selector, cases }))
    }

    fn check_case_forms(&mut self, cases: &[SwitchCase]) {
        let has_arrow = |case: &SwitchCase| matches!(case.body, CaseBody::Arrow(_));
        if let Some(odd) = cases.iter().find(|case| has_arrow(case) != has_arrow(&cases[0])) {
            let message = "a switch cannot mix `case … ->` with `case …:`";
            let diagnostic = Diagnostic::new(Code::Syntax, odd.span, message);
            self.report(diagnostic.also(cases[0].span, "the first case has the other form"));
        }
    }

    /// A case's labels, and its body if it has an arrow.
    fn switch_case(&mut self, usage: SwitchUse) -> Parsed<SwitchCase> {
        let start = self.span();
        let labels = if self.eat(Default) {
            Vec::new()
        } else if self.eat(Case) {
            self.separated(Comma, Self::case_label)?
        } else {
            return Err(self.expected("`case`, `default` or `}`"));
        };
        let span = self.since(start);
        let body = if self.eat(Arrow) {
            CaseBody::Arrow(self.arrow_body(usage)?)
        } else if self.eat(Colon) {
            CaseBody::Statements(Vec::new())
        } else {
            return Err(self.expected("`:` or `->`"));
        };
        Ok(SwitchCase { labels, body, span })
    }

    fn case_label(&mut self) -> Parsed<Expr> {
        let is_record_pattern = self.at_pair(Identifier, OpenParen) && self.peek(3) == Identifier;
        if matches!(self.kind(), Null | Default)
            || self.declared_name().is_some()
            || is_record_pattern
        {
            let feature = "patterns and `null` as case labels, which came after Java 17,";
            return Err(self.unsupported(self.span(), feature));
        }
        self.nested(Self::conditional)
    }

    fn arrow_body(&mut self, usage: SwitchUse) -> Parsed<Stmt> {
        if matches!(self.kind(), OpenBrace | Throw) {
            return self.statement();
        }
        let start = self.span();
        let expression = self.expression()?;
        let kind = match usage {
            SwitchUse::Expression => StmtKind::Yield(expression),
            SwitchUse::Statement => StmtKind::Expression(self.require_effect(expression)),
        };
        self.semicolon()?;
        Ok(Stmt { kind, span: self.since(start) })
    }
}

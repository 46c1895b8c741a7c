//! Statements and local declarations.

use super::switches::SwitchUse;
use super::{Parsed, Parser};
use crate::diagnostics::{Code, Diagnostic};
use crate::source::Span;
use crate::syntax::ast::{
    self, Block, ConstructorCall, ConstructorTarget, Expr, ExprKind, Modifier, Modifiers, Resource,
    Stmt, StmtKind, VariableDecl,
};
use crate::syntax::lexer::TokenKind::{self, *};

impl Parser<'_> {
    pub(super) fn block(&mut self) -> Parsed<Block> {
        let mut statements = Vec::new();
        let span = self.braced(|parser| {
            statements.push(parser.block_statement()?);
            Ok(())
        })?;
        Ok(Block { statements, span })
    }

    /// A statement, or a declaration of variables or of a class.
    pub(super) fn block_statement(&mut self) -> Parsed<Stmt> {
        if !self.at_declaration() {
            return self.statement();
        }
        let start = self.span();
        let modifiers = self.modifiers()?;
        let kind = if self.class_kind().is_some() {
            StmtKind::Class(self.class(start, modifiers)?)
        } else if self.at_method() {
            return Err(self.method_in_block(start));
        } else {
            let variables = self.local_variables(start, modifiers)?;
            self.semicolon()?;
            StmtKind::Variables(variables)
        };
        Ok(Stmt { kind, span: self.since(start) })
    }

    pub(super) fn at_declaration(&self) -> bool {
        self.at_modifiers()
            || self.class_kind().is_some()
            || (self.declared_name().is_some() && !self.at_yield())
    }

    fn local_variables(&mut self, start: Span, modifiers: Modifiers) -> Parsed<Vec<VariableDecl>> {
        self.allow_only(&modifiers, Modifier::Final, "a local variable");
        let ty = self.variable_type()?;
        self.declarators(start, &modifiers, &ty)
    }

    pub(super) fn statement(&mut self) -> Parsed<Stmt> {
        let start = self.span();
        let kind = self.nested(Self::statement_kind)?;
        Ok(Stmt { kind, span: self.since(start) })
    }

    /// The body of an `if`, a loop or a label.
    fn substatement(&mut self) -> Parsed<Box<Stmt>> {
        if self.at_declaration() {
            return Err(self.error(self.span(), "a declaration here needs braces around it"));
        }
        self.statement().map(Box::new)
    }

    /// Whether the next statement is told by its first token or two, and so is no expression.
    pub(super) fn at_keyword_statement(&self) -> bool {
        self.statement_parser().is_some()
    }

    fn statement_kind(&mut self) -> Parsed<StmtKind> {
        match self.statement_parser() {
            Some(parse) => parse(self),
            None => {
                let expression = self.expression()?;
                self.rest_of_expression_statement(expression)
            }
        }
    }

    fn statement_parser(&self) -> Option<fn(&mut Self) -> Parsed<StmtKind>> {
        Some(match (self.kind(), self.peek(1)) {
            (OpenBrace, _) => |parser| parser.block().map(StmtKind::Block),
            (Semicolon, _) => |parser| parser.semicolon().map(|()| StmtKind::Empty),
            (If, _) => Self::if_statement,
            (While, _) => Self::while_statement,
            (Do, _) => Self::do_statement,
            (For, _) => Self::for_statement,
            (Try, _) => Self::try_statement,
            (Switch, _) => |parser| parser.switch(SwitchUse::Statement).map(StmtKind::Switch),
            (Synchronized, _) => Self::synchronized_statement,
            (Assert, _) => Self::assert_statement,
            (Break, _) => |parser| parser.optional_operand(Self::ident).map(StmtKind::Break),
            (Continue, _) => |parser| parser.optional_operand(Self::ident).map(StmtKind::Continue),
            (Return, _) => |parser| parser.optional_operand(Self::expression).map(StmtKind::Return),
            (Throw, _) => |parser| parser.operand().map(StmtKind::Throw),
            (This | Super, OpenParen) | (Less, _) => Self::own_constructor_call,
            (Else | Catch | Finally | Case | Default, _) => {
                |parser| Err(parser.expected("a statement"))
            }
            (Identifier, Colon) => Self::labeled_statement,
            _ if self.at_yield() => |parser| parser.operand().map(StmtKind::Yield),
            _ => return None,
        })
    }

    /// `yield` is a keyword unless what follows makes it a variable.
    fn at_yield(&self) -> bool {
        self.at_word("yield")
            && match self.peek(1) {
                PlusPlus | MinusMinus => self.peek(2) != Semicolon,
                Identifier | OpenParen | Plus | Minus | Bang | Tilde | New | This | Super
                | Switch => true,
                next => next.is_literal() || next.primitive().is_some(),
            }
    }

    /// The `e` of `keyword e;`.
    fn operand(&mut self) -> Parsed<Expr> {
        self.advance();
        let operand = self.expression()?;
        self.semicolon()?;
        Ok(operand)
    }

    fn optional_operand<T>(&mut self, operand: fn(&mut Self) -> Parsed<T>) -> Parsed<Option<T>> {
        self.advance();
        let is_present = !matches!(self.kind(), Semicolon | CloseBrace);
        let operand = is_present.then(|| operand(self)).transpose()?;
        self.semicolon()?;
        Ok(operand)
    }

    pub(super) fn rest_of_expression_statement(&mut self, expression: Expr) -> Parsed<StmtKind> {
        if self.at_super_constructor_call() {
            self.skip(2);
            return self
                .constructor_call(ConstructorTarget::QualifiedSuper(expression), Vec::new());
        }
        if !self.at(Semicolon) {
            return self.semicolon().map(|()| StmtKind::Expression(expression));
        }
        self.advance();
        Ok(StmtKind::Expression(self.require_effect(expression)))
    }

    pub(super) fn require_effect(&mut self, expression: Expr) -> Expr {
        use ExprKind::{Assign, Call, Step};
        if !matches!(expression.kind, Assign { .. } | Step { .. } | Call(_) | ExprKind::New(_)) {
            let diagnostic =
                Diagnostic::new(Code::Syntax, expression.span, "this is not a statement");
            let help = match expression.kind {
                ExprKind::Binary { operator: ast::BinaryOperator::Equal, .. } => {
                    "`==` compares; to assign, write `=`"
                }
                ExprKind::Lambda(_) => "`->` makes a lambda; to select a member, write `.`",
                _ => "only an assignment, `++`, `--`, a call or `new` can stand alone",
            };
            self.report(diagnostic.help(help));
        }
        expression
    }

    fn own_constructor_call(&mut self) -> Parsed<StmtKind> {
        let type_arguments = self.type_arguments()?;
        let target = match self.kind() {
            This => ConstructorTarget::This,
            Super => ConstructorTarget::Super,
            _ => return Err(self.expected("`this` or `super`")),
        };
        self.advance();
        self.constructor_call(target, type_arguments)
    }

    fn constructor_call(
        &mut self,
        target: ConstructorTarget,
        type_arguments: Vec<ast::TypeExpr>,
    ) -> Parsed<StmtKind> {
        let arguments = self.arguments()?;
        self.semicolon()?;
        Ok(StmtKind::ConstructorCall(Box::new(ConstructorCall {
            target,
            type_arguments,
            arguments,
        })))
    }

    fn labeled_statement(&mut self) -> Parsed<StmtKind> {
        let label = self.ident()?;
        self.advance();
        Ok(StmtKind::Labeled { label, body: self.substatement()? })
    }

    fn if_statement(&mut self) -> Parsed<StmtKind> {
        self.advance();
        let condition = self.parenthesized_expression()?;
        let then = self.substatement()?;
        Ok(StmtKind::If { condition, then, otherwise: self.after(Else, Self::substatement)? })
    }

    fn while_statement(&mut self) -> Parsed<StmtKind> {
        self.advance();
        Ok(StmtKind::While {
            condition: self.parenthesized_expression()?,
            body: self.substatement()?,
        })
    }

    fn do_statement(&mut self) -> Parsed<StmtKind> {
        self.advance();
        let body = self.substatement()?;
        self.expect(While)?;
        let condition = self.parenthesized_expression()?;
        self.semicolon()?;
        Ok(StmtKind::DoWhile { body, condition })
    }

    fn for_statement(&mut self) -> Parsed<StmtKind> {
        self.advance();
        self.expect(OpenParen)?;
        let start = self.span();
        let init = if self.at_declaration() {
            let modifiers = self.modifiers()?;
            let mut variables = self.local_variables(start, modifiers)?;
            if variables.len() == 1 && variables[0].initializer.is_none() && self.eat(Colon) {
                return self.rest_of_for_each(variables.remove(0));
            }
            vec![Stmt { kind: StmtKind::Variables(variables), span: self.since(start) }]
        } else {
            let statement =
                |effect: Expr| Stmt { span: effect.span, kind: StmtKind::Expression(effect) };
            self.effects_before(Semicolon)?.into_iter().map(statement).collect()
        };
        self.expect(Semicolon)?;
        let condition = (!self.at(Semicolon)).then(|| self.expression()).transpose()?;
        self.expect(Semicolon)?;
        let update = self.effects_before(CloseParen)?;
        self.expect(CloseParen)?;
        Ok(StmtKind::For { init, condition, update, body: self.substatement()? })
    }

    fn effects_before(&mut self, closer: TokenKind) -> Parsed<Vec<Expr>> {
        if self.at(closer) {
            return Ok(Vec::new());
        }
        self.separated(Comma, |parser| {
            parser.expression().map(|effect| parser.require_effect(effect))
        })
    }

    fn rest_of_for_each(&mut self, variable: VariableDecl) -> Parsed<StmtKind> {
        let iterable = self.expression()?;
        self.expect(CloseParen)?;
        Ok(StmtKind::ForEach { variable: Box::new(variable), iterable, body: self.substatement()? })
    }

    fn synchronized_statement(&mut self) -> Parsed<StmtKind> {
        self.advance();
        Ok(StmtKind::Synchronized { lock: self.parenthesized_expression()?, body: self.block()? })
    }

    fn assert_statement(&mut self) -> Parsed<StmtKind> {
        self.advance();
        let condition = self.expression()?;
        let message = self.after(Colon, Self::expression)?;
        self.semicolon()?;
        Ok(StmtKind::Assert { condition, message })
    }

    fn try_statement(&mut self) -> Parsed<StmtKind> {
        let keyword = self.advance();
        let resources = self.after(OpenParen, Self::resources)?.unwrap_or_default();
        let body = self.block()?;
        let mut catches = Vec::new();
        while self.at(Catch) {
            catches.push(self.catch_clause()?);
        }
        let finally = self.after(Finally, Self::block)?;
        if resources.is_empty() && catches.is_empty() && finally.is_none() {
            self.error(keyword, "this `try` has no `catch`, `finally` or resources");
        }
        Ok(StmtKind::Try(Box::new(ast::Try { resources, body, catches, finally })))
    }

    fn resources(&mut self) -> Parsed<Vec<Resource>> {
        let mut resources = vec![self.resource()?];
        while self.eat(Semicolon) && !self.at(CloseParen) {
            resources.push(self.resource()?);
        }
        self.expect(CloseParen)?;
        Ok(resources)
    }

    fn resource(&mut self) -> Parsed<Resource> {
        let start = self.span();
        if !self.at_declaration() {
            let existing = self.expression()?;
            if !matches!(existing.kind, ExprKind::Name(_) | ExprKind::Field { .. } | ExprKind::This)
            {
                self.error(existing.span, "a resource is a variable, or the declaration of one");
            }
            return Ok(Resource::Existing(existing));
        }
        let modifiers = self.variable_modifiers()?;
        let ty = self.variable_type()?;
        let binding = self.binding(true)?;
        self.expect(Equals)?;
        let initializer = Some(self.expression()?);
        let span = self.since(start);
        Ok(Resource::Declared(Box::new(VariableDecl { modifiers, ty, binding, initializer, span })))
    }

    fn catch_clause(&mut self) -> Parsed<ast::Catch> {
        let start = self.advance();
        self.expect(OpenParen)?;
        let is_final = self.variable_modifiers()?.has(Modifier::Final);
        let types = self.separated(Or, Self::ty)?;
        let binding = self.binding(is_final || types.len() > 1)?;
        self.expect(CloseParen)?;
        let body = self.block()?;
        Ok(ast::Catch { types, binding, body, span: self.since(start) })
    }
}

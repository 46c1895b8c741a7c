//! The top level of a file: its package, imports and items.

use std::rc::Rc;

use super::{Parsed, Parser};
use crate::diagnostics::{Code, Diagnostic};
use crate::source::{Language, Span};
use crate::syntax::ast::{
    self, DottedName, Item, MethodBlock, MethodDecl, MethodKind, Modifiers, Module, PackageDecl,
    Stmt,
};
use crate::syntax::lexer::TokenKind::*;

impl Parser<'_> {
    pub fn module(mut self) -> Module {
        let start = self.span();
        let mut module = Module::default();
        while !self.at(End) {
            self.recovering(|parser| parser.top_level(&mut module));
        }
        module.span = self.since(start);
        module
    }

    fn top_level(&mut self, module: &mut Module) -> Parsed<()> {
        let start = self.span();
        if self.eat(Semicolon) {
            return Ok(());
        }
        if self.at(Package) || (self.at_word("virtual") && self.peek(1) == Package) {
            if module.package.is_some() || !module.imports.is_empty() || !module.items.is_empty() {
                self.error(start, "a `package` line must come first in its file");
            }
            module.package = Some(self.package()?);
        } else if self.at(Import) {
            if !module.items.is_empty() {
                self.error(
                    start,
                    "an `import` must come before the file's declarations and statements",
                );
            }
            module.imports.push(self.import()?);
        } else if self.at(CloseBrace) {
            return Err(self.extra_brace());
        } else if self.at_module_declaration() {
            return Err(self.unsupported(start, "`module-info` declarations"));
        } else if self.at_declaration() || self.at(Less) {
            self.top_level_declaration(module)?;
        } else if self.language == Language::Java {
            return Err(self.outside_class(start, "a statement"));
        } else {
            self.top_level_statement(module)?;
        }
        Ok(())
    }

    fn outside_class(&mut self, span: Span, what: &str) -> super::Failed {
        self.only_in_cz(span, &format!("{what} outside a class"));
        super::Failed
    }

    fn package(&mut self) -> Parsed<PackageDecl> {
        let start = self.span();
        let is_virtual = self.eat(Identifier);
        self.advance();
        let name = self.dotted_name()?;
        let extends = self.after(Extends, |parser| parser.separated(Comma, Self::dotted_name))?;
        let span = self.since(start);
        if is_virtual || extends.is_some() {
            self.only_in_cz(span, "package inheritance");
        }
        self.semicolon()?;
        Ok(PackageDecl { name, is_virtual, extends: extends.unwrap_or_default(), span })
    }

    fn import(&mut self) -> Parsed<ast::Import> {
        let start = self.advance();
        let is_static = self.eat(Static);
        let name = self.dotted_name()?;
        let is_wildcard = self.after(Dot, |parser| parser.expect(Star))?.is_some();
        let span = self.since(start);
        self.semicolon()?;
        Ok(ast::Import { name, is_static, is_wildcard, span })
    }

    pub(super) fn dotted_name(&mut self) -> Parsed<DottedName> {
        let start = self.span();
        let mut parts = vec![self.ident()?];
        while self.at(Dot) && self.peek(1) != Star {
            self.advance();
            parts.push(self.ident()?);
        }
        Ok(DottedName { parts, span: self.since(start) })
    }

    fn at_module_declaration(&self) -> bool {
        let keyword = self.position + usize::from(self.at_word("open"));
        self.text_at(keyword) == "module" && self.is_named_block_at(keyword + 1)
    }

    /// Whether `a.b {` stands at `position`.
    fn is_named_block_at(&self, position: usize) -> bool {
        self.past_type(position).is_some_and(|past| self.kind_at(past) == OpenBrace)
    }

    fn top_level_declaration(&mut self, module: &mut Module) -> Parsed<()> {
        let start = self.span();
        let modifiers = self.modifiers()?;
        if self.at(Package) && modifiers.written.is_empty() {
            // A package's annotations are ignored like any others.
        } else if self.class_kind().is_some() {
            module.items.push(Item::Class(self.class(start, modifiers)?));
        } else if self.language == Language::Java {
            return Err(self.outside_class(start, "a method or variable"));
        } else if self.at_word("method") && self.is_named_block_at(self.position + 1) {
            module.items.push(Item::MethodBlock(Rc::new(self.method_block(start, modifiers)?)));
        } else if self.at(Less) || self.at(Void) || self.at_method() {
            module.items.push(function_or_lone_case(self.free_method(start, modifiers)?));
        } else {
            let ty = self.variable_type()?;
            let variables = self.declarators(start, &modifiers, &ty)?;
            module
                .items
                .extend(variables.into_iter().map(|variable| Item::Variable(Rc::new(variable))));
            self.semicolon()?;
        }
        Ok(())
    }

    /// A function or an external case.
    fn free_method(&mut self, start: Span, modifiers: Modifiers) -> Parsed<Rc<MethodDecl>> {
        let method = self.method(start, modifiers)?;
        if !matches!(method.kind, MethodKind::Method { .. }) {
            self.lacks_return_type(&method.name);
        }
        Ok(Rc::new(method))
    }

    fn method_block(&mut self, start: Span, modifiers: Modifiers) -> Parsed<MethodBlock> {
        self.advance();
        let (owner, name) = self.qualified_member_name()?;
        let owner =
            owner.ok_or_else(|| self.error(name.span, "a block is headed `method Owner.name`"))?;
        let mut cases = Vec::new();
        self.braced(|parser| {
            let start = parser.span();
            let modifiers = parser.modifiers()?;
            let case = parser.free_method(start, modifiers)?;
            if case.receiver.is_some() && case.name.name == name.name {
                cases.push(case);
            } else {
                let message =
                    format!("each case in this block must be named `Class.{}`", name.name);
                let diagnostic = Diagnostic::new(Code::BadExternalCase, case.name.span, message);
                parser.report(diagnostic.also(name.span, "the block's name"));
            }
            Ok(())
        })?;
        Ok(MethodBlock { modifiers, owner, name, cases, span: self.since(start) })
    }

    fn top_level_statement(&mut self, module: &mut Module) -> Parsed<()> {
        if self.at_keyword_statement() {
            module.items.push(Item::Statement(self.statement()?));
            return Ok(());
        }
        let expression = self.expression()?;
        if self.at(End) {
            module.final_expression = Some(expression);
        } else {
            let start = expression.span;
            let kind = self.rest_of_expression_statement(expression)?;
            module.items.push(Item::Statement(Stmt { kind, span: self.since(start) }));
        }
        Ok(())
    }
}

fn function_or_lone_case(method: Rc<MethodDecl>) -> Item {
    match method.receiver.clone() {
        None => Item::Function(method),
        Some(owner) => Item::MethodBlock(Rc::new(MethodBlock {
            modifiers: method.modifiers.clone(),
            owner,
            name: method.name.clone(),
            span: method.span,
            cases: vec![method],
        })),
    }
}

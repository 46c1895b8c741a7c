//! Classes, interfaces, enums and records: their headers and the outline of their bodies.

use std::rc::Rc;

use super::{Parsed, Parser};
use crate::source::Span;
use crate::syntax::ast::{ClassDecl, ClassKind, EnumConstant, Ident, Modifiers};
use crate::syntax::lexer::TokenKind::*;

impl Parser<'_> {
    /// The kind of class whose keyword comes next.
    pub(super) fn class_kind(&self) -> Option<ClassKind> {
        match (self.kind(), self.peek(1)) {
            (Class, _) => Some(ClassKind::Class),
            (Interface, _) | (At, Interface) => Some(ClassKind::Interface),
            (Enum, _) => Some(ClassKind::Enum),
            (Identifier, Identifier) if self.at_word("record") => Some(ClassKind::Record),
            _ => None,
        }
    }

    pub(super) fn class(&mut self, start: Span, modifiers: Modifiers) -> Parsed<Rc<ClassDecl>> {
        let kind =
            self.class_kind().ok_or_else(|| self.expected("a class, interface, enum or record"))?;
        self.eat(At);
        self.advance();
        let mut class = empty_class(modifiers, kind, self.type_name()?, start);
        if kind != ClassKind::Enum {
            class.type_parameters = self.type_parameters()?;
        }
        if kind == ClassKind::Record {
            class.record_components = self.parameters()?;
        }
        while self.supertype_clause(&mut class)? {}
        self.class_body(class)
    }

    /// Parses an `extends`, `requires`, `implements` or `permits` clause, if one comes next.
    fn supertype_clause(&mut self, class: &mut ClassDecl) -> Parsed<bool> {
        let (keyword, span) = (self.text_at(self.position), self.span());
        let is_extensible = matches!(class.kind, ClassKind::Class | ClassKind::Interface);
        let is_after_implements = !class.implements.is_empty();
        let (clause, is_allowed) = match keyword {
            "extends" => (&mut class.extends, is_extensible),
            "requires" => (&mut class.requires, class.kind == ClassKind::Class),
            "implements" => (&mut class.implements, class.kind != ClassKind::Interface),
            "permits" => (&mut class.permits, is_extensible),
            _ => return Ok(false),
        };
        if !is_allowed {
            self.error(span, format!("{} cannot have `{keyword}`", describe(class.kind)));
        } else if !clause.is_empty() {
            self.error(span, format!("`{keyword}` is repeated; list the types with commas"));
        }
        self.advance();
        *clause = self.type_list()?;
        match (keyword, &clause[..]) {
            ("requires", _) => self.only_in_cz(span, "`requires`"),
            ("extends", [_, second, ..]) if class.kind == ClassKind::Class => {
                self.only_in_cz(second.span, "a class with several parents");
            }
            ("extends", _) if is_after_implements => {
                self.only_in_cz(span, "`extends` after `implements`")
            }
            _ => {}
        }
        Ok(true)
    }

    /// The body, if there is one, of an anonymous class or an enum constant named at `span`.
    pub(super) fn anonymous_class_body(&mut self, span: Span) -> Parsed<Option<Rc<ClassDecl>>> {
        if !self.at(OpenBrace) {
            return Ok(None);
        }
        let name = Ident { name: "".into(), span };
        self.class_body(empty_class(Modifiers::default(), ClassKind::Class, name, span)).map(Some)
    }

    fn class_body(&mut self, mut class: ClassDecl) -> Parsed<Rc<ClassDecl>> {
        let body = self.nested(|parser| {
            let opener = parser.span();
            parser.expect(OpenBrace)?;
            if class.kind == ClassKind::Enum {
                class.enum_constants = parser.enum_constants()?;
            }
            parser.rest_of_braced(opener, |parser| parser.member(&mut class))
        })?;
        class.span = class.span.to(body);
        Ok(Rc::new(class))
    }

    fn enum_constants(&mut self) -> Parsed<Vec<Rc<EnumConstant>>> {
        let mut constants = Vec::new();
        while matches!(self.kind(), Identifier | At) {
            self.skip_annotations()?;
            let name = self.ident()?;
            let arguments = if self.at(OpenParen) { self.arguments()? } else { Vec::new() };
            let body = self.anonymous_class_body(name.span)?;
            constants.push(Rc::new(EnumConstant {
                span: self.since(name.span),
                name,
                arguments,
                body,
            }));
            if !self.eat(Comma) {
                break;
            }
        }
        if constants.is_empty() {
            self.eat(Comma);
        }
        if !self.at(CloseBrace) && !self.eat(Semicolon) {
            return Err(self.expected("`,`, `;` or `}` after an enum's constants"));
        }
        Ok(constants)
    }
}

fn describe(kind: ClassKind) -> &'static str {
    match kind {
        ClassKind::Class => "a class",
        ClassKind::Interface => "an interface",
        ClassKind::Enum => "an enum",
        ClassKind::Record => "a record",
    }
}

fn empty_class(modifiers: Modifiers, kind: ClassKind, name: Ident, span: Span) -> ClassDecl {
    ClassDecl {
        modifiers,
        kind,
        name,
        type_parameters: Vec::new(),
        record_components: Vec::new(),
        extends: Vec::new(),
        requires: Vec::new(),
        implements: Vec::new(),
        permits: Vec::new(),
        enum_constants: Vec::new(),
        members: Vec::new(),
        span,
    }
}

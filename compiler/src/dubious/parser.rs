//! Recursive descent over a Dubious program, up to its first error.

use czvm_bytecode::limits;
use logos::Logos;

use super::ast::{
    Expression, Formal, Identifier, Method, Module, Object, ObjectKind, Parameter, Program, Type,
};
use super::lexer::Token;
use crate::diagnostics::{Code, Diagnostic};
use crate::source::{FileId, Span};
use crate::syntax::MAX_NESTING;
use crate::syntax::lexer::stray::describe_invalid;

type Parsed<T> = Result<T, Box<Diagnostic>>;

pub fn parse(text: &str, file: FileId) -> Parsed<Program<'_>> {
    Parser { text, tokens: tokenize(text, file)?, position: 0, depth: 0 }.program()
}

fn tokenize(text: &str, file: FileId) -> Parsed<Vec<(Token, Span)>> {
    let span = |start: usize, end: usize| Span { file, start: start as u32, end: end as u32 };
    let mut tokens = Vec::new();
    for (token, range) in Token::lexer(text).spanned() {
        let Ok(token) = token else { return Err(stray_character(text, span(range.start, 0))) };
        tokens.push((token, span(range.start, range.end)));
    }
    tokens.push((Token::EndOfFile, span(text.len(), text.len())));
    Ok(tokens)
}

fn stray_character(text: &str, at: Span) -> Box<Diagnostic> {
    let character = text[at.start as usize..].chars().next().unwrap_or_default();
    let span = Span { end: at.start + character.len_utf8() as u32, ..at };
    // The CZ lexer would take a quote for the start of a literal, and Dubious has none.
    if character.is_ascii_punctuation() {
        return Diagnostic::new(Code::Syntax, span, format!("unexpected `{character}`")).into();
    }
    let complaint = describe_invalid(&character.to_string());
    let error = Diagnostic::new(Code::Syntax, span, complaint.message);
    complaint.help.into_iter().fold(error, Diagnostic::help).into()
}

struct Parser<'a> {
    text: &'a str,
    /// The last is the end of the file, which is never passed.
    tokens: Vec<(Token, Span)>,
    position: usize,
    depth: u32,
}

impl<'a> Parser<'a> {
    fn program(mut self) -> Parsed<Program<'a>> {
        let mut modules = Vec::new();
        while self.eat_word("module") {
            modules.push(self.module()?);
        }
        self.expect_word("import", "`module` or `import`")?;
        let import = self.identifier("a module's name")?;
        self.expect_word("in", "`in`")?;
        let main = self.expression()?;
        self.expect_word("end", "`end`")?;
        if !self.at(Token::EndOfFile) {
            return Err(self.expected("the end of the file"));
        }
        Ok(Program { modules, import, main })
    }

    fn module(&mut self) -> Parsed<Module<'a>> {
        let name = self.identifier("a module's name")?;
        let (imports, extends, objects, methods) = Default::default();
        let mut module = Module { name, imports, extends, objects, methods };
        loop {
            let clause = match () {
                () if self.eat_word("imports") => &mut module.imports,
                () if self.eat_word("extends") => &mut module.extends,
                () => break,
            };
            // The paper's lists may be empty.
            if !self.at(Token::OpenBrace) && !self.is_word(0, "extends") {
                clause.extend(self.separated(|parser| parser.identifier("a module's name"))?);
            }
        }
        self.expect(Token::OpenBrace, "`imports`, `extends` or `{`")?;
        while !self.eat(Token::CloseBrace) {
            if self.at_object() {
                module.objects.push(self.object()?);
            } else {
                module.methods.push(self.method()?);
            }
        }
        Ok(module)
    }

    fn at_object(&self) -> bool {
        ["abstract", "interface", "object"].iter().any(|word| self.is_word(0, word))
            && !self.at_method()
    }

    fn at_method(&self) -> bool {
        self.is_word(1, "has") && self.is_word(2, "method")
    }

    fn object(&mut self) -> Parsed<Object<'a>> {
        let kind = match () {
            () if self.eat_word("abstract") => ObjectKind::Abstract,
            () if self.eat_word("interface") => ObjectKind::Interface,
            () => ObjectKind::Concrete,
        };
        self.expect_word("object", "`object`")?;
        let name = self.identifier("the object's name")?;
        let has_parents = self.eat_word("isa")
            && !(self.at(Token::CloseBrace) || self.is_word(0, "object") || self.at_method());
        let parents = if has_parents { self.separated(Self::ty)? } else { Vec::new() };
        Ok(Object { kind, name, parents })
    }

    fn ty(&mut self) -> Parsed<Type<'a>> {
        if !self.at(Token::OpenParenthesis) {
            return self.identifier("an object's name or an arrow").map(Type::Named);
        }
        let outer_depth = self.descend()?;
        let mut parameters = self.bracketed(|parser| {
            Ok(Parameter { is_marked: parser.eat(Token::Mark), ty: parser.ty()? })
        })?;
        let is_grouping = matches!(parameters[..], [Parameter { is_marked: false, .. }]);
        let ty = if is_grouping && !self.at(Token::Arrow) {
            parameters.remove(0).ty
        } else {
            self.expect(Token::Arrow, "`->`")?;
            Type::Arrow { parameters, result: Box::new(self.ty()?) }
        };
        self.depth = outer_depth;
        Ok(ty)
    }

    fn method(&mut self) -> Parsed<Method<'a>> {
        let function = self.identifier("a declaration or `}`")?;
        self.expect_word("has", "`has method`")?;
        self.expect_word("method", "`method`")?;
        let formals = self.bracketed(Self::formal)?;
        let header = function.span.to(self.previous_span());
        self.expect(Token::OpenBrace, "`{`")?;
        let body = self.expression()?;
        self.expect(Token::CloseBrace, "`}`")?;
        Ok(Method { function, formals, header, body })
    }

    fn formal(&mut self) -> Parsed<Formal<'a>> {
        let name = self.identifier("a formal's name")?;
        let specializer = self.eat(Token::At).then(|| self.identifier("an object's name"));
        Ok(Formal { name, specializer: specializer.transpose()? })
    }

    fn expression(&mut self) -> Parsed<Expression<'a>> {
        let outer_depth = self.depth;
        let mut expression = Expression::Name(self.identifier("an expression")?);
        while self.at(Token::OpenParenthesis) {
            self.descend()?;
            let arguments = self.bracketed(Self::expression)?;
            let span = expression.span().to(self.previous_span());
            expression = Expression::Call { function: Box::new(expression), arguments, span };
        }
        self.depth = outer_depth;
        Ok(expression)
    }

    /// Goes a level deeper, and gives the depth to come back to.
    fn descend(&mut self) -> Parsed<u32> {
        self.depth += 1;
        if self.depth > MAX_NESTING {
            return Err(self.over_limit(MAX_NESTING as usize, "levels of nesting"));
        }
        Ok(self.depth - 1)
    }

    fn bracketed<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        self.expect(Token::OpenParenthesis, "`(`")?;
        let items =
            if self.at(Token::CloseParenthesis) { Vec::new() } else { self.separated(item)? };
        if items.len() > limits::PARAMETERS {
            return Err(self.over_limit(limits::PARAMETERS, "arguments"));
        }
        self.expect(Token::CloseParenthesis, "`,` or `)`")?;
        Ok(items)
    }

    fn separated<T>(&mut self, item: impl Fn(&mut Self) -> Parsed<T>) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.eat(Token::Comma) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn identifier(&mut self, what: &str) -> Parsed<Identifier<'a>> {
        self.expect(Token::Identifier, what)?;
        let span = self.previous_span();
        Ok(Identifier { text: self.text_of(span), span })
    }

    fn at(&self, token: Token) -> bool {
        self.tokens[self.position].0 == token
    }

    fn is_word(&self, ahead: usize, word: &str) -> bool {
        self.tokens.get(self.position + ahead).is_some_and(|&(_, span)| self.text_of(span) == word)
    }

    fn eat(&mut self, token: Token) -> bool {
        let is_there = self.at(token);
        // Adding `is_there` as a number is miscompiled by Rust 1.95 (rust-lang/rust#158206).
        if is_there {
            self.position += 1;
        }
        is_there
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.is_word(0, word) && self.eat(Token::Identifier)
    }

    fn expect(&mut self, token: Token, what: &str) -> Parsed<()> {
        if self.eat(token) { Ok(()) } else { Err(self.expected(what)) }
    }

    fn expect_word(&mut self, word: &str, what: &str) -> Parsed<()> {
        if self.eat_word(word) { Ok(()) } else { Err(self.expected(what)) }
    }

    fn expected(&self, what: &str) -> Box<Diagnostic> {
        let (token, span) = self.tokens[self.position];
        let found = match token {
            Token::EndOfFile => "the end of the file".to_owned(),
            _ => format!("`{}`", self.text_of(span)),
        };
        Diagnostic::new(Code::Syntax, span, format!("expected {what}, found {found}")).into()
    }

    fn over_limit(&self, limit: usize, what: &str) -> Box<Diagnostic> {
        super::over_limit(self.tokens[self.position].1, limit, what).into()
    }

    fn previous_span(&self) -> Span {
        self.tokens[self.position - 1].1
    }

    fn text_of(&self, span: Span) -> &'a str {
        &self.text[span.start as usize..span.end as usize]
    }
}

//! Recursive descent over tokens. This file holds the cursor; the others, the grammar.
//!
//! The parser never backtracks: where Java's grammar needs it, it first looks ahead without
//! building anything.

mod advice;
mod classes;
mod errors;
mod expressions;
mod indentation;
mod lambdas;
mod lookahead;
mod members;
mod modifiers;
mod module;
mod postfix;
mod primary;
mod statements;
mod switches;
mod types;

use czvm_bytecode::Name;
use hashbrown::HashMap;

use super::ast::Ident;
use super::lexer::{self, Token, TokenKind, TranslatedText};
use super::{MAX_NESTING, MAX_TREE_DEPTH};
use crate::diagnostics::Diagnostics;
use crate::source::{FileId, Language, Span};
use errors::ErrorState;
use lookahead::Partners;

/// An error has been reported, and the construct is abandoned.
struct Failed;

type Parsed<T> = Result<T, Failed>;

pub struct Parser<'a> {
    source: &'a TranslatedText<'a>,
    file: FileId,
    language: Language,
    diagnostics: &'a Diagnostics,
    /// The last is always `End`.
    tokens: Vec<Token>,
    partners: Partners,
    position: usize,
    names: HashMap<&'a str, Name>,
    errors: ErrorState,
    /// How many constructs enclose the current token.
    nesting: u32,
    /// The depth in the tree of the deepest node within the innermost of them.
    deepest: u32,
}

impl<'a> Parser<'a> {
    pub fn new(
        source: &'a TranslatedText<'a>,
        file: FileId,
        language: Language,
        diagnostics: &'a Diagnostics,
    ) -> Self {
        let mut tokens: Vec<Token> =
            lexer::tokens(&source.text).filter(|token| token.kind != TokenKind::Comment).collect();
        let end = tokens.last().map_or(0, |token| token.end);
        tokens.push(Token { kind: TokenKind::End, start: end, end });
        let mut parser = Parser {
            source,
            file,
            language,
            diagnostics,
            partners: Partners::new(&tokens),
            tokens,
            position: 0,
            names: HashMap::new(),
            errors: ErrorState::default(),
            nesting: 0,
            deepest: 0,
        };
        parser.report_invalid_tokens();
        parser
    }

    fn token_at(&self, position: usize) -> Token {
        self.tokens[position.min(self.tokens.len() - 1)]
    }

    fn kind_at(&self, position: usize) -> TokenKind {
        self.token_at(position).kind
    }

    fn text_at(&self, position: usize) -> &'a str {
        let token = self.token_at(position);
        &self.source.text[token.start as usize..token.end as usize]
    }

    fn span_at(&self, position: usize) -> Span {
        let token = self.token_at(position);
        self.source_span(token.start, token.end)
    }

    fn source_span(&self, start: u32, end: u32) -> Span {
        let (start, end) = (self.source.source_offset(start), self.source.source_offset(end));
        Span { file: self.file, start, end }
    }

    fn kind(&self) -> TokenKind {
        self.peek(0)
    }

    fn peek(&self, distance: usize) -> TokenKind {
        self.kind_at(self.position + distance)
    }

    fn span(&self) -> Span {
        self.span_at(self.position)
    }

    fn previous_span(&self) -> Span {
        self.span_at(self.position.saturating_sub(1))
    }

    /// From `start` to the last token taken.
    fn since(&self, start: Span) -> Span {
        start.to(self.previous_span())
    }

    fn at(&self, kind: TokenKind) -> bool {
        self.kind() == kind
    }

    fn at_pair(&self, first: TokenKind, second: TokenKind) -> bool {
        self.at(first) && self.peek(1) == second
    }

    /// Whether the current token is this contextual keyword.
    fn at_word(&self, word: &str) -> bool {
        self.at(TokenKind::Identifier) && self.text_at(self.position) == word
    }

    fn advance(&mut self) -> Span {
        let span = self.span();
        self.skip(1);
        span
    }

    fn skip(&mut self, count: usize) {
        self.position = (self.position + count).min(self.tokens.len() - 1);
    }

    fn eat(&mut self, kind: TokenKind) -> bool {
        let found = self.at(kind);
        self.skip(usize::from(found));
        found
    }

    fn expect(&mut self, kind: TokenKind) -> Parsed<()> {
        if self.eat(kind) { Ok(()) } else { Err(self.missing(kind)) }
    }

    fn ident(&mut self) -> Parsed<Ident> {
        if !self.at(TokenKind::Identifier) {
            let help = self.kind().is_keyword().then_some("a keyword cannot be a name");
            return Err(self.expected_with_help("a name", help));
        }
        let text = self.text_at(self.position);
        if text == "_" {
            self.error(self.span(), "`_` is reserved, and cannot be a name");
        }
        let name = self.names.entry(text).or_insert_with(|| text.into()).clone();
        Ok(Ident { name, span: self.advance() })
    }

    /// What `element` parses, if the current token is `introducer`.
    fn after<T>(
        &mut self,
        introducer: TokenKind,
        element: impl FnOnce(&mut Self) -> Parsed<T>,
    ) -> Parsed<Option<T>> {
        self.eat(introducer).then(|| element(self)).transpose()
    }

    /// One or more elements.
    fn separated<T>(
        &mut self,
        separator: TokenKind,
        mut element: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut elements = vec![element(self)?];
        while self.eat(separator) {
            elements.push(element(self)?);
        }
        Ok(elements)
    }

    /// `(a, b)`, with any number of elements.
    fn parenthesized_list<T>(
        &mut self,
        element: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        self.expect(TokenKind::OpenParen)?;
        if self.eat(TokenKind::CloseParen) {
            return Ok(Vec::new());
        }
        let elements = self.separated(TokenKind::Comma, element)?;
        self.end_of_list(TokenKind::CloseParen)?;
        Ok(elements)
    }

    /// Parses a construct one level down. All recursion passes through here, and so is bounded.
    fn nested<T>(&mut self, construct: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.nesting == MAX_NESTING {
            return Err(
                self.exceed_limit(format!("this nests more than {MAX_NESTING} levels deep"))
            );
        }
        self.nesting += 1;
        let deepest_outside = std::mem::replace(&mut self.deepest, self.nesting);
        let parsed = construct(self);
        self.nesting -= 1;
        self.deepest = self.deepest.max(deepest_outside);
        parsed
    }

    /// Notes that all of the current construct so far is about to become the child of a new node.
    fn lengthen_chain(&mut self) -> Parsed<()> {
        self.deepest += 1;
        if self.deepest > MAX_TREE_DEPTH {
            let message = format!("this chain of operations is more than {MAX_TREE_DEPTH} long");
            return Err(self.exceed_limit(message));
        }
        Ok(())
    }
}

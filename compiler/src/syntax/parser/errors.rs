//! Reporting syntax errors, and finding a place to go on from.

use super::{Failed, Parsed, Parser};
use crate::diagnostics::{Code, Diagnostic};
use crate::source::{Language, Span};
use crate::syntax::lexer::{TokenKind, describe_invalid};

/// Past this many, the file is unlikely to be a program at all.
const MAX_ERRORS: usize = 100;

#[derive(Default)]
pub struct ErrorState {
    count: usize,
    /// The token at which parsing last failed. A second failure there only follows from the first.
    failed_at: Option<usize>,
}

impl Parser<'_> {
    pub(super) fn report(&mut self, diagnostic: Diagnostic) -> Failed {
        if self.errors.count < MAX_ERRORS {
            self.errors.count += 1;
            self.diagnostics.report(diagnostic);
        }
        Failed
    }

    pub(super) fn error(&mut self, span: Span, message: impl Into<String>) -> Failed {
        self.report(Diagnostic::new(Code::Syntax, span, message))
    }

    pub(super) fn unsupported(&mut self, span: Span, feature: &str) -> Failed {
        self.report(Diagnostic::new(
            Code::Unsupported,
            span,
            format!("{feature} are not supported"),
        ))
    }

    /// Refuses syntax that Java lacks, if this is a Java file.
    pub(super) fn only_in_cz(&mut self, span: Span, feature: &str) {
        if self.language == Language::Java {
            let message = format!("a Java file cannot have {feature}");
            let help = "this is CZ syntax: give the file the extension `.cz`";
            self.report(Diagnostic::new(Code::Syntax, span, message).help(help));
        }
    }

    /// Gives up on the rest of the file, so that the refusal is quick and stands alone.
    pub(super) fn exceed_limit(&mut self, message: String) -> Failed {
        let diagnostic = Diagnostic::new(Code::Limit, self.span(), message);
        self.report(diagnostic.help("split it up, with variables or methods for its parts"));
        self.give_up();
        Failed
    }

    pub(super) fn give_up(&mut self) {
        self.position = self.tokens.len() - 1;
        self.errors.count = MAX_ERRORS;
    }

    pub(super) fn report_invalid_tokens(&mut self) {
        for position in 0..self.tokens.len() {
            let token = self.tokens[position];
            if token.kind != TokenKind::Invalid {
                continue;
            }
            let complaint = describe_invalid(self.text_at(position));
            let (start, end) = (complaint.range.start as u32, complaint.range.end as u32);
            let span = self.source_span(token.start + start, token.start + end);
            let mut diagnostic = Diagnostic::new(Code::Syntax, span, complaint.message);
            diagnostic.help.extend(complaint.help);
            self.report(diagnostic);
        }
        // What the parser would say of the tokens around these is noise.
        if self.errors.count > 0 {
            self.give_up();
        }
    }

    pub(super) fn expected(&mut self, what: &str) -> Failed {
        let diagnostic = self.expectation(what, self.span());
        self.fail_here(diagnostic)
    }

    /// Reports the lack of a token, at the end of the last line if that is where it belongs.
    pub(super) fn missing(&mut self, kind: TokenKind) -> Failed {
        let what = format!("`{}`", kind.spelling().unwrap_or_default());
        let mut span = self.span();
        if self.starts_line() {
            span = self.previous_span();
            span.start = span.end;
        }
        let diagnostic = self.expectation(&what, span);
        self.fail_here(diagnostic)
    }

    pub(super) fn expectation(&self, what: &str, span: Span) -> Diagnostic {
        let found = match self.kind() {
            TokenKind::End => "the end of the input".into(),
            TokenKind::String | TokenKind::TextBlock => "a string".into(),
            kind if kind.is_keyword() => format!("the keyword `{}`", self.text_at(self.position)),
            _ => format!("`{}`", self.text_at(self.position)),
        };
        Diagnostic::new(Code::Syntax, span, format!("expected {what}, found {found}"))
    }

    fn fail_here(&mut self, diagnostic: Diagnostic) -> Failed {
        match self.errors.failed_at.replace(self.position) {
            Some(position) if position == self.position => Failed,
            _ => self.report(diagnostic),
        }
    }

    fn starts_line(&self) -> bool {
        let previous_end = self.token_at(self.position.saturating_sub(1)).end as usize;
        let start = self.token_at(self.position).start as usize;
        self.source.text.get(previous_end..start).is_some_and(|gap| gap.contains('\n'))
    }

    /// Takes a `;`. One that is missing at the end of a line spoils nothing else.
    pub(super) fn semicolon(&mut self) -> Parsed<()> {
        match self.expect(TokenKind::Semicolon) {
            Err(Failed) if self.starts_line() || self.at(TokenKind::CloseBrace) => Ok(()),
            outcome => outcome,
        }
    }

    /// Parses `{ … }` by calling `element` until the closing brace, going on after each error.
    pub(super) fn braced(&mut self, element: impl FnMut(&mut Self) -> Parsed<()>) -> Parsed<Span> {
        let opener = self.span();
        self.expect(TokenKind::OpenBrace)?;
        self.rest_of_braced(opener, element)
    }

    pub(super) fn rest_of_braced(
        &mut self,
        opener: Span,
        mut element: impl FnMut(&mut Self) -> Parsed<()>,
    ) -> Parsed<Span> {
        while !self.eat(TokenKind::CloseBrace) {
            if self.at(TokenKind::End) {
                let diagnostic = self.expectation("`}`", self.span());
                return Err(self.fail_here(diagnostic.also(opener, "to close this")));
            }
            self.recovering(&mut element);
        }
        Ok(self.since(opener))
    }

    /// Parses a statement or declaration, or else skips it. Either way at least a token is taken.
    pub(super) fn recovering(&mut self, element: impl FnOnce(&mut Self) -> Parsed<()>) {
        let start = self.position;
        if element(self).is_err() && !self.at(TokenKind::End) {
            self.position = self.end_of_spoiled(start).max(start + 1);
        }
    }

    /// The end of the construct that starts at `position` and has an error at the current token.
    fn end_of_spoiled(&self, mut position: usize) -> usize {
        use TokenKind::{Catch, CloseBrace, Else, End, Finally, OpenBrace, Semicolon};
        loop {
            let kind = self.kind_at(position);
            if kind == End || (kind == CloseBrace && position >= self.position) {
                return position;
            }
            position = self.partners.past(position).unwrap_or(position + 1);
            let goes_on = matches!(self.kind_at(position), Else | Catch | Finally);
            let closed = matches!(self.kind_at(position - 1), Semicolon | CloseBrace);
            if matches!(kind, Semicolon | OpenBrace)
                && closed
                && position >= self.position
                && !goes_on
            {
                return position;
            }
        }
    }
}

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
    /// The first token of the innermost statement or declaration.
    head: usize,
    /// Whether an error has been put down to a missing `}`, which needs no other at the end.
    lacks_brace: bool,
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
        let mut last_reported: Option<usize> = None;
        for position in 0..self.tokens.len() {
            let token = self.tokens[position];
            if token.kind != TokenKind::Invalid {
                continue;
            }
            // Stray quotes come in pairs, and one mistake needs one message.
            let is_quote = self.text_at(position).starts_with(['"', '`']);
            let earlier = std::mem::replace(&mut last_reported, is_quote.then_some(position));
            let lines_since =
                |it| (it..position).filter(|&at| self.indentation_at(at + 1).is_some()).count();
            if is_quote && earlier.is_some_and(|earlier| lines_since(earlier) <= 1) {
                last_reported = None;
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
        self.expected_with_help(what, None)
    }

    /// `help` is given if there is no likelier explanation.
    pub(super) fn expected_with_help(&mut self, what: &str, help: Option<&str>) -> Failed {
        self.fail_here(self.expectation(what, self.span()), help)
    }

    /// Reports the lack of a token, at the end of the last line if that is where it belongs.
    pub(super) fn missing(&mut self, kind: TokenKind) -> Failed {
        self.lacks(&format!("`{}`", kind.spelling().unwrap_or_default()), kind)
    }

    /// Takes the bracket that ends a list. If another element follows, it is a `,` that is missing.
    pub(super) fn end_of_list(&mut self, closer: TokenKind) -> Parsed<()> {
        let what = || format!("`,` or `{}`", closer.spelling().unwrap_or_default());
        if self.eat(closer) { Ok(()) } else { Err(self.lacks(&what(), closer)) }
    }

    fn lacks(&mut self, what: &str, kind: TokenKind) -> Failed {
        use TokenKind::{CloseBrace, CloseBracket, CloseParen, Semicolon};
        let mut diagnostic = self.expectation(what, self.span());
        if self.starts_line() || (kind == Semicolon && self.at(CloseBrace)) {
            diagnostic.span = Span { start: self.previous_span().end, ..self.previous_span() };
            diagnostic = diagnostic.label(format!("add {what} here"));
        }
        if matches!(kind, CloseParen | CloseBracket | CloseBrace)
            && let Some(opener) = self.enclosing_bracket(self.errors.head)
            && self.partners.past(opener).is_none()
        {
            diagnostic = diagnostic.also(self.span_at(opener), "this is still open");
        }
        self.fail_here(diagnostic, None)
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

    fn fail_here(&mut self, mut diagnostic: Diagnostic, help: Option<&str>) -> Failed {
        let is_repeat = self.errors.failed_at.replace(self.position) == Some(self.position);
        if is_repeat || self.errors.count >= MAX_ERRORS {
            return Failed;
        }
        // What starts the next line is seldom to blame for what this one lacks.
        let advice = diagnostic.label.is_none().then(|| self.advice(self.errors.head)).flatten();
        diagnostic.help.extend(advice.or(help.map(String::from)));
        self.report(diagnostic)
    }

    fn starts_line(&self) -> bool {
        self.indentation_at(self.position).is_some()
    }

    /// Reports a method that stands among statements, most likely because their block was left open.
    pub(super) fn method_in_block(&mut self, span: Span) -> Failed {
        let diagnostic =
            Diagnostic::new(Code::Syntax, span, "a method cannot be declared in a block");
        let count = |kind| self.tokens.iter().filter(|token| token.kind == kind).count();
        if self.errors.lacks_brace || self.errors.count >= MAX_ERRORS {
            Failed
        } else if count(TokenKind::OpenBrace) > count(TokenKind::CloseBrace) {
            self.errors.lacks_brace = true;
            self.report(self.blame_unclosed_brace(diagnostic).help("a `}` is missing above"))
        } else {
            self.report(diagnostic.help("move it out of this block, or make it a lambda"))
        }
    }

    pub(super) fn extra_brace(&mut self) -> Failed {
        let diagnostic = Diagnostic::new(Code::Syntax, self.span(), "this `}` has no `{` to close");
        if self.errors.count >= MAX_ERRORS {
            return Failed;
        }
        self.report(self.blame_extra_brace(diagnostic))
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
                return Err(self.unclosed(opener));
            }
            self.recovering(&mut element);
        }
        Ok(self.since(opener))
    }

    fn unclosed(&mut self, opener: Span) -> Failed {
        if std::mem::replace(&mut self.errors.lacks_brace, true) {
            return Failed;
        }
        let diagnostic = self.expectation("`}`", self.span()).label("the input ends here");
        let mut diagnostic = self.blame_unclosed_brace(diagnostic);
        if diagnostic.related.is_empty() {
            diagnostic = diagnostic.also(opener, "this is still open");
        }
        self.fail_here(diagnostic, None)
    }

    /// Parses a statement or declaration, or else skips it. Either way at least a token is taken.
    pub(super) fn recovering(&mut self, element: impl FnOnce(&mut Self) -> Parsed<()>) {
        let start = self.position;
        let outer_head = std::mem::replace(&mut self.errors.head, start);
        let outcome = element(self);
        self.errors.head = outer_head;
        if outcome.is_err() && !self.at(TokenKind::End) {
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

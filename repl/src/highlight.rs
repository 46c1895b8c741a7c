//! Syntax colour for the line being edited.

use std::fmt::Write;

use anstyle::{AnsiColor, Style};
use czvm_compiler::syntax::lexer::{self, TokenKind};

const CONTEXTUAL_KEYWORDS: [&str; 11] = [
    "inner", "method", "override", "permits", "record", "requires", "sealed", "updates", "var",
    "virtual", "yield",
];

pub fn keywords() -> impl Iterator<Item = &'static str> {
    lexer::KEYWORDS.iter().copied().chain(CONTEXTUAL_KEYWORDS)
}

pub fn highlight(text: &str) -> String {
    let mut colored = String::new();
    let mut copied = 0;
    for token in lexer::tokens(text) {
        let (start, end) = (token.start as usize, token.end as usize);
        let word = &text[start..end];
        let style = style_of(token.kind, word);
        let _ = write!(colored, "{}{style}{word}{style:#}", &text[copied..start]);
        copied = end;
    }
    colored + &text[copied..]
}

fn style_of(kind: TokenKind, word: &str) -> Style {
    let color = match kind {
        TokenKind::Comment => AnsiColor::BrightBlack,
        TokenKind::String | TokenKind::TextBlock | TokenKind::Character => AnsiColor::Green,
        TokenKind::Invalid => AnsiColor::Red,
        _ if kind.is_literal() => AnsiColor::Yellow,
        _ if kind.is_keyword() || CONTEXTUAL_KEYWORDS.contains(&word) => AnsiColor::Magenta,
        _ if word.starts_with(char::is_uppercase) => AnsiColor::Cyan,
        _ => return Style::new(),
    };
    color.on_default()
}

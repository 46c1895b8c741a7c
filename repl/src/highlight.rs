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

/// Colours `line`, which may go on with a comment or a text block that `earlier_lines` opened.
pub fn highlight(earlier_lines: &str, line: &str) -> String {
    let text = [earlier_lines, line].concat();
    let (mut colored, mut copied) = (String::new(), earlier_lines.len());
    for token in lexer::tokens(&text).filter(|token| token.end as usize > earlier_lines.len()) {
        let (start, end) = (copied.max(token.start as usize), token.end as usize);
        let style = style_of(token.kind, &text[token.start as usize..end]);
        let _ = write!(colored, "{}{style}{}{style:#}", &text[copied..start], &text[start..end]);
        copied = end;
    }
    colored + &text[copied..]
}

fn style_of(kind: TokenKind, word: &str) -> Style {
    let color = match kind {
        TokenKind::Comment => AnsiColor::BrightBlack,
        TokenKind::String | TokenKind::TextBlock | TokenKind::Character => AnsiColor::Green,
        // These are still being typed.
        TokenKind::Invalid if word.starts_with("/*") => AnsiColor::BrightBlack,
        TokenKind::Invalid if word.starts_with(['"', '\'']) => AnsiColor::Green,
        TokenKind::Invalid => AnsiColor::Red,
        _ if kind.is_literal() => AnsiColor::Yellow,
        _ if kind.is_keyword() || CONTEXTUAL_KEYWORDS.contains(&word) => AnsiColor::Magenta,
        _ if word.starts_with(char::is_uppercase) => AnsiColor::Cyan,
        _ => return Style::new(),
    };
    color.on_default()
}

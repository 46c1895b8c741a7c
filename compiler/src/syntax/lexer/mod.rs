//! Splits text into tokens, and reports the text that is none.

mod numbers;
pub(crate) mod stray;
mod strings;
mod token;
mod translation;

use logos::Logos;

pub(super) use numbers::parse_number;
pub(super) use stray::describe_invalid;
pub(super) use strings::{parse_character, parse_string, parse_text_block};
pub use token::{KEYWORDS, Token, TokenKind};
pub(super) use translation::TranslatedText;

/// The tokens of `text`, comments included.
pub fn tokens(text: &str) -> impl Iterator<Item = Token> {
    let mut lexer = TokenKind::lexer(text);
    if text.starts_with("#!") {
        token::rest_of_line(&mut lexer);
    }
    lexer.spanned().map(move |(kind, range)| {
        let kind = match kind {
            Ok(TokenKind::Identifier) if stray::find_in_word(&text[range.clone()]).is_some() => {
                TokenKind::Invalid
            }
            Ok(kind) => kind,
            Err(()) => TokenKind::Invalid,
        };
        Token { kind, start: range.start as u32, end: range.end as u32 }
    })
}

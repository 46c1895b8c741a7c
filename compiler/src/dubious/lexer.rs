//! The tokens of Dubious. Its keywords are contextual, so they are identifiers here.

use logos::Logos;

#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
#[logos(skip r"[ \t\n\f]+")]
#[logos(skip(r"(--|#!)[^\n]*", priority = 10, allow_greedy = true))]
pub enum Token {
    /// A word, or a run of operator symbols.
    #[regex(r"[\p{XID_Continue}][\p{XID_Continue}']*")]
    #[regex(r"[-+*/\\<>=!?&|%^~:¬×÷\u{2200}-\u{22ff}]+")]
    Identifier,
    #[token("->", priority = 10)]
    #[token("→")]
    Arrow,
    #[token("(")]
    OpenParenthesis,
    #[token(")")]
    CloseParenthesis,
    #[token("{")]
    OpenBrace,
    #[token("}")]
    CloseBrace,
    #[token(",")]
    Comma,
    #[token("@")]
    At,
    #[token("#")]
    Mark,
    EndOfFile,
}

//! The kinds of token. Contextual keywords are identifiers, and `>` always stands alone, so that
//! `>>` can close two lists of type arguments.

use czvm_bytecode::Primitive;
use logos::{Lexer, Logos};

/// A kind of token and its bytes in the translated text.
#[derive(Clone, Copy, Debug)]
pub struct Token {
    pub kind: TokenKind,
    pub start: u32,
    pub end: u32,
}

macro_rules! token_kinds {
    (
        keywords { $($keyword:ident = $word:literal,)* }
        symbols { $($symbol:ident = $text:literal,)* }
        others { $($others:tt)* }
    ) => {
        #[derive(Logos, Clone, Copy, Debug, PartialEq, Eq)]
        #[logos(skip r"[ \t\n\r\x0c]+")]
        pub enum TokenKind {
            $(#[token($word)] $keyword,)*
            $(#[token($text)] $symbol,)*
            $($others)*
        }

        pub const KEYWORDS: &[&str] = &[$($word,)*];

        impl TokenKind {
            pub fn is_keyword(self) -> bool {
                matches!(self, $(TokenKind::$keyword)|*)
            }

            /// The text of a keyword or symbol.
            pub fn spelling(self) -> Option<&'static str> {
                match self {
                    $(TokenKind::$keyword => Some($word),)*
                    $(TokenKind::$symbol => Some($text),)*
                    _ => None,
                }
            }
        }
    };
}

token_kinds! {
    keywords {
        Abstract = "abstract", Assert = "assert", Boolean = "boolean", Break = "break",
        Byte = "byte", Case = "case", Catch = "catch", Char = "char", Class = "class",
        Const = "const", Continue = "continue", Default = "default", Do = "do", Double = "double",
        Else = "else", Enum = "enum", Extends = "extends", False = "false", Final = "final",
        Finally = "finally", Float = "float", For = "for", Goto = "goto", If = "if",
        Implements = "implements", Import = "import", Instanceof = "instanceof", Int = "int",
        Interface = "interface", Long = "long", Native = "native", New = "new", Null = "null",
        Package = "package", Private = "private", Protected = "protected", Public = "public",
        Return = "return", Short = "short", Static = "static", Strictfp = "strictfp",
        Super = "super", Switch = "switch", Synchronized = "synchronized", This = "this",
        Throw = "throw", Throws = "throws", Transient = "transient", True = "true", Try = "try",
        Void = "void", Volatile = "volatile", While = "while",
    }
    symbols {
        OpenParen = "(", CloseParen = ")", OpenBrace = "{", CloseBrace = "}", OpenBracket = "[",
        CloseBracket = "]", Semicolon = ";", Comma = ",", Dot = ".", Ellipsis = "...", At = "@",
        Colon = ":", ColonColon = "::", Question = "?", Arrow = "->", Equals = "=", Less = "<",
        Greater = ">", Bang = "!", Tilde = "~", EqualsEquals = "==", LessEquals = "<=",
        BangEquals = "!=", AndAnd = "&&", OrOr = "||", PlusPlus = "++", MinusMinus = "--",
        Plus = "+", Minus = "-", Star = "*", Slash = "/", And = "&", Or = "|", Caret = "^",
        Percent = "%", LessLess = "<<", PlusEquals = "+=", MinusEquals = "-=", StarEquals = "*=",
        SlashEquals = "/=", AndEquals = "&=", OrEquals = "|=", CaretEquals = "^=",
        PercentEquals = "%=", LessLessEquals = "<<=",
    }
    others {
        /// Matches any character outside ASCII, so that the lexer can name a stray one.
        #[regex(r"[a-zA-Z_$[^\x00-\x7f]][a-zA-Z0-9_$[^\x00-\x7f]]*", priority = 1)]
        Identifier,
        #[regex(r"\.?[0-9]", rest_of_number)]
        Number,
        #[token("'", |lexer| rest_of_quoted(lexer, "'"))]
        Character,
        #[token("\"", |lexer| rest_of_quoted(lexer, "\""))]
        String,
        #[token("\"\"\"", |lexer| rest_of_quoted(lexer, "\"\"\""))]
        TextBlock,
        #[token("//", rest_of_line)]
        #[token("/*", rest_of_block_comment)]
        Comment,
        /// Text that is no token, and has been reported.
        Invalid,
        End,
    }
}

impl TokenKind {
    pub fn primitive(self) -> Option<Primitive> {
        Some(match self {
            TokenKind::Boolean => Primitive::Boolean,
            TokenKind::Byte => Primitive::Byte,
            TokenKind::Short => Primitive::Short,
            TokenKind::Char => Primitive::Char,
            TokenKind::Int => Primitive::Int,
            TokenKind::Long => Primitive::Long,
            TokenKind::Float => Primitive::Float,
            TokenKind::Double => Primitive::Double,
            _ => return None,
        })
    }

    pub fn is_literal(self) -> bool {
        use TokenKind::{Character, False, Null, Number, String, TextBlock, True};
        matches!(self, Number | Character | String | TextBlock | True | False | Null)
    }
}

/// Takes all that could belong to a number, so that a malformed one is reported whole.
fn rest_of_number(lexer: &mut Lexer<TokenKind>) {
    let rest = lexer.remainder().as_bytes();
    let is_hex = lexer.slice() == "0" && matches!(rest.first(), Some(b'x' | b'X'));
    let exponent = if is_hex { b'p' } else { b'e' };
    let mut previous = 0u8;
    let belongs = |&&byte: &&u8| {
        let is_sign = matches!(byte, b'+' | b'-') && previous.to_ascii_lowercase() == exponent;
        previous = byte;
        is_sign || byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'.')
    };
    lexer.bump(rest.iter().take_while(belongs).count());
}

/// Takes the text up to `closer`, and says whether there is one. Only a text block spans lines.
fn rest_of_quoted(lexer: &mut Lexer<TokenKind>, closer: &str) -> bool {
    let rest = lexer.remainder().as_bytes();
    let mut is_escaped = false;
    for (offset, &byte) in rest.iter().enumerate() {
        if matches!(byte, b'\n' | b'\r') && closer.len() == 1 {
            lexer.bump(offset);
            return false;
        }
        if !is_escaped && rest[offset..].starts_with(closer.as_bytes()) {
            lexer.bump(offset + closer.len());
            return true;
        }
        is_escaped = !is_escaped && byte == b'\\';
    }
    lexer.bump(rest.len());
    false
}

pub(super) fn rest_of_line(lexer: &mut Lexer<TokenKind>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find('\n').unwrap_or(rest.len()));
}

fn rest_of_block_comment(lexer: &mut Lexer<TokenKind>) -> bool {
    let rest = lexer.remainder();
    let end = rest.find("*/");
    lexer.bump(end.map_or(rest.len(), |offset| offset + 2));
    end.is_some()
}

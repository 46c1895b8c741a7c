//! Parses what follows a backslash in a regular expression.

use super::parse::{Flags, Parser, Problem};
use super::set::CharacterSet;
use super::tree::{Assertion, Node};

/// One piece of an expression.
pub(super) enum Item {
    Character(char),
    /// A class in the syntax of `regex_syntax`. It may stand within another.
    Set(String),
    /// May not stand within a class.
    Other(Node),
}

impl Item {
    pub fn assertion(assertion: Assertion) -> Self {
        Item::Other(Node::Assert(assertion))
    }
}

const ASCII_SPACE: &str = r"\x20\t\n\x0B\f\r";
const HORIZONTAL_SPACE: &str = r"\t\x{180E}\p{Zs}";
const VERTICAL_SPACE: &str = r"\n\x0B\f\r\x{85}\x{2028}\x{2029}";

/// Java's own property names: each one's ASCII meaning, and its meaning for all of Unicode.
const NAMED_SETS: [(&str, &str, &str); 13] = [
    ("Lower", "a-z", r"\p{Lowercase}"),
    ("Upper", "A-Z", r"\p{Uppercase}"),
    ("Alpha", "a-zA-Z", r"\p{Alphabetic}"),
    ("Digit", "0-9", r"\p{Nd}"),
    ("Alnum", "a-zA-Z0-9", r"\p{Alphabetic}\p{Nd}"),
    ("Punct", r"\x21-\x2F\x3A-\x40\x5B-\x60\x7B-\x7E", r"\p{P}"),
    ("Graph", r"\x21-\x7E", r"[^\s\p{Cc}\p{Cn}]"),
    ("Print", r"\x20-\x7E", r"[^\s\p{Cc}\p{Cn}]\p{Zs}"),
    ("Blank", r"\x20\t", r"\t\p{Zs}"),
    ("Cntrl", r"\x00-\x1F\x7F", r"\p{Cc}"),
    ("XDigit", "0-9a-fA-F", r"\p{Nd}\p{Hex_Digit}"),
    ("Space", ASCII_SPACE, r"\s"),
    ("ASCII", r"\x00-\x7F", r"\x00-\x7F"),
];

impl Parser {
    pub(super) fn escape(&mut self) -> Result<Item, Problem> {
        let letter =
            self.advance().ok_or_else(|| self.problem_ahead("Unexpected internal error"))?;
        Ok(match letter {
            't' => Item::Character('\t'),
            'n' => Item::Character('\n'),
            'r' => Item::Character('\r'),
            'f' => Item::Character('\x0C'),
            'a' => Item::Character('\x07'),
            'e' => Item::Character('\x1B'),
            '0' | 'x' | 'u' | 'c' => Item::Character(self.coded_character(letter)?),
            'd' | 'D' => set(letter, self.by_flag("0-9", r"\d")),
            'w' | 'W' => set(letter, self.by_flag("a-zA-Z0-9_", r"\w")),
            's' | 'S' => set(letter, self.by_flag(ASCII_SPACE, r"\s")),
            'h' | 'H' => set(letter, HORIZONTAL_SPACE),
            'v' | 'V' => set(letter, VERTICAL_SPACE),
            'p' | 'P' => set(letter, &self.property()?),
            'b' => Item::assertion(Assertion::WordBoundary),
            'B' => Item::assertion(Assertion::NoWordBoundary),
            'A' => Item::assertion(Assertion::TextStart),
            'G' => Item::assertion(Assertion::SearchStart),
            'z' => Item::assertion(Assertion::TextEnd),
            'Z' => Item::assertion(Assertion::LastLineEnd(self.line_ends())),
            'R' => {
                let pair = ['\r', '\n'].map(|part| Node::One(CharacterSet::of(part)));
                let single = self.one_of(&format!("[{VERTICAL_SPACE}]"))?;
                Item::Other(Node::Choice(vec![Node::Sequence(pair.into()), single]))
            }
            '1'..='9' | 'k' => {
                let group = self.referenced_group(letter)?;
                Item::Other(Node::Backreference { group, ignores_case: self.ignores_case() })
            }
            'X' | 'N' => return Err(self.problem(format!(r"\{letter} is not supported"))),
            'a'..='z' | 'A'..='Z' => {
                return Err(self.problem("Illegal/unsupported escape sequence"));
            }
            _ => Item::Character(letter),
        })
    }

    fn by_flag(&self, ascii: &'static str, unicode: &'static str) -> &'static str {
        if self.flags.has(Flags::UNICODE_CLASSES) { unicode } else { ascii }
    }

    fn coded_character(&mut self, letter: char) -> Result<char, Problem> {
        let (kind, code) = match letter {
            '0' => {
                let most = if matches!(self.peek(), Some('0'..='3')) { 3 } else { 2 };
                ("octal", self.number(8, 1, most))
            }
            'x' if self.eat("{") => {
                ("hexadecimal", self.number(16, 1, 8).filter(|_| self.eat("}")))
            }
            'x' => ("hexadecimal", self.number(16, 2, 2)),
            'u' => ("Unicode", self.utf16_character()),
            _ => ("control", self.advance().map(|named| u32::from(named) ^ 0x40)),
        };
        let code =
            code.ok_or_else(|| self.problem_ahead(format!("Illegal {kind} escape sequence")))?;
        char::from_u32(code)
            .ok_or_else(|| self.problem("Half of a surrogate pair is not supported"))
    }

    fn number(&mut self, radix: u32, fewest_digits: usize, most_digits: usize) -> Option<u32> {
        let digits = self.take_while(most_digits, |next| next.is_digit(radix));
        u32::from_str_radix(&digits, radix).ok().filter(|_| digits.len() >= fewest_digits)
    }

    fn utf16_character(&mut self) -> Option<u32> {
        let first = self.number(16, 4, 4)?;
        if !(0xD800..0xDC00).contains(&first) || !self.eat(r"\u") {
            return Some(first);
        }
        let pair = [first as u16, self.number(16, 4, 4)? as u16];
        Some(char::decode_utf16(pair).next()?.map_or(first, u32::from))
    }

    fn property(&mut self) -> Result<String, Problem> {
        let is_braced = self.eat("{");
        let name = self.take_while(if is_braced { usize::MAX } else { 1 }, |next| next != '}');
        if is_braced && !self.eat("}") {
            return Err(self.problem_ahead("Unclosed character family"));
        }
        if let Some((_, ascii, unicode)) = NAMED_SETS.iter().find(|(known, ..)| *known == name) {
            return Ok(self.by_flag(ascii, unicode).to_owned());
        }
        if name.starts_with("In") {
            return Err(self.problem("Unicode blocks are not supported"));
        }
        let bare = name.strip_prefix("Is").or(name.strip_prefix("java")).unwrap_or(&name);
        let members = match bare {
            "LetterOrDigit" => r"\p{L}\p{Nd}".to_owned(),
            _ => format!(r"\p{{{bare}}}"),
        };
        CharacterSet::parse(&members)
            .ok_or_else(|| self.problem(format!("Unknown character property name {{{name}}}")))?;
        Ok(members)
    }

    /// A number takes as many digits as still name a group that has been opened.
    fn referenced_group(&mut self, first: char) -> Result<usize, Problem> {
        let Some(mut group) = first.to_digit(10).map(|digit| digit as usize) else {
            return self.named_group();
        };
        while let Some(digit) = self.peek().and_then(|next| next.to_digit(10)) {
            let longer = 10 * group + digit as usize;
            if longer >= self.group_names.len() {
                break;
            }
            group = longer;
            self.advance();
        }
        Ok(group)
    }

    fn named_group(&mut self) -> Result<usize, Problem> {
        if !self.eat("<") {
            return Err(self.problem_ahead(r"\k is not followed by '<' for named capturing group"));
        }
        let name = self.group_name()?;
        let group = self.group_names.iter().position(|known| *known == name);
        group.ok_or_else(|| self.problem(format!("named capturing group <{name}> does not exist")))
    }
}

/// A capital letter names the complement of the small letter's set.
fn set(letter: char, members: &str) -> Item {
    let negation = if letter.is_ascii_uppercase() { "^" } else { "" };
    Item::Set(format!("[{negation}{members}]"))
}

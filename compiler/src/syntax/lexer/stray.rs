//! Says what is wrong with text that is no token, naming the characters that documents slip in.

use std::ops::Range;

/// What to say about an invalid token, and which of its bytes to point at.
pub struct Complaint {
    pub range: Range<usize>,
    pub message: String,
    pub help: Option<String>,
}

/// The first character of `word` that no name may hold there, with its offset.
pub fn find_in_word(word: &str) -> Option<(usize, char)> {
    if word.is_ascii() {
        return None;
    }
    word.char_indices().find(|&(offset, character)| {
        let is_letter = match offset {
            0 => unicode_ident::is_xid_start(character),
            _ => unicode_ident::is_xid_continue(character),
        };
        !is_letter && !matches!(character, '_' | '$' | '¢'..='¥' | '\u{20a0}'..='\u{20c0}')
    })
}

pub fn describe_invalid(text: &str) -> Complaint {
    const OPENERS: [(&str, &str, &str); 4] = [
        ("/*", "comment", "*/"),
        ("\"\"\"", "text block", "\"\"\""),
        ("\"", "string", "\""),
        ("'", "character literal", "'"),
    ];
    if let Some((opener, what, closer)) =
        OPENERS.iter().find(|(opener, ..)| text.starts_with(opener))
    {
        return Complaint {
            range: 0..opener.len(),
            message: format!("this {what} is never closed"),
            help: Some(match *opener {
                "\"" => "end it with `\"` on this line; only a `\"\"\"` text block can span lines"
                    .into(),
                _ => format!("end it with `{closer}`"),
            }),
        };
    }
    let first = (0, text.chars().next().unwrap_or_default());
    let (offset, character) = find_in_word(text).unwrap_or(first);
    let code_point = format!("U+{:04X}", u32::from(character));
    let (message, help) = match look_alike(character) {
        Some((name, remedy)) => (
            format!("unexpected {name} ({code_point})"),
            Some(format!("text pasted from a document often has these: {remedy}")),
        ),
        None if character == '#' => (
            "unexpected `#`".into(),
            Some("a comment starts with `//`, and `import` brings in other files".into()),
        ),
        None if character == '`' => {
            ("unexpected backquote".into(), Some("write a string in double quotes".into()))
        }
        None if character.is_control() => {
            (format!("unexpected control character {code_point}"), None)
        }
        None => (format!("unexpected character `{character}` ({code_point})"), None),
    };
    Complaint { range: offset..offset + character.len_utf8(), message, help }
}

fn look_alike(character: char) -> Option<(&'static str, &'static str)> {
    Some(match character {
        '\u{201c}'..='\u{201f}' => ("curly quote", "write a straight `\"`"),
        '\u{2018}'..='\u{201b}' => ("curly quote", "write a straight `'`"),
        '\u{a0}' | '\u{2007}' | '\u{202f}' => ("no-break space", "write a plain space"),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => ("typographic dash", "write a plain `-`"),
        '\u{2026}' => ("ellipsis", "write three dots"),
        '\u{ad}' | '\u{200b}'..='\u{200f}' | '\u{2060}' | '\u{feff}' => {
            ("invisible character", "delete it")
        }
        _ if character.is_whitespace() && !character.is_control() => {
            ("typographic space", "write a plain space")
        }
        _ => return None,
    })
}

//! Replaces `\uXXXX` escapes, which Java allows anywhere, before the text is split into tokens.

use std::borrow::Cow;

pub struct TranslatedText<'source> {
    /// An escape that is malformed or is half of no pair stays, for the literal that holds it.
    pub text: Cow<'source, str>,
    /// The offsets, here and in the source, that follow each replaced escape.
    resumptions: Vec<(u32, u32)>,
}

impl<'source> TranslatedText<'source> {
    pub fn new(source: &'source str) -> Self {
        let mut text = String::new();
        let mut resumptions = Vec::new();
        let mut copied = 0;
        for (offset, _) in source.match_indices("\\u") {
            if offset < copied {
                continue;
            }
            let pending = &source[copied..offset];
            let is_escaped =
                pending.bytes().rev().take_while(|&byte| byte == b'\\').count() % 2 == 1;
            if !is_escaped && let Some((character, rest)) = escaped_character(&source[offset..]) {
                text.push_str(pending);
                text.push(character);
                copied = source.len() - rest.len();
                resumptions.push((text.len() as u32, copied as u32));
            }
        }
        let text = if copied == 0 { source.into() } else { (text + &source[copied..]).into() };
        TranslatedText { text, resumptions }
    }

    pub fn source_offset(&self, offset: u32) -> u32 {
        let passed = self.resumptions.partition_point(|&(translated, _)| translated <= offset);
        match self.resumptions[..passed].last() {
            Some(&(translated, source)) => source + (offset - translated),
            None => offset,
        }
    }
}

fn escaped_character(text: &str) -> Option<(char, &str)> {
    let (first, rest) = escaped_unit(text)?;
    if let Some(character) = char::from_u32(first.into()) {
        return Some((character, rest));
    }
    let (second, rest) = escaped_unit(rest)?;
    Some((char::decode_utf16([first, second]).next()?.ok()?, rest))
}

/// The code unit that `text` starts with an escape for, and the text after it.
pub fn escaped_unit(text: &str) -> Option<(u16, &str)> {
    let (digits, rest) = text.strip_prefix("\\u")?.trim_start_matches('u').split_at_checked(4)?;
    let unit = u16::from_str_radix(digits, 16).ok().filter(|_| !digits.starts_with('+'))?;
    Some((unit, rest))
}

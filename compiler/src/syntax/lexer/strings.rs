//! The values of character literals, strings and text blocks.

use super::translation::escaped_unit;

pub fn parse_character(token: &str) -> Result<u16, String> {
    match parse_string(token)?[..] {
        [unit] => Ok(unit),
        [] => Err("this character literal is empty".into()),
        _ => Err("a `char` holds one UTF-16 unit; write longer text in double quotes".into()),
    }
}

pub fn parse_string(token: &str) -> Result<Vec<u16>, String> {
    unescape(&token[1..token.len() - 1])
}

pub fn parse_text_block(token: &str) -> Result<Vec<u16>, String> {
    let content = token[3..token.len() - 3].trim_start_matches([' ', '\t', '\x0c']);
    let content =
        content.strip_prefix('\n').ok_or("a text block starts on the line after its `\"\"\"`")?;
    unescape(&strip_indentation(content))
}

/// Removes the indentation that the lines share, and every line's trailing space.
fn strip_indentation(content: &str) -> String {
    let is_space = |character: char| {
        character.is_whitespace()
            && !matches!(character, '\u{85}' | '\u{a0}' | '\u{2007}' | '\u{202f}')
    };
    let indentation =
        |line: &str| line.chars().take_while(|&character| is_space(character)).count();
    let lines: Vec<&str> = content.split('\n').collect();
    // The line of the closing quotes counts even when it is blank.
    let significant = lines.iter().filter(|line| !line.chars().all(is_space)).chain(lines.last());
    let shared = significant.map(|line| indentation(line)).min().unwrap_or(0);
    let strip = |line: &&str| line.trim_end_matches(is_space).chars().skip(shared).collect();
    lines.iter().map(strip).collect::<Vec<String>>().join("\n")
}

fn unescape(mut text: &str) -> Result<Vec<u16>, String> {
    let mut units = Vec::with_capacity(text.len());
    while let Some(backslash) = text.find('\\') {
        units.extend(text[..backslash].encode_utf16());
        let (unit, rest) = parse_escape(&text[backslash..])?;
        units.extend(unit);
        text = rest;
    }
    units.extend(text.encode_utf16());
    Ok(units)
}

/// The unit that the escape at the start of `text` stands for, if any, and the text after it.
fn parse_escape(text: &str) -> Result<(Option<u16>, &str), String> {
    let mut characters = text[1..].chars();
    let character = match characters.next() {
        Some('b') => '\x08',
        Some('s') => ' ',
        Some('t') => '\t',
        Some('n') => '\n',
        Some('f') => '\x0c',
        Some('r') => '\r',
        Some(quoted @ ('"' | '\'' | '\\')) => quoted,
        Some('\n') | None => return Ok((None, characters.as_str())),
        Some('u') => {
            let (unit, rest) = escaped_unit(text).ok_or("`\\u` needs four hexadecimal digits")?;
            return Ok((Some(unit), rest));
        }
        Some(first @ '0'..='7') => {
            let longest = if first <= '3' { 3 } else { 2 };
            let digits = text[1..].chars().take(longest).take_while(|digit| digit.is_digit(8));
            let (digits, rest) = text[1..].split_at(digits.count());
            return Ok((u16::from_str_radix(digits, 8).ok(), rest));
        }
        Some(other) => {
            return Err(format!("`\\{other}` is not an escape; a backslash is written `\\\\`"));
        }
    };
    Ok((Some(character as u16), characters.as_str()))
}

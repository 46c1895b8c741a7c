//! Natives for the properties and case of characters, and for encoding text as bytes.

use czvm_vm::{Abort, Context, Natives, Text, Value};
use unicode_general_category::GeneralCategory::{self, *};
use unicode_general_category::get_general_category as category;

use crate::arguments;

const CLASS: &str = "czvm.internal.Text";

type Property = fn(char) -> bool;

const PROPERTIES: [(&str, Property); 7] = [
    ("isLetter", |character| is_letter(category(character))),
    ("isAlphabetic", char::is_alphabetic),
    ("isUpperCase", char::is_uppercase),
    ("isLowerCase", char::is_lowercase),
    ("isSeparator", |character| {
        matches!(category(character), SpaceSeparator | LineSeparator | ParagraphSeparator)
    }),
    ("startsIdentifier", |character| starts_identifier(category(character))),
    ("continuesIdentifier", |character| continues_identifier(category(character))),
];

pub(crate) fn define(natives: &mut Natives) {
    for (name, has) in PROPERTIES {
        natives.define(CLASS, name, move |call| Ok(character(call).is_some_and(has).into()));
    }
    natives.define(CLASS, "category", |call| {
        call.new_string(character(call).map_or(Unassigned, category).abbreviation())
    });
    natives.define(CLASS, "digitValue", |call| {
        Ok(character(call).and_then(digit_value).unwrap_or(-1).into())
    });
    natives.define(CLASS, "upperCaseOf", |call| Ok(map_case(call, char::to_uppercase).into()));
    natives.define(CLASS, "lowerCaseOf", |call| Ok(map_case(call, char::to_lowercase).into()));
    natives.define(CLASS, "toUpperCase", |call| call.new_string(&call.string(0)?.to_uppercase()));
    natives.define(CLASS, "toLowerCase", |call| call.new_string(&call.string(0)?.to_lowercase()));
    natives.define(CLASS, "encode", encode);
    natives.define(CLASS, "decode", decode);
}

fn character(call: &Context<'_>) -> Option<char> {
    char::from_u32(call.int(0).cast_unsigned())
}

fn is_letter(category: GeneralCategory) -> bool {
    matches!(
        category,
        UppercaseLetter | LowercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter
    )
}

fn starts_identifier(category: GeneralCategory) -> bool {
    is_letter(category) || matches!(category, LetterNumber | CurrencySymbol | ConnectorPunctuation)
}

fn continues_identifier(category: GeneralCategory) -> bool {
    starts_identifier(category)
        || matches!(category, DecimalNumber | SpacingMark | NonspacingMark | Format)
}

/// Unicode encodes each script's digits together, from zero to nine.
fn digit_value(digit: char) -> Option<i32> {
    let run = ('\0'..=digit).rev().take_while(|&earlier| category(earlier) == DecimalNumber);
    run.count().checked_sub(1).map(|position| (position % 10) as i32)
}

/// A character whose other case is several characters stays as it is.
fn map_case<Mapped>(call: &Context<'_>, map: fn(char) -> Mapped) -> i32
where
    Mapped: ExactSizeIterator<Item = char>,
{
    let single = character(call).map(map).filter(|mapped| mapped.len() == 1);
    single.and_then(|mut mapped| mapped.next()).map_or(call.int(0), |mapped| mapped as i32)
}

/// The last character of a charset that has one byte for each; `None` for UTF-8.
fn last_character(charset: &str) -> Option<u8> {
    match charset {
        "US-ASCII" => Some(0x7F),
        "ISO-8859-1" => Some(0xFF),
        _ => None,
    }
}

fn encode(call: &mut Context<'_>) -> Result<Value, Abort> {
    let text = call.string(0)?;
    let Some(last) = last_character(&call.string(1)?) else {
        return call.new_array(text.as_bytes());
    };
    let byte_of = |character| u8::try_from(character).ok().filter(|&byte| byte <= last);
    let bytes: Vec<u8> = text.chars().map(|character| byte_of(character).unwrap_or(b'?')).collect();
    call.new_array(&bytes)
}

fn decode(call: &mut Context<'_>) -> Result<Value, Abort> {
    let bytes = arguments::bytes(call, 0)?;
    let Some(last) = last_character(&call.string(3)?) else {
        let text = String::from_utf8_lossy(bytes).into_owned();
        return call.new_string(&text);
    };
    let replacement = char::REPLACEMENT_CHARACTER as u16;
    let unit_of = |&byte| if byte <= last { u16::from(byte) } else { replacement };
    let units: Vec<u16> = bytes.iter().map(unit_of).collect();
    call.new_text(Text::Utf16(&units))
}

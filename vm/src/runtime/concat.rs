//! `CONCAT`: measures the parts, makes one string, and copies each part into it.

use std::mem;

use czvm_bytecode::{Primitive, Type};

use super::Arguments;
use super::number_text::{write_double, write_float};
use super::strings::Extent;
use crate::Text;
use crate::machine::{Machine, Outcome};
use crate::word::Word;

/// Adds the length of the value's text, which fits a byte, and then that text.
#[inline]
fn spell(primitive: Primitive, value: Word, out: &mut Vec<u8>) {
    let start = out.len();
    out.push(0);
    match primitive {
        Primitive::Boolean => out.extend_from_slice(if value.0 == 0 { b"false" } else { b"true" }),
        Primitive::Float => write_float(value.float(), out),
        Primitive::Double => write_double(value.double(), out),
        _ => out.extend_from_slice(itoa::Buffer::new().format(value.0).as_bytes()),
    }
    out[start] = (out.len() - start - 1) as u8;
}

/// Gives the text of each part in turn, taking those of numbers from `spelled`.
#[inline(always)]
fn for_each_text(
    parts: &[Type],
    arguments: Arguments<'_>,
    mut spelled: &[u8],
    mut visit: impl FnMut(Text<'_>),
) {
    for (index, part) in parts.iter().enumerate() {
        let unit = [arguments.int(index) as u16];
        visit(match part {
            Type::Primitive(Primitive::Char) => Text::Utf16(&unit),
            Type::Primitive(_) => {
                let text;
                (text, spelled) = spelled[1..].split_at(spelled[0].into());
                Text::Latin1(text)
            }
            _ => match arguments.reference(index) {
                // SAFETY: the verifier allows no other reference than a string.
                Some(part) => unsafe { part.as_string().text() },
                None => Text::Latin1(b"null"),
            },
        });
    }
}

impl Machine {
    pub(super) fn concatenate(
        &mut self,
        parts: &[Type],
        arguments: Arguments<'_>,
    ) -> Outcome<Word> {
        let mut spelled = mem::take(&mut self.strings.scratch);
        spelled.clear();
        for (index, part) in parts.iter().enumerate() {
            if let &Type::Primitive(primitive) = part
                && primitive != Primitive::Char
            {
                spell(primitive, arguments.word(index), &mut spelled);
            }
        }
        let mut extent = Extent::default();
        for_each_text(parts, arguments, &spelled, |text| {
            extent.length += text.len();
            extent.is_wide |=
                matches!(text, Text::Utf16(units) if units.iter().any(|&unit| unit > 0xFF));
        });
        self.make_room(extent.size())?;
        let mut string = self.place_string(extent)?;
        for_each_text(parts, arguments, &spelled, |text| string.write(text));
        self.strings.scratch = spelled;
        Ok(string.object.into())
    }
}

//! `CONCAT`: measures the parts, makes one string, and copies each part into it.

use std::mem;

use czvm_bytecode::{Primitive, Type};

use super::Arguments;
use super::number_text::{write_double, write_float};
use super::strings::Extent;
use crate::Text;
use crate::machine::{Machine, Outcome};
use crate::word::Word;

/// Follows each number in the scratch buffer.
const SEPARATOR: u8 = b' ';

fn spell(primitive: Primitive, value: Word, out: &mut Vec<u8>) {
    match primitive {
        Primitive::Boolean => out.extend_from_slice(if value.0 == 0 { b"false" } else { b"true" }),
        Primitive::Float => write_float(value.float(), out),
        Primitive::Double => write_double(value.double(), out),
        _ => out.extend_from_slice(itoa::Buffer::new().format(value.0).as_bytes()),
    }
    out.push(SEPARATOR);
}

/// Gives the text of each part in turn, taking those of numbers from `spelled`.
#[inline(always)]
fn for_each_text(
    parts: &[Type],
    arguments: Arguments<'_>,
    spelled: &[u8],
    mut visit: impl FnMut(Text<'_>),
) {
    let mut spelled = spelled.split(|&byte| byte == SEPARATOR);
    for (index, part) in parts.iter().enumerate() {
        match part {
            Type::Primitive(Primitive::Char) => visit(Text::Utf16(&[arguments.int(index) as u16])),
            Type::Primitive(_) => visit(Text::Latin1(spelled.next().unwrap_or_default())),
            // SAFETY: the verifier allows no other reference than a string.
            _ => visit(
                arguments
                    .reference(index)
                    .map_or(Text::Latin1(b"null"), |part| unsafe { part.as_string().text() }),
            ),
        }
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

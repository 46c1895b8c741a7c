//! A borrowed view of a string's UTF-16 units.

use std::fmt::{self, Write};
use std::ops::Range;

/// On the heap a string is `Utf16` only if some unit is above 255.
#[derive(Clone, Copy, Debug)]
pub enum Text<'a> {
    Latin1(&'a [u8]),
    Utf16(&'a [u16]),
}

impl<'a> Text<'a> {
    #[inline]
    pub fn len(self) -> usize {
        match self {
            Text::Latin1(units) => units.len(),
            Text::Utf16(units) => units.len(),
        }
    }

    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn units(self) -> impl Iterator<Item = u16> + 'a {
        let (narrow, wide): (&[u8], &[u16]) = match self {
            Text::Latin1(units) => (units, &[]),
            Text::Utf16(units) => (&[], units),
        };
        narrow.iter().map(|&unit| u16::from(unit)).chain(wide.iter().copied())
    }

    /// The part in `range`, if that is within bounds.
    #[inline]
    pub fn get(self, range: Range<usize>) -> Option<Self> {
        match self {
            Text::Latin1(units) => units.get(range).map(Text::Latin1),
            Text::Utf16(units) => units.get(range).map(Text::Utf16),
        }
    }
}

/// A lone surrogate prints as `?`, as Java encodes it.
impl fmt::Display for Text<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Text::Latin1(units) = self
            && let Ok(ascii) = str::from_utf8(units)
            && ascii.is_ascii()
        {
            return out.write_str(ascii);
        }
        char::decode_utf16(self.units()).try_for_each(|unit| out.write_char(unit.unwrap_or('?')))
    }
}

//! The text being searched, read in place as a string's UTF-16 units.

use czvm_vm::Text;

use super::tree::{Assertion, LineEnds};

#[derive(Clone, Copy)]
pub(super) struct Subject<'a> {
    pub text: Text<'a>,
    /// Where this search began, which is what `\G` asserts.
    pub search_start: usize,
}

impl Subject<'_> {
    #[inline]
    pub fn unit(self, position: usize) -> Option<u16> {
        match self.text {
            Text::Latin1(units) => units.get(position).map(|&unit| unit.into()),
            Text::Utf16(units) => units.get(position).copied(),
        }
    }

    /// The code point at a position, and the position after it.
    #[inline]
    pub fn read(self, position: usize) -> Option<(u32, usize)> {
        let unit = self.unit(position)?;
        Some(
            self.pair_at(position).map_or((unit.into(), position + 1), |pair| (pair, position + 2)),
        )
    }

    fn pair_at(self, position: usize) -> Option<u32> {
        let high = self.unit(position).filter(|unit| (0xD800..0xDC00).contains(unit))?;
        char::decode_utf16([high, self.unit(position + 1)?]).next()?.ok().map(u32::from)
    }

    /// Where the code point that ends at this position, which is not the first, begins.
    pub fn step_back(self, position: usize) -> usize {
        position
            .checked_sub(2)
            .filter(|&start| self.pair_at(start).is_some())
            .unwrap_or(position - 1)
    }

    pub fn satisfies(self, assertion: Assertion, position: usize) -> bool {
        let end = self.text.len();
        match assertion {
            Assertion::TextStart => position == 0,
            Assertion::TextEnd => position == end,
            Assertion::SearchStart => position == self.search_start,
            Assertion::LineStart(ends) => {
                position < end && (position == 0 || self.starts_line(position, ends))
            }
            Assertion::LineEnd(ends) => position == end || self.ends_line(position, ends),
            Assertion::LastLineEnd(ends) => {
                let is_last = position + 1 == end
                    || position + 2 == end && self.splits_line_end(end - 1, ends);
                position == end || is_last && self.ends_line(position, ends)
            }
            Assertion::WordBoundary => self.is_word_boundary(position),
            Assertion::NoWordBoundary => !self.is_word_boundary(position),
        }
    }

    fn starts_line(self, position: usize, ends: LineEnds) -> bool {
        self.is_line_end(position - 1, ends) && !self.splits_line_end(position, ends)
    }

    fn ends_line(self, position: usize, ends: LineEnds) -> bool {
        self.is_line_end(position, ends) && !self.splits_line_end(position, ends)
    }

    fn is_line_end(self, position: usize, ends: LineEnds) -> bool {
        self.character(position).is_some_and(|found| ends.characters().contains(&found))
    }

    /// Whether the position is within a `\r\n`, which is one line end.
    fn splits_line_end(self, position: usize, ends: LineEnds) -> bool {
        ends == LineEnds::All
            && position > 0
            && (self.character(position - 1), self.character(position)) == (Some('\r'), Some('\n'))
    }

    fn is_word_boundary(self, position: usize) -> bool {
        let is_word = |at| self.character(at).is_some_and(|it| it == '_' || it.is_alphanumeric());
        is_word(position) != (position > 0 && is_word(self.step_back(position)))
    }

    fn character(self, position: usize) -> Option<char> {
        char::from_u32(self.read(position)?.0)
    }
}

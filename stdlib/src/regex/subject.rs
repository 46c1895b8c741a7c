//! The text being searched, in the engine's UTF-8, with the way back to a string's UTF-16 indexes.

use std::iter;

use czvm_vm::Text;

const MOST_KEPT: usize = 8;

/// Converting a subject for every `find` would make a loop of them quadratic.
#[derive(Default)]
pub(super) struct RecentSubjects(Vec<(i64, Subject)>);

impl RecentSubjects {
    pub(super) fn find_or_add(&mut self, id: i64, text: Text<'_>) -> &Subject {
        let entry = match self.0.iter().rposition(|(known, _)| *known == id) {
            Some(position) => self.0.remove(position),
            None => (id, Subject::new(text)),
        };
        if self.0.len() == MOST_KEPT {
            self.0.remove(0);
        }
        &self.0.push_mut(entry).1
    }
}

pub(super) struct Subject {
    text: String,
    /// The byte offset of each UTF-16 index; empty for ASCII, where they are equal. An index
    /// within a surrogate pair has the offset of the pair's end.
    offsets: Vec<usize>,
}

impl Subject {
    fn new(text: Text<'_>) -> Self {
        let text = match text {
            Text::Latin1(units) => units.iter().map(|&unit| char::from(unit)).collect(),
            Text::Utf16(units) => String::from_utf16_lossy(units),
        };
        let mut offsets = Vec::new();
        if !text.is_ascii() {
            offsets.push(0);
            for (start, character) in text.char_indices() {
                offsets.extend(iter::repeat_n(start + character.len_utf8(), character.len_utf16()));
            }
        }
        Subject { text, offsets }
    }

    pub(super) fn text(&self) -> &str {
        &self.text
    }

    pub(super) fn offset_of(&self, index: i32) -> usize {
        let index = usize::try_from(index).unwrap_or(0);
        let offset = if self.offsets.is_empty() { Some(&index) } else { self.offsets.get(index) };
        offset.map_or(self.text.len(), |&offset| offset.min(self.text.len()))
    }

    pub(super) fn index_of(&self, offset: usize) -> i32 {
        if self.offsets.is_empty() {
            return offset as i32;
        }
        self.offsets.partition_point(|&known| known <= offset) as i32 - 1
    }
}

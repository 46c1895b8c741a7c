//! Making and interning strings, and the native methods of `String`.

use std::cell::Cell;
use std::ops::Range;
use std::slice;

use hashbrown::HashMap;

use super::{Arguments, Fault};
use crate::Text;
use crate::heap::{ClassId, ELEMENTS_OFFSET, Header, LENGTH_OFFSET, Object, sequence_size};
use crate::link::{LinkError, Linked};
use crate::machine::{Machine, Outcome};
use crate::meta::Meta;
use crate::word::Word;

#[derive(Default)]
pub struct Strings {
    /// The root that holds each interned string.
    interned: HashMap<Box<[u16]>, Meta<Cell<Word>>>,
    /// Where concatenation spells out numbers; kept for its capacity.
    pub(super) scratch: Vec<u8>,
}

/// The length and the width of a string that is to be made.
#[derive(Clone, Copy, Default)]
pub(super) struct Extent {
    pub length: usize,
    pub is_wide: bool,
}

impl Extent {
    #[inline]
    pub fn of(text: Text<'_>) -> Extent {
        let is_wide = matches!(text, Text::Utf16(units) if units.iter().fold(0, |all, unit| all | unit) > 0xFF);
        Extent { length: text.len(), is_wide }
    }

    /// More than any heap holds, if the length is more than an `int` can say.
    #[inline]
    pub fn size(self) -> usize {
        match i32::try_from(self.length) {
            Ok(_) => sequence_size(self.length, 1 + usize::from(self.is_wide)),
            Err(_) => usize::MAX / 2,
        }
    }

    fn header(self) -> Header {
        Header(Header::new(ClassId::STRING).0 | if self.is_wide { Header::WIDE } else { 0 })
    }
}

/// A new string, and the part of it that is still to be written.
pub(super) struct Unwritten<'a> {
    pub object: Object,
    rest: Units<'a>,
}

enum Units<'a> {
    Latin1(&'a mut [u8]),
    Utf16(&'a mut [u16]),
}

impl Unwritten<'_> {
    /// # Safety
    /// `object` has just been made with the extent's header and size, and no collection follows
    /// while this is in use.
    #[inline]
    unsafe fn new(object: Object, Extent { length, is_wide }: Extent) -> Self {
        // SAFETY: the object has room for the length and for that many units.
        let rest = unsafe {
            object.at::<u32>(LENGTH_OFFSET).write(length as u32);
            if is_wide {
                Units::Utf16(slice::from_raw_parts_mut(object.at(ELEMENTS_OFFSET), length))
            } else {
                Units::Latin1(slice::from_raw_parts_mut(object.at(ELEMENTS_OFFSET), length))
            }
        };
        Unwritten { object, rest }
    }

    #[inline(always)]
    pub fn write(&mut self, text: Text<'_>) {
        const COUNTED: &str = "the extent counts all that is written";
        match &mut self.rest {
            Units::Utf16(rest) => widen(text, rest.split_off_mut(..text.len()).expect(COUNTED)),
            Units::Latin1(rest) => match (rest.split_off_mut(..text.len()).expect(COUNTED), text) {
                (target, Text::Latin1(units)) => copy_bytes(units, target),
                (target, Text::Utf16(units)) => {
                    target.iter_mut().zip(units).for_each(|(to, &unit)| *to = unit as u8)
                }
            },
        }
    }
}

/// Most strings are too short to be worth a call to `memcpy`: two moves that overlap do.
#[inline(always)]
fn copy_bytes(source: &[u8], target: &mut [u8]) {
    #[inline(always)]
    fn both_ends<const SIZE: usize>(source: &[u8], target: &mut [u8]) {
        let last = source.len() - SIZE;
        target[..SIZE].copy_from_slice(&source[..SIZE]);
        target[last..][..SIZE].copy_from_slice(&source[last..]);
    }
    match source.len() {
        0 => {}
        1 => target[0] = source[0],
        2..4 => both_ends::<2>(source, target),
        4..8 => both_ends::<4>(source, target),
        8..=16 => both_ends::<8>(source, target),
        _ => target.copy_from_slice(source),
    }
}

#[inline]
fn widen(text: Text<'_>, target: &mut [u16]) {
    match text {
        Text::Latin1(units) => {
            target.iter_mut().zip(units).for_each(|(to, &unit)| *to = unit.into())
        }
        Text::Utf16(units) => target.copy_from_slice(units),
    }
}

fn with_text<T>(text: &str, consume: impl FnOnce(Text<'_>) -> T) -> T {
    if text.is_ascii() {
        consume(Text::Latin1(text.as_bytes()))
    } else {
        consume(Text::Utf16(&text.encode_utf16().collect::<Vec<_>>()))
    }
}

/// Each `place_…` needs room to have been made, and each `new_…` may collect.
impl Machine {
    #[inline]
    pub(super) fn place_string<'a>(&mut self, extent: Extent) -> Outcome<Unwritten<'a>> {
        // SAFETY: the header and the size are the extent's.
        unsafe { Ok(Unwritten::new(self.place(extent.header(), extent.size())?, extent)) }
    }

    #[inline(always)]
    fn place_text(&mut self, text: Text<'_>, extent: Extent) -> Outcome<Object> {
        let mut string = self.place_string(extent)?;
        string.write(text);
        Ok(string.object)
    }

    pub(super) fn place_str(&mut self, text: &str) -> Outcome<Object> {
        with_text(text, |text| self.place_text(text, Extent::of(text)))
    }

    /// A string of what `source` gives, which is asked again after any collection.
    #[inline(always)]
    fn copy_text<'a>(
        &mut self,
        source: impl Fn(&mut Machine) -> Outcome<Text<'a>>,
    ) -> Outcome<Object> {
        let extent = Extent::of(source(self)?);
        self.make_room(extent.size())?;
        let text = source(self)?;
        self.place_text(text, extent)
    }

    /// `text` is not in the heap.
    pub fn new_text(&mut self, text: Text<'_>) -> Outcome<Object> {
        self.copy_text(|_| Ok(text))
    }

    pub fn new_string(&mut self, text: &str) -> Outcome<Object> {
        with_text(text, |text| self.new_text(text))
    }

    pub fn new_strings(&mut self, texts: &[impl AsRef<str>]) -> Outcome<Object> {
        let sizes = texts.iter().map(|text| sequence_size(text.as_ref().len(), 2));
        self.make_room(sequence_size(texts.len(), size_of::<Word>()) + sizes.sum::<usize>())?;
        let class = self.linker.array_class(self.linker.class_by_id(ClassId::STRING));
        let array = self.place_array(class, texts.len())?;
        for (index, text) in texts.iter().enumerate() {
            let string = self.place_str(text.as_ref())?;
            // SAFETY: the array holds strings, and has this index.
            unsafe { self.heap.store(array.element(index), Some(string)) };
        }
        Ok(array.object())
    }

    /// The root of the interned string with these units. This never collects.
    pub fn string_constant(&mut self, units: &[u16]) -> Linked<Meta<Cell<Word>>> {
        if let Some(&root) = self.strings.interned.get(units) {
            return Ok(root);
        }
        let extent = Extent::of(Text::Utf16(units));
        // SAFETY: the header and the size are the extent's.
        let mut string = unsafe {
            let object = self.heap.allocate(extent.header(), extent.size());
            Unwritten::new(
                object.ok_or_else(|| LinkError("no memory is left for a constant".into()))?,
                extent,
            )
        };
        string.write(Text::Utf16(units));
        Ok(self.intern(units.into(), string.object))
    }

    fn intern(&mut self, units: Box<[u16]>, string: Object) -> Meta<Cell<Word>> {
        *self.strings.interned.entry(units).or_insert_with(|| {
            let root = self.linker.new_root();
            // SAFETY: major collections visit this root.
            unsafe { self.heap.store(root.as_ptr().cast(), Some(string)) };
            root
        })
    }
}

/// A negative end becomes one that is out of any range.
fn range(begin: i32, end: i32) -> Range<usize> {
    begin as usize..end as usize
}

#[inline]
fn part<'a>(machine: &mut Machine, text: Text<'a>, range: Range<usize>) -> Outcome<Text<'a>> {
    text.get(range.clone()).ok_or_else(|| machine.raise(Fault::StringIndex(range.end as i32)))
}

/// `String.fromChars(chars, offset, count)`
pub fn from_chars(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    let wanted = range(arguments.int(1), arguments.int(1).wrapping_add(arguments.int(2)));
    let string = machine.copy_text(|machine| {
        // SAFETY: the argument is a `char[]`, and is read again after any collection.
        let chars = unsafe { arguments.array(machine, 0)?.elements() };
        part(machine, Text::Utf16(chars), wanted.clone())
    });
    string.map(Word::from)
}

/// `string.slice(begin, end)`
pub fn slice(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    let string = machine.copy_text(|machine| {
        let text = arguments.string(machine, 0)?.text();
        part(machine, text, range(arguments.int(1), arguments.int(2)))
    });
    string.map(Word::from)
}

/// `string.copyChars(begin, end, target, targetBegin)`
pub fn copy_chars(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    let text = arguments.string(machine, 0)?.text();
    let text = part(machine, text, range(arguments.int(1), arguments.int(2)))?;
    // SAFETY: the argument is a `char[]`, and nothing is allocated while it is written.
    let chars = unsafe { arguments.array(machine, 3)?.elements::<u16>() };
    let (index, length) = (arguments.int(4), chars.len() as i32);
    let target = chars.get_mut(index as usize..).and_then(|rest| rest.get_mut(..text.len()));
    widen(text, target.ok_or_else(|| machine.raise(Fault::Index { index, length }))?);
    Ok(Word(0))
}

/// `string.find(part, from)`
pub fn find(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    let (text, wanted) =
        (arguments.string(machine, 0)?.text(), arguments.string(machine, 1)?.text());
    let from = (arguments.int(2).max(0) as usize).min(text.len());
    // The search takes linear time, so no pair of strings can outlast a time limit in here.
    let found = match (text, wanted) {
        (Text::Latin1(text), Text::Latin1(wanted)) => memchr::memmem::find(&text[from..], wanted),
        (Text::Latin1(_), Text::Utf16(_)) => None,
        (Text::Utf16(text), _) => find_wide(&text[from..], &wanted.units().collect::<Vec<_>>()),
    };
    Ok(found.map_or(-1, |index| (from + index) as i32).into())
}

/// Knuth, Morris and Pratt's search.
fn find_wide(text: &[u16], wanted: &[u16]) -> Option<usize> {
    if wanted.is_empty() {
        return Some(0);
    }
    let advance = |borders: &[usize], mut matched: usize, unit: u16| {
        while matched > 0 && wanted[matched] != unit {
            matched = borders[matched - 1];
        }
        matched + usize::from(wanted[matched] == unit)
    };
    let mut borders = vec![0];
    for &unit in &wanted[1..] {
        borders.push(advance(&borders, borders[borders.len() - 1], unit));
    }
    let mut matched = 0;
    let last = text.iter().position(|&unit| {
        matched = advance(&borders, matched, unit);
        matched == wanted.len()
    })?;
    Some(last + 1 - wanted.len())
}

/// `string.equals(other)`
pub fn equals(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    Ok(arguments.string(machine, 0)?.equals(arguments.reference(1)).into())
}

/// `string.hashCode()`
pub fn hash_code(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    Ok(arguments.string(machine, 0)?.hash().into())
}

/// `string.compareTo(other)`
pub fn compare_to(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    Ok(arguments.string(machine, 0)?.compare(arguments.string(machine, 1)?).into())
}

/// `string.intern()`
pub fn intern(machine: &mut Machine, arguments: Arguments<'_>) -> Outcome<Word> {
    let string = arguments.string(machine, 0)?;
    Ok(machine.intern(string.text().units().collect(), string.object()).get())
}

//! How numbers, lists and shared values become bytes, and come back from bytes nobody vouches for.
//!
//! No value in the format contains another of its own type, so reading never recurses deeply.

use std::sync::Arc;

use hashbrown::HashMap;

use super::{FormatError, within};
use crate::{FieldRef, MethodRef, Name, PathRef, limits};

pub(crate) trait Wire: Sized {
    fn write(&self, writer: &mut Writer);
    fn read(reader: &mut Reader<'_>) -> Result<Self, FormatError>;
}

/// Writes one section. Each table numbers, from 1, the shared values that it has spelled out.
#[derive(Default)]
pub(crate) struct Writer {
    bytes: Vec<u8>,
    names: HashMap<Name, usize>,
    fields: HashMap<Arc<FieldRef>, usize>,
    methods: HashMap<Arc<MethodRef>, usize>,
    paths: HashMap<Arc<PathRef>, usize>,
    /// Why a reader would refuse what has been written.
    refusal: Option<FormatError>,
}

impl Writer {
    pub(super) fn section(contents: &impl Wire) -> Result<Vec<u8>, FormatError> {
        let mut writer = Writer::default();
        contents.write(&mut writer);
        writer.refusal.map_or(Ok(writer.bytes), Err)
    }

    pub(crate) fn byte(&mut self, byte: u8) {
        self.bytes.push(byte);
    }

    pub(super) fn require(&mut self, outcome: Result<(), FormatError>) {
        self.refusal = self.refusal.take().or(outcome.err());
    }

    fn number(&mut self, mut number: u64) {
        while number >= 0x80 {
            self.byte(number as u8 | 0x80);
            number >>= 7;
        }
        self.byte(number as u8);
    }

    pub(super) fn counted_bytes(&mut self, bytes: &[u8]) {
        bytes.len().write(self);
        self.bytes.extend(bytes);
    }

    fn list<T: Wire>(&mut self, items: &[T]) {
        items.len().write(self);
        items.iter().for_each(|item| item.write(self));
    }
}

/// Reads one section.
#[derive(Default)]
pub(crate) struct Reader<'a> {
    bytes: &'a [u8],
    /// The memory that may still be allocated.
    allowance: usize,
    /// Whether this very executable wrote the bytes.
    pub(super) is_trusted: bool,
    names: Vec<Name>,
    fields: Vec<Arc<FieldRef>>,
    methods: Vec<Arc<MethodRef>>,
    paths: Vec<Arc<PathRef>>,
}

const PAST_THE_END: FormatError =
    FormatError::Malformed("a value runs past the end of its section");
const OUT_OF_RANGE: FormatError = FormatError::Malformed("a number is out of range");
/// About what an `Arc`'s counts and the allocator add to a small allocation.
const ALLOCATION_OVERHEAD: usize = 32;

impl<'a> Reader<'a> {
    pub(super) fn new(bytes: &'a [u8], allowance: usize) -> Self {
        Reader { bytes, allowance, ..Reader::default() }
    }

    pub(super) fn remaining(&self) -> usize {
        self.bytes.len()
    }

    pub(super) fn allowance(&self) -> usize {
        self.allowance
    }

    pub(crate) fn byte(&mut self) -> Result<u8, FormatError> {
        self.array().map(|[byte]| byte)
    }

    /// Passes over the next byte if it is `tag`.
    pub(super) fn skip(&mut self, tag: u8) -> bool {
        self.bytes.strip_prefix(&[tag]).map(|rest| self.bytes = rest).is_some()
    }

    /// Accounts for an allocation of `count` values, before it is made.
    pub(super) fn allocate<T>(&mut self, count: usize) -> Result<(), FormatError> {
        let size = count.saturating_mul(size_of::<T>()).saturating_add(ALLOCATION_OVERHEAD);
        let refusal = FormatError::Limit { what: "bytes of memory", limit: limits::DECODED_BYTES };
        self.allowance = self.allowance.checked_sub(size).ok_or(refusal)?;
        Ok(())
    }

    fn array<const LENGTH: usize>(&mut self) -> Result<[u8; LENGTH], FormatError> {
        let Some((first, rest)) = self.bytes.split_first_chunk() else { return Err(PAST_THE_END) };
        self.bytes = rest;
        Ok(*first)
    }

    fn number(&mut self) -> Result<u64, FormatError> {
        let mut number = 0;
        for shift in (0..u64::BITS).step_by(7) {
            let byte = self.byte()?;
            let digit = u64::from(byte & 0x7f);
            if digit << shift >> shift != digit {
                break;
            }
            number |= digit << shift;
            if byte < 0x80 {
                return Ok(number);
            }
        }
        Err(OUT_OF_RANGE)
    }

    pub(super) fn counted_bytes(&mut self) -> Result<&'a [u8], FormatError> {
        let length = self.length::<u8>()?;
        self.bytes.split_off(..length).ok_or(PAST_THE_END)
    }

    /// The length of a list of `T`, each of which takes at least a byte.
    fn length<T>(&mut self) -> Result<usize, FormatError> {
        let length = usize::read(self)?;
        if length > self.remaining() {
            return Err(PAST_THE_END);
        }
        self.allocate::<T>(length)?;
        Ok(length)
    }
}

macro_rules! unsigned {
    ($($ty:ty),+) => {$(
        impl Wire for $ty {
            fn write(&self, writer: &mut Writer) {
                writer.number(*self as u64);
            }

            fn read(reader: &mut Reader<'_>) -> Result<Self, FormatError> {
                reader.number()?.try_into().map_err(|_| OUT_OF_RANGE)
            }
        }
    )+};
}

unsigned!(u16, u32, usize);

/// Zigzag: 0, -1, 1, -2 and so on count upwards, so that small negative numbers stay short.
impl Wire for i64 {
    fn write(&self, writer: &mut Writer) {
        writer.number(((self << 1) ^ (self >> 63)).cast_unsigned());
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, FormatError> {
        let number = reader.number()?;
        Ok((number >> 1).cast_signed() ^ -(number & 1).cast_signed())
    }
}

impl Wire for i32 {
    fn write(&self, writer: &mut Writer) {
        i64::from(*self).write(writer);
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, FormatError> {
        i64::read(reader)?.try_into().map_err(|_| OUT_OF_RANGE)
    }
}

macro_rules! floating {
    ($($ty:ty),+) => {$(
        impl Wire for $ty {
            fn write(&self, writer: &mut Writer) {
                // The bits of a folded NaN depend on the processor that ran the compiler.
                let value = if self.is_nan() { <$ty>::NAN } else { *self };
                writer.bytes.extend(value.to_le_bytes());
            }

            fn read(reader: &mut Reader<'_>) -> Result<Self, FormatError> {
                reader.array().map(<$ty>::from_le_bytes)
            }
        }
    )+};
}

floating!(f32, f64);

impl Wire for bool {
    fn write(&self, writer: &mut Writer) {
        writer.byte((*self).into());
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, FormatError> {
        match reader.byte()? {
            0 => Ok(false),
            1 => Ok(true),
            tag => Err(FormatError::UnknownTag { what: "flag", tag }),
        }
    }
}

impl<T: Wire> Wire for Option<T> {
    fn write(&self, writer: &mut Writer) {
        self.is_some().write(writer);
        self.iter().for_each(|value| value.write(writer));
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, FormatError> {
        bool::read(reader)?.then(|| T::read(reader)).transpose()
    }
}

impl<A: Wire, B: Wire> Wire for (A, B) {
    fn write(&self, writer: &mut Writer) {
        self.0.write(writer);
        self.1.write(writer);
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, FormatError> {
        Ok((A::read(reader)?, B::read(reader)?))
    }
}

macro_rules! lists {
    ($($list:ty),+) => {$(
        impl<T: Wire> Wire for $list {
            fn write(&self, writer: &mut Writer) {
                writer.list(self);
            }

            fn read(reader: &mut Reader<'_>) -> Result<Self, FormatError> {
                read_list(reader).map(Self::from)
            }
        }
    )+};
}

lists!(Vec<T>, Box<[T]>, Arc<[T]>);

fn read_list<T: Wire>(reader: &mut Reader<'_>) -> Result<Vec<T>, FormatError> {
    let length = reader.length::<T>()?;
    let mut items = Vec::with_capacity(length);
    for _ in 0..length {
        items.push(T::read(reader)?);
    }
    Ok(items)
}

/// A shared value is spelled out, after a 0, where a section first uses it. Later uses give its
/// number in its table.
macro_rules! shared {
    ($($ty:ty: $table:ident, $spell:ident, $parse:ident;)+) => {$(
        impl Wire for $ty {
            fn write(&self, writer: &mut Writer) {
                let number = writer.$table.get(self).copied().unwrap_or(0);
                number.write(writer);
                if number == 0 {
                    $spell(self, writer);
                    writer.$table.insert(self.clone(), writer.$table.len() + 1);
                }
            }

            fn read(reader: &mut Reader<'_>) -> Result<Self, FormatError> {
                if let Some(position) = usize::read(reader)?.checked_sub(1) {
                    let missing = FormatError::Malformed("a name or reference is not in its table");
                    return reader.$table.get(position).cloned().ok_or(missing);
                }
                let value: Self = $parse(reader)?;
                reader.$table.push(value.clone());
                Ok(value)
            }
        }
    )+};
}

shared! {
    Name: names, spell_name, parse_name;
    Arc<FieldRef>: fields, spell_boxed, parse_boxed;
    Arc<MethodRef>: methods, spell_boxed, parse_boxed;
    Arc<PathRef>: paths, spell_boxed, parse_boxed;
}

fn spell_name(name: &str, writer: &mut Writer) {
    writer.require(check_name(name));
    writer.counted_bytes(name.as_bytes());
}

fn parse_name(reader: &mut Reader<'_>) -> Result<Name, FormatError> {
    let text = reader.counted_bytes()?;
    let name = str::from_utf8(text).map_err(|_| FormatError::Malformed("a name is not UTF-8"))?;
    check_name(name)?;
    Ok(name.into())
}

/// Names reach the terminal in errors, traces and listings, so they hold no control characters.
fn check_name(name: &str) -> Result<(), FormatError> {
    within(name.len(), limits::NAME_BYTES, "bytes in a name")?;
    if name.chars().any(char::is_control) {
        return Err(FormatError::Malformed("a name holds a control character"));
    }
    Ok(())
}

pub(super) fn spell_boxed<T: Wire>(value: &Arc<T>, writer: &mut Writer) {
    T::write(value, writer);
}

pub(super) fn parse_boxed<T: Wire>(reader: &mut Reader<'_>) -> Result<Arc<T>, FormatError> {
    reader.allocate::<T>(1)?;
    T::read(reader).map(Arc::new)
}

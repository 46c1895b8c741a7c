//! Code that stays encoded until it is first needed, since a program calls few of the methods of
//! the library classes that it names.
//!
//! Only the library's image holds any. It is no part of format 1, and a file with some is refused.

use std::sync::OnceLock;

use super::{FormatError, Reader, Wire, Writer};
use crate::Code;
use crate::interface::Part;

#[derive(Clone, Debug)]
pub struct PackedCode {
    /// A section by itself, with its own tables.
    bytes: Box<[u8]>,
    unpacked: OnceLock<Box<Code>>,
}

impl PackedCode {
    pub fn new(code: &Code) -> Result<Self, FormatError> {
        Ok(PackedCode { bytes: code.encode()?.into(), unpacked: OnceLock::new() })
    }

    pub fn unpack(&self) -> &Code {
        let decode = || Code::decode(&self.bytes).expect("packed code comes from a trusted image");
        self.unpacked.get_or_init(|| decode().into())
    }
}

impl PartialEq for PackedCode {
    fn eq(&self, other: &Self) -> bool {
        self.bytes == other.bytes
    }
}

impl Wire for PackedCode {
    fn write(&self, writer: &mut Writer) {
        writer.counted_bytes(&self.bytes);
    }

    fn read(reader: &mut Reader<'_>) -> Result<Self, FormatError> {
        if !reader.is_trusted {
            return Err(FormatError::Malformed("a method's body is neither code nor native"));
        }
        Ok(PackedCode { bytes: reader.counted_bytes()?.into(), unpacked: OnceLock::new() })
    }
}

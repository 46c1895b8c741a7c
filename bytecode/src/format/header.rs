//! The first sixteen bytes of a file: magic, version, length and checksum.

use super::{FormatError, within};
use crate::limits;

pub(super) const VERSION: u32 = 1;
pub(super) const LENGTH: usize = 16;
/// The first byte starts no UTF-8 text, so a source file is never taken for bytecode.
const MAGIC: [u8; 4] = *b"\x89CZB";

pub fn is_czb(file: &[u8]) -> bool {
    file.starts_with(&MAGIC)
}

/// Overwrites the start of `file` with the header that fits the rest, if there is room for one.
pub fn seal(file: &mut [u8]) {
    let length = u32::try_from(file.len()).unwrap_or(u32::MAX);
    if let Some((header, contents)) = file.split_first_chunk_mut::<LENGTH>() {
        let [version, length, checksum] =
            [VERSION, length, crc32fast::hash(contents)].map(u32::to_le_bytes);
        header.copy_from_slice([MAGIC, version, length, checksum].as_flattened());
    }
}

/// Checks all of the header but the checksum, which costs a pass over the file.
pub(super) fn check(file: &[u8]) -> Result<(), FormatError> {
    if file.is_empty() || !MAGIC.iter().zip(file).all(|(expected, found)| expected == found) {
        return Err(FormatError::NotBytecode);
    }
    // A later format may lay out the rest differently, so the version is read before anything else.
    let version = word(file, 1)?;
    if version != VERSION {
        return Err(FormatError::UnknownVersion(version));
    }
    within(file.len(), limits::FILE_BYTES, "bytes")?;
    let length = word(file, 2)? as usize;
    if file.len() < length.max(LENGTH) {
        return Err(FormatError::Truncated);
    }
    if file.len() > length {
        return Err(FormatError::Malformed("there are bytes after its end"));
    }
    Ok(())
}

pub(super) fn check_checksum(file: &[u8]) -> Result<(), FormatError> {
    let is_intact = word(file, 3)? == crc32fast::hash(&file[LENGTH..]);
    if is_intact { Ok(()) } else { Err(FormatError::Altered) }
}

fn word(file: &[u8], position: usize) -> Result<u32, FormatError> {
    let (words, _) = file.as_chunks();
    words.get(position).copied().map(u32::from_le_bytes).ok_or(FormatError::Truncated)
}

//! Reads source files in the encodings that people save them in.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use encoding_rs::{DecoderResult, UTF_8};

use super::{Language, SourceFile};
use crate::diagnostics::Code;

pub const MAX_SOURCE_BYTES: usize = 16 << 20;

const CLASS_FILE_MAGIC: &[u8] = b"\xca\xfe\xba\xbe";
const ARCHIVE_MAGIC: &[u8] = b"PK\x03\x04";
const RICH_TEXT_MAGIC: &[u8] = b"{\\rtf";
const UTF_32_MARKS: [&[u8]; 2] = [b"\xff\xfe\0\0", b"\0\0\xfe\xff"];

/// The encoding of files that have no byte-order mark.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Encoding(&'static encoding_rs::Encoding);

#[derive(Debug, thiserror::Error)]
#[error("no encoding has this name; try `utf-8`, `windows-1252`, `shift_jis` or `gbk`")]
pub struct UnknownEncoding;

impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(label: &str) -> Result<Self, UnknownEncoding> {
        let encoding = encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        encoding.map(Encoding).ok_or(UnknownEncoding)
    }
}

#[derive(Debug, thiserror::Error)]
pub enum ReadError {
    #[error("cannot read `{}`: {}", path.display(), describe_io_error(error))]
    Io { path: PathBuf, error: io::Error },
    /// The file was read, but is not text that can be compiled. The message names it.
    #[error("{message}")]
    Rejected { code: Code, message: String },
}

/// What went wrong, in plain words and with no error number.
pub fn describe_io_error(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "there is no such file or folder".into(),
        io::ErrorKind::IsADirectory => "it is a folder, not a file".into(),
        io::ErrorKind::StorageFull => "the disk is full".into(),
        _ => error.to_string().split(" (os error").next().unwrap_or_default().to_lowercase(),
    }
}

pub fn read(path: &Path, encoding: Option<Encoding>) -> Result<String, ReadError> {
    let file = File::open(path).map_err(|error| ReadError::Io { path: path.into(), error })?;
    read_from(file, path, encoding)
}

/// Reads all of `reader`, which messages call `path`.
pub fn read_from(
    reader: impl Read,
    path: &Path,
    encoding: Option<Encoding>,
) -> Result<String, ReadError> {
    let mut bytes = Vec::new();
    let outcome = reader.take(MAX_SOURCE_BYTES as u64 + 1).read_to_end(&mut bytes);
    outcome.map_err(|error| ReadError::Io { path: path.into(), error })?;
    let rejected = |code, fault: &str| {
        Err(ReadError::Rejected { code, message: format!("`{}` {fault}", path.display()) })
    };
    if bytes.starts_with(CLASS_FILE_MAGIC) {
        rejected(Code::Unsupported, "is a Java class file; czvm needs the `.java` source")
    } else if bytes.starts_with(ARCHIVE_MAGIC) {
        rejected(Code::Unsupported, "is a jar or another archive; czvm needs the source files")
    } else if UTF_32_MARKS.iter().any(|mark| bytes.starts_with(mark)) {
        rejected(Code::Encoding, "is UTF-32 text, which czvm does not read; save it as UTF-8")
    } else if bytes.starts_with(RICH_TEXT_MAGIC) {
        rejected(Code::Encoding, "is a rich text document; save it as plain text")
    } else if is_binary(&bytes) {
        rejected(Code::Encoding, "is a binary file, not source text")
    } else if bytes.len() > MAX_SOURCE_BYTES {
        let fault =
            format!("is larger than {} MiB, the limit for a source file", MAX_SOURCE_BYTES >> 20);
        rejected(Code::Limit, &fault)
    } else {
        decode(&bytes, path, encoding)
    }
}

/// Text has no run of zero bytes, even in UTF-16.
fn is_binary(bytes: &[u8]) -> bool {
    const SAMPLE_BYTES: usize = 64;
    bytes.windows(3).take(SAMPLE_BYTES).any(|run| run == [0; 3])
}

fn decode(bytes: &[u8], path: &Path, requested: Option<Encoding>) -> Result<String, ReadError> {
    let unmarked = (requested.map_or(UTF_8, |encoding| encoding.0), 0);
    let (encoding, mark_length) = encoding_rs::Encoding::for_bom(bytes).unwrap_or(unmarked);
    let bytes = &bytes[mark_length..];
    let mut decoder = encoding.new_decoder_without_bom_handling();
    let capacity = decoder.max_utf8_buffer_length_without_replacement(bytes.len());
    let mut text = String::with_capacity(capacity.unwrap_or_default());
    let (outcome, _) = decoder.decode_to_string_without_replacement(bytes, &mut text, true);
    let suggestion = if encoding == UTF_8 && bytes.iter().take(2).any(|&byte| byte == 0) {
        text.clear();
        if bytes[0] == 0 { "utf-16be" } else { "utf-16le" }
    } else if outcome == DecoderResult::InputEmpty {
        return Ok(text);
    } else {
        "windows-1252"
    };
    let read_so_far = SourceFile::new(path.into(), text, Language::Cz);
    let end = read_so_far.text.len() as u32;
    let place =
        format!("{}:{}:{}", path.display(), read_so_far.line_of(end), read_so_far.column_of(end));
    let message = format!(
        "{place}: this is not {} text; save the file as UTF-8, or name its encoding, as in `--encoding {suggestion}`",
        encoding.name()
    );
    Err(ReadError::Rejected { code: Code::Encoding, message })
}

//! A file's bytes, and the text that they hold.

use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

use crate::error::quote;
use crate::{InputError, Table, limits};

const SAVE_AS_TEXT: &str = "save it as UTF-8 text: CSV, TSPLIB, WKT or GeoJSON";

/// The bytes of a file, or a table in memory, with the name that messages give it.
#[derive(Clone, Debug)]
pub struct Source {
    name: String,
    bytes: Vec<u8>,
    table: Option<Table>,
}

impl Source {
    /// A source that is already in memory.
    pub fn new(name: impl Into<String>, bytes: impl Into<Vec<u8>>) -> Self {
        Self { name: name.into().replace(char::is_control, "\u{fffd}"), bytes: bytes.into(), table: None }
    }

    /// A source that is columns of values, and has no bytes.
    pub fn from_table(name: impl Into<String>, table: Table) -> Self {
        Self { table: Some(table), ..Self::new(name, Vec::new()) }
    }

    /// The table that it was made from, if any.
    pub fn table(&self) -> Option<&Table> {
        self.table.as_ref()
    }

    /// Reads a file whole; `-` is standard input.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, InputError> {
        let path = path.as_ref();
        let piped = path == Path::new("-");
        let name = if piped { "standard input".into() } else { path.to_string_lossy() };
        let mut source = Self::new(name, Vec::new());
        let most = limits::FILE_BYTES as u64;
        let size = if piped {
            io::stdin().lock().take(most + 1).read_to_end(&mut source.bytes).map(|size| size as u64)
        } else {
            File::open(path).and_then(|file| match file.metadata()?.len() {
                size if size > most => Ok(size),
                _ => file.take(most + 1).read_to_end(&mut source.bytes).map(|size| size as u64),
            })
        };
        match size {
            Ok(size) if size <= most => Ok(source),
            Ok(_) => {
                Err(source.refuse(format!("larger than the limit of {} MiB", most >> 20), "split the file"))
            }
            Err(error) => Err(source.refuse(
                format!("cannot be read: {error}"),
                "give the path of a file, or `-` for standard input",
            )),
        }
    }

    /// The name that messages give this source.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The bytes as they were read.
    pub fn bytes(&self) -> &[u8] {
        &self.bytes
    }

    /// The text, decoded from UTF-8, UTF-16 or Windows-1252, with `\n` ending each line.
    pub fn text(&self) -> Result<Cow<'_, str>, InputError> {
        self.decode(None).map(|(text, _)| text)
    }

    /// The text, and whether its encoding is a guess. A byte-order mark overrules what is `stated`.
    pub(crate) fn decode(&self, stated: Option<&str>) -> Result<(Cow<'_, str>, bool), InputError> {
        if let Some(what) = packaging(&self.bytes) {
            return Err(self.refuse(format!("this is {what}, not text"), SAVE_AS_TEXT));
        }
        let unmarked = stated.map(encoding_named).transpose()?.or_else(|| unmarked_utf16(&self.bytes));
        let (encoding, mark) = Encoding::for_bom(&self.bytes).unwrap_or((unmarked.unwrap_or(UTF_8), 0));
        let body = &self.bytes[mark..];
        let (mut text, guessed) = match encoding.decode_without_bom_handling_and_without_replacement(body) {
            Some(text) => (text, false),
            None if encoding == UTF_8 && stated.is_none() => (patched_utf8(body).into(), true),
            None => return Err(self.refuse(format!("not valid {} text", encoding.name()), SAVE_AS_TEXT)),
        };
        if text.contains('\r') {
            text = text.replace("\r\n", "\n").replace('\r', "\n").into();
        }
        if let Some(at) = text.find('\0') {
            let place = format!("{}, line {}", self.name, 1 + text[..at].matches('\n').count());
            return Err(InputError::new(place, "a zero byte: the file is binary or damaged", SAVE_AS_TEXT));
        }
        // DOS tools end a file with Ctrl-Z.
        if text.ends_with('\u{1a}') {
            text.to_mut().pop();
        }
        Ok((text, guessed))
    }

    fn refuse(&self, message: impl std::fmt::Display, help: &str) -> InputError {
        InputError::new(&self.name, message, help)
    }
}

fn encoding_named(name: &str) -> Result<&'static Encoding, InputError> {
    Encoding::for_label_no_replacement(name.as_bytes()).ok_or_else(|| {
        let help = "give a name such as utf-8, windows-1251, gbk, shift_jis or euc-kr";
        InputError::new("--encoding", format!("{} is no known encoding", quote(name)), help)
    })
}

/// Keeps what is valid UTF-8, and takes every other byte from the commonest code page, which has them all.
fn patched_utf8(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.extend([chunk.valid(), &WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0]);
    }
    text
}

fn packaging(bytes: &[u8]) -> Option<&'static str> {
    match bytes {
        [b'P', b'K', 3, 4, ..] => Some("a workbook or a zip archive"),
        [0xd0, 0xcf, 0x11, 0xe0, ..] => Some("an Excel workbook"),
        [0x1f, 0x8b, ..] => Some("a gzip archive"),
        [0, 0, 0x27, 0x0a, ..] => Some("a shapefile"),
        _ => None,
    }
}

/// Digits and punctuation in UTF-16 have a zero in every other byte.
fn unmarked_utf16(bytes: &[u8]) -> Option<&'static Encoding> {
    let start = &bytes[..bytes.len().min(1024)];
    let zeros = |side| start.iter().skip(side).step_by(2).filter(|&&byte| byte == 0).count();
    match (zeros(0) * 4 > start.len(), zeros(1) * 4 > start.len()) {
        (false, true) => Some(UTF_16LE),
        (true, false) => Some(UTF_16BE),
        _ => None,
    }
}

//! JSON text, one value or a sequence (RFC 7464, or one to a line). Values stay raw until they are used, which
//! keeps their digits and their lines.

use std::borrow::Cow;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::geometries::too_deep;
use super::{is_blank, is_comment, offset_in};
use crate::InputError;
use crate::draft::Draft;
use crate::error::quote;

const RECORD_SEPARATOR: char = '\u{1e}';

/// Whether `text` opens as JSON does. A column called `[id]` does not.
pub(super) fn starts(text: &str) -> bool {
    let opens_array = |rest: &str| rest.trim_start().starts_with(['[', '{', ']']);
    text.starts_with(['{', RECORD_SEPARATOR]) || text.strip_prefix('[').is_some_and(opens_array)
}

/// The text from its next value on.
pub(super) fn next_value(mut text: &str) -> &str {
    loop {
        text = text.trim_start_matches(|next| is_blank(next) || next == RECORD_SEPARATOR);
        if !is_comment(text) {
            return text;
        }
        text = &text[text.find('\n').unwrap_or(text.len())..];
    }
}

/// Makes JSON of the `NaN` and `Infinity` that Python and GDAL write. A member's value becomes null, and an
/// array's item a string, so that a message can quote it.
pub(super) fn without_nan(text: &str) -> Cow<'_, str> {
    const WORDS: [&str; 4] = ["NaN", "Infinity", "nan", "inf"];
    if !WORDS.iter().any(|word| text.contains(word)) {
        return text.into();
    }
    let (bytes, mut fixed, mut copied) = (text.as_bytes(), String::new(), 0);
    let (mut at, mut in_string) = (0, false);
    while at < bytes.len() {
        match bytes[at] {
            b'\\' if in_string => at += 1,
            b'"' => in_string = !in_string,
            b'\n' => in_string = false,
            b'N' | b'I' | b'n' | b'i' if !in_string => {
                if let Some(word) = WORDS.iter().find(|word| text[at..].starts_with(**word)) {
                    let start = at - usize::from(text[copied..at].ends_with('-'));
                    fixed.push_str(&text[copied..start]);
                    copied = at + word.len();
                    match fixed.trim_end().ends_with(':') {
                        true => fixed.push_str("null"),
                        false => fixed.extend(["\"", &text[start..copied], "\""]),
                    }
                    at = copied - 1;
                }
            }
            _ => {}
        }
        at += 1;
    }
    if copied == 0 { text.into() } else { (fixed + &text[copied..]).into() }
}

/// A string's content, or any other value as it is written.
pub(super) fn text_of(value: &RawValue) -> Cow<'_, str> {
    match value.get().strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(plain) if !plain.contains('\\') => plain.into(),
        Some(escaped) => serde_json::from_str(value.get()).map_or(escaped.into(), Cow::Owned),
        None => value.get().into(),
    }
}

/// An object's members, in order.
#[derive(Default)]
pub(super) struct Members<'a>(pub(super) Vec<(Cow<'a, str>, &'a RawValue)>);

impl<'a> Members<'a> {
    /// The last member with this name, which is the one that JSON's readers keep.
    pub(super) fn get(&self, name: &str) -> Option<&'a RawValue> {
        self.0.iter().rfind(|(key, _)| key == name).map(|&(_, value)| value)
    }
}

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry()? {
            self.0.push((text_of(key), value));
        }
        Ok(self)
    }
}

/// A text that knows the lines of its parts.
pub(super) struct Document<'a> {
    text: &'a str,
    first_line: u32,
    line_ends: Vec<u32>,
    /// What it should be, and an example, for messages.
    format: [&'static str; 2],
}

impl<'a> Document<'a> {
    pub(super) fn new(text: &'a str, first_line: u32, format: [&'static str; 2]) -> Self {
        let line_ends = memchr::memchr_iter(b'\n', text.as_bytes()).map(|at| at as u32).collect();
        Self { text, first_line, line_ends, format }
    }

    pub(super) fn line(&self, part: &str) -> u32 {
        let offset = offset_in(self.text, part);
        self.line_ends.partition_point(|&end| (end as usize) < offset) as u32 + self.first_line
    }

    pub(super) fn refuse(&self, at: &RawValue, message: String, draft: &Draft) -> InputError {
        draft.refuse(self.line(at.get()), message, self.format[1])
    }

    /// The value that `text`, a part of the document, starts with, and what follows it.
    pub(super) fn first<T: Deserialize<'a>>(
        &self,
        text: &'a str,
        draft: &Draft,
    ) -> Result<(T, &'a str), InputError> {
        let mut stream = serde_json::Deserializer::from_str(text).into_iter();
        let error = match stream.next().unwrap_or_else(|| serde_json::from_str(text)) {
            Ok(value) => return Ok((value, &text[stream.byte_offset()..])),
            Err(error) => error,
        };
        let (line, whole) = (self.line(text) + error.line().saturating_sub(1) as u32, error.to_string());
        Err(match whole.rsplit_once(" at line ").map_or(&*whole, |(cause, _)| cause) {
            "recursion limit exceeded" => too_deep(draft, line),
            _ if error.is_eof() => draft.refuse(line, "the JSON is cut off", "get the whole file"),
            cause => {
                let (cause, [format, example]) = (cause.chars().take(100).collect::<String>(), self.format);
                let on_line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or("");
                let near = quote(&on_line[on_line.floor_char_boundary(error.column().saturating_sub(20))..]);
                draft.refuse(line, format!("not {format} near {near}: {cause}"), example)
            }
        })
    }

    /// A raw value as a `T`.
    pub(super) fn parse<T: Deserialize<'a>>(
        &self,
        value: &'a RawValue,
        draft: &Draft,
    ) -> Result<T, InputError> {
        self.first(value.get(), draft).map(|(value, _)| value)
    }

    pub(super) fn items(&self, array: &'a RawValue, draft: &Draft) -> Result<Vec<&'a RawValue>, InputError> {
        serde_json::from_str(array.get()).map_err(|_| {
            self.refuse(array, format!("expected an array, but found {}", quote(array.get())), draft)
        })
    }
}

//! Splits text into rows of cells, by RFC 4180 and the ways in which people stray from it.
//!
//! Unlike the usual CSV readers, this one lets blanks stand before a quote or part the cells, and
//! reports a quote that is never closed where they would take the rest of the file for one cell.

use std::borrow::Cow;

use crate::formats::{is_comment, trim};
use crate::limits;

/// Stands for any run of spaces and tabs.
pub(super) const BLANKS: u8 = b' ';

/// What keeps a row from being split: the fault, and its fix.
pub(super) type Fault = (&'static str, &'static str);

const OPEN_QUOTE: Fault =
    ("a quote is not closed at the end of its cell", "close it; write \"\" for a quote inside");
const TOO_WIDE: Fault =
    ("a row has more cells than the limit of 65,536", "put each record on a line of its own");

/// A place in a table, at the start of a line.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'a> {
    rest: &'a str,
    pub(super) line: u32,
}

impl<'a> Cursor<'a> {
    pub(super) fn new(text: &'a str) -> Self {
        Self { rest: text, line: 1 }
    }

    pub(super) fn at_end(&self) -> bool {
        self.rest.is_empty()
    }

    /// Whether `sign` is anywhere from here on.
    pub(super) fn holds(&self, sign: char) -> bool {
        self.rest.contains(sign)
    }

    /// The line here, trimmed.
    pub(super) fn text(&self) -> &'a str {
        trim(self.rest.lines().next().unwrap_or(""))
    }

    pub(super) fn at_comment(&self) -> bool {
        is_comment(self.rest.trim_start_matches([' ', '\u{feff}']))
    }

    /// The same line, past its comment sign.
    pub(super) fn uncommented(self) -> Self {
        Self {
            rest: self.rest.trim_start_matches([' ', '\u{feff}']).trim_start_matches(['#', '%', '/']),
            ..self
        }
    }

    /// The line here with nothing after it, so that a stray quote cannot reach past it.
    pub(super) fn line_alone(self) -> Self {
        Self { rest: self.rest.lines().next().unwrap_or(""), ..self }
    }

    pub(super) fn skip_line(&mut self) {
        self.rest = self.rest.split_once('\n').map_or("", |(_, rest)| rest);
        self.line += 1;
    }

    /// Whether the line is what psql and Markdown draw under a header, or psql's count of the rows.
    pub(super) fn at_rule(&self) -> bool {
        if !matches!(self.rest.as_bytes(), [b'-', b'-', ..] | [b'|' | b'+' | b'(', ..]) {
            return false;
        }
        let line = self.text();
        let count = line
            .strip_prefix('(')
            .and_then(|rest| rest.strip_suffix(" rows)").or(rest.strip_suffix(" row)")));
        count.is_some_and(|count| count.parse::<usize>().is_ok())
            || (line.bytes().all(|byte| b"-+|: ".contains(&byte))
                && line.contains("---")
                && line.contains(['+', '|']))
            || (line.len() > 3 && line.bytes().all(|byte| byte == b'-'))
    }

    /// Moves on to a line that is not blank, a comment or a rule.
    pub(super) fn skip_to_content(&mut self) {
        while !self.at_end() && (self.at_comment() || self.at_rule() || self.text().is_empty()) {
            self.skip_line();
        }
    }

    /// The lines with content from here on.
    pub(super) fn count_rows(mut self) -> usize {
        let rows = std::iter::from_fn(|| {
            self.skip_to_content();
            (!self.at_end()).then(|| self.skip_line())
        });
        rows.count()
    }

    /// Where nothing but empty cells remains. Its line is not known.
    pub(super) fn last_content(self, delimiter: u8) -> Self {
        let content = self
            .rest
            .trim_end_matches(|last: char| last.is_whitespace() || last == '"' || last == delimiter.into());
        Self { rest: &self.rest[content.len()..], ..self }
    }

    /// The bytes from here to `later`; 0 if that is no later.
    pub(super) fn distance_to(self, later: Self) -> usize {
        self.rest.len().saturating_sub(later.rest.len())
    }

    /// The fault of a row here that has too many cells.
    pub(super) fn too_wide(mut self, delimiter: u8) -> Option<Fault> {
        self.row(delimiter, &mut Vec::new()).err().filter(|&fault| fault == TOO_WIDE)
    }

    pub(super) fn at_quote(&self) -> bool {
        self.text().starts_with('"')
    }

    /// Reads a row into `cells`, trimmed and unquoted, and moves past it.
    pub(super) fn row(&mut self, delimiter: u8, cells: &mut Vec<Cow<'a, str>>) -> Result<(), Fault> {
        let is_padding = |byte: u8| byte == b' ' || (byte == b'\t' && delimiter != b'\t');
        let ends_cell =
            |byte: u8| byte == b'\n' || byte == delimiter || (delimiter == BLANKS && byte == b'\t');
        let unpadded = |text: &'a str| &text[text.bytes().take_while(|&byte| is_padding(byte)).count()..];
        cells.clear();
        loop {
            self.rest = unpadded(self.rest);
            if let Some(quoted) = self.rest.strip_prefix('"') {
                let (cell, rest) = quoted.split_at(closing_quote(quoted).ok_or(OPEN_QUOTE)?);
                self.line += memchr::memchr_iter(b'\n', cell.as_bytes()).count() as u32;
                cells.push(if cell.contains('"') {
                    trim(cell).replace("\"\"", "\"").into()
                } else {
                    trim(cell).into()
                });
                self.rest = if delimiter == BLANKS { &rest[1..] } else { unpadded(&rest[1..]) };
            } else {
                let also = if delimiter == BLANKS { b'\t' } else { delimiter };
                let end = memchr::memchr3(b'\n', delimiter, also, self.rest.as_bytes());
                let (cell, rest) = self.rest.split_at(end.unwrap_or(self.rest.len()));
                if delimiter != BLANKS || !trim(cell).is_empty() {
                    cells.push(trim(cell).into());
                }
                self.rest = rest;
            }
            match self.rest.bytes().next() {
                _ if cells.len() > limits::COLUMNS => return Err(TOO_WIDE),
                None => return Ok(()),
                Some(b'\n') => {
                    (self.rest, self.line) = (&self.rest[1..], self.line + 1);
                    return Ok(());
                }
                Some(byte) if ends_cell(byte) => self.rest = &self.rest[1..],
                Some(_) => return Err(OPEN_QUOTE),
            }
        }
    }
}

fn closing_quote(text: &str) -> Option<usize> {
    let mut at = text.find('"')?;
    while text[at + 1..].starts_with('"') {
        at += 2 + text[at + 2..].find('"')?;
    }
    Some(at)
}

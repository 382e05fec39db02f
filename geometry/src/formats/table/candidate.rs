//! Tries one line of a table, split one way, as its header or as its first record.

use std::ops::Range;

use super::cells::is_numeric;
use super::columns::Columns;
use super::layout::Layout;
use super::names::{Cells, Header, among};
use super::naming::Naming;
use super::rows::{BLANKS, Cursor};
use crate::draft::Draft;
use crate::error::{counted, quote};
use crate::formats::Request;
use crate::{InputError, Kind};

/// The columns are chosen by so many rows at most, and fewer if they are long.
pub(super) const SAMPLE_ROWS: usize = 1000;
pub(super) const SAMPLE_BYTES: usize = 1 << 16;

pub(super) struct Candidate<'a, 'r> {
    pub(super) request: &'r Request<'r>,
    pub(super) delimiter: u8,
    pub(super) cells: Cells<'a>,
    pub(super) start: Cursor<'a>,
    pub(super) after: Cursor<'a>,
}

impl<'a, 'r> Candidate<'a, 'r> {
    pub(super) fn split(request: &'r Request<'r>, start: Cursor<'a>, delimiter: u8) -> Option<Self> {
        let (mut after, mut cells) = (start, Vec::new());
        after.row(delimiter, &mut cells).ok()?;
        Some(Self { request, delimiter, cells, start, after })
    }

    pub(super) fn next_row(&self) -> Option<Self> {
        let mut start = self.after;
        start.skip_to_content();
        Self::split(self.request, start, self.delimiter).filter(|_| !start.at_end())
    }

    /// This row and those after it, as far as a sample goes.
    pub(super) fn onwards(self) -> impl Iterator<Item = Self> {
        let first = self.start;
        let next = move |row: &Self| (first.distance_to(row.after) < SAMPLE_BYTES).then(|| row.next_row())?;
        std::iter::successors(Some(self), next).take(SAMPLE_ROWS)
    }

    /// The layout under this line, if it names the columns.
    pub(super) fn as_header(
        &self,
        is_certain: bool,
        draft: &Draft,
    ) -> Result<Option<Layout<'a>>, InputError> {
        let (width, next) = (self.cells.len(), self.next_row());
        // R writes each row's name, in quotes, under no heading.
        let has_row_names = self.start.at_quote()
            && next.as_ref().is_some_and(|row| row.start.at_quote() && row.cells.len() == width + 1);
        let rows = next
            .into_iter()
            .flat_map(Self::onwards)
            .map(|mut row| row.cells.split_off(usize::from(has_row_names).min(row.cells.len())));
        let sample: Vec<_> = rows.take_while(|cells| cells.len() == width).collect();
        // Only between blanks may a title's words pass for names.
        let is_certain =
            is_certain || (self.delimiter != BLANKS && !self.cells.iter().any(|cell| is_numeric(cell)));
        let naming =
            Naming { request: self.request, header: Header::new(&self.cells), sample: &sample, is_certain };
        let found = naming.columns().map_err(|(fault, help)| draft.refuse(self.start.line, fault, help))?;
        Ok(found.map(|mut columns| {
            let mut header = self.cells.clone();
            if has_row_names {
                header.insert(0, "".into());
                columns.shift();
            }
            Layout {
                delimiter: self.delimiter,
                width: header.len(),
                header,
                columns,
                body: self.after,
                line: self.start.line,
                is_named: true,
            }
        }))
    }

    /// The layout by position, if this line is a record.
    pub(super) fn as_first_row(&self) -> Option<Layout<'a>> {
        self.as_row_within(0..self.cells.len())
    }

    /// The same, where only some of the columns are data.
    pub(super) fn as_row_within(&self, usable: Range<usize>) -> Option<Layout<'a>> {
        let columns = Columns::by_position(&self.cells, usable, self.request)?;
        let (delimiter, width, line) = (self.delimiter, self.cells.len(), self.start.line);
        Some(Layout {
            delimiter,
            header: Vec::new(),
            width,
            columns,
            body: self.start,
            line,
            is_named: false,
        })
    }

    /// Why this line, the likeliest of a table, is neither header nor record.
    pub(super) fn refusal(&self, draft: &Draft) -> InputError {
        let Request { columns, .. } = *self.request;
        let help = format!(
            "{}; put # before a title, or pass --header to go by position",
            header_help(self.request)
        );
        let unflagged = columns.iter().all(|column| self.request.flag(column).is_none());
        let message = match missing_columns(self.request, &self.cells) {
            Some(message) if !(unflagged && self.cells.iter().any(|cell| is_numeric(cell))) => message,
            _ => {
                let wanted = counted(columns.len(), "number");
                format!("{} is no header, and does not start with {wanted}", quote(self.start.text()))
            }
        };
        draft.refuse(self.start.line, message, help)
    }
}

/// Names the record's columns that a header lacks, if any.
pub(super) fn missing_columns(request: &Request, header: &Cells) -> Option<String> {
    let naming = Naming { request, header: Header::new(header), sample: &[], is_certain: true };
    let missing = request.columns.iter().filter(|column| naming.named(column).is_empty());
    let missing: Vec<_> = missing.map(|column| quote(request.flag(column).unwrap_or(column))).collect();
    (!missing.is_empty()).then(|| format!("no column {}{}", missing.join(" or "), among(header)))
}

pub(super) fn header_help(request: &Request) -> String {
    let others = match request.kind {
        Kind::Rectangles => ", `x1,y1,x2,y2` or `x,y,width,height`",
        Kind::Polygons => " for edges, or `x,y` for vertices in order",
        _ if request.columns.starts_with(&["x", "y"]) => ", or name the columns with --x and --y",
        _ => "",
    };
    format!("head the columns `{}`{others}", request.columns.join(","))
}

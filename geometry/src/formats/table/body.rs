//! The rows under a table's header that hold records. No other is passed over in silence.

use std::borrow::Cow;

use super::layout::{Content, Layout, is_numeric};
use super::rows::{BLANKS, Cursor};
use crate::InputError;
use crate::draft::Draft;
use crate::error::{counted, quote};
use crate::formats::wkt;

pub(super) struct Body<'a> {
    layout: &'a Layout<'a>,
    cursor: Cursor<'a>,
    /// The fewest cells that a row may have.
    least: usize,
    /// The cells up to the last that has a heading.
    headed: usize,
    /// The cells of the row that [`Self::advance`] found.
    pub(super) cells: Vec<Cow<'a, str>>,
}

impl<'a> Body<'a> {
    pub(super) fn new(layout: &'a Layout<'a>) -> Self {
        let last = match &layout.content {
            Content::Numbers(columns) => columns.iter().max().copied(),
            Content::Wkt(column) => Some(*column),
        };
        let needed = last.max(layout.label).map_or(0, |last| last + 1);
        // Between blanks nothing shows which cell is missing.
        let least = if layout.delimiter == BLANKS { layout.width } else { needed };
        let headed = layout.header.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1);
        Self { layout, cursor: layout.body, least, headed, cells: Vec::new() }
    }

    /// The label of this row, if the table has labels.
    pub(super) fn label(&self) -> Option<&str> {
        self.layout.label.map(|at| &*self.cells[at])
    }

    /// Moves to the next record, and gives its line.
    pub(super) fn advance(&mut self, draft: &mut Draft) -> Result<Option<u32>, InputError> {
        while !self.cursor.at_end() {
            let start = self.cursor;
            if start.at_comment() && !self.is_record_with_comment_sign(draft) {
                self.cursor.skip_line();
                continue;
            }
            let split = self.cursor.row(self.layout.delimiter, &mut self.cells);
            split.map_err(|(fault, help)| draft.refuse(start.line, fault, help))?;
            // Joined files repeat their header.
            if self.cells.iter().any(|cell| !cell.is_empty()) && self.cells != self.layout.header {
                return self.check(start, draft).map(|()| Some(start.line));
            }
        }
        Ok(None)
    }

    fn check(&self, start: Cursor, draft: &mut Draft) -> Result<(), InputError> {
        let (Layout { header, width, .. }, cells) = (self.layout, &self.cells);
        let spare = cells.get(*width..).unwrap_or_default();
        let has_spare = spare.iter().find(|cell| !cell.is_empty()).is_some_and(|cell| !cell.starts_with('#'));
        if has_spare || cells.len() < self.least {
            let model = if header.is_empty() { "the first row" } else { "the header" };
            let (row, count) = (quote(start.text()), counted(cells.len(), "cell"));
            let help = match has_spare {
                true => {
                    "a decimal comma, a thousands separator or a delimiter in a name splits a cell: quote it"
                }
                false => "fill in the missing cells, or start the line with # to leave it out",
            };
            return Err(draft.refuse(start.line, format!("{row} has {count}, and {model} {width}"), help));
        }
        if cells.len() < self.headed {
            draft
                .remark(start.line, "has fewer cells than the header; the last ones are taken to be missing");
        }
        if self.label() == Some("") {
            draft.remark(start.line, "the label is empty; all such records are one set");
        }
        let sums_up = |cell: &Cow<str>| {
            let words = ["total", "totals", "grand total", "subtotal", "sum", "average", "mean"];
            words.iter().any(|word| word.eq_ignore_ascii_case(cell.trim_end_matches(':')))
        };
        if cells.iter().find(|cell| !cell.is_empty()).is_some_and(sums_up) {
            draft.remark(
                start.line,
                "looks like a row of totals, but is read as a record; a # before it leaves it out",
            );
        }
        Ok(())
    }

    /// A first cell such as `#ff0000` or `#12` must not cost the table a row.
    fn is_record_with_comment_sign(&mut self, draft: &mut Draft) -> bool {
        let (layout, cells, line) = (self.layout, &mut self.cells, self.cursor.line);
        if self.cursor.line_alone().row(layout.delimiter, cells).is_err() || cells.len() < self.least {
            return false;
        }
        let (some, all) = match &layout.content {
            Content::Numbers(columns) => {
                let numbers = columns.iter().filter(|&&at| is_numeric(&cells[at])).count();
                (numbers > 0, numbers == columns.len())
            }
            Content::Wkt(column) => (false, *column > 0 && wkt::starts(&cells[*column])),
        };
        let whole = all && cells.len() == layout.width;
        if whole {
            draft.remark(line, "starts like a comment, but is a whole row and is read as one");
        } else if some && cells[0].split(' ').next().is_some_and(|first| !["#", "%", "//"].contains(&first)) {
            draft.remark(line, "skipped as a comment, though it looks like a row");
        }
        whole
    }
}

//! The rows under a table's header that hold records. No other is passed over in silence.

use std::borrow::Cow;

use super::cells::{is_numeric, is_unit};
use super::columns::Content;
use super::layout::Layout;
use super::rows::{BLANKS, Cursor};
use crate::InputError;
use crate::draft::Draft;
use crate::error::{counted, quote};
use crate::formats::{Request, cell, is_missing};

/// Moves the body past a row of units under the header.
pub(super) fn pass_units(layout: &mut Layout, request: &Request, draft: &mut Draft) {
    let (mut after, mut cells) = (layout.body, Vec::new());
    after.skip_to_content();
    let start = after;
    let Content::Numbers(columns, _) = &layout.columns.content else { return };
    if !layout.is_named || after.row(layout.delimiter, &mut cells).is_err() {
        return;
    }
    let own: Vec<&str> = columns.iter().filter_map(|&at| cells.get(at)).map(|cell| &**cell).collect();
    let names_unit = own.iter().any(|cell| is_unit(cell))
        && own
            .iter()
            .all(|cell| !cell.starts_with(|first: char| first.is_ascii_digit()) && !is_numeric(cell));
    // One word under every coordinate is a unit too, or a dash for none, unless the row names a record.
    let is_word = |cell: &str| {
        cell == "-" || (own.len() > 1 && !is_missing(cell) && cell.chars().all(char::is_alphabetic))
    };
    let repeats_word = own.first().is_some_and(|&word| {
        is_word(word)
            && own.iter().all(|cell| *cell == word)
            && cells.iter().all(|cell| cell == word || is_missing(cell) || is_unit(cell))
    });
    if names_unit || (repeats_word && request.is_geometric) {
        draft.remark(start.line, format!("{} is skipped as a row of units", quote(start.text())));
        layout.body = after;
    }
}

pub(super) struct Body<'a> {
    layout: &'a Layout<'a>,
    cursor: Cursor<'a>,
    /// Where the last row starts.
    start: Cursor<'a>,
    /// Where only empty rows remain.
    end: Cursor<'a>,
    /// The fewest cells that a row may have.
    least: usize,
    /// The cells up to the last that has a heading.
    headed: usize,
    /// Whether a row of empty cells is a record without its numbers, rather than a spreadsheet's spacing.
    counts_empty_rows: bool,
    /// The cells of the row that [`Self::advance`] found.
    pub(super) cells: Vec<Cow<'a, str>>,
}

impl<'a> Body<'a> {
    pub(super) fn new(layout: &'a Layout<'a>, request: &Request) -> Self {
        Self {
            layout,
            cursor: layout.body,
            start: layout.body,
            end: layout.body.last_content(layout.delimiter),
            // Between blanks nothing shows which cell is missing.
            least: if layout.delimiter == BLANKS { layout.width } else { layout.columns.reach() },
            headed: layout.header.iter().rposition(|name| !name.is_empty()).map_or(0, |last| last + 1),
            counts_empty_rows: !request.is_geometric || request.reading.skip_invalid,
            cells: Vec::new(),
        }
    }

    /// Moves to the next row that is meant as a record, and gives its line.
    pub(super) fn advance(&mut self, draft: &mut Draft) -> Result<Option<u32>, InputError> {
        while !self.cursor.at_end() {
            self.start = self.cursor;
            let line = self.start.line;
            if self.start.at_rule() || (self.start.at_comment() && !self.is_record_with_comment_sign(draft)) {
                self.cursor.skip_line();
                continue;
            }
            let split = self.cursor.row(self.layout.delimiter, &mut self.cells);
            split.map_err(|(fault, help)| draft.refuse(line, fault, help))?;
            let is_record = match self.cells.iter().all(|cell| cell.is_empty()) {
                true => self.empty_row_is_record(draft),
                // Joined files repeat their header.
                false => {
                    self.cells != self.layout.header || (!self.layout.is_named && is_numeric(&self.cells[0]))
                }
            };
            if is_record {
                return Ok(Some(line));
            }
        }
        Ok(None)
    }

    fn empty_row_is_record(&self, draft: &mut Draft) -> bool {
        let (has_one_column, has_cells) =
            (self.layout.width == 1, self.cells.len() > 1 || self.start.at_quote());
        let is_amid_rows = self.start.distance_to(self.end) > 0;
        if has_cells && (has_one_column && self.start.at_quote() || is_amid_rows && self.counts_empty_rows) {
            return true;
        }
        if is_amid_rows && has_cells {
            draft.remark(
                self.start.line,
                "a row of empty cells is skipped, and takes no id; with --skip-invalid it keeps one",
            );
        } else if is_amid_rows && has_one_column {
            draft
                .remark(self.start.line, "a blank line is skipped; if it is an empty cell, write \"\" there");
        }
        false
    }

    /// Whether the row has the cells that it should.
    pub(super) fn check(&self, draft: &mut Draft) -> Result<(), InputError> {
        let (Layout { header, width, .. }, cells, start) = (self.layout, &self.cells, self.start);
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
        Ok(())
    }

    /// Whether the row is headed as a spreadsheet's totals are.
    pub(super) fn looks_like_totals(&self) -> bool {
        const WORDS: [&str; 7] = ["total", "totals", "grand total", "subtotal", "sum", "average", "mean"];
        let first = self.cells.iter().find(|cell| !cell.is_empty());
        first.is_some_and(|cell| {
            WORDS.iter().any(|word| word.eq_ignore_ascii_case(cell.trim_end_matches(':')))
        })
    }

    pub(super) fn at_last_row(&self) -> bool {
        self.cursor.distance_to(self.end) == 0
    }

    /// A first cell such as `#ff0000` or `#12` must not cost the table a row.
    fn is_record_with_comment_sign(&mut self, draft: &mut Draft) -> bool {
        let (layout, cells, line) = (self.layout, &mut self.cells, self.cursor.line);
        if self.cursor.line_alone().row(layout.delimiter, cells).is_err() || cells.len() < self.least {
            return false;
        }
        let (some, all) = match &layout.columns.content {
            Content::Numbers(columns, _) => {
                let numbers = columns.iter().filter(|&&at| is_numeric(&cells[at])).count();
                (numbers > 0, numbers == columns.len())
            }
            Content::Geometry(column) => (false, *column > 0 && cell::is_geometry(&cells[*column])),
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

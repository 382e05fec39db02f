//! Finds a table's delimiter, its header if it has one, and the columns that hold the records.

use std::borrow::Cow;

use super::candidate::Candidate;
use super::names::among;
use super::rows::{BLANKS, Cursor};
use crate::decimal::{BadNumber, Decimal};
use crate::draft::Draft;
use crate::error::quote;
use crate::formats::Request;
use crate::{DecimalMark, InputError, Kind, Labels};

/// The rarer a sign is inside a cell, the earlier it is tried.
const DELIMITERS: [u8; 5] = [b'\t', b';', b'|', b',', BLANKS];
/// The header is sought in this many lines of text.
const TITLE_LINES: usize = 30;

pub(super) type Cells<'a> = Vec<Cow<'a, str>>;

/// Where a record's numbers are.
pub(super) enum Content {
    Numbers(Vec<usize>),
    Wkt(usize),
}

pub(super) struct Layout<'a> {
    pub(super) delimiter: u8,
    /// Empty if the table has none.
    pub(super) header: Cells<'a>,
    /// The cells in a row.
    pub(super) width: usize,
    pub(super) content: Content,
    pub(super) label: Option<usize>,
    /// The first line after the header.
    pub(super) body: Cursor<'a>,
}

/// Whether a cell is meant as a number, with either decimal mark.
pub(super) fn is_numeric(cell: &str) -> bool {
    [DecimalMark::Point, DecimalMark::Comma]
        .iter()
        .any(|&mark| Decimal::parse_marked(cell, mark) != Err(BadNumber::Syntax))
}

impl<'a> Layout<'a> {
    /// The layout of a table, or `None` if it has nothing but blank lines and comments.
    pub(super) fn find(
        text: &'a str,
        request: &Request,
        draft: &mut Draft,
    ) -> Result<Option<Self>, InputError> {
        let mut cursor = Cursor::new(text);
        let mut search = Search { request, delimiters: DELIMITERS.to_vec(), titles: Vec::new() };
        // Excel's way to state the delimiter.
        if let [b's', b'e', b'p', b'=', stated] = *cursor.text().trim_matches('"').as_bytes() {
            search.delimiters = vec![stated];
            cursor.skip_line();
        }
        let Some((layout, line)) = search.run(cursor, draft)? else {
            return search.refusal(draft).map_or(Ok(None), Err);
        };
        for title in search.titles {
            draft.remark(title.line, "skipped as a title above the header");
        }
        layout.check_labels(request, line, draft).map(|()| Some(layout))
    }

    pub(super) fn add_index_column(&mut self) {
        self.header.insert(0, "".into());
        self.width += 1;
        let columns = match &mut self.content {
            Content::Numbers(columns) => &mut columns[..],
            Content::Wkt(column) => std::slice::from_mut(column),
        };
        columns.iter_mut().chain(&mut self.label).for_each(|column| *column += 1);
    }

    fn check_labels(&self, request: &Request, line: u32, draft: &Draft) -> Result<(), InputError> {
        let needed = request.labels == Labels::Required
            && request.kind != Kind::ConvexPolygons
            && matches!(self.content, Content::Numbers(_));
        match request.label_flag().or(needed.then_some("label")) {
            Some(name) if self.label.is_none() => Err(draft.refuse(
                line,
                format!("no column {}{}", quote(name), among(&self.header)),
                "give the column of labels with --label, by its name or its number",
            )),
            _ => Ok(()),
        }
    }
}

/// A layout, and the line that shows it.
type Found<'a> = Result<Option<(Layout<'a>, u32)>, InputError>;

/// Goes down the top of a table.
struct Search<'a, 'r> {
    request: &'r Request<'r>,
    delimiters: Vec<u8>,
    /// The lines so far that are neither header nor record.
    titles: Vec<Cursor<'a>>,
}

impl<'a, 'r> Search<'a, 'r> {
    fn splits(&self, at: Cursor<'a>) -> impl Iterator<Item = Candidate<'a, 'r>> {
        self.delimiters.iter().filter_map(move |&delimiter| Candidate::split(self.request, at, delimiter))
    }

    fn run(&mut self, mut cursor: Cursor<'a>, draft: &Draft) -> Found<'a> {
        let mut comments = Vec::new();
        while !cursor.at_end() && self.titles.len() < TITLE_LINES {
            if cursor.at_comment() {
                comments.push(cursor);
            } else if !cursor.text().bytes().all(|byte| self.delimiters.contains(&byte)) {
                let record = self.splits(cursor).find_map(|row| row.as_first_row());
                if record.is_none()
                    && let Some(found) = self.header(cursor, draft)?
                {
                    return Ok(Some(found));
                }
                for comment in comments.drain(..).rev().take(TITLE_LINES) {
                    if let Some(found) = self.header_in_comment(comment, draft)? {
                        return Ok(Some(found));
                    }
                }
                let all_numbers =
                    |row: Candidate| row.cells.len() > 1 && row.cells.iter().all(|cell| is_numeric(cell));
                match record {
                    Some(layout) if self.titles.is_empty() => return Ok(Some((layout, cursor.line))),
                    // What stood above may be a header with other names, so positions cannot be trusted.
                    Some(_) if self.splits(cursor).any(all_numbers) => break,
                    _ => self.titles.push(cursor),
                }
            }
            cursor.skip_line();
        }
        Ok(None)
    }

    fn header(&self, at: Cursor<'a>, draft: &Draft) -> Found<'a> {
        let is_header =
            |row: Candidate| row.as_first_row().is_none() && matches!(row.as_header(draft), Ok(Some(_)));
        for row in self.splits(at) {
            // A title such as "x and y of each town" names the columns too.
            let above_header = || row.next_row().is_some_and(|next| self.splits(next.start).any(is_header));
            if let Some(layout) = row.as_header(draft)?.filter(|_| row.delimiter != BLANKS || !above_header())
            {
                return Ok(Some((layout, at.line)));
            }
        }
        Ok(None)
    }

    /// NumPy and gnuplot keep the header in a comment, and people call an index column `#`.
    fn header_in_comment(&self, at: Cursor<'a>, draft: &Draft) -> Found<'a> {
        for row in self.splits(at.uncommented()) {
            let fits = |next: Candidate| {
                next.cells.len() == row.cells.len() && next.cells.iter().any(|cell| is_numeric(cell))
            };
            if row.next_row().is_some_and(fits)
                && let Some(layout) = row.as_header(draft)?
            {
                return Ok(Some((layout, at.line)));
            }
        }
        Ok(None)
    }

    /// Blames the likeliest header or record: the first line with the most cells.
    fn refusal(&self, draft: &Draft) -> Option<InputError> {
        let rows = self.titles.iter().rev().flat_map(|&title| self.splits(title));
        let likeliest =
            rows.max_by_key(|row| (row.delimiter != BLANKS && row.cells.len() > 1, row.cells.len()));
        let unsplit = |title: &Cursor| {
            draft.refuse(title.line, "this line cannot be split into cells", "close its quotes")
        };
        likeliest.map(|row| row.refusal(draft)).or_else(|| self.titles.first().map(unsplit))
    }
}

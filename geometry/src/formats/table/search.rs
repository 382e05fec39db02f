//! Finds a table's delimiter, its header if it has one, and the columns that hold the records.

use super::candidate::Candidate;
use super::cells::is_numeric;
use super::layout::Layout;
use super::opening;
use super::rows::{BLANKS, Cursor};
use crate::InputError;
use crate::draft::Draft;
use crate::formats::Request;

/// The rarer a sign is inside a cell, the earlier it is tried.
const DELIMITERS: [u8; 5] = [b'\t', b';', b'|', b',', BLANKS];
/// The header is sought in this many lines of text.
const TITLE_LINES: usize = 30;

type Found<'a> = Result<Option<Layout<'a>>, InputError>;

/// The layout of a table, or `None` if it has nothing but blank lines and comments.
pub(super) fn layout<'a>(text: &'a str, request: &Request, draft: &mut Draft) -> Found<'a> {
    let mut cursor = Cursor::new(text);
    let mut search = Search { request, delimiters: DELIMITERS.to_vec(), titles: Vec::new() };
    // Excel's way to state the delimiter.
    if let [b's', b'e', b'p', b'=', stated] = *cursor.text().trim_matches('"').as_bytes() {
        search.delimiters = vec![stated];
        cursor.skip_line();
    }
    let found = search.run(cursor, draft)?;
    if found.as_ref().is_some_and(|layout| layout.is_named) {
        search
            .titles
            .iter()
            .for_each(|title| draft.remark(title.line, "skipped as a title above the header"));
        return Ok(found);
    }
    let first = found.as_ref().map(|layout| layout.body).or(search.titles.first().copied());
    let splits = first.into_iter().flat_map(|first| search.splits(first));
    match opening::layout_under(splits, found.as_ref(), draft)?.or(found) {
        None => search.refusal(draft).map_or(Ok(None), Err),
        found => Ok(found),
    }
}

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
        let (mut comments, may_have_header) = (Vec::new(), self.request.reading.header != Some(false));
        while !cursor.at_end() && self.titles.len() < TITLE_LINES {
            if cursor.at_comment() {
                comments.extend(may_have_header.then_some(cursor));
            } else if !cursor.at_rule() && !cursor.text().bytes().all(|byte| self.delimiters.contains(&byte))
            {
                let record = self.splits(cursor).find_map(|row| row.as_first_row());
                if record.is_none()
                    && may_have_header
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
                    Some(layout) if self.titles.is_empty() => return Ok(Some(layout)),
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
        let is_header = |row: Candidate| {
            row.as_first_row().is_none() && matches!(row.as_header(false, draft), Ok(Some(_)))
        };
        // A line of one cell is a header only if no delimiter makes one of it.
        let (several, single): (Vec<_>, Vec<_>) = self.splits(at).partition(|row| row.cells.len() > 1);
        for row in several.into_iter().chain(single) {
            // A title such as "x and y of each town" names the columns too.
            let above_header = || row.next_row().is_some_and(|next| self.splits(next.start).any(is_header));
            if let Some(layout) =
                row.as_header(false, draft)?.filter(|_| row.delimiter != BLANKS || !above_header())
            {
                return Ok(Some(layout));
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
                && let Some(layout) = row.as_header(false, draft)?
            {
                return Ok(Some(layout));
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
        let too_wide = self.titles.first().and_then(|&title| {
            let (fault, help) = self.delimiters.iter().find_map(|&delimiter| title.too_wide(delimiter))?;
            Some(draft.refuse(title.line, fault, help))
        });
        too_wide
            .or_else(|| likeliest.map(|row| row.refusal(draft)))
            .or_else(|| self.titles.first().map(unsplit))
    }
}

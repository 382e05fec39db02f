//! First lines that are no record and name no column: a count of the rows, or a header that only numbers the
//! columns. Where one may as well be a record, the likelier reading is taken, with a warning.

use super::candidate::Candidate;
use super::cells::{is_numeric, is_plain_integer};
use super::layout::Layout;
use crate::draft::Draft;
use crate::error::{counted, quote};
use crate::formats::is_missing;
use crate::{InputError, Kind};

/// From this many rows on, a first point is unlikely to spell their number by chance.
const MANY_ROWS: usize = 10;

type Found<'a> = Result<Option<Layout<'a>>, InputError>;

/// The layout of the rows under the first line, if that is such a line. `as_record` is its layout if it can be a
/// record.
pub(super) fn layout_under<'a, 'r>(
    splits: impl Iterator<Item = Candidate<'a, 'r>>,
    as_record: Option<&Layout>,
    draft: &mut Draft,
) -> Found<'a> {
    for head in splits {
        let Some(row) = head.next_row() else { continue };
        let is_record = as_record.is_some_and(|layout| layout.delimiter == head.delimiter);
        let opening = Opening { head, row, is_record };
        let found = match opening.head.request.reading.header {
            Some(true) => opening.stated_header(draft)?,
            Some(false) => opening.incomplete_record(),
            None => opening.guess(draft)?,
        };
        if found.is_some() {
            return Ok(found);
        }
    }
    Ok(None)
}

/// A table's first two lines.
struct Opening<'a, 'r> {
    head: Candidate<'a, 'r>,
    row: Candidate<'a, 'r>,
    /// Whether the first can be a record.
    is_record: bool,
}

impl<'a> Opening<'a, '_> {
    fn guess(&self, draft: &mut Draft) -> Found<'a> {
        if let Some(layout) = self.numbered_header(draft)? {
            return Ok(Some(layout));
        }
        Ok(self.count_line(draft)?.or_else(|| self.incomplete_record()))
    }

    fn say(&self, draft: &mut Draft, remark: &str) {
        draft.remark(self.head.start.line, format!("{} {remark}", quote(self.head.start.text())));
    }

    /// Whether the rows start with a name or number that pandas or R gave them.
    fn has_index(&self) -> bool {
        self.head.cells.first().is_some_and(|cell| cell.is_empty())
            || self.row.cells.len() == self.head.cells.len() + 1
    }

    /// The layout if the first line is a header. Its numbers are names only where a flag can be no position.
    fn under_header(&self, draft: &Draft) -> Found<'a> {
        let by_position = self.row.as_row_within(usize::from(self.has_index())..self.row.cells.len());
        match by_position {
            Some(layout) => Ok(Some(Layout { header: self.head.cells.clone(), ..layout })),
            None => self.head.as_header(true, draft),
        }
    }

    fn stated_header(&self, draft: &Draft) -> Found<'a> {
        // The rows show the delimiter, since the header may hold anything.
        if self.row.cells.len() < 2 && self.head.request.columns.len() > 1 {
            Ok(None)
        } else {
            self.under_header(draft)
        }
    }

    /// pandas heads columns without names `0,1`, and R `V1,V2`.
    fn numbered_header(&self, draft: &mut Draft) -> Found<'a> {
        let filled = &self.head.cells[..width(&self.head)];
        let names = filled.strip_prefix(&["".into()]).unwrap_or(filled);
        let counts = |stem: &str, from: usize| {
            names.iter().zip(from..).all(|(name, k)| name.strip_prefix(stem) == Some(&k.to_string()))
        };
        let stem = names.first().map_or("", |name| name.trim_end_matches(|last: char| last.is_ascii_digit()));
        let is_made_up = ["V", "X", "Var", "Column", "column", "col", "col_", "field_"].contains(&stem)
            && (counts(stem, 0) || counts(stem, 1));
        let is_quoted = self.head.start.at_quote() && !self.row.start.text().ends_with('"') && counts("", 1);
        let fits = self.row.cells.len() == self.head.cells.len()
            || (self.has_index() && width(&self.row) == names.len() + 1);
        let is_lone_zero = names.len() == 1 && stem.is_empty() && !self.has_index();
        if names.is_empty() || is_lone_zero || !fits || !(is_made_up || is_quoted || counts("", 0)) {
            return Ok(None);
        }
        if self.is_record && !self.has_index() && !is_quoted && !self.has_typed_columns() {
            self.say(draft, "is read as a record; if it numbers the columns, pass --header");
            return Ok(None);
        }
        let layout = self.under_header(draft)?;
        if layout.is_some() {
            let otherwise = if self.is_record { "; if it is a record, pass --no-header" } else { "" };
            self.say(draft, &format!("is taken for a header that numbers the columns{otherwise}"));
        }
        Ok(layout)
    }

    /// Whether a program wrote the rows below, and not the whole numbers above them: in each column all cells
    /// are plain integers or none is, and in some column none is.
    fn has_typed_columns(&self) -> bool {
        let rows: Vec<_> = self.head.next_row().into_iter().flat_map(Candidate::onwards).collect();
        let kinds = |at: usize| {
            let cells = rows.iter().filter_map(|row| row.cells.get(at)).filter(|cell| !is_missing(cell));
            cells.fold([false; 2], |[whole, other], cell| {
                [whole || is_plain_integer(cell), other || !is_plain_integer(cell)]
            })
        };
        let kinds: Vec<_> = (0..self.row.cells.len()).map(kinds).collect();
        kinds.contains(&[false, true]) && !kinds.contains(&[true, true])
    }

    /// A line of whole numbers, of which the first is the number of rows.
    fn count_line(&self, draft: &mut Draft) -> Found<'a> {
        let request = self.head.request;
        let Some((stated, rest)) = self.counts() else { return Ok(None) };
        let is_alone = self.head.cells.len() == 1 && width(&self.row) > 1;
        let node = self.as_node(&rest);
        let is_node = node.is_some();
        let Some(layout) = node.or_else(|| self.row.as_first_row()) else { return Ok(None) };
        let rows = self.head.after.count_rows();
        if rows != stated && (is_alone || (is_node && width(&self.row) != width(&self.head))) {
            let message = format!("this line announces {}, but the file has {rows}", counted(stated, "row"));
            return Err(draft.refuse(
                self.head.start.line,
                message,
                "the file may be cut off; if it is whole, remove the line",
            ));
        }
        let may_be_record = !is_node && width(&self.row) == width(&self.head);
        if rows != stated || (may_be_record && !request.is_geometric) {
            return Ok(None);
        }
        let gives_width = rest == [width(&self.row)];
        if may_be_record
            && !(self.has_typed_columns() && (gives_width || rows >= MANY_ROWS)
                || gives_width && rows >= MANY_ROWS)
        {
            if gives_width || rows >= MANY_ROWS || self.has_typed_columns() {
                self.say(draft, "is read as a record; if it counts the rows, pass --header");
            }
            return Ok(None);
        }
        let otherwise = if may_be_record { "; if it is a record, pass --no-header" } else { "" };
        self.say(draft, &format!("counts the rows, and is skipped{otherwise}"));
        let has_index = !is_node && rows > 2 && self.rows_are_numbered();
        let indexed = has_index.then(|| self.row.as_row_within(1..width(&self.row))).flatten();
        if indexed.is_some() || is_node {
            draft.remark(self.row.start.line, "column 1 numbers the rows, and is no coordinate");
        }
        Ok(Some(indexed.unwrap_or(layout)))
    }

    fn counts(&self) -> Option<(usize, Vec<usize>)> {
        let cells = self.head.cells[..width(&self.head)].iter();
        let numbers: Vec<usize> = cells.map(|cell| cell.parse().ok()).collect::<Option<_>>()?;
        numbers.split_first().filter(|(count, _)| **count > 0).map(|(&count, rest)| (count, rest.to_vec()))
    }

    /// The .node files of Triangle and TetGen open with the counts of points, dimensions, attributes and markers.
    fn as_node(&self, after_count: &[usize]) -> Option<Layout<'a>> {
        let &[dimensions @ (2 | 3), attributes, markers @ (0 | 1)] = after_count else { return None };
        let takes_points = matches!(
            self.head.request.kind,
            Kind::Points | Kind::PointsUpTo4D | Kind::ConvexPolygons | Kind::Rings
        );
        let fits = width(&self.row).checked_sub(1 + dimensions + markers) == Some(attributes);
        let mut layout = (takes_points && fits && self.rows_are_numbered())
            .then(|| self.row.as_row_within(1..1 + dimensions))??;
        layout.columns.label = layout.columns.label.filter(|_| self.head.request.flag("label").is_some());
        Some(Layout { width: width(&self.row), ..layout })
    }

    fn rows_are_numbered(&self) -> bool {
        let numbers = || {
            self.head
                .next_row()
                .into_iter()
                .flat_map(Candidate::onwards)
                .map(|row| row.cells.first().and_then(|cell| cell.parse().ok()))
        };
        [0usize, 1].iter().any(|&from| numbers().zip(from..).all(|(number, k)| number == Some(k)))
    }

    /// A first row that lacks a number is a row all the same, to be refused or left out as any other.
    fn incomplete_record(&self) -> Option<Layout<'a>> {
        let layout = self
            .row
            .as_first_row()
            .filter(|_| !self.is_record && self.head.cells.len() == self.row.cells.len())?;
        let cells = || layout.columns.coordinates().iter().map(|&at| &self.head.cells[at]);
        let is_row =
            cells().all(|cell| is_numeric(cell) || is_missing(cell)) && cells().any(|cell| is_missing(cell));
        is_row.then_some(Layout { body: self.head.start, ..layout })
    }
}

/// The cells of a row before any comment, and up to the last that is filled.
fn width(row: &Candidate) -> usize {
    let end =
        row.cells.iter().skip(1).position(|cell| cell.starts_with('#')).map_or(row.cells.len(), |at| at + 1);
    row.cells[..end].iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1)
}

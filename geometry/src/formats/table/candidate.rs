//! Tries one line of a table, split one way, as its header or as its first record.

use super::layout::{Cells, Content, Layout, is_numeric};
use super::names::{self, among};
use super::rows::{BLANKS, Cursor};
use crate::draft::Draft;
use crate::error::{counted, quote};
use crate::formats::{Request, wkt};
use crate::{InputError, Kind, Labels};

fn is_wkt(cell: &str) -> bool {
    wkt::starts(cell) && (cell.ends_with(')') || cell.to_ascii_uppercase().ends_with("EMPTY"))
}

pub(super) struct Candidate<'a, 'r> {
    request: &'r Request<'r>,
    pub(super) delimiter: u8,
    pub(super) cells: Cells<'a>,
    pub(super) start: Cursor<'a>,
    after: Cursor<'a>,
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
        Self::split(self.request, start, self.delimiter)
    }

    fn flag(&self, column: &str) -> Option<&'r str> {
        match column {
            "x" => self.request.options.x.as_deref(),
            "y" => self.request.options.y.as_deref(),
            "label" => self.request.label_flag(),
            _ => None,
        }
    }

    /// The column that a flag gives by its number.
    fn numbered(&self, flag: &str) -> Option<usize> {
        flag.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < self.cells.len())
    }

    /// The cells that name `column`: those that do so most closely.
    fn named(&self, column: &str) -> Vec<usize> {
        let flag = self.flag(column);
        let found = names::closest(&self.cells, flag.unwrap_or(column), flag.is_none());
        if found.is_empty() { flag.and_then(|flag| self.numbered(flag)).into_iter().collect() } else { found }
    }

    fn column(&self, column: &str, draft: &Draft) -> Result<Option<usize>, InputError> {
        match self.named(column)[..] {
            [first, second, ..] => Err(draft.refuse(
                self.start.line,
                format!("columns {} and {} both give {}", first + 1, second + 1, quote(column)),
                "rename one; --x, --y and --label also take a column's number",
            )),
            ref found => Ok(found.first().copied()),
        }
    }

    fn wkt_column(&self) -> Option<usize> {
        self.cells.iter().position(|cell| is_wkt(cell)).filter(|_| self.request.takes_geometries())
    }

    /// The layout under this line, if it names the columns.
    pub(super) fn as_header(&self, draft: &Draft) -> Result<Option<Layout<'a>>, InputError> {
        let Request { kind, columns, .. } = *self.request;
        let names = |column: &&str| {
            self.named(column).first().is_some_and(|&at| {
                !is_numeric(&self.cells[at])
                    || self.flag(column).is_some_and(|flag| self.numbered(flag).is_none())
            })
        };
        let content = if kind != Kind::Rings && columns.iter().all(names) {
            let more: &[&str] = if kind == Kind::PointsUpTo4D { &["z", "w"] } else { &[] };
            let found: Result<Vec<_>, _> =
                columns.iter().chain(more).map(|name| self.column(name, draft)).collect();
            Content::Numbers(found?.into_iter().flatten().collect())
        } else {
            let by_name = || self.cells.iter().position(|cell| names::is_geometry(cell));
            let by_row = self
                .next_row()
                .filter(|row| row.cells.len() == self.cells.len())
                .and_then(|row| row.wkt_column());
            let flagged = kind != Kind::Rings && columns.iter().any(|column| self.flag(column).is_some());
            match by_row.or_else(|| by_name().filter(|_| self.delimiter != BLANKS)) {
                Some(at) if self.request.takes_geometries() && !flagged && self.wkt_column().is_none() => {
                    Content::Wkt(at)
                }
                _ => return Ok(None),
            }
        };
        let label = if self.request.labels == Labels::Ignored { None } else { self.column("label", draft)? };
        let (delimiter, header, width) = (self.delimiter, self.cells.clone(), self.cells.len());
        let mut layout = Layout { delimiter, header, width, content, label, body: self.after };
        // R writes each row's name, in quotes, under no heading.
        if self.start.at_quote()
            && self.next_row().is_some_and(|row| row.start.at_quote() && row.cells.len() == width + 1)
        {
            layout.add_index_column();
        }
        Ok(Some(layout))
    }

    /// The layout by position, if this line is a record.
    pub(super) fn as_first_row(&self) -> Option<Layout<'a>> {
        let Request { kind, columns, labels, .. } = *self.request;
        let place =
            |(at, column): (usize, &&str)| self.flag(column).map_or(Some(at), |flag| self.numbered(flag));
        let numeric = |at: &usize| self.cells.get(*at).is_some_and(|cell| is_numeric(cell));
        let (content, next) = match self.wkt_column() {
            Some(at) => (Content::Wkt(at), None),
            None if kind == Kind::Rings => return None,
            None => {
                let found = columns.iter().enumerate().map(|column| place(column).filter(numeric));
                let mut found: Vec<_> = found.collect::<Option<_>>()?;
                if kind == Kind::PointsUpTo4D && found == [0, 1] {
                    found.extend((2..4).take_while(numeric));
                }
                let next = found.iter().max().map(|last| last + 1);
                (Content::Numbers(found), next)
            }
        };
        let label = match self.flag("label") {
            Some(flag) => self.numbered(flag),
            None => next.filter(|&at| {
                labels != Labels::Ignored && self.cells.get(at).is_some_and(|cell| !cell.is_empty())
            }),
        };
        let (delimiter, width) = (self.delimiter, self.cells.len());
        Some(Layout { delimiter, header: Vec::new(), width, content, label, body: self.start })
    }

    /// Why this line, the likeliest of a table, is neither header nor record.
    pub(super) fn refusal(&self, draft: &Draft) -> InputError {
        let (Request { kind, columns, .. }, line) = (*self.request, self.start.line);
        if kind == Kind::Rings {
            let help = "give WKT such as POLYGON ((0 0, 4 0, 0 4, 0 0)), or GeoJSON";
            return draft.refuse(line, "this problem takes a polygon's rings, not a table of numbers", help);
        }
        let flags =
            if columns.starts_with(&["x", "y"]) { ", or name the columns with --x and --y" } else { "" };
        let help =
            format!("start the table with the header `{}`{flags}; put # before a title", columns.join(","));
        let missing = columns.iter().filter(|column| self.named(column).is_empty());
        let missing: Vec<_> = missing.map(|column| quote(self.flag(column).unwrap_or(column))).collect();
        let unflagged = columns.iter().all(|column| self.flag(column).is_none());
        let message = if (unflagged && self.cells.iter().any(|cell| is_numeric(cell))) || missing.is_empty() {
            let wanted = counted(columns.len(), "number");
            format!("{} is no header, and does not start with {wanted}", quote(self.start.text()))
        } else {
            format!("no column {}{}", missing.join(" or "), among(&self.cells))
        };
        draft.refuse(line, message, help)
    }
}

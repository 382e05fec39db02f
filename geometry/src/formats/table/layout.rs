//! Finds a table's delimiter, its header if it has one, and the columns that hold the records.

use std::borrow::Cow;

use super::names::{self, among};
use super::rows::{BLANKS, Cursor};
use crate::decimal::{BadNumber, Decimal};
use crate::draft::Draft;
use crate::error::{counted, quote};
use crate::formats::{Request, wkt};
use crate::{DecimalMark, InputError, Kind, Labels};

/// The rarer a sign is inside a cell, the earlier it is tried.
const DELIMITERS: [u8; 5] = [b'\t', b';', b'|', b',', BLANKS];
/// The header is sought in this many lines of text.
const TITLE_LINES: usize = 30;

type Cells<'a> = Vec<Cow<'a, str>>;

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

fn is_wkt(cell: &str) -> bool {
    wkt::starts(cell) && (cell.ends_with(')') || cell.to_ascii_uppercase().ends_with("EMPTY"))
}

/// One line split one way, which may be a header or a first row.
struct Candidate<'a, 'r> {
    request: &'r Request<'r>,
    delimiter: u8,
    cells: Cells<'a>,
    start: Cursor<'a>,
    after: Cursor<'a>,
}

impl<'a, 'r> Candidate<'a, 'r> {
    fn split(request: &'r Request<'r>, start: Cursor<'a>, delimiter: u8) -> Option<Self> {
        let (mut after, mut cells) = (start, Vec::new());
        after.row(delimiter, &mut cells).ok()?;
        Some(Self { request, delimiter, cells, start, after })
    }

    fn next_row(&self) -> Option<Self> {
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

    fn as_header(&self, draft: &Draft) -> Result<Option<Layout<'a>>, InputError> {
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

    fn as_first_row(&self) -> Option<Layout<'a>> {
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
}

impl<'a> Layout<'a> {
    /// The layout of a table, or `None` if it has nothing but blank lines and comments.
    pub(super) fn find(
        text: &'a str,
        request: &Request,
        draft: &mut Draft,
    ) -> Result<Option<Self>, InputError> {
        let (mut cursor, mut delimiters) = (Cursor::new(text), DELIMITERS.to_vec());
        // Excel's way to state the delimiter.
        if let [b's', b'e', b'p', b'=', stated] = *cursor.text().trim_matches('"').as_bytes() {
            delimiters = vec![stated];
            cursor.skip_line();
        }
        let splits =
            |at: Cursor<'a>| delimiters.iter().filter_map(move |&sign| Candidate::split(request, at, sign));
        let (mut titles, mut comment) = (Vec::new(), None);
        while !cursor.at_end() && titles.len() < TITLE_LINES {
            if cursor.at_comment() {
                comment = Some(cursor);
            } else if !cursor.text().chars().all(|sign| sign.is_ascii() && delimiters.contains(&(sign as u8)))
            {
                let first_row = splits(cursor).find_map(|row| row.as_first_row());
                for header in splits(cursor).filter(|_| first_row.is_none()) {
                    if let Some(layout) = header.as_header(draft)? {
                        titles.iter().for_each(|title: &Cursor| {
                            draft.remark(title.line, "skipped as a title above the header")
                        });
                        return layout.with_labels_checked(request, header.start.line, draft);
                    }
                }
                // NumPy and gnuplot keep the header in a comment.
                for header in comment
                    .take()
                    .filter(|_| titles.is_empty())
                    .into_iter()
                    .flat_map(|at| splits(at.uncommented()))
                {
                    let fits = |row: Candidate| {
                        row.cells.len() == header.cells.len() && row.cells.iter().any(|cell| is_numeric(cell))
                    };
                    if header.next_row().is_some_and(fits)
                        && let Some(layout) = header.as_header(draft)?
                    {
                        return layout.with_labels_checked(request, header.start.line, draft);
                    }
                }
                match first_row {
                    Some(layout) if titles.is_empty() => {
                        return layout.with_labels_checked(request, cursor.line, draft);
                    }
                    Some(_)
                        if splits(cursor).any(|row| {
                            row.cells.len() > 1 && row.cells.iter().all(|cell| is_numeric(cell))
                        }) =>
                    {
                        break;
                    }
                    _ => titles.push(cursor),
                }
            }
            cursor.skip_line();
        }
        // The likeliest header or first row: the first line with the most cells.
        let rows = titles.iter().rev().flat_map(|&title| splits(title));
        let weight = |row: &Candidate| (row.delimiter != BLANKS && row.cells.len() > 1, row.cells.len());
        match (rows.max_by_key(weight), titles.first()) {
            (Some(row), _) => Err(no_columns(&row, draft)),
            (None, Some(title)) => {
                Err(draft.refuse(title.line, "this line cannot be split into cells", "close its quotes"))
            }
            (None, None) => Ok(None),
        }
    }

    fn add_index_column(&mut self) {
        self.header.insert(0, "".into());
        self.width += 1;
        let columns = match &mut self.content {
            Content::Numbers(columns) => &mut columns[..],
            Content::Wkt(column) => std::slice::from_mut(column),
        };
        columns.iter_mut().chain(&mut self.label).for_each(|column| *column += 1);
    }

    fn with_labels_checked(
        self,
        request: &Request,
        line: u32,
        draft: &Draft,
    ) -> Result<Option<Self>, InputError> {
        let needed = request.labels == Labels::Required
            && request.kind != Kind::ConvexPolygons
            && matches!(self.content, Content::Numbers(_));
        match request.label_flag().or(needed.then_some("label")) {
            Some(name) if self.label.is_none() => Err(draft.refuse(
                line,
                format!("no column {}{}", quote(name), among(&self.header)),
                "give the column of labels with --label, by its name or its number",
            )),
            _ => Ok(Some(self)),
        }
    }
}

fn no_columns(row: &Candidate, draft: &Draft) -> InputError {
    let (Request { kind, columns, .. }, line) = (*row.request, row.start.line);
    if kind == Kind::Rings {
        let help = "give WKT such as POLYGON ((0 0, 4 0, 0 4, 0 0)), or GeoJSON";
        return draft.refuse(line, "this problem takes a polygon's rings, not a table of numbers", help);
    }
    let flags = if columns.starts_with(&["x", "y"]) { ", or name the columns with --x and --y" } else { "" };
    let help =
        format!("start the table with the header `{}`{flags}; put # before a title", columns.join(","));
    let missing = columns.iter().filter(|column| row.named(column).is_empty());
    let missing: Vec<_> = missing.map(|column| quote(row.flag(column).unwrap_or(column))).collect();
    let unflagged = columns.iter().all(|column| row.flag(column).is_none());
    let message = if (unflagged && row.cells.iter().any(|cell| is_numeric(cell))) || missing.is_empty() {
        let wanted = counted(columns.len(), "number");
        format!("{} is no header, and does not start with {wanted}", quote(row.start.text()))
    } else {
        format!("no column {}{}", missing.join(" or "), among(&row.cells))
    };
    draft.refuse(line, message, help)
}

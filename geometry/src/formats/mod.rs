//! The file formats, told apart by content.

mod geojson;
mod geometries;
mod table;
mod tsplib;
mod wkt;

use crate::draft::Draft;
use crate::{InputError, Kind, Labels, ReadOptions, Shape, Source};

/// What is wanted of one file.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) kind: Kind,
    pub(crate) labels: Labels,
    /// The numbers of a record, by name.
    pub(crate) columns: &'a [&'a str],
    pub(crate) options: &'a ReadOptions,
}

impl<'a> Request<'a> {
    pub(crate) fn new(Shape { kind, labels }: Shape, options: &'a ReadOptions) -> Self {
        Self { kind, labels, columns: kind.columns(), options }
    }

    /// What `--label` names, if labels are wanted.
    fn label_flag(&self) -> Option<&'a str> {
        self.options.label.as_deref().filter(|_| self.labels != Labels::Ignored)
    }

    /// Whether vertices can give the records: they have no radius, and no columns of a user's naming.
    fn takes_geometries(&self) -> bool {
        !matches!(self.kind, Kind::Circles | Kind::HalfPlanes) && self.columns == self.kind.columns()
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Format {
    Table,
    Tsplib,
    Wkt,
    GeoJson,
    Markup,
}

fn detect(text: &str) -> Format {
    let mut lines = text.lines().map(trim).filter(|line| !line.is_empty() && !is_comment(line)).take(100);
    let start = lines.clone().next().map_or("", |line| &text[offset_in(text, line)..]);
    match start.as_bytes() {
        _ if geojson::starts(start) => Format::GeoJson,
        [b'<', ..] => Format::Markup,
        _ if wkt::starts(start) => Format::Wkt,
        _ if lines.any(tsplib::is_own_line) => Format::Tsplib,
        _ => Format::Table,
    }
}

/// Reads the records of a file of any format. There is at least one.
pub(crate) fn parse(source: &Source, request: &Request) -> Result<Draft, InputError> {
    let (text, encoding_guessed) = source.decode(request.options.encoding.as_deref())?;
    let mut draft = Draft::new(source.name());
    let refuse = |message: &str, help: &str| Err(InputError::new(source.name(), message, help));
    let columns = format!("give a table with the columns {}", request.columns.join(", "));
    let format = detect(&text);
    match format {
        Format::Markup => return refuse("this is XML or HTML", "convert it to CSV, WKT or GeoJSON"),
        Format::Table => table::parse(&text, request, &mut draft)?,
        _ if !request.takes_geometries() => {
            return refuse("TSPLIB, WKT and GeoJSON cannot hold these records", &columns);
        }
        Format::Tsplib => tsplib::parse(&text, request, &mut draft)?,
        Format::Wkt => wkt::parse(&text, request, &mut draft)?,
        Format::GeoJson => geojson::parse(&text, request, &mut draft)?,
    }
    if draft.len() == 0 {
        return refuse("holds no records", &format!("give a file of {}", request.kind.name()));
    }
    if format != Format::Table && (request.options.x.is_some() || request.options.y.is_some()) {
        draft.remark(draft.line_of(0), "--x and --y have no effect on a file that is no table");
    }
    if let Some(line) = draft.first_foreign_label().filter(|_| encoding_guessed) {
        draft.remark(
            line,
            "not UTF-8, so labels were read as Windows-1252; if they look wrong, pass --encoding",
        );
    }
    Ok(draft)
}

/// White space, with the invisible marks that editors and joined files leave behind.
fn is_blank(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{200e}' | '\u{200f}')
}

fn trim(text: &str) -> &str {
    let ends_clean = matches!(text.as_bytes(), [b'!'..=b'~', .., b'!'..=b'~']);
    if ends_clean { text } else { text.trim_matches(is_blank) }
}

/// Whether a line is a comment, or a Markdown fence round pasted text.
fn is_comment(line: &str) -> bool {
    // What a spreadsheet shows for a formula that failed is a bad number, not a remark.
    const FAILED_FORMULAS: [&str; 7] = ["#DIV/0!", "#N/A", "#NAME?", "#NULL!", "#NUM!", "#REF!", "#VALUE!"];
    matches!(line.as_bytes(), [b'#' | b'%', ..] | [b'/', b'/', ..] | [b'`', b'`', b'`', ..])
        && !FAILED_FORMULAS.iter().any(|failed| line.starts_with(failed))
}

/// Where `part`, a slice of `text`, starts in it.
fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

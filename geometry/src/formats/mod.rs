//! The file formats, told apart by content.

mod cell;
mod geojson;
mod geometries;
mod json;
mod table;
mod tsplib;
mod wkb;
mod wkt;

use crate::decimal::LONGEST;
use crate::draft::Draft;
use crate::error::quote;
use crate::{InputError, Kind, Labels, Reading, Schema, Source};

/// What is wanted of one file.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) kind: Kind,
    pub(crate) labels: Labels,
    /// The numbers of a record, by name.
    pub(crate) columns: &'a [&'a str],
    pub(crate) reading: &'a Reading,
    /// Whether the records are of `kind`, not rows of a program's own inputs.
    pub(crate) is_geometric: bool,
    /// Whether there is no other file that the flags may be meant for.
    pub(crate) is_alone: bool,
}

impl<'a> Request<'a> {
    pub(crate) fn new(Schema { kind, labels }: Schema, reading: &'a Reading) -> Self {
        Self { kind, labels, columns: kind.columns(), reading, is_geometric: true, is_alone: true }
    }

    fn table_help(&self) -> String {
        format!("give a table with the columns {}", self.columns.join(", "))
    }

    fn reads_labels(&self) -> bool {
        self.labels != Labels::Ignored && !self.reading.no_label
    }

    /// What the flag for one of a record's parts names.
    fn flag(&self, column: &str) -> Option<&'a str> {
        let Reading { options, z, w, .. } = self.reading;
        match column {
            "x" => options.x.as_deref(),
            "y" => options.y.as_deref(),
            "z" => z.as_deref(),
            "w" => w.as_deref(),
            "label" => options.label.as_deref().filter(|_| self.reads_labels()),
            _ => None,
        }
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
    Json,
    Markup,
}

fn detect(text: &str) -> Format {
    let mut lines = text.lines().map(trim).filter(|line| !line.is_empty() && !is_comment(line)).take(100);
    let start = lines.clone().next().map_or("", |line| &text[offset_in(text, line)..]);
    match start.as_bytes() {
        _ if json::starts(start) => Format::Json,
        [b'<', ..] => Format::Markup,
        _ if wkt::starts(start) && !wkt::starts_row(start) => Format::Wkt,
        _ if lines.any(|line| line.len() < LONGEST && tsplib::is_own_line(line)) => Format::Tsplib,
        _ => Format::Table,
    }
}

/// Reads the records of a file of any format. There is at least one.
pub(crate) fn parse(source: &Source, request: &Request) -> Result<Draft, InputError> {
    let mut draft = Draft::new(source.name());
    draft.records.skips_invalid = request.reading.skip_invalid;
    let encoding_guessed = match source.table() {
        Some(table) => table::parse_in_memory(table, request, &mut draft).map(|()| false)?,
        None => {
            let (text, is_guessed) = source.decode(request.reading.options.encoding.as_deref())?;
            parse_text(&text, request, &mut draft).map(|()| is_guessed)?
        }
    };
    if let Some(fault) = draft.skipped.first_fault().filter(|_| draft.len() == 0) {
        return Err(fault.leaving_nothing());
    }
    if draft.len() == 0 {
        let help = if request.is_geometric {
            format!("give a file of {}", request.kind.name())
        } else {
            request.table_help()
        };
        return Err(InputError::new(source.name(), "holds no records", help));
    }
    if request.kind == Kind::PointsUpTo4D && draft.records.minimized.is_empty() {
        draft.records.minimized = minimized_axes(request, draft.width())?;
    }
    draft.remark_on_like_labels();
    if let Some(line) = draft.first_foreign_label().filter(|_| encoding_guessed) {
        draft.remark(
            line,
            "not UTF-8, so labels were read as Windows-1252; if they look wrong, pass --encoding",
        );
    }
    Ok(draft)
}

fn parse_text(text: &str, request: &Request, draft: &mut Draft) -> Result<(), InputError> {
    let format = detect(text);
    let text = if format == Format::Json { json::without_nan(text) } else { text.into() };
    match format {
        Format::Markup => {
            Err(InputError::new(draft.name(), "this is XML or HTML", "convert it to CSV, WKT or GeoJSON"))
        }
        Format::Table => table::parse(&text, request, draft),
        Format::Json if !geojson::opens(&text) => table::parse_json(&text, request, draft),
        _ if !request.takes_geometries() => {
            let message = "TSPLIB, WKT and GeoJSON cannot hold these records";
            Err(InputError::new(draft.name(), message, request.table_help()))
        }
        Format::Tsplib => tsplib::parse(&text, request, draft),
        Format::Wkt => wkt::parse(&text, request, draft),
        Format::Json => geojson::parse(&text, request, draft),
    }
}

/// Where no column has a name, `--minimize` goes by those of the axes.
fn minimized_axes(request: &Request, width: usize) -> Result<Vec<usize>, InputError> {
    let axes = &["x", "y", "z", "w"][..width];
    let axis = |name: &String| {
        axes.iter().position(|axis| axis.eq_ignore_ascii_case(name)).ok_or_else(|| {
            InputError::new(
                "--minimize",
                format!("{} is no axis", quote(name)),
                format!("give one of {}", axes.join(", ")),
            )
        })
    };
    request.reading.minimize.iter().map(axis).collect()
}

/// Whether a cell is empty, or holds what some tool writes for a value that it lacks.
fn is_missing(cell: &str) -> bool {
    const WORDS: [&str; 14] = [
        "", "NA", "N/A", "#N/A", "<NA>", "NaN", "-NaN", "NULL", "None", "missing", "unknown", "\\N", "-", ".",
    ];
    WORDS.iter().any(|word| word.eq_ignore_ascii_case(cell))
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

//! Tables: cells parted by commas, semicolons, tabs, bars or blanks.

mod layout;
mod rows;

use std::borrow::Cow;

use self::layout::{Content, Layout, is_numeric};
use self::rows::{BLANKS, Cursor};
use super::geometries::Geometries;
use super::{Request, wkt};
use crate::decimal::Decimal;
use crate::draft::Draft;
use crate::error::{counted, quote};
use crate::{DecimalMark, InputError};

pub(super) fn parse(text: &str, request: &Request, draft: &mut Draft) -> Result<(), InputError> {
    let Some(layout) = Layout::find(text, request, draft)? else { return Ok(()) };
    match &layout.content {
        Content::Numbers(columns) => read_numbers(&layout, columns, request, draft),
        Content::Wkt(column) => {
            let mut geometries = Geometries::new(request);
            each_row(&layout, draft, |draft, line, cells| {
                let parts = wkt::parse_cell(&cells[*column], line, draft)?;
                geometries.add(draft, line, parts, layout.label.map(|at| &*cells[at]))
            })
        }
    }
}

fn read_numbers(
    layout: &Layout,
    columns: &[usize],
    request: &Request,
    draft: &mut Draft,
) -> Result<(), InputError> {
    // Only a comma in a number puts the mark in doubt, and only then is the table read twice.
    let (mut mark, mut values) = (request.options.decimal_mark, Vec::new());
    let may_hold_commas = layout.delimiter != b',' || layout.body.holds('"');
    if mark.is_none() && may_hold_commas && layout.body.holds(',') {
        mark = Some(decimal_mark(layout, columns, &mut Draft::new(draft.name()))?);
    }
    each_row(layout, draft, |draft, line, cells| {
        for cell in columns.iter().map(|&at| &*cells[at]) {
            let value = match mark.unwrap_or(DecimalMark::Point) {
                mark @ DecimalMark::Point => {
                    Decimal::parse(cell).or_else(|_| Decimal::parse_marked(cell, mark))
                }
                mark @ DecimalMark::Comma => Decimal::parse_marked(cell, mark),
            };
            values.push(value.map_err(|fault| fault.at(draft.place(line), cell))?);
        }
        draft.push(line, values.drain(..), layout.label.map(|at| &*cells[at]))
    })?;
    if layout.header.is_empty() && layout.width > columns.len() && request.options.x.is_none() {
        remark_on_positions(layout, draft);
    }
    Ok(())
}

/// Without a header, spare columns may mean that the numbers are not where they are taken from.
fn remark_on_positions(layout: &Layout, draft: &mut Draft) {
    let firsts = || draft.values.iter().step_by(draft.width()).map(|value| value.in_small_units(0));
    let counts_rows =
        draft.len() > 2 && [0, 1].iter().any(|&from| firsts().zip(from..).all(|(a, b)| a == Some(b)));
    let (mut first_row, mut cells) = (layout.body, Vec::new());
    let used = draft.width() + usize::from(layout.label.is_some());
    let has_spare = first_row.row(layout.delimiter, &mut cells).is_ok()
        && cells.iter().skip(used).any(|cell| is_numeric(cell));
    if counts_rows {
        draft.remark(
            layout.body.line,
            "column 1 counts the rows but is read as a coordinate; if it is an index, add a header",
        );
    } else if has_spare {
        draft.remark(
            layout.body.line,
            "with no header the first columns are read, and the numbers after them ignored",
        );
    }
}

/// The mark that the table's numbers show. `1,234` alone shows none.
fn decimal_mark(layout: &Layout, columns: &[usize], scratch: &mut Draft) -> Result<DecimalMark, InputError> {
    let (mut point, mut comma, mut doubtful) = (None, None, None);
    each_row(layout, scratch, |_, line, cells| {
        for cell in columns.iter().map(|&at| &*cells[at]) {
            let reads_with = |mark| Decimal::parse_marked(cell, mark).is_ok();
            let has_comma = cell.contains(',');
            if (has_comma && (comma.is_none() || cell.contains('.')))
                || (point.is_none() && cell.contains('.'))
            {
                let witness = match (reads_with(DecimalMark::Point), reads_with(DecimalMark::Comma)) {
                    (true, false) => &mut point,
                    (false, true) => &mut comma,
                    (true, true) if has_comma => &mut doubtful,
                    _ => continue,
                };
                witness.get_or_insert_with(|| (line, quote(cell)));
            }
        }
        Ok(())
    })?;
    match (point, comma, doubtful) {
        (Some((other_line, other)), Some((line, cell)), _) => Err(scratch.refuse(
            line,
            format!("{cell} has a decimal comma, but {other} on line {other_line} a decimal point"),
            "use one decimal mark throughout",
        )),
        (None, Some(_), _) => Ok(DecimalMark::Comma),
        (None, None, Some((line, cell))) => Err(scratch.refuse(
            line,
            format!("{cell} is ambiguous: its comma may be a decimal comma or a thousands separator"),
            "pass --decimal comma if it marks the fraction, or --decimal point if it groups thousands",
        )),
        _ => Ok(DecimalMark::Point),
    }
}

/// Calls `visit` with the line and cells of each row that holds a record; it has all the cells needed.
fn each_row(
    layout: &Layout,
    draft: &mut Draft,
    mut visit: impl FnMut(&mut Draft, u32, &[Cow<str>]) -> Result<(), InputError>,
) -> Result<(), InputError> {
    let last_column = match &layout.content {
        Content::Numbers(columns) => columns.iter().max().copied(),
        Content::Wkt(column) => Some(*column),
    };
    let needed = last_column.max(layout.label).map_or(0, |last| last + 1);
    let (mut cursor, mut cells) = (layout.body, Vec::new());
    while !cursor.at_end() {
        let start = cursor;
        if cursor.at_comment() {
            if !is_record_with_comment_sign(layout, cursor) {
                cursor.skip_line();
                continue;
            }
            draft.remark(start.line, "starts like a comment, but is a whole row and is read as one");
        }
        cursor
            .row(layout.delimiter, &mut cells)
            .map_err(|(fault, help)| draft.refuse(start.line, fault, help))?;
        // Joined files repeat their header.
        if cells.iter().all(|cell| cell.is_empty()) || cells == layout.header {
            continue;
        }
        let spare = cells.get(layout.width..).unwrap_or_default();
        let has_spare = spare.iter().find(|cell| !cell.is_empty()).is_some_and(|cell| !cell.starts_with('#'));
        // Between blanks nothing shows which cell is missing.
        let least = if layout.delimiter == BLANKS { layout.width } else { needed };
        if has_spare || cells.len() < least {
            let model = if layout.header.is_empty() { "the first row" } else { "the header" };
            let (row, count) = (quote(start.text()), counted(cells.len(), "cell"));
            let help = match has_spare {
                true => {
                    "a decimal comma, a thousands separator or a delimiter in a name splits a cell: quote it"
                }
                false => "fill in the missing cells, or start the line with # to leave it out",
            };
            return Err(draft.refuse(
                start.line,
                format!("{row} has {count}, and {model} {}", layout.width),
                help,
            ));
        }
        if layout.header.iter().skip(cells.len()).any(|name| !name.is_empty()) {
            draft
                .remark(start.line, "has fewer cells than the header; the last ones are taken to be missing");
        }
        visit(draft, start.line, &cells)?;
    }
    Ok(())
}

/// A first cell such as `#ff0000` or `#12` must not cost the table a row.
fn is_record_with_comment_sign(layout: &Layout, cursor: Cursor) -> bool {
    let mut cells = Vec::new();
    let whole = cursor.line_alone().row(layout.delimiter, &mut cells).is_ok() && cells.len() == layout.width;
    whole
        && match &layout.content {
            Content::Numbers(columns) => columns.iter().all(|&at| is_numeric(&cells[at])),
            Content::Wkt(column) => *column > 0 && wkt::starts(&cells[*column]),
        }
}

//! Tables that are columns in memory. Their columns are chosen as a file's are, and their numbers need no reading.

use std::borrow::Cow;

use super::candidate::{SAMPLE_BYTES, SAMPLE_ROWS, header_help, missing_columns};
use super::columns::{Columns, Content};
use super::labels;
use super::names::{Cells, Header};
use super::naming::Naming;
use super::notation::Notation;
use super::writer::Writer;
use crate::draft::{Draft, NO_LINE};
use crate::error::counted;
use crate::formats::{Request, trim};
use crate::{InputError, Table, Values};

pub(in crate::formats) fn parse(
    table: &Table,
    request: &Request,
    draft: &mut Draft,
) -> Result<(), InputError> {
    draft.records.is_in_memory = true;
    let rows = table.rows();
    if let Some(at) = table.columns.iter().position(|column| column.len() != rows) {
        let length = counted(table.columns[at].len(), "row");
        let message = format!("column {} has {length}, and column 1 has {rows}", at + 1);
        return Err(draft.refuse(NO_LINE, message, "give every column a value in each row"));
    }
    if rows == 0 {
        return Ok(());
    }
    let header: Cells = table.header.iter().map(|name| trim(name).into()).collect();
    let columns = if header.is_empty() {
        by_position(table, request, draft)?
    } else {
        by_name(table, &header, request, draft)?
    };
    labels::check(&columns, &header, request, NO_LINE, draft)?;

    let mut writer = Writer::new(request, (&columns, &header, NO_LINE), Notation::PLAIN, draft)?;
    let (numeric, geometry) = match &columns.content {
        Content::Numbers(numeric, _) => (&numeric[..], None),
        Content::Geometry(at) => (&[][..], Some(at)),
    };
    let mut cells = vec![Cow::from(""); table.columns.len()];
    for row in 0..rows {
        let unknown = numeric.iter().filter(|&&at| !table.columns[at].is_number(row));
        for &at in columns.label.iter().chain(&columns.sense).chain(geometry).chain(unknown) {
            cells[at] = cell(&table.columns[at], row);
        }
        writer.add_with(&cells, |at| table.columns[at].number(row), row as u32, draft)?;
    }
    writer.finish(draft)
}

fn cell(column: &Values, row: usize) -> Cow<'_, str> {
    match column.text(row) {
        Cow::Borrowed(text) => trim(text).into(),
        number => number,
    }
}

fn by_name(table: &Table, header: &Cells, request: &Request, draft: &Draft) -> Result<Columns, InputError> {
    let rows = 0..table.rows().min(SAMPLE_ROWS).min(SAMPLE_BYTES.div_ceil(header.len()));
    let sample: Vec<Cells> =
        rows.map(|row| table.columns.iter().map(|column| cell(column, row)).collect()).collect();
    let naming = Naming { request, header: Header::new(header), sample: &sample, is_certain: true };
    naming.columns().map_err(|(fault, help)| draft.refuse(NO_LINE, fault, help))?.ok_or_else(|| {
        let message = missing_columns(request, header).unwrap_or("no columns of coordinates".into());
        draft.refuse(NO_LINE, message, header_help(request))
    })
}

fn by_position(table: &Table, request: &Request, draft: &mut Draft) -> Result<Columns, InputError> {
    // A NaN in the first row does not make a column one of text.
    let first = |column| if matches!(column, &Values::Texts(_)) { cell(column, 0) } else { "0".into() };
    let (first_row, width): (Cells, _) = (table.columns.iter().map(first).collect(), table.columns.len());
    let mut columns = Columns::by_position(&first_row, 0..width, request).ok_or_else(|| {
        let wanted = counted(request.columns.len(), "number");
        let message = format!("has {}, and does not start with {wanted}", counted(width, "column"));
        draft.refuse(0, message, request.table_help())
    })?;
    let read = columns.reach();
    if width > read {
        draft.remark(NO_LINE, format!("has {width} columns, and only the first {read} are read"));
    }
    if let Some(at) = columns.label.filter(|_| request.flag("label").is_none()) {
        let (values, column) = (&table.columns[at], at + 1);
        if (0..table.rows()).any(|row| values.number(row).is_some_and(|number| number.exponent() < 0)) {
            columns.label = None;
            let remark =
                format!("column {column} holds fractions, so it is no label; --label {column} makes it one");
            draft.remark(NO_LINE, remark);
        }
    }
    Ok(columns)
}

//! Tables: cells parted by commas, semicolons, tabs, bars or blanks.

mod body;
mod candidate;
mod layout;
mod names;
mod notation;
mod rows;

use self::body::Body;
use self::layout::{Content, Layout, is_numeric};
use self::notation::Notation;
use super::geometries::Geometries;
use super::{Request, wkt};
use crate::InputError;
use crate::draft::Draft;

pub(super) fn parse(text: &str, request: &Request, draft: &mut Draft) -> Result<(), InputError> {
    let Some(layout) = Layout::find(text, request, draft)? else { return Ok(()) };
    let mut body = Body::new(&layout);
    match &layout.content {
        Content::Numbers(columns) => {
            let notation = Notation::find(&layout, columns, request.options.decimal_mark, draft)?;
            let mut values = Vec::new();
            while let Some(line) = body.advance(draft)? {
                for &at in columns {
                    values.push(notation.number(&body.cells[at], line, draft)?);
                }
                draft.push(line, values.drain(..), body.label())?;
            }
            if layout.header.is_empty() && layout.width > columns.len() && request.options.x.is_none() {
                remark_on_positions(&layout, draft);
            }
        }
        Content::Wkt(column) => {
            let mut geometries = Geometries::new(request);
            while let Some(line) = body.advance(draft)? {
                let parts = wkt::parse_cell(&body.cells[*column], line, draft)?;
                geometries.add(draft, line, parts, body.label())?;
            }
        }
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

//! Tables: cells parted by commas, semicolons, tabs, bars or blanks, rows in JSON, or columns in memory.

mod body;
mod candidate;
mod cells;
mod columns;
mod in_memory;
mod labels;
mod layout;
mod names;
mod naming;
mod notation;
mod objects;
mod opening;
mod outlines;
mod rows;
mod search;
mod writer;

pub(super) use in_memory::parse as parse_in_memory;
pub(super) use objects::parse as parse_json;

use self::body::Body;
use self::cells::is_numeric;
use self::columns::{Content, Form};
use self::layout::Layout;
use self::notation::Notation;
use self::writer::Writer;
use super::Request;
use crate::InputError;
use crate::draft::Draft;

pub(super) fn parse(text: &str, request: &Request, draft: &mut Draft) -> Result<(), InputError> {
    let Some(mut layout) = search::layout(text, request, draft)? else { return Ok(()) };
    body::pass_units(&mut layout, request, draft);
    let guessed_label = layout.columns.label;
    labels::reconsider(&mut layout, request, draft)?;
    labels::check(&layout.columns, &layout.header, request, layout.line, draft)?;

    let notation = Notation::find(&layout, request, draft)?;
    let mut writer = Writer::new(request, (&layout.columns, &layout.header, layout.line), notation, draft)?;
    let mut body = Body::new(&layout, request);
    while let Some(line) = body.advance(draft)? {
        match body.check(draft) {
            Ok(()) if body.looks_like_totals() => {
                if body.at_last_row() && writer.is_sum_of_all(&body.cells, line, draft) {
                    draft.remark(line, "holds the sums of the rows above, and is skipped");
                } else {
                    draft.remark(
                        line,
                        "looks like a row of totals, but is read as a record; a # before it leaves it out",
                    );
                    writer.add(&body.cells, line, draft)?;
                }
            }
            Ok(()) => writer.add(&body.cells, line, draft)?,
            Err(fault) => writer.skip(fault, line, draft)?,
        }
    }
    writer.finish(draft)?;
    if !layout.is_named && request.flag("x").is_none() && draft.len() > 0 {
        remark_on_positions(&layout, guessed_label, draft);
    }
    Ok(())
}

/// Without a header, spare columns may mean that the numbers are not where they are taken from.
fn remark_on_positions(layout: &Layout, label: Option<usize>, draft: &mut Draft) {
    let Content::Numbers(columns, Form::Record | Form::Vertex) = &layout.columns.content else { return };
    let firsts = || draft.values.iter().step_by(draft.width()).map(|value| value.in_small_units(0));
    if columns[0] > 0 {
        return;
    }
    let counts_rows = layout.width > columns.len()
        && draft.len() > 2
        && [0, 1].iter().any(|&from| firsts().zip(from..).all(|(a, b)| a == Some(b)));
    let (mut first_row, mut cells) = (layout.body, Vec::new());
    let used = layout.columns.reach().max(label.map_or(0, |at| at + 1));
    let has_spare = first_row.row(layout.delimiter, &mut cells).is_ok()
        && cells.iter().skip(used).any(|cell| is_numeric(cell));
    if counts_rows {
        draft.remark(
            layout.body.line,
            "column 1 counts the rows but is read as a coordinate; if it is an index, pass --x 2 --y 3 or add a header",
        );
    } else if has_spare {
        draft.remark(
            layout.body.line,
            "with no header the first columns are read, and the numbers after them ignored",
        );
    }
}

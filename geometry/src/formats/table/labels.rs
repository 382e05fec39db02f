//! Whether a table has the labels that are needed, and whether the column after its numbers is meant as labels.

use std::collections::HashSet;

use super::body::Body;
use super::cells::{is_fraction, is_numeric};
use super::columns::{Columns, Content};
use super::layout::Layout;
use super::names::{Cells, among};
use crate::draft::Draft;
use crate::error::quote;
use crate::formats::{Request, is_missing};
use crate::{InputError, Labels};

fn are_needed(columns: &Columns, request: &Request) -> bool {
    request.labels == Labels::Required
        && !columns.lists_vertices(request.kind)
        && matches!(columns.content, Content::Numbers(..))
}

pub(super) fn check(
    columns: &Columns,
    header: &Cells,
    request: &Request,
    line: u32,
    draft: &Draft,
) -> Result<(), InputError> {
    let message = match request.flag("label").or(are_needed(columns, request).then_some("label")) {
        Some(_) if columns.label.is_some() => return Ok(()),
        Some(_) if request.reading.no_label => "this problem needs labels, and --no-label reads none".into(),
        Some(name) => format!("no column {}{}", quote(name), among(header)),
        None => return Ok(()),
    };
    Err(draft.refuse(line, message, "give the column of labels with --label, by its name or its number"))
}

/// Takes back a column of labels that was found by position and holds fractions, such as heights.
pub(super) fn reconsider(
    layout: &mut Layout,
    request: &Request,
    draft: &mut Draft,
) -> Result<(), InputError> {
    let Some(at) = layout.columns.label.filter(|_| !layout.is_named && request.flag("label").is_none())
    else {
        return Ok(());
    };
    let is_needed = are_needed(&layout.columns, request);
    let (mut body, mut scratch) = (Body::new(layout, request), Draft::new(draft.name()));
    let (mut rows, mut has_fractions, mut values) = (0, false, HashSet::new());
    while body.advance(&mut scratch)?.is_some() {
        let Some(cell) = body.cells.get(at).filter(|cell| !is_missing(cell)) else { continue };
        if !is_numeric(cell) {
            return Ok(());
        }
        (rows, has_fractions) = (rows + 1, has_fractions || is_fraction(cell));
        values.extend(is_needed.then(|| cell.clone()));
    }
    let (line, column) = (layout.line, at + 1);
    if has_fractions && !(is_needed && 2 * values.len() <= rows) {
        if is_needed {
            let message = format!(
                "column {column} holds fractions, so it is not taken for the labels that this problem needs"
            );
            return Err(draft.refuse(
                line,
                message,
                format!("pass --label {column} to take it, or give another column"),
            ));
        }
        layout.columns.label = None;
        draft.remark(
            line,
            format!("column {column} holds fractions, so it is no label; --label {column} makes it one"),
        );
    } else if rows > 0 {
        draft.remark(
            line,
            format!("the numbers in column {column} are read as labels; if they are none, pass --no-label"),
        );
    }
    Ok(())
}

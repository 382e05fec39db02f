//! Puts a file's decimals on a grid, and checks the premises of single records.

use std::borrow::Borrow;

use crate::decimal::Decimal;
use crate::draft::Draft;
use crate::error::quote;
use crate::{Grid, InputError, Kind, limits};

pub(crate) fn shown(value: &Decimal) -> String {
    quote(Grid::power_of_ten(value.exponent()).exact(&value.digits(), 1).as_str())
}

/// A number that has too many bits on its grid.
pub(crate) struct TooWide {
    /// Its place among the draft's values.
    at: usize,
    step: Decimal,
}

/// The integers of a draft's values, where `grid_of` gives each record's grid.
pub(crate) fn place<G: Borrow<Grid>>(
    draft: &Draft,
    grid_of: impl Fn(&[Decimal]) -> G,
) -> Result<Vec<i128>, TooWide> {
    let mut values = Vec::with_capacity(draft.values.len());
    for row in draft.values.chunks(draft.width()) {
        let grid = grid_of(row);
        let grid = grid.borrow();
        for value in row {
            values.push(
                grid.place(value).ok_or_else(|| TooWide { at: values.len(), step: grid.step().clone() })?,
            );
        }
    }
    Ok(values)
}

impl TooWide {
    /// Names the number of `draft`, the one among `all` that made the grid so fine if it is not the user's, and
    /// a step that holds them all.
    pub(crate) fn refusal(&self, draft: &Draft, all: &[&Draft], is_stated: bool) -> InputError {
        let line = |draft: &Draft, at: usize| draft.line_of(at / draft.width());
        let (wide, step, bits) = (shown(&draft.values[self.at]), shown(&self.step), limits::GRID_BITS);
        let help =
            format!("pass --grid 1e{} to round every number to a multiple of that step", working_step(all));
        let sets_step = |value: &Decimal| *value != Decimal::ZERO && value.exponent() == self.step.exponent();
        let finest = all.iter().find_map(|&file| Some((file, file.values.iter().position(sets_step)?)));
        match finest.filter(|&(file, at)| !is_stated && file.values[at] != draft.values[self.at]) {
            Some((file, at)) => {
                let (fine, there) = (shown(&file.values[at]), draft.place(line(draft, self.at)));
                let message = format!(
                    "{fine} takes a grid of step {step}, on which {wide} ({there}) needs more than {bits} bits"
                );
                file.refuse(line(file, at), message, help)
            }
            None => {
                let message = format!("{wide} needs more than {bits} bits on a grid of step {step}");
                draft.refuse(line(draft, self.at), message, help)
            }
        }
    }
}

/// The exponent of a step that has room for the largest number, and keeps a double's digits of a middling one.
fn working_step(drafts: &[&Draft]) -> i32 {
    const DOUBLE_DIGITS: i32 = 17;
    // A bit is more than 0.3 of a digit.
    const GRID_DIGITS: i32 = (limits::GRID_BITS as i32 - 1) * 3 / 10;
    let values = drafts.iter().flat_map(|draft| &draft.values).filter(|value| **value != Decimal::ZERO);
    let mut sizes: Vec<_> = values.map(Decimal::magnitude).collect();
    let (largest, middle) = (sizes.iter().max().copied().unwrap_or(0), sizes.len() / 2);
    (*sizes.select_nth_unstable(middle).1 - DOUBLE_DIGITS).max(largest - GRID_DIGITS)
}

/// What is wrong with a record, and the fix. It checks what was written, so that rounding hides no fault, and
/// then what rounding made of it.
pub(crate) fn fault(kind: Kind, written: &[Decimal], placed: &[i128]) -> Option<(String, &'static str)> {
    const CORNERS: &str = "swap the two, or head the columns x1, y1, x2, y2 for corners in any order";
    let zero = &Decimal::ZERO;
    Some(match (kind, written) {
        (Kind::Rectangles, [low, _, high, _]) if low > high => {
            (format!("xmin {} is above xmax {}", shown(low), shown(high)), CORNERS)
        }
        (Kind::Rectangles, [_, low, _, high]) if low > high => {
            (format!("ymin {} is above ymax {}", shown(low), shown(high)), CORNERS)
        }
        (Kind::Circles, [_, _, radius]) if radius < zero => {
            (format!("the radius {} is negative", shown(radius)), "a radius is 0 or more")
        }
        (Kind::HalfPlanes, [a, b, _]) if a == zero && b == zero => {
            ("a and b are both 0, which is no half-plane".into(), "remove the record")
        }
        (Kind::HalfPlanes, _) if placed[..2] == [0, 0] => {
            ("a and b both round to 0".into(), "give --grid a smaller step")
        }
        _ => return None,
    })
}

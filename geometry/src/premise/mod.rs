//! Checks that input keeps a problem's premise. They are exact, and take O(n log n) time at most.

mod convex;
mod discs;
mod faces;
mod faults;
mod predicates;
mod segments;
mod sweep;
mod validity;

pub use convex::{convex, convex_apart, lists_only_corners};
pub use discs::discs_apart;
pub use faces::{closed_polygons, has_slits, insides_apart, rings_touch, valid_polygons};
pub use segments::{labels_meet_only_at_ends, meet_only_at_ends, off_segments, simple_polygons};

use crate::error::{counted, quote};
use crate::{InputError, Records};

/// There are exactly `wanted` labels. Records without labels count as one.
pub fn label_count(records: &Records, wanted: usize) -> Result<(), InputError> {
    const SHOWN: usize = 4;
    let count = records.label_count();
    if count == wanted {
        return Ok(());
    }
    let names: Vec<_> = (0..SHOWN).filter_map(|label| records.label_name(label)).map(quote).collect();
    let found = match records.is_labelled() {
        true => format!(
            "{} ({}{})",
            counted(count, "label"),
            names.join(", "),
            if count > SHOWN { ", …" } else { "" }
        ),
        false => "no labels".into(),
    };
    Err(records.refuse(
        format!("has {found}, but this problem takes exactly {wanted}"),
        "labels come from the column `label` or from --label; else each geometry has its own",
    ))
}

/// There are `wanted` records or more.
pub fn at_least(records: &Records, wanted: usize) -> Result<(), InputError> {
    if records.len() >= wanted {
        return Ok(());
    }
    let message =
        format!("has {}, but this problem takes {wanted} or more", counted(records.len(), "record"));
    Err(records.refuse(message, "add records"))
}

/// The points are in order of x, then y.
pub fn sorted(records: &Records) -> Result<(), InputError> {
    match (1..records.len()).find(|&id| records.point(id - 1) > records.point(id)) {
        None => Ok(()),
        Some(id) => Err(records.refuse(
            format!("not sorted: {} belongs before {}", records.describe(id), records.describe(id - 1)),
            "sort the points by x, then y, or leave out --sorted",
        )),
    }
}

/// Each segment is level or upright.
pub fn axis_parallel(records: &Records) -> Result<(), InputError> {
    let check = |ids: &[usize]| {
        let is_slanted = |&&id: &&usize| matches!(records.row(id), [x1, y1, x2, y2] if x1 != x2 && y1 != y2);
        let Some(&id) = ids.iter().find(is_slanted) else { return Ok(()) };
        let fault = records.refuse(
            format!("{} is slanted, and this problem takes only axis-parallel edges", records.describe(id)),
            "give its ends the same x or the same y; --grid STEP rounds away a small slant",
        );
        Err(if records.has_shapes() { fault.within(faults::shape_name(records, id)) } else { fault })
    };
    match records.has_shapes() {
        true => faults::check_each(records, faults::shapes(records), check),
        false => faults::check_each(records, (0..records.len()).map(|id| [id]), check),
    }
}

//! The answer of a search for neighbours, from the PE with the number of each record or label.

use meshwright_gen::{Bool, Int, output};
use serde_json::{Value, json};

use super::eighths::Near;
use crate::plane::{Fraction, Point};
use crate::readout::{Readout, Spelled, list};

pub fn output_neighbour(is_found: Bool, label: Int) {
    output("found", is_found);
    output("nearest", label);
}

/// The same with the distance, between points like `point`.
pub fn output_near(near: Near, point: Point) {
    output_neighbour(near.is_found(point), near.tag);
    Fraction::whole(near.distance_squared).output("squared");
}

fn if_found(out: &Readout<'_>, pe: usize, spelled: impl FnOnce() -> Spelled) -> Spelled {
    if out.holds("found", pe)? { spelled() } else { Ok(Value::Null) }
}

/// Where each record is its own label.
pub fn spell_records_with(out: &Readout<'_>, distance: impl Fn(usize) -> Spelled) -> Spelled {
    Ok(json!({
        "nearest": list(out.pes_of_file(0), |pe| if_found(out, pe, || Ok(out.small("nearest", pe)?.into())))?,
        "distance": list(out.pes_of_file(0), |pe| if_found(out, pe, || distance(pe)))?,
    }))
}

pub fn spell_records(out: &Readout<'_>) -> Spelled {
    spell_records_with(out, |pe| out.root("squared", pe))
}

pub fn spell_sets(out: &Readout<'_>) -> Spelled {
    let set = |label: usize| {
        Ok(json!({
            "label": out.records().label_name(label),
            "nearest": if_found(out, label, || out.label("nearest", label))?,
            "distance": if_found(out, label, || out.root("squared", label))?,
        }))
    };
    Ok(json!({ "sets": list(0..out.records().label_count(), set)? }))
}

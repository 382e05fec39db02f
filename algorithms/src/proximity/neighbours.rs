//! The answer of a search for neighbours, from the PE with the number of each record or label.

use meshwright_gen::{Bool, Int};
use serde_json::{Value, json};

use super::eighths::Near;
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs, list};
use crate::outputs::{NEAREST, Output, SQUARED};
use crate::plane::{Fraction, Point};

const FOUND: Output = Output::named("found");

pub const NEAREST_RECORDS: Answer = Answer {
    about: "`nearest`, `distance`: for each record, the id of a nearest other and how far it is",
    fields: &[Field::ids("nearest").per_record(), Field::plain("distance").per_record()],
    decode: decode_records,
};

pub const NEAREST_SETS: Answer = Answer {
    about: "`sets`: for each label, `label`, `nearest` (another label), `distance`",
    fields: &[Field::plain("sets")],
    decode: decode_sets,
};

pub fn output_neighbour(is_found: Bool, label: Int) {
    FOUND.write(is_found);
    NEAREST.write(label);
}

/// The same with the distance, between points like `point`.
pub fn output_near(near: Near, point: Point) {
    output_neighbour(near.is_found(point), near.tag);
    Fraction::whole(near.distance_squared).output(SQUARED);
}

fn if_found(out: &RunOutputs<'_>, pe: usize, decode: impl FnOnce() -> Decoded) -> Decoded {
    if out.holds(FOUND, pe)? { decode() } else { Ok(Value::Null) }
}

/// Where each record is its own label.
pub fn decode_records_with(out: &RunOutputs<'_>, distance: impl Fn(usize) -> Decoded) -> Decoded {
    Ok(json!({
        "nearest": list(out.pes_of_file(0), |pe| if_found(out, pe, || Ok(out.small(NEAREST, pe)?.into())))?,
        "distance": list(out.pes_of_file(0), |pe| if_found(out, pe, || distance(pe)))?,
    }))
}

fn decode_records(out: &RunOutputs<'_>) -> Decoded {
    decode_records_with(out, |pe| out.root(SQUARED, pe))
}

fn decode_sets(out: &RunOutputs<'_>) -> Decoded {
    let set = |label: usize| {
        Ok(json!({
            "label": out.records().label_name(label),
            "nearest": if_found(out, label, || out.label(NEAREST, label))?,
            "distance": if_found(out, label, || out.root(SQUARED, label))?,
        }))
    };
    Ok(json!({ "sets": list(0..out.records().label_count(), set)? }))
}

//! The last step of a search for neighbours, and its answer: the nearest that each label has found.

use meshwright_gen::movements::{run_starts, sort};
use meshwright_gen::{Bool, Int, dimensions, output, phase};
use serde_json::{Value, json};

use super::sites::{Near, Site, Tags};
use crate::plane::Fraction;
use crate::readout::{NoAnswer, Readout, Spelled, list};

/// Outputs the nearest other label of each label of points, or what is `known` if that is nearer.
pub fn output_nearest(site: Site, known: Near) {
    let (site, near) = Tags::LABELS.nearest_others(site, known);
    phase("gather labels", || {
        let (is_absent, label, near) = sort(dimensions(), &(site.is_absent, site.tag, near));
        let is_found = near.distance_squared.lt(Near::none(site.point).distance_squared);
        output_neighbour(!is_absent & run_starts(dimensions(), &label), is_found, near.tag);
        Fraction::whole(near.distance_squared).output("squared");
    });
}

/// The PEs where `leads` holds must be one for each label, in order.
pub fn output_neighbour(leads: Bool, is_found: Bool, label: Int) {
    output("leads", leads);
    output("found", is_found);
    output("nearest", label);
}

fn if_found(out: &Readout<'_>, pe: usize, spelled: impl FnOnce() -> Spelled) -> Result<Value, NoAnswer> {
    if out.holds("found", pe)? { spelled() } else { Ok(Value::Null) }
}

/// Where each record is its own label.
pub fn spell_records_with(out: &Readout<'_>, distance: impl Fn(usize) -> Spelled) -> Spelled {
    let leaders = out.marked("leads")?;
    Ok(json!({
        "nearest": list(&leaders, |&pe| if_found(out, pe, || Ok(out.small("nearest", pe)?.into())))?,
        "distance": list(&leaders, |&pe| if_found(out, pe, || distance(pe)))?,
    }))
}

pub fn spell_records(out: &Readout<'_>) -> Spelled {
    spell_records_with(out, |pe| out.root("squared", pe))
}

pub fn spell_sets(out: &Readout<'_>) -> Spelled {
    let set = |(label, pe): (usize, usize)| {
        Ok(json!({
            "label": out.records().label_name(label),
            "nearest": if_found(out, pe, || out.label("nearest", pe))?,
            "distance": if_found(out, pe, || out.root("squared", pe))?,
        }))
    };
    Ok(json!({ "sets": list(out.marked("leads")?.into_iter().enumerate(), set)? }))
}

//! Puts a result in the ids of the files, where some records were left out. The mesh knows only positions.

use meshwright_geometry::{Input, Kind, Records};
use serde_json::Value;

use crate::Problem;

/// The fields of results whose numbers, at any depth, are ids in the first file.
const IDS: [&str; 13] = [
    "order",
    "pair",
    "outer",
    "inner",
    "id",
    "nearest",
    "edges",
    "component",
    "above",
    "below",
    "triangles",
    "visible",
    "maxima",
];
/// The lists that have an item for each record of the first file, and of the last.
const OVER_FIRST: [&str; 9] =
    ["nearest", "distance", "component", "side", "above", "below", "points_in", "overlaps", "areas"];
const OVER_LAST: [&str; 4] = ["labels", "counts", "rects_over", "polygons_over"];

/// A record or a label that was left out has null in the lists that go by position.
pub(crate) fn renumber(problem: &Problem, input: &Input, result: &mut Value) {
    let (first, last) = (&input.files[0], &input.files[input.files.len() - 1]);
    if !input.files.iter().any(Records::is_renumbered) && first.file_labels().all(|label| label.is_some()) {
        return;
    }
    for (name, field) in result.as_object_mut().into_iter().flatten() {
        match name.as_str() {
            "hulls" => items(field).for_each(|hull| to_ids(&mut hull["vertices"], first)),
            "spans" => items(field).for_each(|span| to_ids(&mut span[2], first)),
            name if IDS.contains(&name) => to_ids(field, first),
            _ => {}
        }
        let by_id = |file: &Records| (0..file.id_count()).map(|id| file.position_of(id)).collect();
        let positions: Vec<_> = match name.as_str() {
            "points_in" if problem.files[0].kind == Kind::Polygons => first.file_labels().collect(),
            name if OVER_FIRST.contains(&name) => by_id(first),
            name if OVER_LAST.contains(&name) => by_id(last),
            _ => continue,
        };
        if let Value::Array(list) = field {
            let mut item = |position: Option<usize>| list.get_mut(position?).map(Value::take);
            *list = positions.into_iter().map(|position| item(position).unwrap_or_default()).collect();
        }
    }
}

fn items(list: &mut Value) -> impl Iterator<Item = &mut Value> {
    list.as_array_mut().into_iter().flatten()
}

fn to_ids(value: &mut Value, file: &Records) {
    match value.as_u64() {
        Some(position) => *value = file.id_of(position as usize).into(),
        None => items(value).for_each(|item| to_ids(item, file)),
    }
}

//! A part of a user's input that keeps the problem's premise.

use meshwright_algorithms::Problem;
use meshwright_geometry::{Input, Kind, Records, Source};
use serde_json::Value;

use super::answer::Answer;
use super::export::{csv, wkt};
use super::figure::Figure;

/// About `wanted` of the records, from each file in proportion: evenly spaced ones, or the first polygons whole.
pub fn thinned(problem: &Problem, input: &Input, wanted: usize) -> Vec<Source> {
    let total = input.records();
    let file = |(at, records): (usize, &Records)| {
        let (kind, count) =
            (problem.files[at].kind, (wanted * records.len() / total).clamp(1, records.len()));
        if kind == Kind::Rings {
            return Source::new(
                records.name(),
                first_polygons(Answer { problem, input, result: &Value::Null }, count),
            );
        }
        let ids: Vec<_> = match kind {
            Kind::Polygons => {
                (0..records.len()).filter(|&id| records.label_of(id) <= records.label_of(count - 1)).collect()
            }
            _ => (0..count).map(|k| k * records.len() / count).collect(),
        };
        let names = if kind == Kind::PointsUpTo4D { &["x", "y", "z", "w"] } else { kind.columns() };
        let header = names[..records.width()].iter().chain(records.is_labelled().then_some(&"label"));
        let line = |id: usize| {
            let numbers = records.row(id).iter().map(|&value| input.grid.exact(&value.into(), 1).into());
            csv(&numbers
                .chain(records.is_labelled().then(|| records.label_of(id).into()))
                .collect::<Vec<Value>>())
        };
        let header = csv(&header.map(|&name| name.into()).collect::<Vec<Value>>());
        Source::new(
            format!("a part of {}", records.name()),
            [header].into_iter().chain(ids.into_iter().map(line)).collect::<String>(),
        )
    };
    input.files.iter().enumerate().map(file).collect()
}

fn first_polygons(whole: Answer, mut vertices: usize) -> String {
    let mut text = String::new();
    for set in whole.sets() {
        let Figure::Polygons(polygons) = set else { continue };
        for rings in polygons {
            if vertices == 0 {
                return text;
            }
            vertices = vertices.saturating_sub(rings.iter().map(Vec::len).sum());
            text += &(wkt(&Figure::Polygons(vec![rings])) + "\n");
        }
    }
    text
}

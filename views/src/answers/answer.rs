//! A result beside its input: from the ids and labels in the one to the geometry in the other.

use std::collections::HashMap;

use meshwright_algorithms::Problem;
use meshwright_geometry::{Input, Kind, Number, Records};
use serde_json::{Map, Value, json};

use super::figure::{Figure, Spot, real};

/// One line of an answer's table.
pub struct Row {
    pub figure: Figure,
    pub fields: Map<String, Value>,
}

impl Row {
    /// `fields` is an object.
    pub(crate) fn new(figure: Figure, fields: Value) -> Row {
        let mut fields = if let Value::Object(fields) = fields { fields } else { Map::new() };
        if let Figure::Disc(_, radius) = &figure {
            fields.insert("r".into(), radius.clone().into());
        }
        Row { figure, fields }
    }
}

/// The items of a list; none of anything else.
pub fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

/// An id. Null is one that no record has.
pub fn id(value: &Value) -> usize {
    value.as_u64().map_or(usize::MAX, |id| id as usize)
}

/// A number as a double. Null is NaN, which no canvas draws.
pub fn amount(value: &Value) -> f64 {
    value.as_number().map_or(f64::NAN, real)
}

/// The points among `pairs`, each `[x, y]`.
pub fn spots(pairs: &[Value]) -> Vec<Spot> {
    pairs
        .iter()
        .filter_map(|pair| Some([pair[0].as_number()?.clone(), pair[1].as_number()?.clone()]))
        .collect()
}

/// A solved problem.
#[derive(Clone, Copy)]
pub struct Answer<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) input: &'a Input,
    pub(crate) result: &'a Value,
}

impl<'a> Answer<'a> {
    /// `result` is what [`Problem::answer`] gave for `input`.
    pub fn new(problem: &'a Problem, input: &'a Input, result: &'a Value) -> Self {
        Self { problem, input, result }
    }

    pub(crate) fn list(&self, field: &str) -> &'a [Value] {
        items(&self.result[field])
    }

    pub(crate) fn kind(&self, file: usize) -> Kind {
        self.problem.files[file].kind
    }

    fn number(&self, value: i128) -> Number {
        self.input.grid.exact(&value.into(), 1)
    }

    fn spot(&self, point: [i128; 2]) -> Spot {
        point.map(|value| self.number(value))
    }

    /// The numbers of the problem's flag; those of a line as they are for the input's units.
    pub(crate) fn parameter(&self) -> Option<Vec<f64>> {
        let parameter = self.input.parameter.as_ref()?;
        let unit = |at: usize| if at == 2 { &self.input.grid } else { &parameter.scale };
        Some(
            parameter
                .values
                .iter()
                .enumerate()
                .map(|(at, &value)| real(&unit(at).exact(&value.into(), 1)))
                .collect(),
        )
    }

    /// The first point of each of these records of the first file.
    pub(crate) fn vertices(&self, ids: &Value) -> Vec<Spot> {
        let records = &self.input.files[0];
        items(ids)
            .iter()
            .map(id)
            .filter_map(|id| records.position_of(id))
            .map(|position| self.spot(records.point(position)))
            .collect()
    }

    pub(crate) fn record(&self, file: usize, id: usize) -> Figure {
        let records = &self.input.files[file];
        let Some(row) = records.position_of(id).map(|position| records.row(position)) else {
            return Figure::Empty;
        };
        let spot = |x: usize, y: usize| self.spot([row[x], row[y]]);
        match self.kind(file) {
            Kind::Points | Kind::PointsUpTo4D | Kind::ConvexPolygons | Kind::Rings => {
                Figure::Points(vec![spot(0, 1)])
            }
            Kind::Segments | Kind::Polygons => Figure::line(vec![spot(0, 1), spot(2, 3)]),
            Kind::Rectangles => Figure::polygon(vec![spot(0, 1), spot(2, 1), spot(2, 3), spot(0, 3)]),
            Kind::Circles => Figure::Disc(spot(0, 1), self.number(row[2])),
            Kind::HalfPlanes => Figure::Empty,
        }
    }

    /// The ids of a file's records, in order, but for those that were left out.
    pub(crate) fn ids(&self, file: usize) -> impl Iterator<Item = usize> + use<'a> {
        let records = &self.input.files[file];
        (0..records.id_count()).filter(|&id| records.position_of(id).is_some())
    }

    pub(crate) fn records(&self, file: usize) -> impl Iterator<Item = Figure> {
        self.ids(file).map(move |id| self.record(file, id))
    }

    /// The number of each label of the first file.
    pub(crate) fn label_numbers(&self) -> HashMap<&'a str, usize> {
        let records = &self.input.files[0];
        (0..records.label_count()).filter_map(|label| Some((records.label_name(label)?, label))).collect()
    }

    /// What each label of the first file makes up.
    pub(crate) fn sets(&self) -> Vec<Figure> {
        let records = &self.input.files[0];
        let mut members = vec![Vec::new(); records.label_count()];
        (0..records.len()).for_each(|id| members[records.label_of(id)].push(id));
        let spots =
            |ids: &mut dyn Iterator<Item = usize>| ids.map(|id| self.spot(records.point(id))).collect();
        let set = |ids: Vec<usize>| match self.kind(0) {
            Kind::ConvexPolygons => Figure::polygon(spots(&mut ids.into_iter())),
            Kind::Polygons | Kind::Rings if !records.rings().is_empty() => {
                let starts =
                    |&id: &usize| records.rings().binary_search_by_key(&id, |ring| ring.records.start).ok();
                let rings: Vec<_> = ids.iter().filter_map(starts).map(|at| &records.rings()[at]).collect();
                let polygons = rings.chunk_by(|one, next| one.polygon == next.polygon);
                Figure::Polygons(
                    polygons
                        .map(|rings| rings.iter().map(|ring| spots(&mut ring.records.clone())).collect())
                        .collect(),
                )
            }
            kind @ (Kind::Polygons | Kind::Segments) => {
                let exact = |chain: Vec<[i128; 2]>| chain.into_iter().map(|point| self.spot(point)).collect();
                let mut lines: Vec<Vec<Spot>> = chains(records, &ids).into_iter().map(exact).collect();
                match kind == Kind::Polygons && lines.len() == 1 {
                    true => Figure::polygon(lines.remove(0)),
                    false => Figure::Lines(lines),
                }
            }
            _ => Figure::Points(spots(&mut ids.into_iter())),
        };
        members.into_iter().map(set).collect()
    }

    /// One row with `figure`, and with these fields of the result.
    pub(crate) fn one_row(&self, figure: Figure, fields: &[&str]) -> Vec<Row> {
        vec![Row::new(figure, fields.iter().map(|&field| (field, self.result[field].clone())).collect())]
    }

    /// A row for each record of a file. Each column has its name, and that of a list in the result.
    pub(crate) fn by_record(&self, file: usize, columns: &[[&str; 2]]) -> Vec<Row> {
        let row = |(id, figure): (usize, Figure)| {
            let cells = columns.iter().map(|&[column, list]| (column, self.result[list][id].clone()));
            Row::new(figure, [("id", json!(id))].into_iter().chain(cells).collect())
        };
        self.ids(file).zip(self.records(file)).map(row).collect()
    }

    /// A row for each id in a list of the result.
    pub(crate) fn chosen(&self, list: &str) -> Vec<Row> {
        self.list(list)
            .iter()
            .map(|chosen| Row::new(self.record(0, id(chosen)), json!({"id": chosen})))
            .collect()
    }

    /// A row for each label, from a list of objects in the result.
    pub(crate) fn by_label(&self, list: &str) -> Vec<Row> {
        self.sets()
            .into_iter()
            .zip(self.list(list))
            .map(|(set, fields)| Row::new(set, fields.clone()))
            .collect()
    }

    /// The line between the records of `pair`, and their distance.
    pub(crate) fn pair_row(&self) -> Vec<Row> {
        let (pair, distance) = (&self.result["pair"], &self.result["distance"]);
        let fields = json!({"first": pair[0], "second": pair[1], "distance": distance});
        vec![Row::new(Figure::line(self.vertices(pair)), fields)]
    }
}

/// Segments in any order and direction, joined end to end.
fn chains(records: &Records, ids: &[usize]) -> Vec<Vec<[i128; 2]>> {
    let ends = |at: usize| [records.point(ids[at]), [records.row(ids[at])[2], records.row(ids[at])[3]]];
    let mut meeting: HashMap<[i128; 2], Vec<usize>> = HashMap::new();
    (0..ids.len())
        .for_each(|at| ends(at).into_iter().for_each(|end| meeting.entry(end).or_default().push(at)));
    let (mut used, mut chains) = (vec![false; ids.len()], Vec::new());
    for first in 0..ids.len() {
        if std::mem::replace(&mut used[first], true) {
            continue;
        }
        let (mut chain, mut end) = (ends(first).to_vec(), ends(first)[1]);
        while let Some(next) = meeting.get_mut(&end).and_then(Vec::pop) {
            if !std::mem::replace(&mut used[next], true) {
                end = ends(next)[usize::from(ends(next)[0] == end)];
                chain.push(end);
            }
        }
        chains.push(chain);
    }
    chains
}

//! An answer's rows for a spreadsheet or a GIS.

use serde_json::{Value, json};

use super::answer::Row;
use super::figure::{Figure, Spot};
use crate::escape::{escaped, json_text};

/// A form in which an answer is exported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A table, with the geometry in the columns x and y, or wkt
    Csv,
    /// The geometry alone, a line for each row
    Wkt,
    /// A feature for each row
    Geojson,
}

impl Format {
    pub(super) fn write(self, rows: &[Row]) -> String {
        match self {
            Format::Csv => table(rows),
            Format::Wkt => rows.iter().map(|row| wkt(&row.figure) + "\n").collect(),
            Format::Geojson => {
                let feature = |row: &Row| {
                    let geometry = nested(&row.figure)
                        .map(|(kind, nested)| json!({"type": kind, "coordinates": nested}));
                    format!(
                        "\n{}",
                        json_text(
                            &json!({"type": "Feature", "properties": row.fields, "geometry": geometry})
                        )
                    )
                };
                let features: Vec<_> = rows.iter().map(feature).collect();
                format!("{{\"type\":\"FeatureCollection\",\"features\":[{}\n]}}\n", features.join(","))
            }
        }
    }
}

/// One line of CSV. A spreadsheet takes no cell of it for a formula, and a terminal obeys none.
pub fn csv<'a>(cells: impl IntoIterator<Item = &'a Value>) -> String {
    let cell = |value: &Value| match value {
        Value::Null => String::new(),
        Value::String(text) => {
            let is_command = |sign: char| sign.is_control() && !matches!(sign, '\t' | '\n');
            let text = escaped(text.clone(), is_command, |code| format!("\\u{{{code:x}}}"));
            let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) || text.starts_with('\t');
            let text = if is_formula { format!("'{text}") } else { text };
            let needs_quotes = text.is_empty() || text.contains([',', ';', '"', '\t', '\n']);
            if needs_quotes { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
        }
        _ => value.to_string(),
    };
    cells.into_iter().map(cell).collect::<Vec<_>>().join(",") + "\n"
}

fn table(rows: &[Row]) -> String {
    let mut names: Vec<&str> = Vec::new();
    for name in rows.iter().flat_map(|row| row.fields.keys()) {
        if !names.contains(&name.as_str()) {
            names.push(name);
        }
    }
    let point = |row: &Row| match &row.figure {
        Figure::Points(spots) if spots.len() == 1 => Some(spots[0].clone()),
        Figure::Disc(centre, _) => Some(centre.clone()),
        _ => None,
    };
    let all_points = !rows.is_empty() && rows.iter().all(|row| point(row).is_some());
    let geometry: &[&str] = if all_points { &["x", "y"] } else { &["wkt"] };
    let header: Vec<Value> = names.iter().chain(geometry).map(|&name| name.into()).collect();
    let line = |row: &Row| {
        let geometry = match (point(row).filter(|_| all_points), &row.figure) {
            (Some(spot), _) => spot.map(Value::Number).into(),
            (_, Figure::Empty) => vec![Value::Null],
            (_, figure) => vec![wkt(figure).into()],
        };
        csv(names.iter().map(|&name| row.fields.get(name).unwrap_or(&Value::Null)).chain(&geometry))
    };
    [csv(&header)].into_iter().chain(rows.iter().map(line)).collect()
}

/// The type and the coordinates, as GeoJSON has them.
fn nested(figure: &Figure) -> Option<(String, Value)> {
    let closed =
        |ring: &Vec<Spot>| ring.iter().chain(ring.first()).map(|spot| json!(spot)).collect::<Value>();
    let (kind, mut parts): (_, Vec<Value>) = match figure {
        Figure::Empty => return None,
        Figure::Disc(centre, _) => ("Point", vec![json!(centre)]),
        Figure::Points(spots) => ("Point", spots.iter().map(|spot| json!(spot)).collect()),
        Figure::Lines(lines) => ("LineString", lines.iter().map(|line| json!(line)).collect()),
        Figure::Polygons(all) => {
            ("Polygon", all.iter().map(|rings| rings.iter().map(closed).collect()).collect())
        }
    };
    Some(if parts.len() == 1 {
        (kind.into(), parts.remove(0))
    } else {
        (format!("Multi{kind}"), parts.into())
    })
}

pub(super) fn wkt(figure: &Figure) -> String {
    fn text(value: &Value, bracket_points: bool) -> String {
        match value.as_array().map_or(&[][..], Vec::as_slice) {
            [Value::Number(x), y] if bracket_points => format!("({x} {y})"),
            [Value::Number(x), y] => format!("{x} {y}"),
            parts => {
                format!(
                    "({})",
                    parts.iter().map(|part| text(part, bracket_points)).collect::<Vec<_>>().join(", ")
                )
            }
        }
    }
    match nested(figure) {
        Some((kind, nested)) => format!("{} {}", kind.to_uppercase(), text(&nested, kind.ends_with("Point"))),
        None => "GEOMETRYCOLLECTION EMPTY".into(),
    }
}

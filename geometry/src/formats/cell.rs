//! A geometry in a table's cell: WKT, hex WKB or GeoJSON.

use super::geometries::{Geometry, Part};
use super::{geojson, is_missing, json, wkb, wkt};
use crate::draft::Draft;

/// Whether a cell is meant as a geometry.
pub(super) fn is_geometry(cell: &str) -> bool {
    const SHORT: usize = 100;
    let ends_empty =
        || cell.as_bytes().last_chunk::<5>().is_some_and(|end| end.eq_ignore_ascii_case(b"EMPTY"));
    if cell.starts_with('{') {
        return cell.ends_with('}')
            && cell.contains("type")
            && (cell.contains("coordinates") || cell.contains("geometries"));
    }
    // A serial number with many zeros may open as WKB does.
    (wkb::starts(cell) && (cell.len() > SHORT || parse(cell, 0, &Draft::new("")).fault.is_none()))
        || ((cell.ends_with(')') || ends_empty()) && wkt::starts(cell))
}

/// Whether a cell holds lines or polygons, not only points.
pub(super) fn has_extent(cell: &str) -> bool {
    parse(cell, 0, &Draft::new("")).parts.iter().any(|part| !matches!(part, Part::Point(_)))
}

/// A missing value is a null geometry.
pub(super) fn parse(cell: &str, line: u32, draft: &Draft) -> Geometry {
    let read = if is_missing(cell) {
        Ok(Geometry::default())
    } else if cell.starts_with("{'") {
        // pandas writes a dictionary as Python does.
        let text = cell.replace('\'', "\"").replace(",)", ")").replace('(', "[").replace(')', "]");
        geojson::parse_cell(&json::without_nan(&text), line, draft)
    } else if cell.starts_with(['{', '[']) {
        geojson::parse_cell(&json::without_nan(cell), line, draft)
    } else if wkb::starts(cell) {
        wkb::parse_cell(cell, line, draft)
    } else {
        wkt::parse_cell(cell, line, draft)
    };
    read.unwrap_or_else(Geometry::unreadable)
}

//! The names by which people head their columns.

use std::borrow::Cow;

use crate::decimal::plain_signs;
use crate::error::quote;
use crate::formats::trim;

/// The cells of a header that spell `name` most closely; failing all else, with `aliases`, another name for it.
pub(super) fn closest(header: &[Cow<str>], name: &str, aliases: bool) -> Vec<usize> {
    let name = trim(name);
    let tests: [&dyn Fn(&str) -> bool; 4] = [
        &|cell| cell == name,
        &|cell| cell.to_lowercase() == name.to_lowercase(),
        &|cell| bare_name(cell) == bare_name(name),
        &|cell| aliases && other_names(name).contains(&&*bare_name(cell)),
    ];
    let passing =
        |test: &&dyn Fn(&str) -> bool| (0..header.len()).filter(|&at| test(&header[at])).collect::<Vec<_>>();
    tests.iter().map(passing).find(|found| !found.is_empty()).unwrap_or_default()
}

/// Whether a cell heads a column of WKT, as GDAL, PostGIS and GeoPandas name it.
pub(super) fn is_geometry(cell: &str) -> bool {
    ["wkt", "geometry", "geom", "thegeom"].contains(&&*bare_name(cell))
}

/// Ends a message about a missing column with those that there are.
pub(super) fn among(header: &[Cow<str>]) -> String {
    const SHOWN: usize = 10;
    let names: Vec<_> = header.iter().take(SHOWN).map(|name| quote(name)).collect();
    match header.len() {
        0 => " in a table without a header".into(),
        count => format!(" among {}{}", names.join(", "), if count > SHOWN { ", …" } else { "" }),
    }
}

/// A column's name without its case, joiners and unit: `X_min (m)` is `xmin`.
fn bare_name(cell: &str) -> String {
    let cell = plain_signs(cell);
    let name =
        if cell.ends_with([')', ']']) { cell.split(['(', '[']).find(|name| !name.is_empty()) } else { None };
    trim(name.unwrap_or(&cell)).to_lowercase().replace([' ', '_', '\'', ']'], "")
}

fn other_names(column: &str) -> &'static [&'static str] {
    match column {
        "x" => &["lon", "lng", "long", "longitude"],
        "y" => &["lat", "latitude"],
        "r" => &["radius"],
        "xmin" => &["minx"],
        "ymin" => &["miny"],
        "xmax" => &["maxx"],
        "ymax" => &["maxy"],
        _ => &[],
    }
}

//! The names by which people head their columns.

use std::borrow::Cow;

use crate::decimal::plain_signs;
use crate::draft::composed;
use crate::error::quote;
use crate::formats::trim;

pub(super) type Cells<'a> = Vec<Cow<'a, str>>;

/// The spellings of one column, the usual one first, each without case, joiners and unit.
pub(super) type Names = &'static [&'static str];

const LONGITUDE: Names = &["lon", "lng", "long", "longitude"];
const LATITUDE: Names = &["lat", "latitude"];

/// Names for x and y that belong together, the likeliest first. Those after [`USUAL_AXES`] yield to a column of
/// geometries.
pub(super) const AXES: [[Names; 2]; 6] = [
    [&["x"], &["y"]],
    [LONGITUDE, LATITUDE],
    [&["easting", "eastings"], &["northing", "northings"]],
    [&["decimallongitude", "londd", "longitudedeg"], &["decimallatitude", "latdd", "latitudedeg"]],
    [
        &["xcoord", "xcoordinate", "coordx", "pointx", "posx"],
        &["ycoord", "ycoordinate", "coordy", "pointy", "posy"],
    ],
    CENTRE,
];
pub(super) const USUAL_AXES: usize = 2;

pub(super) const CENTRE: [Names; 2] = [
    &["cx", "xc", "centerx", "centrex", "xcenter", "xcentre"],
    &["cy", "yc", "centery", "centrey", "ycenter", "ycentre"],
];
pub(super) const CORNER: [Names; 2] = [&["left", "xmin", "minx"], &["top", "bottom", "ymin", "miny"]];
pub(super) const SIZE: [Names; 2] = [&["width", "w"], &["height", "h"]];

/// The ends of a segment, or opposite corners of a rectangle.
pub(super) const ENDS: [[Names; 4]; 5] = [
    [&["x1"], &["y1"], &["x2"], &["y2"]],
    [&["x0"], &["y0"], &["x1"], &["y1"]],
    [&["x"], &["y"], &["xend"], &["yend"]],
    [&["lon1", "lng1", "long1"], &["lat1"], &["lon2", "lng2", "long2"], &["lat2"]],
    [
        &["startx", "xstart", "fromx", "startlon", "startlng"],
        &["starty", "ystart", "fromy", "startlat"],
        &["endx", "xend", "tox", "endlon", "endlng"],
        &["endy", "yend", "toy", "endlat"],
    ],
];
/// The sides of a rectangle. On a screen the top is the lesser.
pub(super) const SIDES: [Names; 4] = [&["left"], &["bottom"], &["right"], &["top"]];
pub(super) const BOUNDS: [Names; 4] = [
    &["west", "minlon", "lonmin", "llx"],
    &["south", "minlat", "latmin", "lly"],
    &["east", "maxlon", "lonmax", "urx"],
    &["north", "maxlat", "latmax", "ury"],
];

/// As GDAL, PostGIS and GeoPandas head a column of geometries.
pub(super) const GEOMETRY: Names = &["wkt", "geometry", "geom", "thegeom", "wkb", "wkbgeometry", "geojson"];
/// A half-plane's `<=` or `>=`.
pub(super) const SENSE: Names = &["sense", "relation", "inequality"];

/// What else a record's own column may be called.
pub(super) fn other_names(column: &str) -> Names {
    match column {
        "x" => LONGITUDE,
        "y" => LATITUDE,
        "r" => &["radius"],
        "c" => &["rhs"],
        "xmin" => &["minx"],
        "ymin" => &["miny"],
        "xmax" => &["maxx"],
        "ymax" => &["maxy"],
        _ => &[],
    }
}

/// A row that may be a header.
pub(super) struct Header<'h> {
    pub(super) cells: &'h [Cow<'h, str>],
    bare: Vec<String>,
}

impl<'h> Header<'h> {
    pub(super) fn new(cells: &'h [Cow<'h, str>]) -> Self {
        Self { cells, bare: cells.iter().map(|cell| bare_name(cell)).collect() }
    }

    fn all(&self, test: impl Fn(usize) -> bool) -> Vec<usize> {
        (0..self.cells.len()).filter(|&at| test(at)).collect()
    }

    /// The cells that spell `name` most closely.
    pub(super) fn closest(&self, name: &str) -> Vec<usize> {
        let (name, bare) = (trim(name), bare_name(name));
        let alike = self.all(|at| self.cells[at] == name || (!bare.is_empty() && self.bare[at] == bare));
        let tests: [&dyn Fn(&str) -> bool; 2] =
            [&|cell| cell == name, &|cell| cell.to_lowercase() == name.to_lowercase()];
        let passing = tests
            .iter()
            .map(|test| alike.iter().copied().filter(|&at| test(&self.cells[at])).collect::<Vec<_>>());
        passing.into_iter().find(|found| !found.is_empty()).unwrap_or(alike)
    }

    /// The cells with any of these names.
    pub(super) fn any_of(&self, names: Names) -> Vec<usize> {
        match names {
            [name] => self.closest(name),
            _ => self.all(|at| names.contains(&&*self.bare[at])),
        }
    }

    /// The cells that a flag names, or else the one whose number it is.
    pub(super) fn flagged(&self, flag: &str) -> Vec<usize> {
        let found = self.closest(flag);
        if found.is_empty() { numbered(flag, self.cells.len()).into_iter().collect() } else { found }
    }

    /// A column as a flag can give it, with nothing that a shell obeys.
    pub(super) fn as_flag(&self, at: usize) -> String {
        let name = &self.cells[at];
        let is_word =
            (1..40).contains(&name.len()) && name.chars().all(|sign| sign.is_alphanumeric() || sign == '_');
        if is_word { name.to_string() } else { (at + 1).to_string() }
    }

    /// A column as a message gives it.
    pub(super) fn shown(&self, at: usize) -> String {
        if self.cells[at].is_empty() { (at + 1).to_string() } else { quote(&self.cells[at]) }
    }
}

/// The column, among `count`, that a flag gives by its number.
pub(super) fn numbered(flag: &str, count: usize) -> Option<usize> {
    flag.parse::<usize>().ok()?.checked_sub(1).filter(|&index| index < count)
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
    const LONGEST: usize = 256;
    let cell = composed(&cell[..cell.floor_char_boundary(LONGEST)]);
    let cell = plain_signs(&cell);
    let name =
        if cell.ends_with([')', ']']) { cell.split(['(', '[']).find(|name| !name.is_empty()) } else { None };
    let mut name = trim(name.unwrap_or(&cell)).to_lowercase();
    name.retain(|sign| !matches!(sign, ' ' | '_' | '\'' | ']'));
    name
}

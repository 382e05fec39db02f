//! Well-known binary (OGC Simple Features) and PostGIS's EWKB, in hexadecimal.

use geo_traits::{
    CoordTrait, Dimensions, GeometryCollectionTrait, GeometryTrait, GeometryType, LineStringTrait,
    MultiLineStringTrait, MultiPointTrait, MultiPolygonTrait, PointTrait, PolygonTrait,
};
use wkb::reader::{Wkb, read_wkb};

use super::geometries::{Geometry, Part, Vertex};
use crate::InputError;
use crate::decimal::Decimal;
use crate::draft::Draft;
use crate::error::quote;

/// The digits, without the mark that PostgreSQL or MySQL puts before bytes.
fn digits(cell: &str) -> &str {
    ["\\\\x", "\\x", "0x", "0X"].iter().find_map(|mark| cell.strip_prefix(mark)).unwrap_or(cell)
}

/// Whether a cell opens with a byte order and a type, and is as long as an empty geometry.
pub(super) fn starts(cell: &str) -> bool {
    const EWKB_FLAGS: u32 = 0xe000_0000;
    let mut head = [0; 9];
    if hex::decode_to_slice(digits(cell).get(..18).unwrap_or(""), &mut head).is_err() {
        return false;
    }
    let code = match head {
        [0, a, b, c, d, ..] => u32::from_be_bytes([a, b, c, d]),
        [1, a, b, c, d, ..] => u32::from_le_bytes([a, b, c, d]),
        _ => return false,
    } & !EWKB_FLAGS;
    code < 4000 && (1..=17).contains(&(code % 1000))
}

pub(super) fn parse_cell(cell: &str, line: u32, draft: &Draft) -> Result<Geometry, InputError> {
    let refuse = |why: &dyn std::fmt::Display| {
        let help =
            "export it again, whole and without curves; a spreadsheet cuts a cell at 32,767 characters";
        let why: String = why.to_string().escape_debug().take(100).collect();
        draft.refuse(line, format!("{} is not WKB of points, lines or polygons: {why}", quote(cell)), help)
    };
    let bytes = hex::decode(digits(cell)).map_err(|error| refuse(&error))?;
    let wkb = read_wkb(&bytes).map_err(|error| refuse(&error))?;
    if wkb.buf().len() != bytes.len() {
        return Err(refuse(&"bytes follow its end"));
    }
    let mut reader = Reader { line, draft, read: Geometry::default() };
    reader.geometry(&wkb);
    Ok(reader.read)
}

struct Reader<'a> {
    line: u32,
    draft: &'a Draft,
    read: Geometry,
}

impl Reader<'_> {
    fn geometry(&mut self, wkb: &Wkb) {
        match wkb.as_type() {
            GeometryType::Point(point) => self.point(point),
            GeometryType::LineString(line) => self.line(line),
            GeometryType::Polygon(polygon) => self.polygon(polygon),
            GeometryType::MultiPoint(all) => all.points().for_each(|point| self.point(&point)),
            GeometryType::MultiLineString(all) => all.line_strings().for_each(|line| self.line(&line)),
            GeometryType::MultiPolygon(all) => all.polygons().for_each(|polygon| self.polygon(&polygon)),
            GeometryType::GeometryCollection(all) => {
                all.geometries().for_each(|member| self.geometry(member))
            }
            GeometryType::Rect(_) | GeometryType::Triangle(_) | GeometryType::Line(_) => {
                unreachable!("WKB has no such types")
            }
        }
    }

    fn point(&mut self, point: &impl PointTrait<T = f64>) {
        let vertex = point.coord().map(|coord| self.vertex(&coord));
        self.read.parts.extend(vertex.map(Part::Point));
    }

    fn line(&mut self, line: &impl LineStringTrait<T = f64>) {
        let vertices = self.vertices(line);
        self.read.parts.push(Part::Line(vertices));
    }

    fn polygon(&mut self, polygon: &impl PolygonTrait<T = f64>) {
        let rings = polygon.exterior().into_iter().chain(polygon.interiors());
        let rings = rings.map(|ring| self.vertices(&ring)).collect();
        self.read.parts.push(Part::Polygon(rings));
    }

    fn vertices(&mut self, line: &impl LineStringTrait<T = f64>) -> Vec<Vertex> {
        line.coords().map(|coord| self.vertex(&coord)).collect()
    }

    fn vertex(&mut self, coord: &impl CoordTrait<T = f64>) -> Vertex {
        let has_height = matches!(coord.dim(), Dimensions::Xyz | Dimensions::Xyzm);
        let z = coord.nth(2).filter(|_| has_height).and_then(|z| Decimal::of_double(z).ok());
        let [x, y] = [coord.x(), coord.y()].map(|value| {
            Decimal::of_double(value)
                .unwrap_or_else(|_| self.read.number(&value.to_string(), self.line, self.draft))
        });
        Vertex { x, y, z, line: self.line }
    }
}

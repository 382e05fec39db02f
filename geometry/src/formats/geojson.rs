//! GeoJSON (RFC 7946), sequences of it (RFC 8142, or one to a line), and bare arrays of coordinates.

use serde::Deserialize;
use serde_json::value::RawValue;

use super::geometries::{Geometries, Geometry, Part, Vertex, too_deep};
use super::json::{Document, Members, next_value, text_of};
use super::{Request, trim};
use crate::draft::{Draft, composed};
use crate::error::quote;
use crate::{InputError, limits};

const TYPES: [&str; 9] = [
    "Feature",
    "Point",
    "LineString",
    "Polygon",
    "MultiPoint",
    "MultiLineString",
    "MultiPolygon",
    "GeometryCollection",
    "FeatureCollection",
];
const FORMAT: [&str; 2] =
    ["GeoJSON", r#"GeoJSON looks like {"type": "MultiPoint", "coordinates": [[0, 0], [4, 1]]}"#];

#[derive(Deserialize)]
#[serde(expecting = "a GeoJSON object")]
struct Object<'a> {
    #[serde(borrow, rename = "type")]
    kind: &'a RawValue,
    features: Option<Vec<&'a RawValue>>,
    geometry: Option<Box<Object<'a>>>,
    geometries: Option<Vec<Object<'a>>>,
    coordinates: Option<&'a RawValue>,
    properties: Option<&'a RawValue>,
    id: Option<&'a RawValue>,
}

/// A type as the standard spells it; empty if it is none of those.
fn standard_type(written: &RawValue) -> &'static str {
    let written = text_of(written);
    TYPES.into_iter().find(|known| known.eq_ignore_ascii_case(trim(&written))).unwrap_or("")
}

/// Whether JSON is meant as geometries, not as the rows of a table, which may have a column `type` too.
pub(super) fn opens(text: &str) -> bool {
    /// No row is this long, so a large collection is not read twice.
    const LONGEST_ROW: usize = 1 << 20;
    let text = next_value(text);
    let first = text.strip_prefix('[').map_or(text, str::trim_start);
    let start = &first[..first.floor_char_boundary(LONGEST_ROW)];
    let Some(Ok(members)) = serde_json::Deserializer::from_str(start).into_iter::<Members>().next() else {
        let has = |words: &[&str]| words.iter().any(|word| first.contains(word));
        return !first.starts_with('{')
            || (has(&["\"type\""]) && has(&["\"coordinates\"", "\"features\"", "\"geometries\""]));
    };
    let has = |name: &&str| members.get(name).is_some();
    members.get("type").is_some_and(|kind| {
        standard_type(kind).starts_with("Feature")
            || members.0.len() == 1
            || ["coordinates", "geometries", "features", "arcs"].iter().any(has)
    })
}

pub(super) fn parse(text: &str, request: &Request, draft: &mut Draft) -> Result<(), InputError> {
    let document = &Document::new(text, 1, FORMAT);
    let mut file = File { document, request, geometries: Geometries::new(request), draft };
    let mut rest = next_value(text);
    while !rest.is_empty() {
        rest = next_value(match rest.strip_prefix('[') {
            Some(inner) if inner.trim_start().starts_with('{') => {
                let (objects, rest) = document.first::<Vec<_>>(rest, file.draft)?;
                file.objects(&objects, 0).map(|()| rest)?
            }
            Some(_) => {
                let (array, rest) = document.first(rest, file.draft)?;
                let geometry = Reader::read(document, file.draft, |reader| reader.bare(array));
                file.add(array, geometry, None, None).map(|()| rest)?
            }
            None => {
                let (object, rest) = document.first(rest, file.draft)?;
                file.object(&object, 0).map(|()| rest)?
            }
        });
    }
    Ok(())
}

/// Reads the geometry, feature or array of coordinates in a table's cell.
pub(super) fn parse_cell(text: &str, line: u32, draft: &Draft) -> Result<Geometry, InputError> {
    let document = &Document::new(text, line, FORMAT);
    let (geometry, rest) = if text.starts_with('[') {
        let (array, rest) = document.first(text, draft)?;
        (Reader::read(document, draft, |reader| reader.bare(array)), rest)
    } else {
        let (object, rest) = document.first(text, draft)?;
        (Reader::read(document, draft, |reader| reader.feature(&object)), rest)
    };
    match trim(rest) {
        "" => Ok(geometry),
        rest => {
            Err(draft.refuse(line, format!("{} follows the geometry", quote(rest)), "keep one in a cell"))
        }
    }
}

/// Takes a file's features in order.
struct File<'a, 'r> {
    document: &'r Document<'a>,
    request: &'r Request<'r>,
    geometries: Geometries<'r>,
    draft: &'r mut Draft,
}

impl<'a> File<'a, '_> {
    fn objects(&mut self, objects: &[&'a RawValue], depth: usize) -> Result<(), InputError> {
        objects.iter().try_for_each(|&raw| match self.document.parse(raw, self.draft) {
            Ok(object) => self.object(&object, depth),
            Err(fault) => self.add(raw, Geometry::unreadable(fault), None, None),
        })
    }

    fn object(&mut self, object: &Object<'a>, depth: usize) -> Result<(), InputError> {
        match (standard_type(object.kind), &object.features) {
            ("FeatureCollection", _) if depth == limits::NESTING => {
                Err(too_deep(self.draft, self.document.line(object.kind.get())))
            }
            ("FeatureCollection", Some(features)) => self.objects(features, depth + 1),
            _ => {
                let geometry = Reader::read(self.document, self.draft, |reader| reader.feature(object));
                self.add(object.kind, geometry, object.properties, object.id)
            }
        }
    }

    fn add(
        &mut self,
        at: &RawValue,
        mut geometry: Geometry,
        properties: Option<&RawValue>,
        id: Option<&RawValue>,
    ) -> Result<(), InputError> {
        let (line, mut label) = (self.document.line(at.get()), None);
        if let Some(name) = self.request.flag("label") {
            match self.label(name, line, properties, id) {
                Ok(found) => label = Some(text_of(found)),
                Err(fault) if !geometry.parts.is_empty() => geometry.note(fault),
                Err(_) => {}
            }
        }
        self.geometries.add(self.draft, line, geometry, label.as_deref())
    }

    fn label<'v>(
        &self,
        name: &str,
        line: u32,
        properties: Option<&'v RawValue>,
        id: Option<&'v RawValue>,
    ) -> Result<&'v RawValue, InputError> {
        let properties: Members =
            properties.and_then(|raw| serde_json::from_str(raw.get()).ok()).unwrap_or_default();
        let plain = |name: &str| composed(trim(name)).to_lowercase();
        let alike =
            || properties.0.iter().filter(|(key, _)| plain(key) == plain(name)).min_by_key(|(key, _)| key);
        let value = properties.get(name).or_else(|| alike().map(|&(_, value)| value));
        match value.or(id.filter(|_| name == "id")) {
            Some(value) if value.get() != "null" => Ok(value),
            found => {
                let known: Vec<_> = properties.0.iter().take(8).map(|(key, _)| quote(key)).collect();
                let help = match known.is_empty() {
                    true => "leave out --label to number the geometries from 0".into(),
                    false => format!(
                        "give --label a property that every feature has; here are {}",
                        known.join(", ")
                    ),
                };
                let fault = if found.is_some() { "is null" } else { "is missing" };
                Err(self.draft.refuse(line, format!("the property {} {fault}", quote(name)), help))
            }
        }
    }
}

/// Reads one geometry.
struct Reader<'a, 'r> {
    document: &'r Document<'a>,
    draft: &'r Draft,
    read: Geometry,
}

impl<'a, 'r> Reader<'a, 'r> {
    fn read(
        document: &'r Document<'a>,
        draft: &'r Draft,
        work: impl FnOnce(&mut Self) -> Result<(), InputError>,
    ) -> Geometry {
        let mut reader = Self { document, draft, read: Geometry::default() };
        work(&mut reader).unwrap_or_else(|fault| reader.read.note(fault));
        reader.read
    }

    fn feature(&mut self, object: &Object<'a>) -> Result<(), InputError> {
        match standard_type(object.kind) {
            "Feature" => object.geometry.iter().try_for_each(|geometry| self.geometry(geometry, 0)),
            _ => self.geometry(object, 0),
        }
    }

    /// An array with no type goes by its depth: a point, points, a polygon's rings, or polygons.
    fn bare(&mut self, array: &'a RawValue) -> Result<(), InputError> {
        let opening = array.get().bytes().filter(|byte| !byte.is_ascii_whitespace());
        let kind = match opening.take_while(|&byte| byte == b'[').count() {
            1 => "Point",
            2 => "MultiPoint",
            3 => "Polygon",
            _ => "MultiPolygon",
        };
        self.coordinates(kind, array)
    }

    fn geometry(&mut self, object: &Object<'a>, depth: usize) -> Result<(), InputError> {
        let (document, draft) = (self.document, self.draft);
        let refuse = |fault: &str| {
            Err(document.refuse(object.kind, format!("{} {fault}", quote(&text_of(object.kind))), draft))
        };
        match (standard_type(object.kind), &object.geometries, object.coordinates) {
            ("GeometryCollection", ..) if depth == limits::NESTING => {
                Err(too_deep(draft, document.line(object.kind.get())))
            }
            ("GeometryCollection", Some(members), _) => {
                members.iter().try_for_each(|member| self.geometry(member, depth + 1))
            }
            ("GeometryCollection", None, _) => refuse("has no `geometries`"),
            ("FeatureCollection", ..) if object.features.is_none() => refuse("has no `features`"),
            ("" | "Feature" | "FeatureCollection", ..) => refuse("is no GeoJSON geometry"),
            (kind, _, Some(array)) => self.coordinates(kind, array),
            (_, _, None) => refuse("has no `coordinates`"),
        }
    }

    fn coordinates(&mut self, kind: &str, array: &'a RawValue) -> Result<(), InputError> {
        let vertices = |reader: &mut Self, array| reader.each(array, Self::vertex);
        let part = |reader: &mut Self, array| match kind.trim_start_matches("Multi") {
            "Point" => reader.vertex(array).map(Part::Point),
            "LineString" => vertices(reader, array).map(Part::Line),
            _ => reader.each(array, vertices).map(Part::Polygon),
        };
        if kind.starts_with("Multi") {
            let mut parts = self.each(array, part)?;
            self.read.parts.append(&mut parts);
        } else if array.get().strip_prefix('[').is_none_or(|rest| rest.trim_start() != "]") {
            let part = part(self, array)?;
            self.read.parts.push(part);
        }
        Ok(())
    }

    fn each<T>(
        &mut self,
        array: &'a RawValue,
        read: impl Fn(&mut Self, &'a RawValue) -> Result<T, InputError>,
    ) -> Result<Vec<T>, InputError> {
        self.document.items(array, self.draft)?.into_iter().map(|item| read(self, item)).collect()
    }

    fn vertex(&mut self, position: &'a RawValue) -> Result<Vertex, InputError> {
        let line = self.document.line(position.get());
        // The JSON is known to be well formed, and whatever is no flat list of numbers fails as a number.
        let inner = position.get().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        let mut numbers =
            inner.unwrap_or("").split(',').map(trim).map(|text| {
                text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(text, trim)
            });
        match std::array::from_fn(|_| numbers.next()) {
            [Some(x), Some(y), z, _, None] if !position.get()[1..].contains(['[', '{']) => {
                let mut number = |text| self.read.number(text, line, self.draft);
                let z = z.filter(|z| *z != "null" && !z.eq_ignore_ascii_case("NaN"));
                Ok(Vertex { x: number(x), y: number(y), z: z.map(number), line })
            }
            _ => {
                let message = format!("{} is no position of 2 to 4 numbers", quote(position.get()));
                Err(self.document.refuse(position, message, self.draft))
            }
        }
    }
}

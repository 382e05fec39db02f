//! GeoJSON (RFC 7946), sequences of it (RFC 8142, or one to a line), and bare arrays of coordinates.
//!
//! Coordinates stay raw JSON until they are read here, which keeps their digits and their lines.

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::value::RawValue;

use super::geometries::{Geometries, Part, Vertex, too_deep};
use super::{Request, is_blank, is_comment, offset_in, trim};
use crate::draft::Draft;
use crate::error::quote;
use crate::{InputError, limits};

const RECORD_SEPARATOR: char = '\u{1e}';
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
const EXAMPLE: &str = r#"GeoJSON looks like {"type": "MultiPoint", "coordinates": [[0, 0], [4, 1]]}"#;

#[derive(Deserialize)]
#[serde(expecting = "a GeoJSON object")]
struct Object<'a> {
    #[serde(borrow, rename = "type")]
    kind: &'a RawValue,
    features: Option<Vec<Object<'a>>>,
    geometry: Option<Box<Object<'a>>>,
    geometries: Option<Vec<Object<'a>>>,
    coordinates: Option<&'a RawValue>,
    properties: Option<&'a RawValue>,
    id: Option<&'a RawValue>,
}

/// Whether `text` opens as JSON does. A column called `[id]` does not.
pub(super) fn starts(text: &str) -> bool {
    let opens_array = |rest: &str| rest.trim_start().starts_with(['[', '{', ']']);
    text.starts_with(['{', RECORD_SEPARATOR]) || text.strip_prefix('[').is_some_and(opens_array)
}

pub(super) fn parse(text: &str, request: &Request, draft: &mut Draft) -> Result<(), InputError> {
    let line_ends = text.match_indices('\n').map(|(at, _)| at).collect();
    let mut reader = Reader { text, line_ends, request, geometries: Geometries::new(request), draft };
    let mut rest = text;
    loop {
        rest = rest.trim_start_matches(|next| is_blank(next) || next == RECORD_SEPARATOR);
        rest = match rest.strip_prefix('[') {
            _ if rest.is_empty() => return Ok(()),
            _ if is_comment(rest) => &rest[rest.find('\n').unwrap_or(rest.len())..],
            Some(inner) if inner.trim_start().starts_with('{') => {
                let (objects, rest) = reader.first::<Vec<Object>>(rest)?;
                objects.iter().try_for_each(|object| reader.object(object))?;
                rest
            }
            Some(_) => reader.first(rest).and_then(|(array, rest)| reader.bare(array).map(|()| rest))?,
            None => reader.first(rest).and_then(|(object, rest)| reader.object(&object).map(|()| rest))?,
        };
    }
}

struct Reader<'a> {
    text: &'a str,
    line_ends: Vec<usize>,
    request: &'a Request<'a>,
    geometries: Geometries<'a>,
    draft: &'a mut Draft,
}

/// A string's content, or any other value as it is written.
fn text_of(value: &RawValue) -> Cow<'_, str> {
    match value.get().strip_prefix('"').and_then(|rest| rest.strip_suffix('"')) {
        Some(plain) if !plain.contains('\\') => plain.into(),
        Some(escaped) => serde_json::from_str(value.get()).map_or(escaped.into(), Cow::Owned),
        None => value.get().into(),
    }
}

impl Object<'_> {
    /// Its type as the standard spells it; empty if it is none of those.
    fn standard_type(&self) -> &'static str {
        let written = text_of(self.kind);
        TYPES.into_iter().find(|known| known.eq_ignore_ascii_case(trim(&written))).unwrap_or("")
    }
}

impl<'a> Reader<'a> {
    fn line(&self, part: &str) -> u32 {
        let offset = offset_in(self.text, part);
        self.line_ends.partition_point(|&end| end < offset) as u32 + 1
    }

    fn refuse(&self, at: &RawValue, message: String) -> InputError {
        self.draft.refuse(self.line(at.get()), message, EXAMPLE)
    }

    /// The JSON value that `text` starts with, and what follows it.
    fn first<T: Deserialize<'a>>(&self, text: &'a str) -> Result<(T, &'a str), InputError> {
        let mut stream = serde_json::Deserializer::from_str(text).into_iter();
        match stream.next().unwrap_or_else(|| serde_json::from_str(text)) {
            Ok(value) => Ok((value, &text[stream.byte_offset()..])),
            Err(error) => {
                let (line, whole) =
                    (self.line(text) + error.line().saturating_sub(1) as u32, error.to_string());
                let cause = whole.rsplit_once(" at line ").map_or(&*whole, |(cause, _)| cause);
                Err(match cause {
                    "recursion limit exceeded" => too_deep(self.draft, line),
                    _ if error.is_eof() => {
                        self.draft.refuse(line, "the JSON is cut off", "get the whole file")
                    }
                    _ => {
                        let cause: String = cause.chars().take(100).collect();
                        let on_line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or("");
                        let near =
                            quote(&on_line[on_line.floor_char_boundary(error.column().saturating_sub(20))..]);
                        self.draft.refuse(line, format!("not GeoJSON near {near}: {cause}"), EXAMPLE)
                    }
                })
            }
        }
    }

    fn member<'m, T>(&self, object: &Object, member: &'m Option<T>, name: &str) -> Result<&'m T, InputError> {
        let missing =
            || self.refuse(object.kind, format!("a {} has no `{name}`", quote(&text_of(object.kind))));
        member.as_ref().ok_or_else(missing)
    }

    fn object(&mut self, object: &Object<'a>) -> Result<(), InputError> {
        let mut parts = Vec::new();
        match object.standard_type() {
            "FeatureCollection" => {
                return self
                    .member(object, &object.features, "features")?
                    .iter()
                    .try_for_each(|f| self.object(f));
            }
            "Feature" => {
                object.geometry.iter().try_for_each(|geometry| self.geometry(geometry, 0, &mut parts))?
            }
            _ => self.geometry(object, 0, &mut parts)?,
        }
        let line = self.line(object.kind.get());
        let label = if parts.is_empty() { None } else { self.label(line, object.properties, object.id)? };
        self.geometries.add(self.draft, line, parts, label.as_deref())
    }

    /// An array with no type goes by its depth: points, a polygon's rings, or polygons.
    fn bare(&mut self, array: &'a RawValue) -> Result<(), InputError> {
        let opening = array.get().bytes().filter(|byte| !byte.is_ascii_whitespace());
        let kind = match opening.take_while(|&byte| byte == b'[').count() {
            ..=2 => "MultiPoint",
            3 => "Polygon",
            _ => "MultiPolygon",
        };
        let (mut parts, line) = (Vec::new(), self.line(array.get()));
        self.coordinates(kind, array, &mut parts)?;
        self.label(line, None, None)?;
        self.geometries.add(self.draft, line, parts, None)
    }

    fn label(
        &self,
        line: u32,
        properties: Option<&RawValue>,
        id: Option<&RawValue>,
    ) -> Result<Option<String>, InputError> {
        let Some(name) = self.request.label_flag() else { return Ok(None) };
        let properties: BTreeMap<String, &RawValue> =
            properties.and_then(|raw| serde_json::from_str(raw.get()).ok()).unwrap_or_default();
        let alike = || properties.iter().find(|(key, _)| trim(key).to_lowercase() == name.to_lowercase());
        let value = properties.get(name).or_else(|| alike().map(|(_, value)| value)).copied();
        match value.or(id.filter(|_| name == "id")) {
            Some(value) if value.get() != "null" => Ok(Some(text_of(value).into())),
            found => {
                let known: Vec<_> = properties.keys().take(8).map(|key| quote(key)).collect();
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

    fn geometry(&self, object: &Object<'a>, depth: usize, parts: &mut Vec<Part>) -> Result<(), InputError> {
        match object.standard_type() {
            "GeometryCollection" if depth == limits::NESTING => {
                Err(too_deep(self.draft, self.line(object.kind.get())))
            }
            "GeometryCollection" => (self.member(object, &object.geometries, "geometries")?.iter())
                .try_for_each(|member| self.geometry(member, depth + 1, parts)),
            kind @ ("Point" | "MultiPoint" | "LineString" | "MultiLineString" | "Polygon"
            | "MultiPolygon") => {
                self.coordinates(kind, self.member(object, &object.coordinates, "coordinates")?, parts)
            }
            _ => {
                Err(self
                    .refuse(object.kind, format!("{} is no GeoJSON geometry", quote(&text_of(object.kind)))))
            }
        }
    }

    fn coordinates(&self, kind: &str, array: &'a RawValue, parts: &mut Vec<Part>) -> Result<(), InputError> {
        let vertices = |array| self.each(array, |position| self.vertex(position));
        let part = |array| match kind.trim_start_matches("Multi") {
            "Point" => self.vertex(array).map(Part::Point),
            "LineString" => vertices(array).map(Part::Line),
            _ => self.each(array, vertices).map(Part::Polygon),
        };
        if kind.starts_with("Multi") {
            parts.append(&mut self.each(array, part)?);
        } else if array.get().strip_prefix('[').is_none_or(|rest| rest.trim_start() != "]") {
            parts.push(part(array)?);
        }
        Ok(())
    }

    fn items(&self, array: &'a RawValue) -> Result<Vec<&'a RawValue>, InputError> {
        serde_json::from_str(array.get())
            .map_err(|_| self.refuse(array, format!("expected an array, but found {}", quote(array.get()))))
    }

    fn each<T>(
        &self,
        array: &'a RawValue,
        read: impl Fn(&'a RawValue) -> Result<T, InputError>,
    ) -> Result<Vec<T>, InputError> {
        self.items(array)?.into_iter().map(read).collect()
    }

    fn vertex(&self, position: &'a RawValue) -> Result<Vertex, InputError> {
        let line = self.line(position.get());
        let number = |text: &str| {
            let text = trim(text);
            self.draft.number(
                line,
                text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(text, trim),
            )
        };
        // The JSON is known to be well formed, and whatever is no flat list of numbers fails as a number.
        let inner = position.get().strip_prefix('[').and_then(|rest| rest.strip_suffix(']'));
        let mut numbers = inner.unwrap_or("").split(',');
        match std::array::from_fn(|_| numbers.next()) {
            [Some(x), Some(y), z, _, None] if !position.get()[1..].contains(['[', '{']) => {
                let z = z.filter(|z| trim(z) != "null").map(number).transpose()?;
                Ok(Vertex { x: number(x)?, y: number(y)?, z, line })
            }
            _ => {
                Err(self
                    .refuse(position, format!("{} is no position of 2 to 4 numbers", quote(position.get()))))
            }
        }
    }
}

//! From the geometries of WKT and GeoJSON to records of the kind that is wanted.

use super::Request;
use crate::decimal::Decimal;
use crate::draft::Draft;
use crate::{InputError, Kind, Labels, limits};

pub(super) struct Vertex {
    pub(super) x: Decimal,
    pub(super) y: Decimal,
    pub(super) z: Option<Decimal>,
    pub(super) line: u32,
}

impl Vertex {
    fn is_at(&self, other: &Self) -> bool {
        self.x == other.x && self.y == other.y
    }
}

fn is_closed(vertices: &[Vertex]) -> bool {
    matches!(vertices, [first, .., last] if first.is_at(last))
}

/// A geometry is a list of these: one, or the members of a multi-geometry or collection.
pub(super) enum Part {
    Point(Vertex),
    Line(Vec<Vertex>),
    /// The outer ring, then the holes.
    Polygon(Vec<Vec<Vertex>>),
}

pub(super) fn too_deep(draft: &Draft, line: u32) -> InputError {
    let message = format!("collections are nested more than {} deep", limits::NESTING);
    draft.refuse(line, message, "list the geometries in one collection")
}

/// Takes a file's geometries in order.
pub(super) struct Geometries<'a> {
    request: &'a Request<'a>,
    count: usize,
}

impl<'a> Geometries<'a> {
    pub(super) fn new(request: &'a Request<'a>) -> Self {
        Self { request, count: 0 }
    }

    /// Adds the records of the next geometry, which starts on `line`.
    pub(super) fn add(
        &mut self,
        draft: &mut Draft,
        line: u32,
        parts: Vec<Part>,
        label: Option<&str>,
    ) -> Result<(), InputError> {
        let Request { kind, labels, .. } = *self.request;
        let needs_label = labels == Labels::Required
            || (labels == Labels::Optional && matches!(kind, Kind::Polygons | Kind::ConvexPolygons));
        let number = (needs_label && label.is_none()).then(|| self.count.to_string());
        self.count += 1;
        let before = draft.len();
        let mut writer = Writer { draft, kind, label: label.or(number.as_deref()) };
        for part in parts {
            writer.part(part)?;
        }
        if draft.len() == before {
            draft.remark(line, "an empty or null geometry gives no record");
        }
        Ok(())
    }
}

struct Writer<'a> {
    draft: &'a mut Draft,
    kind: Kind,
    label: Option<&'a str>,
}

impl Writer<'_> {
    fn part(&mut self, part: Part) -> Result<(), InputError> {
        match (part, self.kind) {
            (Part::Polygon(rings), _) => self.polygon(rings),
            (Part::Point(vertex), Kind::Points | Kind::PointsUpTo4D) => self.points([vertex]),
            (Part::Line(vertices), Kind::Points | Kind::PointsUpTo4D) => self.points(vertices),
            (Part::Line(vertices), _) if vertices.is_empty() => Ok(()),
            (Part::Line(vertices), Kind::Segments) => self.edges(&vertices, false),
            (Part::Line(vertices), _) if is_closed(&vertices) => self.polygon(vec![vertices]),
            (Part::Line(vertices), _) => Err(self.misfit(
                &vertices[0],
                "a line string that is not closed",
                "to make it a polygon, repeat its first vertex at its end; otherwise remove it",
            )),
            (Part::Point(vertex), _) => Err(self.misfit(&vertex, "a point", "remove it")),
        }
    }

    fn misfit(&self, at: &Vertex, what: &str, help: &str) -> InputError {
        self.draft.refuse(at.line, format!("found {what}, but this problem takes {}", self.kind.name()), help)
    }

    fn polygon(&mut self, rings: Vec<Vec<Vertex>>) -> Result<(), InputError> {
        let has_outer = rings.first().is_some_and(|outer| !outer.is_empty());
        for (index, mut ring) in rings.into_iter().enumerate().filter(|(_, ring)| !ring.is_empty()) {
            let (start, line, hole) = (self.draft.len(), ring[0].line, index > 0);
            if !has_outer {
                return Err(self.draft.refuse(
                    line,
                    "a hole has no outer ring",
                    "write the outer ring first",
                ));
            }
            if is_closed(&ring) {
                ring.pop();
            }
            match self.kind {
                Kind::Rectangles => {
                    self.rectangle(&ring, hole)?;
                    continue;
                }
                Kind::Polygons | Kind::ConvexPolygons | Kind::Rings if ring.len() < 3 => {
                    let help = "a polygon's ring has 3 vertices or more, besides the closing one";
                    return Err(self.draft.refuse(line, "a ring has fewer than 3 vertices", help));
                }
                Kind::Segments | Kind::Polygons => self.edges(&ring, true)?,
                _ => self.points(ring)?,
            }
            self.draft.close_ring(start, hole);
        }
        Ok(())
    }

    fn points(&mut self, vertices: impl IntoIterator<Item = Vertex>) -> Result<(), InputError> {
        vertices.into_iter().try_for_each(|Vertex { x, y, z, line }| {
            let z = z.filter(|_| self.kind == Kind::PointsUpTo4D);
            self.draft.push(line, [x, y].into_iter().chain(z), self.label)
        })
    }

    fn edges(&mut self, vertices: &[Vertex], closed: bool) -> Result<(), InputError> {
        let first = &vertices[0];
        if vertices.iter().all(|vertex| vertex.is_at(first)) {
            return self.edge(first, first);
        }
        for (from, to) in vertices.iter().zip(vertices[1..].iter().chain(closed.then_some(first))) {
            if from.is_at(to) {
                self.draft.remark(from.line, "a repeated vertex makes no edge, and takes no id");
            } else {
                self.edge(from, to)?;
            }
        }
        Ok(())
    }

    fn edge(&mut self, from: &Vertex, to: &Vertex) -> Result<(), InputError> {
        self.draft.push(from.line, [&from.x, &from.y, &to.x, &to.y].map(Clone::clone), self.label)
    }

    fn rectangle(&mut self, ring: &[Vertex], hole: bool) -> Result<(), InputError> {
        match rectangle_of(ring).filter(|_| !hole) {
            Some(bounds) => self.draft.push(ring[0].line, bounds.map(Clone::clone), self.label),
            None => Err(self.draft.refuse(
                ring[0].line,
                "this polygon is not an axis-parallel rectangle",
                "give rectangles without holes, or a table with the columns xmin, ymin, xmax, ymax",
            )),
        }
    }
}

/// The bounds of a ring that goes once round them.
fn rectangle_of(ring: &[Vertex]) -> Option<[&Decimal; 4]> {
    let (xs, ys) = (|| ring.iter().map(|vertex| &vertex.x), || ring.iter().map(|vertex| &vertex.y));
    let [left, bottom, right, top] = [xs().min()?, ys().min()?, xs().max()?, ys().max()?];
    // A bit for each side that a vertex lies on.
    let sides = |v: &Vertex| {
        [&v.x == left, &v.y == bottom, &v.x == right, &v.y == top]
            .iter()
            .fold(0u8, |set, &on| set << 1 | u8::from(on))
    };
    let along_sides =
        ring.iter().zip(ring.iter().cycle().skip(1)).all(|(from, to)| sides(from) & sides(to) != 0);
    let mut corners: Vec<u8> = ring.iter().map(sides).filter(|set| set.count_ones() > 1).collect();
    corners.dedup();
    if corners.first() == corners.last() {
        corners.pop();
    }
    let once_round = matches!(corners[..], [a, b, c, d] if a != c && b != d);
    (left == right || bottom == top || (along_sides && once_round)).then_some([left, bottom, right, top])
}

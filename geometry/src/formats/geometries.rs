//! From geometries to records of the kind that is wanted.

use super::Request;
use crate::decimal::Decimal;
use crate::draft::Draft;
use crate::error::feature_name;
use crate::{InputError, Kind, Labels, limits};

pub(super) struct Vertex {
    pub(super) x: Decimal,
    pub(super) y: Decimal,
    pub(super) z: Option<Decimal>,
    pub(super) line: u32,
}

impl Vertex {
    pub(super) fn is_at(&self, other: &Self) -> bool {
        self.x == other.x && self.y == other.y
    }
}

pub(super) fn is_closed(vertices: &[Vertex]) -> bool {
    matches!(vertices, [first, .., last] if first.is_at(last))
}

/// A geometry is a list of these: one, or the members of a multi-geometry or collection.
pub(super) enum Part {
    Point(Vertex),
    Line(Vec<Vertex>),
    /// The outer ring, then the holes.
    Polygon(Vec<Vec<Vertex>>),
}

/// What was read of one geometry.
#[derive(Default)]
pub(super) struct Geometry {
    pub(super) parts: Vec<Part>,
    /// The first thing that is wrong with its text.
    pub(super) fault: Option<InputError>,
}

impl Geometry {
    pub(super) fn unreadable(fault: InputError) -> Self {
        Self { parts: Vec::new(), fault: Some(fault) }
    }

    pub(super) fn note(&mut self, fault: InputError) {
        self.fault.get_or_insert(fault);
    }

    /// A coordinate. Reading goes on past a bad one, so that the vertices can still be counted.
    pub(super) fn number(&mut self, text: &str, line: u32, draft: &Draft) -> Decimal {
        Decimal::parse(text).unwrap_or_else(|fault| {
            self.fault.get_or_insert_with(|| fault.at(draft.place(line), text));
            Decimal::ZERO
        })
    }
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
        Geometry { parts, fault }: Geometry,
        label: Option<&str>,
    ) -> Result<(), InputError> {
        let (Request { kind, labels, .. }, number) = (*self.request, self.count);
        self.count += 1;
        let count = parts.iter().map(|part| part.record_count(kind)).sum();
        let fault = fault.or_else(|| parts.iter().find_map(|part| part.fault(kind, draft)));
        if fault.is_none() && count == 0 {
            draft.remark(line, "an empty or null geometry gives no record");
            return Ok(());
        }
        let needs_label = labels == Labels::Required
            || (labels == Labels::Optional && matches!(kind, Kind::Polygons | Kind::ConvexPolygons));
        let label_number = match label {
            Some(label) => Some(draft.label(label, line)),
            None => (needs_label && self.request.flag("label").is_none())
                .then(|| draft.label(&number.to_string(), line)),
        };
        if let Some(fault) = fault {
            let name = feature_name(number, label);
            return draft.skip(fault.within(&name), line, count, || name);
        }
        draft.records.is_numbered = label.is_none();
        write(draft, kind, parts, label_number)?;
        draft.close_feature(number);
        Ok(())
    }
}

impl Part {
    /// How many ids it takes, whether or not it is left out.
    pub(super) fn record_count(&self, kind: Kind) -> usize {
        let takes_edges = matches!(kind, Kind::Segments | Kind::Polygons);
        let path = |vertices: &[Vertex], closed: bool| match kind {
            _ if vertices.is_empty() => 0,
            Kind::Rectangles => 1,
            _ if takes_edges => edges(vertices, closed).filter(|(from, to)| !from.is_at(to)).count().max(1),
            _ => vertices.len(),
        };
        match self {
            Part::Point(_) => usize::from(!takes_edges),
            Part::Line(vertices) if takes_lines(kind) || !is_closed(vertices) => path(vertices, false),
            Part::Line(ring) => path(unclosed(ring), true),
            Part::Polygon(rings) if kind == Kind::Rectangles => {
                rings.first().map_or(0, |outer| path(outer, true))
            }
            Part::Polygon(rings) => rings.iter().map(|ring| path(unclosed(ring), true)).sum(),
        }
    }

    /// Why it gives no records of `kind`.
    pub(super) fn fault(&self, kind: Kind, draft: &Draft) -> Option<InputError> {
        let misfit = |at: &Vertex, what: &str, help: &str| {
            Some(draft.refuse(at.line, format!("found {what}, but this problem takes {}", kind.name()), help))
        };
        match self {
            Part::Polygon(rings) => polygon_fault(rings, kind, draft),
            Part::Point(_) if matches!(kind, Kind::Points | Kind::PointsUpTo4D) => None,
            Part::Point(vertex) => misfit(vertex, "a point", "remove it"),
            Part::Line(vertices) if vertices.is_empty() || takes_lines(kind) => None,
            Part::Line(ring) if is_closed(ring) => polygon_fault(std::slice::from_ref(ring), kind, draft),
            Part::Line(vertices) => misfit(
                &vertices[0],
                "a line string that is not closed",
                "to make it a polygon, repeat its first vertex at its end",
            ),
        }
    }
}

fn takes_lines(kind: Kind) -> bool {
    matches!(kind, Kind::Points | Kind::PointsUpTo4D | Kind::Segments)
}

/// A ring without its closing vertex.
fn unclosed(ring: &[Vertex]) -> &[Vertex] {
    &ring[..ring.len() - usize::from(is_closed(ring))]
}

fn edges(vertices: &[Vertex], closed: bool) -> impl Iterator<Item = (&Vertex, &Vertex)> {
    vertices.iter().zip(vertices[1..].iter().chain(closed.then_some(&vertices[0])))
}

fn polygon_fault(rings: &[Vec<Vertex>], kind: Kind, draft: &Draft) -> Option<InputError> {
    rings.iter().enumerate().filter(|(_, ring)| !ring.is_empty()).find_map(|(index, ring)| {
        let (message, help) = match kind {
            _ if rings[0].is_empty() => ("a hole has no outer ring", "write the outer ring first"),
            Kind::Rectangles if index > 0 || rectangle_of(unclosed(ring)).is_none() => (
                "this polygon is not an axis-parallel rectangle",
                "give rectangles without holes, or a table with the columns xmin, ymin, xmax, ymax",
            ),
            Kind::ConvexPolygons | Kind::Rings if unclosed(ring).len() < 3 => (
                "a ring has fewer than 3 vertices",
                "a polygon's ring has 3 vertices or more, besides the closing one",
            ),
            _ => return None,
        };
        Some(draft.refuse(ring[0].line, message, help))
    })
}

/// Adds the records of parts that have no [fault](Part::fault).
pub(super) fn write(
    draft: &mut Draft,
    kind: Kind,
    parts: Vec<Part>,
    label: Option<u32>,
) -> Result<(), InputError> {
    let mut writer = Writer { draft, kind, label };
    parts.into_iter().try_for_each(|part| match part {
        Part::Point(vertex) => writer.points([vertex]),
        Part::Line(vertices) if vertices.is_empty() => Ok(()),
        Part::Line(vertices) if kind == Kind::Segments => writer.edges(&vertices, false),
        Part::Line(vertices) if takes_lines(kind) => writer.points(vertices),
        Part::Line(ring) => writer.polygon(vec![ring]),
        Part::Polygon(rings) => writer.polygon(rings),
    })
}

struct Writer<'a> {
    draft: &'a mut Draft,
    kind: Kind,
    label: Option<u32>,
}

impl Writer<'_> {
    fn polygon(&mut self, rings: Vec<Vec<Vertex>>) -> Result<(), InputError> {
        for (index, mut ring) in rings.into_iter().enumerate().filter(|(_, ring)| !ring.is_empty()) {
            let start = self.draft.len();
            ring.truncate(unclosed(&ring).len());
            match self.kind {
                Kind::Rectangles => {
                    let bounds = rectangle_of(&ring).into_iter().flatten().cloned();
                    return self.draft.push(ring[0].line, bounds, self.label);
                }
                Kind::Segments | Kind::Polygons => self.edges(&ring, true)?,
                _ => self.points(ring)?,
            }
            self.draft.close_ring(start, index > 0);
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
        for (from, to) in edges(vertices, closed) {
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

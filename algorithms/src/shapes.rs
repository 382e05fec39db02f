//! The kinds of file that problems take.

use meshwright_geometry::{Kind, Labels, Shape};

const fn shape(kind: Kind, labels: Labels) -> Shape {
    Shape { kind, labels }
}

pub const POINTS: Shape = shape(Kind::Points, Labels::Ignored);
pub const POINT_SETS: Shape = shape(Kind::Points, Labels::Optional);
pub const LABELLED_POINTS: Shape = shape(Kind::Points, Labels::Required);
pub const SEGMENTS: Shape = shape(Kind::Segments, Labels::Ignored);
pub const SEGMENT_SETS: Shape = shape(Kind::Segments, Labels::Optional);
pub const LABELLED_SEGMENTS: Shape = shape(Kind::Segments, Labels::Required);
pub const POLYGONS: Shape = shape(Kind::Polygons, Labels::Required);
/// The labels tell the parts of a multipolygon, which may not overlap, from features, which may.
pub const RINGS: Shape = shape(Kind::Rings, Labels::Required);
pub const CONVEX_POLYGONS: Shape = shape(Kind::ConvexPolygons, Labels::Required);
pub const RECTANGLES: Shape = shape(Kind::Rectangles, Labels::Ignored);
pub const CIRCLES: Shape = shape(Kind::Circles, Labels::Ignored);
pub const HALF_PLANES: Shape = shape(Kind::HalfPlanes, Labels::Ignored);

//! The kinds of file that problems take.

use meshwright_geometry::{Kind, Labels, Schema};

const fn schema(kind: Kind, labels: Labels) -> Schema {
    Schema { kind, labels }
}

pub const POINTS: Schema = schema(Kind::Points, Labels::Ignored);
pub const POINT_SETS: Schema = schema(Kind::Points, Labels::Optional);
pub const LABELLED_POINTS: Schema = schema(Kind::Points, Labels::Required);
pub const SEGMENTS: Schema = schema(Kind::Segments, Labels::Ignored);
pub const SEGMENT_SETS: Schema = schema(Kind::Segments, Labels::Optional);
pub const LABELLED_SEGMENTS: Schema = schema(Kind::Segments, Labels::Required);
pub const POLYGONS: Schema = schema(Kind::Polygons, Labels::Required);
/// The labels tell the parts of a multipolygon, which may not overlap, from features, which may.
pub const RINGS: Schema = schema(Kind::Rings, Labels::Required);
pub const CONVEX_POLYGONS: Schema = schema(Kind::ConvexPolygons, Labels::Required);
pub const RECTANGLES: Schema = schema(Kind::Rectangles, Labels::Ignored);
pub const CIRCLES: Schema = schema(Kind::Circles, Labels::Ignored);
pub const HALF_PLANES: Schema = schema(Kind::HalfPlanes, Labels::Ignored);

//! Plane sweeping in parallel: segments, polygons, triangulation and visibility.

pub mod components;
pub mod hulls_intersect;
pub mod interior_side;
pub mod locate;
pub mod polygons_intersect;
pub mod segments_intersect;
pub mod simple_polygons;
pub mod trapezoids;
pub mod triangulate;
pub mod triangulate_points;
pub mod visibility;

pub mod events;
pub mod graph;
mod meeting;
mod mountains;
pub mod multilocate;
pub mod segment;
mod shelves;
mod tree;

use meshwright_geometry::{Kind, Labels, Shape};

use crate::Problem;

/// A record has two events, and the tree has two PEs for each.
const SWEEP: Problem = Problem { family: "sweep", pes_per_record: 4, ..Problem::USUAL };

const SEGMENTS: Shape = Shape { kind: Kind::Segments, labels: Labels::Ignored };
const POLYGONS: Shape = Shape { kind: Kind::Polygons, labels: Labels::Required };
const POINTS: Shape = Shape { kind: Kind::Points, labels: Labels::Ignored };
/// The labels tell the parts of a multipolygon, which may not overlap, from features, which may.
const RINGS: Shape = Shape { kind: Kind::Rings, labels: Labels::Required };

//! Hulls, and the problems that convexity makes easy.

pub mod convex_distance;
pub mod convex_intersection;
pub mod convex_line;
pub mod diameter;
pub mod halfplanes;
pub mod hull;
pub mod lp;
pub mod min_box;
pub mod separate;
pub mod sort;
pub mod tangents;

pub mod chain;
pub mod corners;
mod gap;
pub mod polygons;
mod region;

use meshwright_geometry::{Kind, Labels, Shape};

use crate::Problem;

const CONVEX: Problem = Problem { family: "convex", ..Problem::USUAL };

const POINTS: &[Shape] = &[Shape { kind: Kind::Points, labels: Labels::Ignored }];
const POINT_SETS: &[Shape] = &[Shape { kind: Kind::Points, labels: Labels::Optional }];
const CONVEX_POLYGONS: &[Shape] = &[Shape { kind: Kind::ConvexPolygons, labels: Labels::Required }];
const HALF_PLANES: &[Shape] = &[Shape { kind: Kind::HalfPlanes, labels: Labels::Ignored }];

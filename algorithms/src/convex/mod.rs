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
mod search;

use crate::Problem;

const CONVEX: Problem = Problem { family: "convex", ..Problem::USUAL };

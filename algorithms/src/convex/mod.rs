//! Hulls, and the problems that convexity makes easy.

pub mod convex_distance;
pub mod convex_intersection;
pub mod convex_line;
pub mod diameter;
pub mod halfplanes;
pub mod hull;
pub mod lp;
pub mod measures;
pub mod min_box;
pub mod separate;
pub mod sort;
pub mod tangents;

pub mod chain;
pub mod corners;
pub mod few_pes;
mod gap;
pub mod half;
pub mod pair;
pub mod polygons;
mod pram;
mod region;
mod regions;
mod rings;
mod search;

const CONVEX: &str = "convex";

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

mod cascade;
pub mod coins;
pub mod events;
pub mod graph;
pub mod meeting;
mod mountains;
pub mod multilocate;
pub mod search;
pub mod segment;
pub mod slits;
mod tree;

const SWEEP: &str = "sweep";

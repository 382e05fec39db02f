//! Dominance, rectangles, circles and polygons with axis-parallel edges.

pub mod circle_overlaps;
pub mod crossing_counts;
pub mod dominance;
pub mod maxima;
pub mod ortho_area;
pub mod ortho_count;
pub mod range_count;
pub mod rect_area;
pub mod rect_overlaps;
pub mod rect_unique_area;

mod counting;
mod cover;
mod critical_points;
pub mod outline;
pub mod pareto;
mod pile;
pub mod rectangle;
pub mod slabs;

const ORTHOGONAL: &str = "orthogonal";

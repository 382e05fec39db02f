//! Nearest neighbours, and the shortest spanning tree.

pub mod all_nearest;
pub mod circle_nearest;
pub mod closest_pair;
pub mod convex_nearest;
pub mod mst;
pub mod nearest;
pub mod ortho_nearest;
pub mod rect_nearest;
pub mod segment_set_nearest;
pub mod set_nearest;

mod bisect;
mod bounding;
mod boxes;
pub mod clusters;
pub mod cuts;
pub mod disc;
pub mod eighths;
mod facing;
mod feet;
pub mod gaps;
mod labels;
pub mod neighbours;
mod pieces;
pub mod rims;
mod segments;
pub mod strips;

const PROXIMITY: &str = "proximity";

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
pub mod polygons;
mod region;
mod regions;
mod rings;
mod search;

use crate::{Method, setup::Setup};

/// The method of a kernel that calls [`rings::quick_or`], as it is on a PRAM.
const fn on_pram(kernel: fn(&Setup)) -> Method {
    let bound = "O(1); O(log² n) with straight, repeated or mingled vertices";
    Method::on_pram(rings::METHOD, kernel, bound, "Atallah and Goodrich, two convex polygons")
}

const CONVEX: &str = "convex";

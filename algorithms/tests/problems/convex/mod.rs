//! Cases and judges of the convex family.

mod point_sets;
mod polygons;
mod regions;

pub use polygons::convex_ring;

use crate::case::Maker;

pub const MAKERS: &[(&str, Maker)] = &[
    ("sort", point_sets::sort),
    ("hull", point_sets::hulls),
    ("min-box", point_sets::min_box),
    ("diameter", point_sets::diameter),
    ("separate", point_sets::separate),
    ("tangents", polygons::tangents),
    ("convex-distance", polygons::convex_distance),
    ("convex-line", polygons::convex_line),
    ("halfplanes", regions::halfplanes),
    ("lp", regions::lp),
    ("convex-intersection", regions::convex_intersection),
];

//! Cases and judges of the sweep family.

mod limits;
mod polygons;
mod segments;
pub mod shapes;
mod tilings;

use crate::case::Maker;

pub const MAKERS: &[(&str, Maker)] = &[
    ("segments-intersect", segments::intersect),
    ("components", segments::components),
    ("simple-polygons", polygons::simple),
    ("interior-side", polygons::interior_side),
    ("polygons-intersect", polygons::intersect),
    ("hulls-intersect", polygons::hulls_intersect),
    ("locate", polygons::locate),
    ("trapezoids", tilings::trapezoids),
    ("triangulate", tilings::triangulate),
    ("triangulate-points", tilings::triangulate_points),
    ("visibility", segments::visibility),
];

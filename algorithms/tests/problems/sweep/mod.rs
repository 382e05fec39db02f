//! Cases and judges of the sweep family.

mod crowds;
mod holes;
mod limits;
mod polygons;
mod segments;
pub mod shapes;
mod tilings;

use meshwright_algorithms::{Problem, Request};
use meshwright_geometry::Source;
use serde_json::Value;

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

fn answer(name: &str, files: &[String], request: &Request) -> Value {
    let problem = Problem::named(name).unwrap();
    let sources = files.iter().map(|text| Source::new("case", text.as_str())).collect();
    let input = problem.read(sources, None, &Default::default()).unwrap();
    let image = problem.compile(request, Some(&input)).unwrap();
    let outcome = crate::on_model(&image, &problem.load(&image, &input).unwrap(), &Default::default());
    problem.answer(&image, &input, outcome).unwrap()
}

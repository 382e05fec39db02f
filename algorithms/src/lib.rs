//! Parallel geometry algorithms for a Meshwright machine, one [`Problem`] each.
//!
//! The mesh computes the answer. The host reads the files, checks the premise, loads one record to a PE in
//! file order, and spells out what it reads back.
//!
//! ```
//! use meshwright_algorithms::{Problem, Request};
//! use meshwright_geometry::{ReadOptions, Source};
//!
//! let hull = Problem::named("hull")?;
//! let points = Source::new("points.csv", "x,y\n0,0\n4,0\n1,1\n0,4\n");
//! let input = hull.read(vec![points], None, &ReadOptions::default())?;
//! let image = hull.compile(&Request::default(), Some(&input))?;
//! let planes = hull.load(&image, &input)?;
//! let outcome = meshwright_sim::run(&image, &planes, &image.output_registers(), &Default::default())?;
//! assert_eq!(hull.answer(&image, &input, outcome)?["hulls"][0]["area"].to_string(), "8");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bounds;
mod choice;
mod convex;
mod copies;
mod direct;
mod error;
mod load;
mod merging;
mod method;
mod numbering;
mod options;
mod orthogonal;
mod plane;
mod problem;
mod proximity;
mod readout;
mod request;
mod row;
mod setup;
mod shapes;
mod sweep;

pub use choice::Compiled;
pub use error::ProblemError;
pub use method::{Arrangement, Method};
pub use options::CompileOptions;
pub use problem::{Flag, Problem};
pub use request::Request;

/// Every problem, by family.
pub const PROBLEMS: &[Problem] = &[
    convex::sort::PROBLEM,
    convex::hull::PROBLEM,
    convex::min_box::PROBLEM,
    convex::diameter::PROBLEM,
    convex::separate::PROBLEM,
    convex::tangents::PROBLEM,
    convex::convex_distance::PROBLEM,
    convex::convex_line::PROBLEM,
    convex::halfplanes::PROBLEM,
    convex::lp::PROBLEM,
    convex::convex_intersection::PROBLEM,
    proximity::nearest::PROBLEM,
    proximity::all_nearest::PROBLEM,
    proximity::convex_nearest::PROBLEM,
    proximity::closest_pair::PROBLEM,
    proximity::set_nearest::PROBLEM,
    proximity::mst::PROBLEM,
    proximity::segment_set_nearest::PROBLEM,
    proximity::rect_nearest::PROBLEM,
    proximity::circle_nearest::PROBLEM,
    proximity::ortho_nearest::PROBLEM,
    sweep::segments_intersect::PROBLEM,
    sweep::components::PROBLEM,
    sweep::simple_polygons::PROBLEM,
    sweep::interior_side::PROBLEM,
    sweep::polygons_intersect::PROBLEM,
    sweep::hulls_intersect::PROBLEM,
    sweep::locate::PROBLEM,
    sweep::trapezoids::PROBLEM,
    sweep::triangulate::PROBLEM,
    sweep::triangulate_points::PROBLEM,
    sweep::visibility::PROBLEM,
    orthogonal::maxima::PROBLEM,
    orthogonal::dominance::PROBLEM,
    orthogonal::range_count::PROBLEM,
    orthogonal::crossing_counts::PROBLEM,
    orthogonal::rect_overlaps::PROBLEM,
    orthogonal::circle_overlaps::PROBLEM,
    orthogonal::rect_area::PROBLEM,
    orthogonal::rect_unique_area::PROBLEM,
    orthogonal::ortho_area::PROBLEM,
    orthogonal::ortho_count::PROBLEM,
];

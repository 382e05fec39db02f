//! The nearest other polygon for each with axis-parallel edges, in Θ(√n) (Miller and Stout 1989, Theorem 8.8).
//!
//! 1. Cut each polygon into rectangles, its [`pieces`](super::pieces).
//! 2. Find each label's nearest rectangle, as [`rect_nearest`](super::rect_nearest) does.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let polygons = Data::text("polygons", "POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))\nPOLYGON ((7 1, 9 1, 9 2, 7 2, 7 1))");
//! let report = Job::for_problem("ortho-nearest", vec![polygons], Settings::default())?.run()?;
//! assert_eq!(report.result["sets"][0]["distance"], 3);
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_samples::Sampler;

use super::{PROXIMITY, facing::output_nearest_rectangles, neighbours::NEAREST_SETS, pieces::pieces};
use crate::orthogonal::outline::{self, Outline, Pinch};
use crate::orthogonal::rectangle::CORNERS;
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, schemas::POLYGONS, setup::Setup, sweep::slits};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "ortho-nearest",
    family: PROXIMITY,
    summary: "the nearest other polygon for each with axis-parallel edges",
    files: &[POLYGONS],
    methods: &slits::methods(
        Method::general("slabs", kernel, "Θ(√n)", "Miller and Stout 1989, 8.8").in_hops("O(log³ n)"),
        slits::rings_touch,
    ),
    answer: NEAREST_SETS,
    view: View::NearestSets,
    sample: |sampler, n| sampler.orthogonal_polygons(n, 1.0),
})
.with_pes_per_record(CORNERS)
.with_premise(outline::check)
.with_hard_input("small squares on a lattice", Sampler::squares_on_lattice);

fn kernel(setup: &Setup) {
    output_nearest_rectangles(pieces(Outline::loaded(setup, false.into(), Pinch::Parted)));
}

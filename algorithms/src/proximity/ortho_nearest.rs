//! The nearest other polygon for each with axis-parallel edges: that of the rectangles into which it is cut
//! (Miller and Stout 1989, 8.8).

use meshwright_samples::Sampler;

use super::{PROXIMITY, facing::output_nearest_rectangles, neighbours::NEAREST_SETS, pieces::pieces};
use crate::orthogonal::outline::{self, Outline, Pinch};
use crate::orthogonal::rectangle::CORNERS;
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, setup::Setup, shapes::POLYGONS, sweep::slits};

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
.with_hard_input("staircases that face each other", Sampler::diamonds);

fn kernel(setup: &Setup) {
    output_nearest_rectangles(pieces(Outline::loaded(setup, false.into(), Pinch::Parted)));
}

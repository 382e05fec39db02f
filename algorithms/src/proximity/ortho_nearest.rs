//! The nearest other polygon for each with axis-parallel edges: that of the rectangles into which it is cut
//! (Miller and Stout 1989, 8.8).

use super::{PROXIMITY, facing::output_nearest_rectangles, neighbours::spell_sets, pieces::pieces};
use crate::orthogonal::outline::{self, Outline, Pinch};
use crate::orthogonal::rectangle::CORNERS;
use crate::{Method, Problem, setup::Setup, shapes::POLYGONS, sweep::slits};

pub const PROBLEM: Problem = Problem {
    name: "ortho-nearest",
    summary: "the nearest other polygon for each with axis-parallel edges",
    files: &[POLYGONS],
    methods: &slits::methods(
        Method::general("slabs", kernel, "Θ(√n)", "Miller and Stout 1989, 8.8").in_hops("O(log³ n)"),
        slits::rings_touch,
    ),
    pes_per_record: CORNERS,
    premise: outline::check,
    spell: spell_sets,
    ..PROXIMITY
};

fn kernel(setup: &Setup) {
    output_nearest_rectangles(pieces(Outline::loaded(setup, false.into(), Pinch::Parted)));
}

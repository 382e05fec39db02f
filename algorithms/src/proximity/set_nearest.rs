//! The nearest other set for each set of points (Miller and Stout 1989, 5.4 and 5.5).

use meshwright_samples::Sampler;

use super::PROXIMITY;
use super::eighths::{Site, WAYS};
use super::labels::{Pair, Tags};
use super::neighbours::{NEAREST_SETS, output_near};
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, direct, setup::Setup, shapes::LABELLED_POINTS};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "set-nearest",
    family: PROXIMITY,
    summary: "the nearest other set for each set of points",
    files: &[LABELLED_POINTS],
    methods: &[
        Method::general("eighths", kernel, "Θ(√n)", "Miller and Stout 1989, 5.4 and 5.5")
            .in_hops("O(log² n)"),
        direct::all_pairs(direct::neighbours::sets),
        direct::window(direct::neighbours::sets),
    ],
    answer: NEAREST_SETS,
    view: View::NearestSets,
    sample: |sampler, n| sampler.clusters(n, n.isqrt()),
})
.with_pes_per_record(WAYS)
.with_hard_input("an island and its shore", Sampler::lake);

fn kernel(setup: &Setup) {
    let pair = Tags::LABELS.nearest_strangers(Site::loaded(setup, setup.label()), Pair::none(setup.point()));
    output_near(pair.near, setup.point());
}

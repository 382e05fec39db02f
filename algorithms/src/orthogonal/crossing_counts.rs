//! How many others each axis-parallel segment meets. Atallah and Goodrich 1985, Corollary 4.5, counts level
//! segments against upright ones; taking each as a flat rectangle counts those that overlap in line too.

use meshwright_gen::output;
use meshwright_geometry::premise;
use serde_json::json;

use super::rectangle::{CORNERS, Corner};
use super::{ORTHOGONAL, counting::others_met};
use crate::merging::{CRITICAL_POINTS, Merging};
use crate::readout::{Readout, Spelled};
use crate::{Method, Problem, direct, setup::Setup, shapes::SEGMENTS};

pub const PROBLEM: Problem = Problem {
    name: "crossing-counts",
    summary: "how many others each axis-parallel segment meets",
    files: &[SEGMENTS],
    methods: &[
        Method::general("slabs", kernel, "Θ(√n)", "Atallah and Goodrich 1985, 4.2").in_hops("O(log² n)"),
        Method::by_valiant(CRITICAL_POINTS, kernel, "Atallah and Goodrich 1985, Corollary 4.5"),
        direct::all_pairs(direct::counts::crossing_counts),
        direct::window(direct::counts::crossing_counts),
    ],
    pes_per_record: CORNERS,
    premise: |input| premise::axis_parallel(&input.files[0]),
    spell,
    ..ORTHOGONAL
};

fn kernel(setup: &Setup) {
    output("count", others_met(Merging::of(setup), Corner::loaded(setup)));
}

fn spell(out: &Readout<'_>) -> Spelled {
    Ok(json!({ "counts": out.counts("count", out.pes_of_file(0))? }))
}

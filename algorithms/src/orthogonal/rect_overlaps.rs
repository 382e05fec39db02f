//! Whether each rectangle meets another (Miller and Stout 1989, 8.1), by counting those that it meets.

use meshwright_gen::output;
use serde_json::json;

use super::rectangle::{CORNERS, Corner};
use super::{ORTHOGONAL, counting::others_met};
use crate::merging::Merging;
use crate::readout::{Readout, Spelled, list};
use crate::{Method, Problem, direct, setup::Setup, shapes::RECTANGLES};

pub const PROBLEM: Problem = Problem {
    name: "rect-overlaps",
    summary: "whether each rectangle meets another",
    files: &[RECTANGLES],
    methods: &[
        Method::general("slabs", kernel, "Θ(√n)", "Miller and Stout 1989, 8.1").in_hops("O(log² n)"),
        direct::all_pairs(direct::counts::rect_overlaps),
        direct::window(direct::counts::rect_overlaps),
    ],
    pes_per_record: CORNERS,
    spell,
    ..ORTHOGONAL
};

fn kernel(setup: &Setup) {
    output("overlaps", others_met(Merging::Bitonic, Corner::loaded(setup)).gt(0));
}

pub(super) fn spell(out: &Readout<'_>) -> Spelled {
    Ok(json!({ "overlaps": list(out.pes_of_file(0), |pe| Ok(out.holds("overlaps", pe)?.into()))? }))
}

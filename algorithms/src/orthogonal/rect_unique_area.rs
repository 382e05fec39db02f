//! The area that each rectangle alone covers (Miller and Stout 1989, 8.4).

use meshwright_gen::{Maybe, output};
use serde_json::json;

use super::rectangle::{CORNERS, Corner};
use super::{ORTHOGONAL, cover::unique_area_shares};
use crate::readout::{Readout, Spelled, list};
use crate::{Method, Problem, copies::sum_of_copies, setup::Setup, shapes::RECTANGLES};

pub const PROBLEM: Problem = Problem {
    name: "rect-unique-area",
    summary: "the area that each rectangle alone covers",
    files: &[RECTANGLES],
    methods: &[Method::general("slabs", kernel, "Θ(√n)", "Miller and Stout 1989, 8.4").in_hops("O(log³ n)")],
    pes_per_record: CORNERS,
    spell,
    ..ORTHOGONAL
};

fn kernel(setup: &Setup) {
    let Maybe { present, value: corner } = Corner::loaded(setup);
    output("area", sum_of_copies(CORNERS, unique_area_shares(corner.point, corner.sign().only_if(present))));
}

fn spell(out: &Readout<'_>) -> Spelled {
    Ok(json!({ "areas": list(out.pes_of_file(0), |pe| out.fixed_point("area", 0, pe, 2))? }))
}

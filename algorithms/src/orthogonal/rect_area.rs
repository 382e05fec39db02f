//! The area of the union of rectangles (Miller and Stout 1989, 8.3).

use meshwright_gen::{Maybe, output};
use serde_json::json;

use super::rectangle::{CORNERS, Corner};
use super::{ORTHOGONAL, cover::union_area};
use crate::readout::{Readout, Spelled};
use crate::{Method, Problem, setup::Setup, shapes::RECTANGLES};

pub const PROBLEM: Problem = Problem {
    name: "rect-area",
    summary: "the area that the rectangles cover",
    files: &[RECTANGLES],
    methods: &[Method::general("slabs", kernel, "Θ(√n)", "Miller and Stout 1989, 8.3").in_hops("O(log² n)")],
    pes_per_record: CORNERS,
    spell,
    is_read_once: |_| true,
    ..ORTHOGONAL
};

fn kernel(setup: &Setup) {
    let Maybe { present, value: corner } = Corner::loaded(setup);
    output("area", union_area(corner.point, corner.sign().only_if(present)));
}

fn spell(out: &Readout<'_>) -> Spelled {
    Ok(json!({ "area": out.fixed_point("area", 0, 0, 2)? }))
}

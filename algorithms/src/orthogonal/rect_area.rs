//! The area of the union of rectangles (Miller and Stout 1989, 8.3).

use meshwright_gen::Maybe;
use serde_json::json;

use super::rectangle::{CORNERS, Corner};
use super::{ORTHOGONAL, cover::union_area};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs};
use crate::outputs::{AREA, ReadOnce};
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, setup::Setup, shapes::RECTANGLES};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "rect-area",
    family: ORTHOGONAL,
    summary: "the area that the rectangles cover",
    files: &[RECTANGLES],
    methods: &[Method::general("slabs", kernel, "Θ(√n)", "Miller and Stout 1989, 8.3").in_hops("O(log² n)")],
    answer: Answer { about: "`area` of the union", fields: &[Field::plain("area")], decode },
    view: View::Union,
    sample: |sampler, n| sampler.rectangles(n, 1.6),
})
.with_pes_per_record(CORNERS)
.with_read_once(ReadOnce::All);

fn kernel(setup: &Setup) {
    let Maybe { present, value: corner } = Corner::loaded(setup);
    AREA.write(union_area(corner.point, corner.sign().only_if(present)));
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    Ok(json!({ "area": out.fixed_point(AREA, 0, 0, 2)? }))
}

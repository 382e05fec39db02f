//! A nearest other rectangle for each (Miller and Stout 1989, 8.5).

use meshwright_gen::Maybe;

use super::{PROXIMITY, facing::output_nearest_rectangles, neighbours::NEAREST_RECORDS};
use crate::orthogonal::rectangle::{CORNERS, Rectangle};
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, copies::copied_id, direct, setup::Setup, shapes::RECTANGLES};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "rect-nearest",
    family: PROXIMITY,
    summary: "a nearest other rectangle for each",
    files: &[RECTANGLES],
    methods: &[
        Method::general("slabs", kernel, "Θ(√n)", "Miller and Stout 1989, 8.5").in_hops("O(log³ n)"),
        direct::neighbours::with_decoder(direct::all_pairs(direct::neighbours::rectangles)),
        direct::neighbours::with_decoder(direct::window(direct::neighbours::rectangles)),
    ],
    answer: NEAREST_RECORDS,
    view: View::NearestRecords,
    sample: |sampler, n| sampler.rectangles(n, 0.6),
})
.with_pes_per_record(CORNERS)
.with_hard_input("specks that are nearest at their corners", |sampler, n| sampler.rectangles(n, 0.0));

fn kernel(setup: &Setup) {
    let Maybe { present, value: rectangle } = Rectangle::loaded(setup);
    output_nearest_rectangles(Maybe::new(present, (rectangle, copied_id(CORNERS))));
}

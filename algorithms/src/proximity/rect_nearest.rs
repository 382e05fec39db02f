//! A nearest other rectangle for each (Miller and Stout 1989, 8.5).

use meshwright_gen::Maybe;

use super::{PROXIMITY, facing::output_nearest_rectangles, neighbours::spell_records};
use crate::orthogonal::rectangle::{CORNERS, Rectangle};
use crate::{Method, Problem, copies::copied_id, direct, setup::Setup, shapes::RECTANGLES};

pub const PROBLEM: Problem = Problem {
    name: "rect-nearest",
    summary: "a nearest other rectangle for each",
    files: &[RECTANGLES],
    methods: &[
        Method::general("slabs", kernel, "Θ(√n)", "Miller and Stout 1989, 8.5").in_hops("O(log³ n)"),
        direct::neighbours::spelled(direct::all_pairs(direct::neighbours::rectangles)),
        direct::neighbours::spelled(direct::window(direct::neighbours::rectangles)),
    ],
    pes_per_record: CORNERS,
    spell: spell_records,
    ..PROXIMITY
};

fn kernel(setup: &Setup) {
    let Maybe { present, value: rectangle } = Rectangle::loaded(setup);
    output_nearest_rectangles(Maybe::new(present, (rectangle, copied_id(CORNERS))));
}

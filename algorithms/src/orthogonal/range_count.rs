//! The points in each rectangle, and the rectangles over each point (Miller and Stout 1989, 8.6).

use meshwright_gen::{Maybe, output};
use serde_json::json;

use super::rectangle::{CORNERS, Rectangle, nudged};
use super::{ORTHOGONAL, counting::containment};
use crate::copies::{copies, sum_of_copies};
use crate::merging::{CRITICAL_POINTS, Merging};
use crate::readout::{Readout, Spelled};
use crate::shapes::{POINTS, RECTANGLES};
use crate::{Method, Problem, direct, setup::Setup};

pub const PROBLEM: Problem = Problem {
    name: "range-count",
    summary: "the points in each rectangle, and the rectangles over each point",
    files: &[RECTANGLES, POINTS],
    methods: &[
        Method::general("slabs", kernel, "Θ(√n)", "Miller and Stout 1989, 8.6").in_hops("O(log² n)"),
        Method::by_valiant(CRITICAL_POINTS, kernel, "Atallah and Goodrich 1985, Corollary 4.4"),
        direct::all_pairs(direct::counts::range_count),
        direct::window(direct::counts::range_count),
    ],
    pes_per_record: CORNERS,
    spell,
    ..ORTHOGONAL
};

fn kernel(setup: &Setup) {
    let (number, (rectangle, is_point)) = copies(CORNERS, &(Rectangle::loaded(setup), setup.is_second()));
    let corner = rectangle.value.corner(number);
    let share = containment(
        Merging::of(setup),
        Maybe::new(is_point & number.eq(0), corner.point),
        nudged(corner.point, corner.is_east, corner.is_north),
        corner.sign().only_if(rectangle.present & !is_point),
    );
    output("count", sum_of_copies(CORNERS, share));
}

fn spell(out: &Readout<'_>) -> Spelled {
    let counts = |file: usize| out.counts("count", out.pes_of_file(file));
    Ok(json!({ "points_in": counts(0)?, "rects_over": counts(1)? }))
}

//! The points in each rectangle, and the rectangles over each point (Miller and Stout 1989, 8.6).

use meshwright_gen::Maybe;
use serde_json::json;

use super::rectangle::{CORNERS, Rectangle, nudged};
use super::{ORTHOGONAL, counting::containment};
use crate::answer::{Answer, Field};
use crate::copies::{copies, sum_of_copies};
use crate::decode::{Decoded, RunOutputs};
use crate::merging::{CRITICAL_POINTS, Merging};
use crate::outputs::COUNT;
use crate::problem::Definition;
use crate::shapes::{POINTS, RECTANGLES};
use crate::view::View;
use crate::{Method, Problem, direct, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "range-count",
    family: ORTHOGONAL,
    summary: "the points in each rectangle, and the rectangles over each point",
    files: &[RECTANGLES, POINTS],
    methods: &[
        Method::general("slabs", kernel, "Θ(√n)", "Miller and Stout 1989, 8.6").in_hops("O(log² n)"),
        Method::by_valiant(CRITICAL_POINTS, kernel, "Atallah and Goodrich 1985, Corollary 4.4"),
        direct::all_pairs(direct::counts::range_count),
        direct::window(direct::counts::range_count),
    ],
    answer: Answer {
        about: "`points_in`: for each rectangle; `rects_over`: for each point",
        fields: &[Field::plain("points_in").per_record(), Field::plain("rects_over").per_query()],
        decode,
    },
    view: View::RangeCounts,
    sample: |sampler, n| sampler.rectangles(n / 4, 1.0).and(sampler.scattered(n - n / 4)),
})
.with_pes_per_record(CORNERS);

fn kernel(setup: &Setup) {
    let (number, (rectangle, is_point)) = copies(CORNERS, &(Rectangle::loaded(setup), setup.is_second()));
    let corner = rectangle.value.corner(number);
    let share = containment(
        Merging::of(setup),
        Maybe::new(is_point & number.eq(0), corner.point),
        nudged(corner.point, corner.is_east, corner.is_north),
        corner.sign().only_if(rectangle.present & !is_point),
    );
    COUNT.write(sum_of_copies(CORNERS, share));
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    let counts = |file: usize| out.counts(COUNT, out.pes_of_file(file));
    Ok(json!({ "points_in": counts(0)?, "rects_over": counts(1)? }))
}

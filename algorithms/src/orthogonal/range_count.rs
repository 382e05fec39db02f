//! The points in each rectangle, and the rectangles over each point, in Θ(√n) (Miller and Stout 1989, Theorem
//! 8.6; Atallah and Goodrich 1985, Corollary 4.4).
//!
//! 1. Each rectangle becomes four corners with signs, half a step of the grid further out, so that it holds its
//!    boundary.
//! 2. In one dominance count, corners count points and points sum the signs of corners.
//! 3. Each rectangle sums its four counts, with their signs.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let boxes = Data::text("boxes", "xmin,ymin,xmax,ymax\n0,0,3,2\n2,1,4,4");
//! let points = Data::text("points", "x,y\n1,1\n3,2");
//! let report = Job::for_problem("range-count", vec![boxes, points], Settings::default())?.run()?;
//! assert_eq!(report.result["points_in"].to_string(), "[2,1]");
//! assert_eq!(report.result["rects_over"].to_string(), "[1,2]");
//! # Ok::<(), meshwright::Error>(())
//! ```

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
use crate::schemas::{POINTS, RECTANGLES};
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

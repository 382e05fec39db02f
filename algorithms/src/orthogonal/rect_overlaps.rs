//! Whether each rectangle meets another, in Θ(√n) (Miller and Stout 1989, Theorem 8.1).
//!
//! 1. Count those that it meets, as [`crossing_counts`](super::crossing_counts) does.
//! 2. Compare that with 0.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let boxes = Data::text("boxes", "xmin,ymin,xmax,ymax\n0,0,3,2\n2,1,4,4\n6,0,7,1");
//! let report = Job::for_problem("rect-overlaps", vec![boxes], Settings::default())?.run()?;
//! assert_eq!(report.result["overlaps"].to_string(), "[true,true,false]");
//! # Ok::<(), meshwright::Error>(())
//! ```

use serde_json::json;

use super::rectangle::{CORNERS, Corner};
use super::{ORTHOGONAL, counting::others_met};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs, list};
use crate::merging::Merging;
use crate::outputs::OVERLAPS;
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, direct, schemas::RECTANGLES, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "rect-overlaps",
    family: ORTHOGONAL,
    summary: "whether each rectangle meets another",
    files: &[RECTANGLES],
    methods: &[
        Method::general("slabs", kernel, "Θ(√n)", "Miller and Stout 1989, 8.1").in_hops("O(log² n)"),
        direct::all_pairs(direct::counts::rect_overlaps),
        direct::window(direct::counts::rect_overlaps),
    ],
    answer: WHICH_OVERLAP,
    view: View::Overlaps,
    sample: |sampler, n| sampler.rectangles(n, 0.9),
})
.with_pes_per_record(CORNERS);

fn kernel(setup: &Setup) {
    OVERLAPS.write(others_met(Merging::Bitonic, Corner::loaded(setup)).gt(0));
}

pub(super) const WHICH_OVERLAP: Answer = Answer {
    about: "`overlaps`: for each record, whether it meets another",
    fields: &[Field::plain("overlaps").per_record()],
    decode,
};

fn decode(out: &RunOutputs<'_>) -> Decoded {
    Ok(json!({ "overlaps": list(out.pes_of_file(0), |pe| Ok(out.holds(OVERLAPS, pe)?.into()))? }))
}

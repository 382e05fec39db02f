//! The area of the union of rectangles, in Θ(√n) (Miller and Stout 1989, Theorem 8.3).
//!
//! 1. Each rectangle becomes four corners with signs.
//! 2. Merge slabs by y. Each corner keeps the least depth of [`cover`](super::cover) in the strip above it, and
//!    the width at that depth.
//! 3. Sum what is covered of the strips of the last slab.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let boxes = Data::text("boxes", "xmin,ymin,xmax,ymax\n0,0,3,2\n2,1,4,4");
//! let report = Job::for_problem("rect-area", vec![boxes], Settings::default())?.run()?;
//! assert_eq!(report.result["area"], 11);
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::Maybe;
use serde_json::json;

use super::rectangle::{CORNERS, Corner};
use super::{ORTHOGONAL, cover::union_area};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs};
use crate::outputs::{AREA, ReadOnce};
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, schemas::RECTANGLES, setup::Setup};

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

//! The area that each rectangle alone covers, in Θ(√n) (Miller and Stout 1989, Theorem 8.4).
//!
//! 1. Merge slabs as [`rect_area`](super::rect_area) does.
//! 2. Split them again, widest first. Each learns where its least depth of [`cover`](super::cover) is truly 0
//!    or 1, and each corner so gets the area of depth 1 to its upper left.
//! 3. Each rectangle sums its four corners' areas, with their signs.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let boxes = Data::text("boxes", "xmin,ymin,xmax,ymax\n0,0,3,2\n2,1,4,4");
//! let report = Job::for_problem("rect-unique-area", vec![boxes], Settings::default())?.run()?;
//! assert_eq!(report.result["areas"].to_string(), "[5,5]");
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::Maybe;
use serde_json::json;

use super::rectangle::{CORNERS, Corner};
use super::{ORTHOGONAL, cover::unique_area_shares};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs, list};
use crate::outputs::AREA;
use crate::problem::Definition;
use crate::view::{Shading, View};
use crate::{Method, Problem, copies::sum_of_copies, schemas::RECTANGLES, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "rect-unique-area",
    family: ORTHOGONAL,
    summary: "the area that each rectangle alone covers",
    files: &[RECTANGLES],
    methods: &[Method::general("slabs", kernel, "Θ(√n)", "Miller and Stout 1989, 8.4").in_hops("O(log³ n)")],
    answer: Answer {
        about: "`areas`: for each rectangle, what it alone covers",
        fields: &[Field::plain("areas").per_record()],
        decode,
    },
    view: View::Shaded(Shading {
        field: "areas",
        column: "unique_area",
        meaning: "area that it alone covers",
    }),
    sample: |sampler, n| sampler.rectangles(n, 1.1),
})
.with_pes_per_record(CORNERS);

fn kernel(setup: &Setup) {
    let Maybe { present, value: corner } = Corner::loaded(setup);
    AREA.write(sum_of_copies(CORNERS, unique_area_shares(corner.point, corner.sign().only_if(present))));
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    Ok(json!({ "areas": list(out.pes_of_file(0), |pe| out.fixed_point(AREA, 0, pe, 2))? }))
}

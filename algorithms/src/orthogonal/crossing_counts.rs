//! How many others each axis-parallel segment meets: in O(log n log log n) on a PRAM (Atallah and Goodrich
//! 1985, Corollary 4.5), and in Θ(√n) on the mesh.
//!
//! 1. Each segment becomes a flat rectangle. The paper counts level segments against upright ones; this counts
//!    those that overlap in line too.
//! 2. Each corner counts the corners opposite to it, by dominance.
//! 3. Each segment sums its four counts, with their signs.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let segments = Data::text("segments", "x1,y1,x2,y2\n0,1,5,1\n1,0,1,2\n3,0,3,2");
//! let report = Job::for_problem("crossing-counts", vec![segments], Settings::default())?.run()?;
//! assert_eq!(report.result["counts"].to_string(), "[2,1,1]");
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_geometry::premise;
use meshwright_samples::Sampler;
use serde_json::json;

use super::rectangle::{CORNERS, Corner};
use super::{ORTHOGONAL, counting::others_met};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs};
use crate::merging::{CRITICAL_POINTS, Merging};
use crate::outputs::COUNT;
use crate::problem::Definition;
use crate::view::{Shading, View};
use crate::{Method, Problem, direct, schemas::SEGMENTS, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "crossing-counts",
    family: ORTHOGONAL,
    summary: "how many others each axis-parallel segment meets",
    files: &[SEGMENTS],
    methods: &[
        Method::general("slabs", kernel, "Θ(√n)", "Atallah and Goodrich 1985, 4.2").in_hops("O(log² n)"),
        Method::by_valiant(CRITICAL_POINTS, kernel, "Atallah and Goodrich 1985, Corollary 4.5"),
        direct::all_pairs(direct::counts::crossing_counts),
        direct::window(direct::counts::crossing_counts),
    ],
    answer: Answer {
        about: "`counts`: for each segment, the others that share a point with it",
        fields: &[Field::plain("counts").per_record()],
        decode,
    },
    view: View::Shaded(Shading { field: "counts", column: "count", meaning: "segments met" }),
    sample: Sampler::axis_parallel_segments,
})
.with_pes_per_record(CORNERS)
.with_premise(|input| premise::axis_parallel(&input.files[0]));

fn kernel(setup: &Setup) {
    COUNT.write(others_met(Merging::of(setup), Corner::loaded(setup)));
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    Ok(json!({ "counts": out.counts(COUNT, out.pes_of_file(0))? }))
}

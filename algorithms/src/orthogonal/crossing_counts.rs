//! How many others each axis-parallel segment meets. Atallah and Goodrich 1985, Corollary 4.5, counts level
//! segments against upright ones; taking each as a flat rectangle counts those that overlap in line too.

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
use crate::{Method, Problem, direct, setup::Setup, shapes::SEGMENTS};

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

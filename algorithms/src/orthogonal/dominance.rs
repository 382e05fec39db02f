//! How many points lie to the lower left of each query: algorithm DOM-COUNT, in O(log n log log n) on a PRAM
//! (Atallah and Goodrich 1985, Theorem 4.3), and in Θ(√n) on the mesh.
//!
//! 1. Sort points and queries by x.
//! 2. Merge [`slabs`](super::slabs) by y, a level at a time. A query from the right half adds the count of all
//!    lower points of the left half.
//!
//! The paper prints the predecessor's CT label in that step, where it must be the CO label.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let points = Data::text("points", "x,y\n1,1\n2,3\n4,4");
//! let report = Job::for_problem("dominance", vec![points], Settings::default())?.run()?;
//! assert_eq!(report.result["counts"].to_string(), "[0,1,2]");
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::Int;
use meshwright_samples::Sampler;
use serde_json::json;

use super::{ORTHOGONAL, counting::count_lower_left};
use crate::answer::{Answer, Field};
use crate::decode::{Decoded, RunOutputs};
use crate::merging::{CRITICAL_POINTS, Merging};
use crate::outputs::COUNT;
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, direct, schemas::POINTS, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "dominance",
    family: ORTHOGONAL,
    summary: "for each query, the points that are less in both x and y",
    files: &[POINTS, POINTS],
    methods: &[
        Method::general("slabs", kernel, "Θ(√n)", "Atallah and Goodrich 1985, 4.2").in_hops("O(log² n)"),
        Method::by_valiant(CRITICAL_POINTS, kernel, "Atallah and Goodrich 1985, Theorem 4.3"),
        direct::all_pairs(direct::counts::dominance),
    ],
    answer: Answer {
        about: "`counts`: for each query, or else each point, the points that are less in both x and y",
        fields: &[Field::plain("counts").per_query()],
        decode,
    },
    view: View::DominanceCounts,
    sample: Sampler::points,
})
.with_optional_files(1);

fn kernel(setup: &Setup) {
    let counts = setup.present() & !setup.is_second();
    let count = count_lower_left(
        Merging::of(setup),
        setup.point(),
        counts,
        |&counts| Int::from(counts),
        |_, sum| sum,
    );
    COUNT.write(count);
}

fn decode(out: &RunOutputs<'_>) -> Decoded {
    Ok(json!({ "counts": out.counts(COUNT, out.pes_of_file(out.input.files.len() - 1))? }))
}

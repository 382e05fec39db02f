//! The nearest other set for each set of points, in Θ(√n) (Miller and Stout 1989, Lemma 5.4 and Theorem 5.5).
//! [`labels`](super::labels) has the argument.
//!
//! 1. The [`eighths`](super::eighths) give each set its distance to within √5/2.
//! 2. Lines half that far apart cut the search into pieces.
//! 3. In each piece, both sides divide the line by their nearest point, and stretches that overlap are paired.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let points = Data::text("points", "x,y,label\n0,0,a\n3,0,a\n6,4,b");
//! let report = Job::for_problem("set-nearest", vec![points], Settings::default())?.run()?;
//! assert_eq!(report.result["sets"][0]["nearest"], "b");
//! assert_eq!(report.result["sets"][0]["distance"], 5);
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_samples::Sampler;

use super::PROXIMITY;
use super::eighths::{Site, WAYS};
use super::labels::{Pair, Tags};
use super::neighbours::{NEAREST_SETS, output_near};
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, direct, schemas::LABELLED_POINTS, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "set-nearest",
    family: PROXIMITY,
    summary: "the nearest other set for each set of points",
    files: &[LABELLED_POINTS],
    methods: &[
        Method::general("eighths", kernel, "Θ(√n)", "Miller and Stout 1989, 5.4 and 5.5")
            .in_hops("O(log² n)"),
        direct::all_pairs(direct::neighbours::sets),
        direct::window(direct::neighbours::sets),
    ],
    answer: NEAREST_SETS,
    view: View::NearestSets,
    sample: |sampler, n| sampler.clusters(n, n.isqrt()),
})
.with_pes_per_record(WAYS)
.with_hard_input("evenly spaced rings", Sampler::rings);

fn kernel(setup: &Setup) {
    let pair =
        Tags::LABELS.nearest_of_other_labels(Site::loaded(setup, setup.label()), Pair::none(setup.point()));
    output_near(pair.near, setup.point());
}

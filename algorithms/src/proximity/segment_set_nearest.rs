//! The nearest other set for each set of segments that do not cross, in Θ(√n) (Miller and Stout 1989, Theorem 6.2 and
//! Corollary 6.7). [`feet`] has the argument.
//!
//! 1. Lemma 5.4 finds the sets that are nearest at two ends.
//! 2. In slabs, each end finds the first segment in each of eight directions.
//! 3. A nearest pair that is neither lies across a short window of a segment, which searches staircases of ends.
//!
//! [`boxes`] and [`cuts`] are quicker on most input, and O(n) at worst.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let segments = Data::text("segments", "x1,y1,x2,y2,label\n0,0,8,0,a\n3,2,4,5,b");
//! let report = Job::for_problem("segment-set-nearest", vec![segments], Settings::default())?.run()?;
//! assert_eq!(report.result["sets"][0]["distance"], 2);
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::{Maybe, dimensions, phase};
use meshwright_geometry::premise;
use meshwright_samples::Sampler;

use super::cuts::{self, first_reach};
use super::gaps::{Found, Item, gather};
use super::neighbours::{NEAREST_SETS, output_neighbour};
use super::segments::{Ends, Segments, loaded};
use super::{PROXIMITY, boxes, feet};
use crate::outputs::SQUARED;
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, schemas::LABELLED_SEGMENTS, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "segment-set-nearest",
    family: PROXIMITY,
    summary: "the nearest other set for each set of segments",
    files: &[LABELLED_SEGMENTS],
    methods: &[
        Method::general("cuts", by_cuts, cuts::BOUND, OUR_OWN),
        Method::general("boxes", |setup| report(boxes::search(loaded(setup))), boxes::BOUND, OUR_OWN),
        Method {
            pes_per_record: Some(feet::PES_PER_SEGMENT),
            ..Method::general(
                "slabs",
                by_slabs,
                "Θ(√n)",
                "Miller and Stout 1989, 6.2 and 6.7, with our own last step",
            )
            .in_hops("O(log³ n)")
            .with_concurrent_reads("O(log² n)")
        },
    ],
    answer: NEAREST_SETS,
    view: View::NearestSets,
    sample: |sampler, n| sampler.paths(n, true),
})
.with_premise(|input| premise::meet_only_at_ends(&input.files[0]))
.with_hard_input("rings of dashes", Sampler::ripples);

const OUR_OWN: &str = "our own, for Miller and Stout 1989, 6.2 and 6.7";

fn by_slabs(setup: &Setup) {
    output(feet::search(loaded(setup)));
}

fn by_cuts(setup: &Setup) {
    const TOUR_LEVEL: u32 = 5;
    let segment = loaded(setup);
    report(cuts::search::<Segments>(segment, first_reach(setup, segment.label), TOUR_LEVEL));
}

fn report((segment, found): (Item<Ends>, Found<Segments>)) {
    phase("gather labels", || {
        output(gather::<Segments>(dimensions(), found.filter(segment.present), segment.label));
    });
}

fn output(Maybe { present, value: nearest }: Found<Segments>) {
    output_neighbour(present, nearest.label);
    nearest.gap.output(SQUARED);
}

//! The nearest other set for each set of segments that do not cross. Miller and Stout 1989 state Θ(√n) (Theorem
//! 6.2 and Corollary 6.7). The search by [`boxes`] takes that on ordinary input, and O(n) at worst; [`cuts`] is
//! another.
//!
//! 1. Halve the segments by lines into √n clusters, within which all pairs meet.
//! 2. Each cluster tries its segments against a box round each other cluster.
//! 3. The pairs of clusters that are in reach meet, √n in a round, until none is left.
//! 4. Each label takes the nearest that its segments have found.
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
        Method::general("cuts", by_cuts, cuts::BOUND, SOURCE),
        Method::general(
            "boxes",
            |setup| report(boxes::search(loaded(setup))),
            boxes::BOUND,
            "our own, for Miller and Stout 1989, 6.2 and 6.7",
        ),
        Method {
            pes_per_record: Some(feet::PES_PER_SEGMENT),
            ..Method::general("slabs", |setup| output(feet::search(loaded(setup))), "Θ(√n)", SOURCE)
                .in_hops("O(log³ n)")
        },
    ],
    answer: NEAREST_SETS,
    view: View::NearestSets,
    sample: |sampler, n| sampler.paths(n, true),
})
.with_premise(|input| premise::meet_only_at_ends(&input.files[0]))
.with_hard_input("the blades of an iris", Sampler::iris);

const SOURCE: &str = "Miller and Stout 1989, 6.2 and 6.7";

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

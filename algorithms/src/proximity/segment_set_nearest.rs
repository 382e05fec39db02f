//! The nearest other set for each set of segments (Miller and Stout 1989, 6.2 and 6.7), by [`boxes`] or by [`cuts`].

use meshwright_gen::{Maybe, dimensions, phase};
use meshwright_geometry::premise;
use meshwright_samples::Sampler;

use super::cuts::{self, first_reach};
use super::gaps::{Found, Item, gather};
use super::neighbours::{NEAREST_SETS, output_neighbour};
use super::segments::{Ends, Segments, loaded};
use super::{PROXIMITY, boxes};
use crate::outputs::SQUARED;
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, setup::Setup, shapes::LABELLED_SEGMENTS};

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
        let Maybe { present, value: nearest } =
            gather::<Segments>(dimensions(), found.filter(segment.present), segment.label);
        output_neighbour(present, nearest.label);
        nearest.gap.output(SQUARED);
    });
}

//! A nearest other circle for each, rim to rim. Miller and Stout 1989 state Θ(√n) without a method (Corollary
//! 8.7). The search by [`strips`] takes O(s √n), where s is at most the bits of a coordinate; [`cuts`] is
//! another.
//!
//! 1. Sort the discs into √n columns, and again into √n rows. Within a strip all pairs meet.
//! 2. A disc that is near a corner between a row and a column visits the strip beyond it.
//! 3. Each takes the root of its best gap.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let circles = Data::text("circles", "x,y,r\n0,0,1\n3,4,2");
//! let report = Job::for_problem("circle-nearest", vec![circles], Settings::default())?.run()?;
//! assert_eq!(report.result["distance"].to_string(), "[2,2]");
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::sort;
use meshwright_gen::{Int, dimensions, phase};
use meshwright_geometry::premise;
use meshwright_samples::Sampler;

use super::cuts::{self, first_reach};
use super::neighbours::{NEAREST_RECORDS, decode_records_with};
use super::rims::{DISTANCE, RimToRim, measure};
use super::strips::{self, Strips};
use super::{PROXIMITY, disc::Disc};
use crate::answer::Answer;
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, direct, schemas::CIRCLES, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "circle-nearest",
    family: PROXIMITY,
    summary: "a nearest other circle for each, rim to rim",
    files: &[CIRCLES],
    methods: &[
        Method::general("cuts", by_cuts, cuts::BOUND, SOURCE),
        Method::general("strips", by_strips, BOUND, "our own, for Miller and Stout 1989, 8.7"),
        direct::all_pairs(direct::neighbours::discs),
        direct::window(direct::neighbours::discs),
    ],
    answer: Answer {
        decode: |out| decode_records_with(out, |pe| out.rounded_fraction(DISTANCE, pe)),
        ..NEAREST_RECORDS
    },
    view: View::NearestRecords,
    sample: |sampler, n| sampler.circles(n, 1.0),
})
.with_premise(|input| premise::discs_apart(&input.files[0]))
.with_hard_input("discs that shrink towards a crowd", Sampler::shrinking_discs);

const SOURCE: &str = "Miller and Stout 1989, 8.7";
const BOUND: &str = "O(s √n), s ≤ coordinate bits";

/// Up to this level a block is quicker by taking every disc to every other.
const TOUR_LEVEL: u32 = 6;

fn by_strips(setup: &Setup) {
    let unbounded = Int::from(2) << setup.coord_bits;
    measure(strips::search::<RimToRim>(Disc::loaded(setup), TOUR_LEVEL, |strips: &Strips<_>| {
        strips.send_large(true.into());
        strips.seek_past_corners(unbounded);
    }));
}

fn by_cuts(setup: &Setup) {
    let disc = Disc::loaded(setup);
    let reach = (first_reach(setup, disc.label) - disc.shape.radius).max(0);
    let (disc, found) = cuts::search::<RimToRim>(disc, reach, TOUR_LEVEL);
    measure(phase("return", || sort(dimensions(), &(disc.label, found)).1));
}

//! A nearest other circle for each, rim to rim (Miller and Stout 1989, 8.7), by [`strips`] or by [`cuts`].

use meshwright_gen::movements::sort;
use meshwright_gen::{Bool, Int, Maybe, dimensions, phase, record, select};
use meshwright_geometry::premise;
use meshwright_samples::Sampler;

use super::cuts::{self, first_reach};
use super::gaps::{Found, Search};
use super::neighbours::{NEAREST_RECORDS, decode_records_with, output_neighbour};
use super::strips::{self, Strips};
use super::{PROXIMITY, disc::Disc};
use crate::answer::Answer;
use crate::outputs::Output;
use crate::plane::{Fraction, LENGTH_FRACTION_BITS, length};
use crate::problem::Definition;
use crate::view::View;
use crate::{Method, Problem, direct, setup::Setup, shapes::CIRCLES};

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

const DISTANCE: Output = Output::named("distance");

const SOURCE: &str = "Miller and Stout 1989, 8.7";
const BOUND: &str = "O(s √n), s ≤ coordinate bits";

/// Up to this level a block is quicker by taking every disc to every other.
const TOUR_LEVEL: u32 = 6;

record! {
    /// `√centres_squared - radii`.
    pub struct Gap {
        pub centres_squared: Int,
        pub radii: Int,
    }
}

pub struct RimToRim;

impl Search for RimToRim {
    type Shape = Disc;
    type Gap = Gap;

    fn gap(one: Disc, other: Disc) -> Maybe<Gap> {
        Maybe::everywhere(Gap {
            centres_squared: (one.centre - other.centre).length_squared(),
            radii: one.radius + other.radius,
        })
    }

    /// Whether √a < √b + k. Move k to the side where it is positive, and square twice.
    fn is_less(one: Gap, other: Gap) -> Bool {
        let (a, b, k) = (one.centres_squared, other.centres_squared, one.radii - other.radii);
        let (alone, with_k) = select(k.ge(0), &(a, b), &(b, a));
        let excess = alone - with_k - k.square();
        let (left, right) = (excess.square(), k.square() * with_k * 4);
        select(k.ge(0), &(excess.lt(0) | left.lt(right)), &(excess.gt(0) & left.gt(right)))
    }

    fn reach(gap: Gap) -> Int {
        (gap.centres_squared.sqrt() + 1 - gap.radii).max(0)
    }
}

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

pub fn measure(found: Found<RimToRim>) {
    phase("measure", || {
        output_neighbour(found.present, found.value.label);
        // A difference of near equals would lose the digits that this quotient keeps.
        let Gap { centres_squared, radii } = found.value.gap;
        let (n, d) =
            (centres_squared - radii.square(), length(centres_squared) + (radii << LENGTH_FRACTION_BITS));
        Fraction { n: n << LENGTH_FRACTION_BITS, d }.output(DISTANCE);
    });
}

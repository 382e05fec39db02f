//! The gap between two circles, rim to rim, compared without taking a root.

use meshwright_gen::{Bool, Int, Maybe, phase, record, select};

use super::disc::Disc;
use super::gaps::{Found, Search};
use super::neighbours::output_neighbour;
use crate::outputs::Output;
use crate::plane::{Fraction, LENGTH_FRACTION_BITS, length};

pub const DISTANCE: Output = Output::named("distance");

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

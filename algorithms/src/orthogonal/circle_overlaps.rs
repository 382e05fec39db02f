//! Whether each disc meets another. Miller and Stout 1989 state Θ(√n) for it (Corollary 8.2) without a method.
//! This one is exact: the search by [`cuts`](crate::proximity::cuts), with no reach beyond a disc's rim.

use meshwright_gen::movements::sort;
use meshwright_gen::{Bool, Int, Maybe, dimensions, index, output, phase};

use super::{ORTHOGONAL, rect_overlaps::spell};
use crate::proximity::cuts::{self, Item, Search, search};
use crate::proximity::disc::Disc;
use crate::{Method, Problem, setup::Setup, shapes::CIRCLES};

pub const PROBLEM: Problem = Problem {
    name: "circle-overlaps",
    summary: "whether each disc meets another",
    files: &[CIRCLES],
    methods: &[Method::general("cuts", kernel, cuts::BOUND, "Miller and Stout 1989, 8.2")],
    spell,
    ..ORTHOGONAL
};

struct Overlap;

impl Search for Overlap {
    type Shape = Disc;
    type Gap = ();

    const TOUR_LEVEL: u32 = 7;

    fn gap(one: Disc, other: Disc) -> Maybe<()> {
        Maybe::new((one.centre - other.centre).length_squared().le((one.radius + other.radius).square()), ())
    }

    fn is_less((): (), (): ()) -> Bool {
        false.into()
    }

    fn reach((): ()) -> Int {
        Int::from(-1)
    }
}

fn kernel(setup: &Setup) {
    let disc = Item { present: setup.present(), label: index(), shape: Disc::loaded(setup) };
    let (disc, found) = search::<Overlap>(disc, Int::from(0));
    output("overlaps", phase("return", || sort(dimensions(), &(disc.label, found.present)).1));
}

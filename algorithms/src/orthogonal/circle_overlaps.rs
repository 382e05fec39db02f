//! Whether each disc meets another. Miller and Stout 1989 state Θ(√n) for it (Corollary 8.2) without a method.
//!
//! The search by [`strips`] is quick for discs that are apart. So a disc that meets another of its column, and is
//! *crowded*, stays there, and one that knows of an overlap seeks no more: of a pile, nothing travels. What the crowded
//! discs of a column can cover of a row is summed up in two numbers, and the row's lone discs that may lie under that
//! cover visit the column. Where many wait, the row and the column meet whole, √n such pairs in a round.
//!
//! That takes O(s √n + k) cycles: s is as for [`strips`], and k counts the pairs that meet whole. It is 0 if no discs
//! overlap. It nears n only if most lone discs all but touch the crowded discs of most columns.

use meshwright_gen::movements::sort;
use meshwright_gen::{Bool, Int, Maybe, Var, dimensions, if_any, index, output, phase, record, select};

use super::{ORTHOGONAL, rect_overlaps::spell};
use crate::proximity::clusters::{self, Meetings, Queue, of_both_halves, survey, transposed};
use crate::proximity::gaps::{Item, Search, gather, nearer, nearest_among, nothing};
use crate::proximity::strips::{self, Strips, rounds};
use crate::proximity::{cuts, disc::Disc};
use crate::{Method, Problem, setup::Setup, shapes::CIRCLES};

pub const PROBLEM: Problem = Problem {
    name: "circle-overlaps",
    summary: "whether each disc meets another",
    files: &[CIRCLES],
    methods: &[
        Method::general("cuts", by_cuts, cuts::BOUND, SOURCE),
        Method::general("strips", by_strips, BOUND, SOURCE),
    ],
    spell,
    ..ORTHOGONAL
};

const SOURCE: &str = "Miller and Stout 1989, 8.2";
const BOUND: &str = "O(s √n + k), s ≤ coordinate bits; k ≤ n strips that graze a pile";

/// Up to this level a block is quicker by taking every disc to every other.
const TOUR_LEVEL: u32 = 7;

/// A longer queue is quicker served by having its row and column meet whole.
const LONGEST_QUEUE: i32 = 6;

struct Overlap;

impl Search for Overlap {
    type Shape = Disc;
    type Gap = ();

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

record! {
    /// A bound on what some discs of a column cover of a row.
    struct Cover {
        /// The greatest r² - d², for a disc of radius r with its centre d from the row.
        half_chord_squared: Int,
        /// The greatest r, or -1 if there are none.
        radius: Int,
    }
}

impl Cover {
    fn joined(&self, other: &Cover) -> Cover {
        Cover {
            half_chord_squared: self.half_chord_squared.max(other.half_chord_squared),
            radius: self.radius.max(other.radius),
        }
    }

    /// For the pair of a row and a column: that of the column's crowded discs near their corners.
    fn of_crowded(strips: &Strips<Overlap>) -> Cover {
        let (row, radius) = (strips.columns.crossing, strips.columns.disc.shape.radius);
        // Near a corner d² ≤ 2r², so this is below all that count.
        let none =
            Cover { half_chord_squared: -Int::from(radius.range().greatest().pow(2)), radius: Int::from(-1) };
        let cover = Var::new(none);
        survey(&(strips.column_window(strips.found_in_column.present), radius), |&(window, radius)| {
            let own = Cover {
                half_chord_squared: radius.square() - row.distance_to(window.middle).square(),
                radius,
            };
            cover.update(|cover| select(window.shows(row), &cover.joined(&own), &cover));
        });
        transposed(&of_both_halves(&cover.get(), Cover::joined))
    }

    /// Whether a disc of the row with this `radius`, and its centre so far from the column, can meet one of them.
    fn may_meet(self, distance: Int, radius: Int) -> Bool {
        let limit = self.half_chord_squared + radius * (radius + self.radius * 2);
        self.radius.ge(0) & distance.ge(0) & distance.square().le(limit)
    }
}

fn by_strips(setup: &Setup) {
    let found = strips::search::<Overlap>(Disc::loaded(setup), TOUR_LEVEL, |strips| {
        strips.send_large(!strips.found_in_column.present);
        let cover = phase("cover rows", || Cover::of_crowded(strips));
        phase("visit columns", || rounds(|start| visit_columns(strips, cover, start)));
    });
    output("overlaps", found.present);
}

fn visit_columns(strips: &Strips<Overlap>, cover: Cover, start: Int) -> Queue {
    let (disc, column) = (strips.rows.disc, strips.rows.crossing);
    let lone = Maybe::new(disc.present & !strips.found.get().present, disc.shape.radius);
    let queue = Queue::new(&(strips.row_window(Int::from(0)), lone), start, |(window, lone)| {
        window.shows(column) | lone.present & cover.may_meet(column.distance_to(window.middle), lone.value)
    });
    strips.visit_columns(queue);

    let (is_long, length) = (queue.length.gt(LONGEST_QUEUE), Var::new(queue.length));
    if_any(is_long, || {
        let meetings = Meetings::choose(is_long, &-cover.half_chord_squared);
        let (row, column) = (
            meetings.bring(false.into(), &(disc, index())),
            meetings.bring(true.into(), &strips.columns.disc),
        );
        let (own, home) = (Item::of(Maybe::new(row.present, row.value.0)), row.value.1);
        let found = nearest_among::<Overlap>(clusters::level(), own, column.value, nothing::<Overlap>(own));
        strips.found.update(|known| nearer::<Overlap>(known, gather::<Overlap>(dimensions(), found, home)));
        length.set(queue.length.only_if(!meetings.is_chosen));
    });
    Queue { length: length.get(), ..queue }
}

fn by_cuts(setup: &Setup) {
    let (disc, found) = cuts::search::<Overlap>(Disc::loaded(setup), Int::from(0), TOUR_LEVEL);
    output("overlaps", phase("return", || sort(dimensions(), &(disc.label, found.present)).1));
}

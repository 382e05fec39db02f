//! Whether each disc meets another. Miller and Stout 1989 state Θ(√n) for it without a method (Corollary 8.2).
//! Ours is the search by [`strips`], which is quick for discs that are apart, with rules for piles.
//!
//! 1. A disc that meets another of its column, and is *crowded*, stays there, and one that knows of an overlap
//!    seeks no more. So of a pile, nothing travels.
//! 2. What the crowded discs of a column can cover of a row is summed up in a [`Cover`]. The row's lone discs
//!    that may lie under it visit the column.
//! 3. Where many wait, the row and the column meet whole, √n such pairs in a round.
//!
//! That takes O(s √n + k) cycles: s is as for [`strips`], and k counts the pairs that meet whole. If no discs
//! overlap no queue is longer than O(s), so it is O(s √n). k nears n only if most rows have many lone discs
//! under the covers of most columns.
//!
//! ```
//! # use meshwright::{Data, Job, Settings};
//! let circles = Data::text("circles", "x,y,r\n0,0,2\n3,4,3\n9,0,1");
//! let report = Job::for_problem("circle-overlaps", vec![circles], Settings::default())?.run()?;
//! assert_eq!(report.result["overlaps"].to_string(), "[true,true,false]");
//! # Ok::<(), meshwright::Error>(())
//! ```

use meshwright_gen::movements::sort;
use meshwright_gen::{Bool, Int, Maybe, Var, dimensions, if_any, index, phase};
use meshwright_samples::Sampler;

use super::{ORTHOGONAL, pile::Cover, rect_overlaps::WHICH_OVERLAP};
use crate::outputs::OVERLAPS;
use crate::problem::Definition;
use crate::proximity::clusters::{self, Meetings, Queue};
use crate::proximity::gaps::{Item, Search, gather, nearer, nearest_among, nothing};
use crate::proximity::strips::{self, Strips, rounds};
use crate::proximity::{cuts, disc::Disc};
use crate::view::View;
use crate::{Method, Problem, direct, plane::Point, schemas::CIRCLES, setup::Setup};

pub const PROBLEM: Problem = Problem::new(Definition {
    name: "circle-overlaps",
    family: ORTHOGONAL,
    summary: "whether each disc meets another",
    files: &[CIRCLES],
    methods: &[
        Method::general("cuts", by_cuts, cuts::BOUND, SOURCE),
        Method::general("strips", by_strips, BOUND, "our own, for Miller and Stout 1989, 8.2"),
        direct::all_pairs(direct::counts::circle_overlaps),
        direct::window(direct::counts::circle_overlaps),
    ],
    answer: WHICH_OVERLAP,
    view: View::Overlaps,
    sample: |sampler, n| sampler.circles(n, 1.8),
})
.with_hard_input("dots that graze a pile", Sampler::grazed_pile);

const SOURCE: &str = "Miller and Stout 1989, 8.2";
const BOUND: &str = "O(s √n + k), s ≤ coordinate bits; k ≤ n pairs of strips at a pile's rim";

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

fn by_strips(setup: &Setup) {
    let found = strips::search::<Overlap>(Disc::loaded(setup), TOUR_LEVEL, |strips| {
        strips.send_large(!strips.found_in_column.present);
        let cover = phase("cover rows", || Cover::of_crowded(strips, strips.found_in_column.present));
        phase("visit columns", || rounds(|start| visit_columns(strips, cover, start)));
    });
    OVERLAPS.write(found.present);
}

fn visit_columns(strips: &Strips<Overlap>, cover: Cover, start: Int) -> Queue {
    let (disc, column) = (strips.rows.disc, strips.rows.crossing);
    let lone =
        Maybe::new(disc.present & !strips.found.get().present, (disc.shape.centre.y, disc.shape.radius));
    let queue = Queue::new(&(strips.row_window(Int::from(0)), lone), start, |(window, lone)| {
        let (y, radius) = lone.value;
        window.shows(column)
            | lone.present
                & cover.may_meet(&strips.rows, Disc { centre: Point::new(window.middle, y), radius })
    });
    strips.visit_columns(queue);

    let (is_long, length) = (queue.length.gt(LONGEST_QUEUE), Var::new(queue.length));
    if_any(is_long, || {
        let meetings = Meetings::choose(is_long, &-cover.width());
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
    OVERLAPS.write(phase("return", || sort(dimensions(), &(disc.label, found.present)).1));
}

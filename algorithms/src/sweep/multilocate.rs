//! Multilocation: every event learns the segments straight below and above it (Atallah and Goodrich 1985,
//! Theorem 3.5).
//!
//! The events climb the [`tree`](super::tree), kept in order of their place in each node's list. The samples
//! in that list fix an event's place in the parent's to within four, and two comparisons settle it. So a level
//! takes only merges and scans within its blocks: Θ(√n) in all on a mesh, O(log² n) on a hypercube.

use meshwright_gen::movements::{
    concentrate, merge_by, merge_mingled_by, offset, read_in_order, scan, sort, sums,
};
use meshwright_gen::{Bool, Int, Maybe, Record, Scalar, Var};
use meshwright_gen::{count_down, count_up, equal, exchange, index, phase, record, select, side};

use super::events::{self, Event};
use super::segment::Segment;
use super::tree::{Comparer, Listed, lists, swap_inner_quarters, to_leaves};
use crate::plane::Point;

record! {
    /// What lies one way from an event, among the segments of its group that do not hold its point.
    pub struct Sight {
        pub nearest: Maybe<Segment>,
        /// The exclusive or of the weights of all of them.
        pub crossed: Int,
    }

    /// An event on its way up. One copy looks down from the lower half of a block, and one up from the upper.
    struct Query {
        /// Half the place in the list that it is to be compared with next.
        slot: Int,
        rank: Int,
        at: Point,
        sight: Sight,
        through: Maybe<Int>,
    }

    /// A place in a list, with what lies below it there.
    struct Pivot {
        listed: Listed,
        samples_below: Int,
        weight_below: Int,
    }
}

/// What to find out.
pub struct Search {
    /// The tag of the event's segment.
    pub tag: Int,
    /// A segment's weight, from its tag.
    pub weight: fn(Int) -> Int,
    /// Whether segments of one group may cross. They may always touch and overlap.
    pub may_cross: bool,
}

/// What an event finds. If segments of its group cross, some event of the group has a `crossing`, or all
/// that is found up to the first crossing is right.
pub struct Found {
    pub below: Sight,
    pub above: Sight,
    /// The tag of a segment that holds the point between its ends. If there is one, at least one event at the
    /// point finds one, and every event of no length does.
    pub through: Maybe<Int>,
    /// The tags of two segments that were seen to cross.
    pub crossing: Maybe<[Int; 2]>,
}

pub fn multilocate(event: Event, search: &Search) -> Found {
    let (top, comparer) = (events::level(), Comparer::new(search.may_cross, search.tag));
    let lists = lists(event, search.tag, &comparer);
    let nothing = event.segment(search.tag).filter(false.into());
    let query = Var::new(Query {
        slot: Int::from(0),
        rank: index() >> 1,
        at: to_leaves(&event.at),
        sight: Sight { nearest: nothing, crossed: Int::from(0) },
        through: Maybe::new(false.into(), search.tag),
    });
    phase("climb", || {
        count_up(1, top, |level| {
            query.update(|query| merge_by(level - 1, &query, Query::is_lower).record);
            settle(level, &query, lists.get(level), search, &comparer);
            query.update(|query| swap_inner_quarters(level, &query));
        });
    });
    let (_, below, through) = phase("return", || {
        let own = query.get();
        let own = (own.rank, own.sight, own.through);
        sort(top, &swap_inner_quarters(Scalar::from(top.max(1)), &own))
    });
    let crossing = comparer.crossing().unwrap_or(Maybe::new(false.into(), [search.tag; 2]));
    Found { below, above: exchange(top, &below), through, crossing }
}

impl Query {
    fn is_lower(&self, other: &Query) -> Bool {
        self.slot.lt(other.slot)
    }
}

/// Finds each query's place in its node's list, where it is known to be from 4b to 4b + 3: first against place
/// 4b + 1, then against 4b or 4b + 2.
fn settle(level: Scalar, query: &Var<Query>, listed: Listed, search: &Search, comparer: &Comparer) {
    let (half, looks_up) = (level - 1, side(level - 1));
    let is_sample = |listed: Listed| listed.segment.present & listed.is_sample;
    let weight = |Listed { segment, is_sample }: Listed| {
        (search.weight)(segment.value.tag).only_if(segment.present & !is_sample)
    };
    let weights = scan(level, &weight(listed), &weight(listed).zeroed(), |one, other| *one ^ *other);
    let samples_below = sums(level, &Int::from(is_sample(listed))).before;
    let pivots = Pivot { listed, samples_below, weight_below: weights.before };

    count_down(0, 2, |parity| {
        let alternate = Maybe::new(index().bits(0, 1).eq(parity), pivots);
        let lower = concentrate(level, &alternate, offset(level) >> 1).value;
        let own = query.get();
        let pivot = read_in_order(half, &select(looks_up, &exchange(half, &lower), &lower), own.slot);

        let (segment, Sight { nearest, crossed }) = (pivot.listed.segment, own.sight);
        let height = segment.value.height_of(own.at);
        let passed = segment.present & select(height.eq(0), &looks_up, &height.gt(0));
        let is_nearer = !nearest.present | (comparer.is_below(&nearest, &segment) ^ looks_up);
        let nearest = select(segment.present & (passed ^ looks_up) & is_nearer, &segment, &nearest);
        let is_end = equal(&own.at, &segment.value.left) | equal(&own.at, &segment.value.right);
        let through =
            own.through.or(&Maybe::new(segment.present & height.eq(0) & !is_end, segment.value.tag));

        let beyond =
            pivot.weight_below ^ weight(pivot.listed).only_if(passed) ^ weights.total.only_if(looks_up);
        let settled = ((pivot.samples_below + (passed & is_sample(pivot.listed))) << 1, crossed ^ beyond);
        let (slot, crossed) = select(Int::from(parity).eq(0), &settled, &(own.slot + passed, crossed));
        let own =
            Query { slot: slot.bits(0, events::level()), sight: Sight { nearest, crossed }, through, ..own };
        query.set(merge_mingled_by(half, &own, passed, Query::is_lower));
    });
}

//! Multilocation: every event learns the segments straight below and above it (Atallah and Goodrich 1985,
//! Theorem 3.6).
//!
//! The [`tree`](super::tree) is built a level at a time. The events [`search`](super::search) each level's lists,
//! which are then dropped, so a PE holds O(1) words.

use meshwright_gen::movements::{next, scan};
use meshwright_gen::{Bool, Int, Maybe, Record, Scalar, Var, equal, phase, record, select, side};

use super::events::Event;
use super::search::List;
use super::segment::Segment;
use super::tree::{self, Comparer, climb};
use crate::copies::{both_sides, side_by_side};
use crate::plane::Point;

record! {
    /// What lies one way from an event, among the segments of its group that do not hold its point.
    pub struct Sight {
        pub nearest: Maybe<Segment>,
        /// The exclusive or of the weights of all of them.
        pub crossed: Int,
    }

    /// One of an event's two PEs looks down, and the other up.
    pub struct Query {
        pub at: Point,
        pub looks_up: Bool,
    }

    /// A place in a list, with what lies next to it there.
    struct Entry {
        segment: Maybe<Segment>,
        following: Maybe<Segment>,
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
    let comparer = Comparer::new(search.may_cross, search.tag);
    let query = Query { at: side_by_side(&event.at), looks_up: side(0) };
    let nothing = Sight { nearest: event.segment(search.tag).filter(false.into()), crossed: Int::from(0) };
    let known = Var::new((nothing, Maybe::new(false.into(), search.tag)));
    climb(event, search.tag, &comparer, |level, list| {
        phase("search lists", || {
            let (new, new_through) = look(level - 1, list, query, search, &comparer);
            let (Sight { nearest, crossed }, through) = known.get();
            let is_nearer = !nearest.present | (comparer.is_below(&nearest, &new.nearest) ^ query.looks_up);
            let nearest = select(new.nearest.present & is_nearer, &new.nearest, &nearest);
            known.set((Sight { nearest, crossed: crossed ^ new.crossed }, through.or(&new_through)));
        });
    });
    let crossing = comparer.crossing().unwrap_or(Maybe::new(false.into(), [Int::from(0); 2]));
    let [((below, through), crossing), ((above, _), other_crossing)] =
        phase("return", || both_sides(&(known.get(), crossing)));
    Found { below, above, through, crossing: crossing.or(&other_crossing) }
}

/// What the query sees in one list of 2^`level` places; and, if it looks down, a segment through its point.
fn look(
    level: Scalar,
    list: &tree::List<'_>,
    query: Query,
    search: &Search,
    comparer: &Comparer,
) -> (Sight, Maybe<Int>) {
    let segment = list();
    let key = Maybe::new(segment.present, Segment { tag: Int::from(0), ..segment.value });
    let placed = List { level, key }.search(&query, Query::passes);
    let segment = list();
    let following = next(level, &segment);
    comparer.watch(&segment, &following);
    let weight = |segment: Maybe<Segment>| (search.weight)(segment.value.tag).only_if(segment.present);
    let weights = scan(level, &weight(segment), &weight(segment).zeroed(), |one, other| *one ^ *other);
    let entry = Entry { segment, following, weight_below: weights.before };
    placed.answer(&entry, |query, Entry { segment, following, weight_below }| {
        let passed = query.passes(&segment);
        let (lower, upper) = (segment.filter(passed), select(passed, &following, &segment));
        let sight = Sight {
            nearest: select(query.looks_up, &upper, &lower),
            crossed: weight_below ^ weight(lower) ^ weights.total.only_if(query.looks_up),
        };
        let is_end = equal(&query.at, &upper.value.left) | equal(&query.at, &upper.value.right);
        let holds = upper.present & upper.value.height_of(query.at).eq(0) & !is_end;
        (sight, Maybe::new(holds, upper.value.tag))
    })
}

impl Query {
    /// Whether it goes above `segment` in a list. One that holds its point is put behind it.
    pub fn passes(&self, segment: &Maybe<Segment>) -> Bool {
        let height = segment.value.height_of(self.at);
        segment.present & select(height.eq(0), &self.looks_up, &height.gt(0))
    }
}

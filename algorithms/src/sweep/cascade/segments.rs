//! The table of segments, and their order. Lists hold only names: the index of the PE that gave the segment.
//!
//! Segments that cross have no order, and a merge without one could send two records to one PE. So where they may,
//! each comparison tests its two, and so do the neighbours in each list before it is used at another sweep line. Until
//! a crossing turns up, every list is therefore in its true order. From then on nothing moves. The paper tells all
//! PEs so by a concurrent write (Theorem 3.14), and the sequencer's "any" does the same.

use meshwright_gen::movements::valiant::Runs;
use meshwright_gen::movements::{first, offset, read, route};
use meshwright_gen::{Bool, Int, Maybe, Record, Scalar, Var};
use meshwright_gen::{dimensions, exchange, fetch, if_any, index, select, subroutine};

use crate::sweep::events::{self, Event};
use crate::sweep::multilocate::Search;
use crate::sweep::segment::Segment;

/// The level of the block that holds the table.
pub fn level() -> u32 {
    events::level().saturating_sub(1)
}

/// The name in an empty place. It is greater than any other.
pub fn nothing() -> Int {
    Int::from(1u32 << level())
}

pub struct Segments {
    /// The name of the PE's own segment, if it has one with a length.
    pub name: Int,
    /// The ranks of its two events.
    pub ranks: [Int; 2],
    pub weight: Int,
    segment: Segment,
    /// Whether no crossing has been seen anywhere, and the names of two that this PE saw.
    watch: Option<Var<(Bool, Maybe<[Int; 2]>)>>,
}

impl Segments {
    pub fn new(event: Event, search: &Search) -> Segments {
        let rank = route(events::level(), &Maybe::everywhere(offset(events::level())), event.home()).value;
        let segment = read(events::level(), &event.segment(search.tag), rank).filter(index().lt(nothing()));
        Segments {
            name: select(segment.present, &offset(level()), &nothing()),
            ranks: [rank, exchange(level(), &rank)],
            weight: (search.weight)(segment.value.tag).only_if(segment.present),
            segment: segment.value,
            watch: search
                .may_cross
                .then(|| Var::new((true.into(), Maybe::new(false.into(), [nothing(); 2])))),
        }
    }

    /// The segment with this name, and the caller's tag.
    pub fn tagged(&self, name: Int) -> Maybe<Segment> {
        Maybe::new(name.lt(nothing()), self.segment.map(&mut |field| fetch(&field, name)))
    }

    /// The same with its name as its tag, which is how the comparisons take it.
    pub fn get(&self, name: Int) -> Maybe<Segment> {
        let Maybe { present, value } = self.tagged(name);
        Maybe::new(present, Segment { tag: name, ..value })
    }

    /// Whether no two have been seen to cross. It is the same in all PEs.
    pub fn have_order(&self) -> Bool {
        self.watch.as_ref().map_or(true.into(), |watch| watch.get().0)
    }

    /// The order on a sweep line that both meet. Those that overlap go by name, so that all lists agree.
    pub fn is_below(&self, one: &Segment, other: &Segment) -> Bool {
        self.watch(one, other);
        let is_below = |(one, other): (Segment, Segment)| {
            let (is_below, is_in_line) = one.order(other);
            select(is_in_line | !both_are_present(&one, &other), &one.tag.lt(other.tag), &is_below)
        };
        subroutine(is_below, (*one, *other))
    }

    /// Each PE's rank in the other half of its block, where both list segments from the bottom up.
    pub fn ranks(&self, runs: &Runs, level: Scalar, name: Int) -> Int {
        self.ranks_by(runs, level, &self.get(name).value, |one, other| self.is_below(one, other))
    }

    /// The same for an order that rests on [`Segments::is_below`].
    pub fn ranks_by<K: Record>(
        &self,
        runs: &Runs,
        level: Scalar,
        key: &K,
        less: impl Fn(&K, &K) -> Bool,
    ) -> Int {
        let rank = runs.try_ranks_by(key, |one, other| {
            let is_less = less(one, other);
            Maybe::new(self.have_order(), is_less)
        });
        select(self.have_order(), &rank, &Int::from(Scalar::from(1) << (level - 1)).only_if(runs.is_second()))
    }

    /// Tests each listed segment against the next. Two that cross are an answer even if they are of two lists.
    pub fn watch_neighbours(&self, name: Int) {
        if self.watch.is_some() {
            self.watch(&self.get(name).value, &self.get(read(dimensions(), &name, index() + 1)).value);
        }
    }

    fn watch(&self, one: &Segment, other: &Segment) {
        let Some(watch) = &self.watch else { return };
        let cross = both_are_present(one, other) & one.crosses(*other);
        if_any(cross, || {
            watch.update(|(_, seen)| (false.into(), seen.or(&Maybe::new(cross, [one.tag, other.tag]))))
        });
    }

    /// The tags of two segments that were seen to cross.
    pub fn crossing(&self) -> Maybe<[Int; 2]> {
        let Some(watch) = &self.watch else { return Maybe::new(false.into(), [Int::from(0); 2]) };
        let seen = first(dimensions(), &watch.get().1);
        Maybe::new(seen.present, seen.value.map(|name| self.tagged(name).value.tag))
    }
}

fn both_are_present(one: &Segment, other: &Segment) -> Bool {
    !(one.tag | other.tag).overlaps(nothing())
}

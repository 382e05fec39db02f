//! Searches that try pairs of records: all of them, or those within a window in order of x.

use meshwright_gen::banks::{self, unfolded};
use meshwright_gen::movements::{reduce, scan, sort};
use meshwright_gen::{Bool, Int, Maybe, Record, Var, dimensions, if_any, machine, phase, select, while_any};
use meshwright_isa::Feature;

use super::ALL_PAIRS;
use super::meetings::{Batch, all_pes, from_adjacent_block, pe};
use crate::outputs::HOME;
use crate::setup::Setup;

/// What a record makes of the others.
pub trait Pairing {
    /// Its first field is an x.
    type Shape: Record + Copy;
    type Tally: Record;

    /// The tally of a record that has met none.
    fn nothing(own: Self::Shape) -> Self::Tally;

    /// The tally after `own` has met `other`, which is never itself.
    fn meet(own: Maybe<Self::Shape>, other: Maybe<Self::Shape>, tally: Self::Tally) -> Self::Tally;
}

/// A pairing in which records that are far apart in x do not matter to each other.
pub trait Local: Pairing {
    /// Whether each of a pair must learn of the other.
    const LOOKS_BOTH_WAYS: bool = true;

    /// The least and the greatest x of a shape.
    fn span(shape: Self::Shape) -> [Int; 2];

    /// Whether a shape whose span is `gap` away could change the tally. The gap is negative if they overlap.
    fn seeks(tally: Maybe<Self::Tally>, gap: Int) -> Bool;

    /// A test that is far cheaper than meeting `other`, and fails only where that would change nothing.
    fn may_matter(_own: Self::Shape, _other: Self::Shape, _tally: &Self::Tally) -> Option<Bool> {
        None
    }
}

/// A record with its tally, in some PE.
pub struct Searched<P: Pairing> {
    pub own: Maybe<P::Shape>,
    pub tally: P::Tally,
    has_moved: bool,
}

impl<P: Pairing> Searched<P> {
    /// Tells the host that the PE's outputs are those of the record with this `id`.
    pub fn output_home(&self, id: Int) {
        if self.has_moved {
            HOME.write(id);
        }
    }
}

/// Each record meets the others of its block. In each PE, the present ones must come first.
fn meet_own_block<P: Pairing>(level: u32, own: Maybe<P::Shape>) -> Var<P::Tally> {
    let (batch, tally) = (Batch::of(&own), Var::new(P::nothing(own.value)));
    let meet = |other| tally.update(|tally| P::meet(own, other, tally));
    phase("meet", || {
        if machine().fold > 1 {
            batch.show(|other, bank| meet(other.filter(banks::number().ne(bank))));
        }
        batch.tour(level, false, &meet);
    });
    tally
}

pub fn among_all<P: Pairing>(own: Maybe<P::Shape>) -> P::Tally {
    meet_own_block::<P>(all_pes(), own).get()
}

/// The level of the blocks that pass along. Meeting one must take longer than moving it.
fn window_level() -> u32 {
    let records = match machine().network.has(Feature::Links) {
        true => (all_pes() / 2).saturating_sub(1),
        false => all_pes().max(1).ilog2() + 1,
    };
    records.max(3).saturating_sub(banks::levels()).min(all_pes())
}

/// Has each record meet those that matter to it, by the method of `setup`. The `luggage` stays with it.
pub fn search<P: Local, L: Record>(setup: &Setup, own: Maybe<P::Shape>, luggage: L) -> (Searched<P>, L) {
    if setup.is_method(ALL_PAIRS) {
        return (Searched { own, tally: among_all::<P>(own), has_moved: false }, luggage);
    }
    let (is_absent, shape, luggage) =
        phase("sort", || sort(dimensions(), &(!own.present, own.value, luggage)));
    let own = Maybe::new(!is_absent, shape);
    let level = window_level();
    let tally = meet_own_block::<P>(level, own);
    if level < all_pes() {
        phase("pass blocks", || {
            // The two sides take turns, since what is found on one shortens the search of the other.
            let ways = [true, false].into_iter().take(if P::LOOKS_BOTH_WAYS { 2 } else { 1 });
            let sides: Vec<_> = ways.map(|is_east| Side::<P>::new(level, is_east, own)).collect();
            let goes_on = Var::new(Bool::from(true));
            while_any(
                || goes_on.get(),
                || {
                    goes_on.set(false.into());
                    for side in &sides {
                        if_any(side.is_sought(tally.get()), || {
                            side.meet_next(&tally);
                            goes_on.set(true.into());
                        });
                    }
                },
            );
        });
    }
    (Searched { own, tally: tally.get(), has_moved: true }, luggage)
}

/// The blocks to the east or to the west of each block, which come past it nearest first.
struct Side<P: Local> {
    level: u32,
    is_east: bool,
    own: Maybe<P::Shape>,
    visitors: Var<Batch<P::Shape>>,
    /// Where the blocks begin that have not yet come by, along the way of looking.
    frontier: Var<Int>,
    /// The frontier when there are none.
    nowhere: Int,
}

/// The near and the far end of a shape, along the way of looking.
fn ends<P: Local>(shape: P::Shape, is_east: bool) -> [Int; 2] {
    let [west, east] = P::span(shape);
    if is_east { [west, east] } else { [-east - 1, -west - 1] }
}

impl<P: Local> Side<P> {
    fn new(level: u32, is_east: bool, own: Maybe<P::Shape>) -> Self {
        let [near_end, _] = ends::<P>(own.value, is_east);
        let nowhere = Int::from(near_end.range().greatest() + 1u32);
        let least = |one: &Int, other: &Int| Int::min(*one, *other);
        let start_of_block =
            reduce(banks::levels() + level, &select(own.present, &near_end, &nowhere), least);
        let frontier = unfolded(|| {
            let beyond = scan(dimensions(), &start_of_block, &nowhere, least);
            reduce(level, &if is_east { beyond.after } else { beyond.before }, |one, other| {
                Int::max(*one, *other)
            })
        });
        Side {
            level,
            is_east,
            own,
            visitors: Var::new(Batch::of(&own)),
            frontier: Var::new(frontier),
            nowhere,
        }
    }

    /// Whether a block that is still to come can matter to the PE's record.
    fn is_sought(&self, tally: P::Tally) -> Bool {
        let (frontier, [_, far_end]) = (self.frontier.get(), ends::<P>(self.own.value, self.is_east));
        self.own.present
            & frontier.ne(self.nowhere)
            & P::seeks(Maybe::new(self.own.present, tally), frontier - far_end)
    }

    fn meet_next(&self, tally: &Var<P::Tally>) {
        let &Side { level, is_east, own, .. } = self;
        let is_last = (pe() >> level).eq(if is_east { (1u32 << (all_pes() - level)) - 1 } else { 0 });
        let (batch, frontier) =
            from_adjacent_block(level, is_east, &(self.visitors.get(), self.frontier.get()));
        self.visitors.set(Batch { count: batch.count.only_if(!is_last), ..batch });
        self.frontier.set(select(is_last, &self.nowhere, &frontier));
        self.visitors.get().tour(level, true, &|other| {
            let meet = || tally.update(|tally| P::meet(own, other, tally));
            match P::may_matter(own.value, other.value, &tally.get()) {
                Some(may_matter) => if_any(own.present & other.present & may_matter, meet),
                None => meet(),
            }
        });
    }
}

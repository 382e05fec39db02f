//! Searches that try pairs of records: all of them, or those within a window in order of x.

use meshwright_gen::banks::{self, unfolded};
use meshwright_gen::movements::{reduce, scan, sort};
use meshwright_gen::{Bool, Int, Maybe, Record, Var, dimensions, machine, output, phase, select, while_any};
use meshwright_isa::Feature;

use super::ALL_PAIRS;
use super::meetings::{Batch, all_pes, from_adjacent_block, pe};
use crate::readout::HOME;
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
            output(HOME, id);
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
        phase("look east", || look::<P>(level, true, own, &tally));
        if P::LOOKS_BOTH_WAYS {
            phase("look west", || look::<P>(level, false, own, &tally));
        }
    }
    (Searched { own, tally: tally.get(), has_moved: true }, luggage)
}

/// Brings the blocks on one side past each block, nearest first, until none that is left can matter to any record.
fn look<P: Local>(level: u32, is_east: bool, own: Maybe<P::Shape>, tally: &Var<P::Tally>) {
    let [west_end, east_end] = P::span(own.value);
    // Along the way of looking, a shape begins at its near end.
    let (near_end, far_end) = if is_east { (west_end, east_end) } else { (-east_end - 1, -west_end - 1) };
    let none = Int::from(near_end.range().greatest() + 1u32);
    let least = |one: &Int, other: &Int| Int::min(*one, *other);
    let start_of_block = reduce(banks::levels() + level, &select(own.present, &near_end, &none), least);
    // Where the blocks begin that have not yet come by.
    let frontier = Var::new(unfolded(|| {
        let beyond = scan(dimensions(), &start_of_block, &none, least);
        reduce(level, &if is_east { beyond.after } else { beyond.before }, |one, other| {
            Int::max(*one, *other)
        })
    }));

    let is_last = (pe() >> level).eq(if is_east { (1u32 << (all_pes() - level)) - 1 } else { 0 });
    let visitors = Var::new(Batch::of(&own));
    let seeks = || {
        let frontier = frontier.get();
        own.present & frontier.ne(none) & P::seeks(Maybe::new(own.present, tally.get()), frontier - far_end)
    };
    while_any(seeks, || {
        let (batch, next_frontier) = from_adjacent_block(level, is_east, &(visitors.get(), frontier.get()));
        visitors.set(Batch { count: batch.count.only_if(!is_last), ..batch });
        frontier.set(select(is_last, &none, &next_frontier));
        visitors.get().tour(level, true, &|other| tally.update(|tally| P::meet(own, other, tally)));
    });
}

//! Searches that try pairs of records: all of them, or those within a window in order of x.

use meshwright_gen::movements::{reduce, scan, sort};
use meshwright_gen::{Bool, Int, Maybe, Record, Var};
use meshwright_gen::{dimensions, index, machine, output, phase, select, while_any};
use meshwright_isa::Feature;

use super::ALL_PAIRS;
use super::meetings::{from_adjacent_block, meet_in_block, own_level};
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

fn meet_block<P: Pairing>(
    level: u32,
    own: Maybe<P::Shape>,
    others: Maybe<P::Shape>,
    is_own: bool,
    tally: &Var<P::Tally>,
) {
    meet_in_block(level, &others, |other, is_from_here| {
        let other = if is_own { other.filter(!is_from_here) } else { *other };
        tally.update(|tally| P::meet(own, other, tally));
    });
}

pub fn among_all<P: Pairing>(own: Maybe<P::Shape>) -> P::Tally {
    let tally = Var::new(P::nothing(own.value));
    phase("meet", || meet_block::<P>(dimensions(), own, own, true, &tally));
    tally.get()
}

/// The level of the blocks that pass along. Meeting one must take longer than moving it.
fn window_level() -> u32 {
    let wired = dimensions() - own_level();
    let level = if machine().network.has(Feature::Links) {
        (wired / 2).saturating_sub(1)
    } else {
        wired.max(1).ilog2() + 1
    };
    level.max(3).max(own_level()).min(dimensions())
}

/// Has each record meet those that matter to it, by the method of `setup`. The `luggage` stays with it.
pub fn search<P: Local, L: Record>(setup: &Setup, own: Maybe<P::Shape>, luggage: L) -> (Searched<P>, L) {
    if setup.is_method(ALL_PAIRS) {
        return (Searched { own, tally: among_all::<P>(own), has_moved: false }, luggage);
    }
    let (is_absent, shape, luggage) =
        phase("sort", || sort(dimensions(), &(!own.present, own.value, luggage)));
    let own = Maybe::new(!is_absent, shape);
    let (level, tally) = (window_level(), Var::new(P::nothing(shape)));
    phase("meet", || meet_block::<P>(level, own, own, true, &tally));
    if level < dimensions() {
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
    let none = near_end.range().greatest() + 1u32;
    let least = |one: &Int, other: &Int| Int::min(*one, *other);
    let start_of_block = reduce(level, &select(own.present, &near_end, &Int::from(none.clone())), least);
    let beyond = scan(dimensions(), &start_of_block, &Int::from(none.clone()), least);
    // Where the blocks begin that have not yet come by.
    let frontier =
        Var::new(reduce(level, &if is_east { beyond.after } else { beyond.before }, |one, other| {
            Int::max(*one, *other)
        }));

    let last_block = if is_east { (1u32 << (dimensions() - level)) - 1 } else { 0 };
    let is_last = (index() >> level).eq(last_block);
    let visitors = Var::new(own);
    let seeks = || {
        let frontier = frontier.get();
        own.present
            & frontier.ne(none.clone())
            & P::seeks(Maybe::new(own.present, tally.get()), frontier - far_end)
    };
    while_any(seeks, || {
        visitors.update(|visitors| from_adjacent_block(level, is_east, &visitors).filter(!is_last));
        frontier.update(|frontier| {
            select(is_last, &Int::from(none.clone()), &from_adjacent_block(level, is_east, &frontier))
        });
        meet_block::<P>(level, own, visitors.get(), false, tally);
    });
}

//! Moves that keep the records' order, and so need one sweep and no sort (Nassimi and Sahni 1981).

use meshwright_isa::Feature;

use super::folded::{self, each_dimension};
use super::halves::{can_use, pack_for_sweep};
use super::sort::unswap;
use super::{latest, next, sort_by_key, sums};
use crate::banks::{self, Way, in_pairs, in_pairs_apart};
use crate::{Bool, Int, Maybe, Packed, Range, Record, Scalar, Var};
use crate::{count_up, cycles_per_word, dimensions, exchange_words, fetch, if_uniform, index, select, store};

/// The PE's place in its block, from 0.
pub fn offset(level: impl Into<Scalar>) -> Int {
    index() & level.into().low_bits()
}

/// The index of the PE at `place` in this PE's block.
pub(super) fn index_at(level: Scalar, place: Int) -> Int {
    index() ^ ((place ^ index()) & level.low_bits())
}

/// Swaps the records of those pairs across `dimension` for which `swaps` holds, as it must for both or for neither.
/// Says which swapped.
pub(super) fn swap_where<R: Record>(
    dimension: Scalar,
    record: &R,
    swaps: impl FnOnce(&R, &R) -> Bool,
) -> (R, Bool) {
    if dimension.bounds().1 < banks::levels().into() {
        return in_pairs(dimension, record, |low, high| {
            let swap = swaps(&low, &high);
            [(select(swap, &high, &low), swap), (select(swap, &low, &high), swap)]
        });
    }
    let other = exchange_words(dimension, record);
    let swap = swaps(record, &other);
    (select(swap, &other, record), swap)
}

/// The records after a move, and the way back.
pub struct Routed<R> {
    /// The record that this PE holds after the move.
    pub record: R,
    level: Scalar,
    way: Way,
    swaps: Int,
}

impl<R: Record> Routed<Maybe<R>> {
    /// Corrects one bit of each record's place at a time, this `way`. No two meet, by the callers' premises.
    pub(super) fn new(level: Scalar, record: &Maybe<R>, to: Int, way: Way) -> Self {
        let (most, places) = (level.bounds().1.max(0), Range::unsigned(dimensions()));
        // The bits in which its place is still wrong; none, where there is no record.
        let wrong = ((to ^ index()) & level.low_bits()).only_if(record.present).bits(0, most as u32);
        let held =
            Var::exact(Packed::new(&(record.clone(), wrong), cycles_per_word(0, most - 1) * most as usize));
        let swaps = Var::exact(Int::from(0).widened(places.clone()));
        each_dimension(level, way, |dimension| {
            let (moved, swap) = swap_where(dimension, &held.get(), |own, other| {
                own.zip(other, |own, other| own | other).unpack().1.bit(dimension)
            });
            held.set(moved);
            swaps.update(|swaps| {
                (swaps | Int::from(Scalar::from(1) << dimension).only_if(swap)).narrowed(places.clone())
            });
        });
        Routed { record: held.get().unpack().0, level, way, swaps: swaps.get() }
    }
}

impl<R> Routed<R> {
    /// Sends `reply` to the PE that this PE's record came from.
    pub fn undo<T: Record>(&self, reply: &T) -> T {
        unswap(self.level, self.swaps, if self.way == Way::Up { Way::Down } else { Way::Up }, reply)
    }
}

fn sweep<R: Record>(level: Scalar, record: &Maybe<R>, to: Int, way: Way) -> Maybe<R> {
    if can_use(Feature::Crossbar) {
        store(record, index_at(level, to))
    } else {
        Routed::new(level, record, to, way).record
    }
}

/// Moves each present record to place `to` of its block. The places must rise with the records, by no more
/// than the records are apart: as when they close up.
pub fn concentrate<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>, to: Int) -> Maybe<R> {
    sweep(level.into(), record, to, Way::Up)
}

/// Moves each present record to place `to` of its block. The places must rise with the records, by no less
/// than the records are apart: as when a compressed block spreads out.
pub fn distribute<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>, to: Int) -> Maybe<R> {
    sweep(level.into(), record, to, Way::Down)
}

/// Moves the present records to the front of their block, in order.
pub fn compress<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>) -> Maybe<R> {
    let level = level.into();
    concentrate(level, record, sums(level, &Int::from(record.present)).before)
}

/// Where [`partition`] puts a record. Any aligned run of records heads for consecutive places round the block, so one
/// sweep moves them all without a collision.
pub(super) fn partitioned(level: Scalar, is_second: Bool) -> Int {
    let seconds = sums(level, &Int::from(is_second)).before;
    select(is_second, &Int::from(level.low_bits()), &offset(level)) - seconds
}

/// Moves the records where `is_second` holds to the back of their block, end for end, and the others to the front, in
/// order.
pub fn partition<R: Record>(level: impl Into<Scalar>, record: &R, is_second: Bool) -> Routed<R> {
    let level = level.into();
    let Routed { record, level, way, swaps } =
        Routed::new(level, &Maybe::everywhere(record.clone()), partitioned(level, is_second), Way::Up);
    Routed { record: record.value, level, way, swaps }
}

/// Moves each present record to place `to` of its block, in any order. The places must differ. It sorts,
/// except on `pram`.
pub fn route<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>, to: Int) -> Maybe<R> {
    let level = level.into();
    if can_use(Feature::Crossbar) {
        return store(record, index_at(level, to));
    }
    let ((absent, to), value) = sort_by_key(level, &(!record.present, to & level.low_bits()), &record.value);
    distribute(level, &Maybe::new(!absent, value), to)
}

/// [`reverse`], field by field and in place, of the blocks in which `turns` holds.
pub(super) fn reversed_where<R: Record>(level: Scalar, turns: &dyn Fn() -> Bool, record: &R) -> R {
    if can_use(Feature::Crossbar) {
        return fetch(record, index() ^ Int::from(level.low_bits()).only_if(turns()));
    }
    let held = Var::exact(record.clone());
    // To select once is quicker, but takes a second copy, which under a fold is K registers a word.
    let in_place = turns() | (!folded::is_folded()).into();
    count_up(banks::levels(), level, |dimension| {
        held.update(|own| select(in_place, &exchange_words(dimension, &own), &own))
    });
    if !folded::is_folded() {
        return select(turns(), &held.get(), record);
    }
    if_uniform(Scalar::from(0).lt(level.min(banks::levels())), || {
        let distance = level.low_bits() & Scalar::from(banks::levels()).low_bits();
        held.update(|own| {
            in_pairs_apart((distance + 1) >> 1, distance, &own, |low, high| {
                select(turns(), &[high.clone(), low.clone()], &[low, high])
            })
        });
    });
    held.get()
}

/// Turns each block end for end.
pub fn reverse<R: Record>(level: impl Into<Scalar>, record: &R) -> R {
    let level = level.into();
    reversed_where(level, &|| true.into(), &pack_for_sweep(level, record, 1)).unpack()
}

/// Rotates each run by one: a PE gets the record of the PE after it, and the last gets the first's. Runs
/// begin where `starts` holds and at the start of each block.
pub fn rotate<R: Record>(level: impl Into<Scalar>, starts: Bool, record: &R) -> R {
    let level = level.into();
    let following = next(level, &Maybe::everywhere((starts, record.clone())));
    let head = latest(level, &Maybe::new(starts | offset(level).eq(0), record.clone()));
    select(following.present & !following.value.0, &following.value.1, &head.value)
}

/// Takes each record to every PE of its block, its own first, and home again. `visit` is called at each stop,
/// and gives the record that travels on. A block of n PEs takes Θ(n) cycles, so this is for small ones.
#[track_caller]
pub fn tour<R: Record>(level: impl Into<Scalar>, record: &R, visit: impl FnOnce(R) -> R) -> R {
    let (level, held) = (level.into(), Var::new(record.clone()));
    count_up(1, (Scalar::from(1) << level) + 1, |stop| {
        held.update(visit);
        // A Gray code, in which most steps are to a neighbour.
        if_uniform(Scalar::from(0).lt(level), || {
            let dimension = stop.lowest_bit(level - 1);
            held.update(|own| exchange_words(dimension, &own));
        });
    });
    held.get()
}

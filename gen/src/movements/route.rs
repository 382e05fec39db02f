//! Moves that keep the records' order, and so need one sweep and no sort (Nassimi and Sahni 1981).

use meshwright_isa::Feature;

use super::folded::each_dimension;
use super::halves::{can_use, pack_for_sweep};
use super::places::{index_at, offset};
use super::swaps::{reversed_where, swap_where, unswap};
use super::{latest, next, sums};
use crate::banks::Way;
use crate::{Bool, Int, Maybe, Packed, Range, Record, Scalar, Var};
use crate::{count_up, cycles_per_word, dimensions, exchange_words, if_uniform, index, select, store};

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
/// than the records are apart: as when they close up. They may wrap round from the block's end to its start.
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

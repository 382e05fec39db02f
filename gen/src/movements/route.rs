//! Moves that keep the records' order, and so need one sweep and no sort (Nassimi and Sahni 1981).

use meshwright_isa::Feature;

use super::halves::can_use;
use super::{latest, next, sort, sums};
use crate::{Bool, Int, Maybe, Packed, Record, Scalar, Var};
use crate::{count_down, count_up, exchange, fetch, if_uniform, index, select, store};

/// The PE's place in its block, from 0.
pub fn offset(level: impl Into<Scalar>) -> Int {
    index() & level.into().low_bits()
}

/// The index of the PE at `place` in this PE's block.
pub(super) fn index_at(level: Scalar, place: Int) -> Int {
    index() ^ ((place ^ index()) & level.low_bits())
}

/// Corrects one bit of each record's place at a time. No two meet, by the callers' premises.
fn sweep<R: Record>(level: Scalar, record: &Maybe<R>, to: Int, low_bits_first: bool) -> Maybe<R> {
    if can_use(Feature::Crossbar) {
        return store(record, index_at(level, to));
    }
    // The bits in which its place is still wrong; none, where there is no record.
    let wrong = ((to ^ index()) & level.low_bits()).only_if(record.present);
    let packed = Packed::ordered(&(record.value.clone(), wrong));
    let held = Var::new((packed, record.present));
    let step = |dimension: Scalar| {
        let (own, present) = held.get();
        let (other, other_present) = exchange(dimension, &(own.clone(), present));
        let crosses = |packed: &Packed<(R, Int)>| packed.unpack().1.bit(dimension);
        let arrives = other_present & crosses(&other);
        held.set((select(arrives, &other, &own), arrives | present & !crosses(&own)));
    };
    if low_bits_first {
        count_up(0, level, step)
    } else {
        count_down(0, level, step)
    }
    let (packed, present) = held.get();
    Maybe::new(present, packed.unpack().0)
}

/// Moves each present record to place `to` of its block. The places must rise with the records, by no more
/// than the records are apart: as when they close up.
pub fn concentrate<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>, to: Int) -> Maybe<R> {
    sweep(level.into(), record, to, true)
}

/// Moves each present record to place `to` of its block. The places must rise with the records, by no less
/// than the records are apart: as when a compressed block spreads out.
pub fn distribute<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>, to: Int) -> Maybe<R> {
    sweep(level.into(), record, to, false)
}

/// Moves the present records to the front of their block, in order.
pub fn compress<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>) -> Maybe<R> {
    let level = level.into();
    concentrate(level, record, sums(level, &Int::from(record.present)).before)
}

/// Moves each present record to place `to` of its block, in any order. The places must differ. It sorts,
/// except on `pram`.
pub fn route<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>, to: Int) -> Maybe<R> {
    let level = level.into();
    if can_use(Feature::Crossbar) {
        return store(record, index_at(level, to));
    }
    let (absent, to, value) = sort(level, &(!record.present, to & level.low_bits(), record.value.clone()));
    distribute(level, &Maybe::new(!absent, value), to)
}

/// Turns each block end for end.
pub fn reverse<R: Record>(level: impl Into<Scalar>, record: &R) -> R {
    if can_use(Feature::Crossbar) {
        return fetch(record, index() ^ level.into().low_bits());
    }
    let held = Var::new(Packed::new(record));
    count_up(0, level, |dimension| held.update(|own| exchange(dimension, &own)));
    held.get().unpack()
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
            held.update(|own| own.map(&mut |field| exchange(dimension, &field)));
        });
    });
    held.get()
}

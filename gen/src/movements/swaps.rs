//! The swaps that routes and sorts are made of, and the way back along them.

use meshwright_isa::Feature;

use super::folded::{self, each_dimension};
use super::halves::{can_use, pack_for_sweep};
use crate::banks::{self, Way, in_pairs, in_pairs_apart};
use crate::{Bool, Int, Record, Scalar, Var, count_up, exchange_words, fetch, if_uniform, index, select};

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

/// Carries `record` back along swaps that were made from the highest dimension down, or else up.
pub(super) fn unswap<R: Record>(level: Scalar, swaps: Int, back: Way, record: &R) -> R {
    let held = Var::exact(pack_for_sweep(level, record, 1));
    each_dimension(level, back, |dimension| {
        held.update(|own| swap_where(dimension, &own, |_, _| swaps.bit(dimension)).0)
    });
    held.get().unpack()
}

/// [`reverse`](super::reverse), field by field and in place, of the blocks in which `turns` holds.
pub(super) fn reversed_where<R: Record>(level: Scalar, turns: &dyn Fn() -> Bool, record: &R) -> R {
    if can_use(Feature::Crossbar) {
        return fetch(record, index() ^ Int::from(level.low_bits()).only_if(turns()));
    }
    let held = Var::exact(record.clone());
    // To select once is quicker, but takes a second copy, which under a fold is K registers a word.
    let in_place = turns() | (!folded::is_folded()).into();
    count_up(banks::levels_for_movements(), level, |dimension| {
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

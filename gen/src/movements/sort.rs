//! Bitonic sort and merge (Batcher 1968), on records that stay packed throughout.

use super::concentrate;
use super::folded::is_folded;
use super::halves::{pack_for, pack_for_sweep};
use super::route::partitioned;
use super::swaps::{reversed_where, unswap};
use crate::banks::{self, Way, can_be_step, in_pairs, once_per_pe, with_fold};
use crate::{Bool, Int, Maybe, Packed, Range, Record, Scalar, Var};
use crate::{
    count_down, count_up, cycles_per_word, dimensions, exchange_words, index, less_or, machine, select,
};

/// How records are compared.
pub(super) enum Less<'a, R> {
    /// By so many of their first fields, in order.
    Fields(usize),
    By(&'a dyn Fn(&R, &R) -> Bool),
}

/// Records on their way through a sorting network.
pub(super) struct Bitonic<'a, R> {
    held: Var<Packed<R>>,
    less: Less<'a, R>,
    /// Whether the two of a pair must agree on a swap of equal keys.
    minds_ties: bool,
}

impl<'a, R: Record> Bitonic<'a, R> {
    /// It is packed for so many sweeps of blocks of `level`.
    pub(super) fn new(record: &R, less: Less<'a, R>, level: Scalar, sweeps: i64) -> Bitonic<'a, R> {
        let steps = sweeps * level.bounds().1;
        let packed = match less {
            Less::By(less) => pack_for(record, less, level, steps),
            Less::Fields(keys) => Packed::ordered(
                record,
                keys,
                (cycles_per_word(0, level.bounds().1 - 1) + 2) * steps.max(0) as usize,
            ),
        };
        Bitonic { minds_ties: packed.key().len() < packed.fields().len(), held: Var::exact(packed), less }
    }

    pub(super) fn records(&self) -> R {
        self.held.get().unpack()
    }

    fn is_less(&self, one: &Packed<R>, other: &Packed<R>) -> Bool {
        match self.less {
            Less::Fields(_) => crate::less(&one.key(), &other.key()),
            Less::By(less) => less(&one.unpack(), &other.unpack()),
        }
    }

    /// Compares across a dimension, and says whether this PE swapped.
    fn step(&self, dimension: Scalar, wants_greater: Bool) -> Bool {
        let own = self.held.get();
        let other = exchange_words(dimension, &own);
        let swap = match self.less {
            Less::Fields(_) => {
                less_or(&other.key(), &own.key(), wants_greater & self.minds_ties.into()) ^ wants_greater
            }
            Less::By(_) => {
                // Both partners ask the same question, so that no record is lost whatever `less` answers.
                let (first, second) =
                    select(wants_greater, &(other.clone(), own.clone()), &(own.clone(), other.clone()));
                self.is_less(&second, &first)
            }
        };
        self.held.set(select(swap, &other, &own));
        swap
    }

    /// Puts each block of `level`, which must rise and then fall, in order: falling where the index has a bit of
    /// `falling`. Returns a bit for each dimension across which this PE swapped.
    pub(super) fn clean(&self, level: Scalar, falling: Scalar) -> Int {
        let (fold, swaps) = (machine().fold, Var::exact(Int::from(0).widened(Range::unsigned(dimensions()))));
        let noted = |swaps: Int, dimension: Scalar, swap: Bool| {
            (swaps | Int::from(Scalar::from(1) << dimension).only_if(swap))
                .narrowed(Range::unsigned(dimensions()))
        };
        // A bit for each dimension across which this PE wants the greater record.
        let ways =
            || index() ^ Int::from(Scalar::from(dimensions()).low_bits()).only_if(index().overlaps(falling));
        let own = self.held.get();
        let paired =
            if is_folded() && can_be_step(|| self.is_less(&own, &own)) { banks::levels() } else { 0 };
        let ways = if paired > 0 { once_per_pe(|| with_fold(fold, ways)) } else { ways() };
        count_down(paired, level, |dimension| {
            let swap = self.step(dimension, ways.bit(dimension));
            swaps.update(|swaps| noted(swaps, dimension, swap));
        });
        let is_falling = index().overlaps(falling);
        count_down(0, level.min(paired), |dimension| {
            let (held, swapped) = in_pairs(dimension, &(self.held.get(), swaps.get()), |low, high| {
                let swap = self.is_less(&high.0, &low.0) ^ is_falling;
                let (first, second) = select(swap, &(high.0.clone(), low.0.clone()), &(low.0, high.0));
                [(first, noted(low.1, dimension, swap)), (second, noted(high.1, dimension, swap))]
            });
            self.held.set(held);
            swaps.set(swapped);
        });
        swaps.get()
    }
}

fn sort_with<R: Record>(level: Scalar, record: &R, less: Less<'_, R>) -> R {
    let sorter = Bitonic::new(record, less, level, (level.bounds().1 + 1) / 2);
    count_up(1, level + 1, |stage| {
        sorter.clean(stage, Scalar::from(1) << stage & level.low_bits());
    });
    sorter.records()
}

/// Sorts each block's records by their first fields, then their second, and so on; false is before true.
/// To sort by a key, put it first in a tuple.
pub fn sort<R: Record>(level: impl Into<Scalar>, record: &R) -> R {
    sort_with(level.into(), record, Less::Fields(usize::MAX))
}

/// As [`sort`] of the pair, but records with equal keys end in no particular order. That is quicker.
pub fn sort_by_key<K: Record, R: Record>(level: impl Into<Scalar>, key: &K, record: &R) -> (K, R) {
    sort_with(level.into(), &(key.clone(), record.clone()), Less::Fields(key.fields().len()))
}

/// Sorts each block's records by `less`. Equal records end in no particular order. If `less` is no order,
/// the result is still a permutation.
pub fn sort_by<R: Record>(level: impl Into<Scalar>, record: &R, less: impl Fn(&R, &R) -> Bool) -> R {
    sort_with(level.into(), record, Less::By(&less))
}

/// The result of a merge, and the way back.
pub struct Merged<R> {
    /// The record that this PE holds after the merge.
    pub record: R,
    level: Scalar,
    swaps: Int,
}

impl<R> Merged<R> {
    /// Sends `reply` to the PE that this PE's merged record came from.
    pub fn undo<T: Record>(&self, reply: &T) -> T {
        let packed = pack_for_sweep(self.level, reply, 2);
        upper_half_reversed(self.level, &unswap(self.level, self.swaps, Way::Up, &packed)).unpack()
    }
}

fn upper_half_reversed<R: Record>(level: Scalar, record: &R) -> R {
    let half = (level - level.min(1)).between((level.bounds().0 - 1).max(0), (level.bounds().1 - 1).max(0));
    reversed_where(half, &|| index().overlaps(Scalar::from(1) << half), record)
}

fn merge_with<R: Record>(level: Scalar, record: &R, less: Less<'_, R>) -> Merged<R> {
    let sorter = Bitonic { minds_ties: true, ..Bitonic::new(record, less, level, 2) };
    sorter.held.update(|own| upper_half_reversed(level, &own));
    let swaps = sorter.clean(level, 0.into());
    Merged { record: sorter.records(), level, swaps }
}

/// Merges the two halves of each block, which are each in the order of [`sort`].
pub fn merge<R: Record>(level: impl Into<Scalar>, record: &R) -> Merged<R> {
    merge_with(level.into(), record, Less::Fields(usize::MAX))
}

/// Merges the two halves of each block, which are each in the order of [`sort_by_key`].
pub fn merge_by_key<K: Record, R: Record>(level: impl Into<Scalar>, key: &K, record: &R) -> Merged<(K, R)> {
    merge_with(level.into(), &(key.clone(), record.clone()), Less::Fields(key.fields().len()))
}

/// Merges the two halves of each block, which are each in order by `less`.
pub fn merge_by<R: Record>(level: impl Into<Scalar>, record: &R, less: impl Fn(&R, &R) -> Bool) -> Merged<R> {
    merge_with(level.into(), record, Less::By(&less))
}

/// Merges two sequences that lie interleaved in each block, and are each in order by `less`: the records where
/// `is_second` holds, and the others.
pub fn merge_interleaved_by<R: Record>(
    level: impl Into<Scalar>,
    record: &R,
    is_second: Bool,
    less: impl Fn(&R, &R) -> Bool,
) -> R {
    let level = level.into();
    let to = partitioned(level, is_second);
    let sorter = Bitonic::new(
        &concentrate(level, &Maybe::everywhere(record.clone()), to).value,
        Less::By(&less),
        level,
        1,
    );
    sorter.clean(level, 0.into());
    sorter.records()
}

/// The released name of [`merge_interleaved_by`].
#[deprecated(note = "use `merge_interleaved_by`")]
pub fn merge_mingled_by<R: Record>(
    level: impl Into<Scalar>,
    record: &R,
    is_second: Bool,
    less: impl Fn(&R, &R) -> Bool,
) -> R {
    merge_interleaved_by(level, record, is_second, less)
}

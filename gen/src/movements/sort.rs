//! Bitonic sort and merge (Batcher 1968), on records that stay packed throughout.

use super::{concentrate, offset, sums};
use crate::{Bool, Int, Maybe, Packed, Record, Scalar, Var};
use crate::{count_down, count_up, exchange, if_uniform, index, select, side};

/// How records are compared: by their fields in order, or by a function.
pub(super) type Less<'a, R> = Option<&'a dyn Fn(&R, &R) -> Bool>;

pub(super) fn pack<R: Record>(record: &R, less: Less<'_, R>) -> Packed<R> {
    if less.is_some() { Packed::new(record) } else { Packed::ordered(record) }
}

/// Puts each block of `level`, which must rise and then fall, in order. Returns a bit for each dimension
/// across which this PE swapped.
pub(super) fn clean<R: Record>(
    level: Scalar,
    held: &Var<Packed<R>>,
    falling: Bool,
    less: Less<'_, R>,
) -> Int {
    let swaps = Var::new(Int::from(0));
    count_down(0, level, |dimension| {
        let own = held.get();
        let (other, wants_greater) = (exchange(dimension, &own), side(dimension) ^ falling);
        let swap = match less {
            None => other.key().lt(own.key()) ^ wants_greater,
            Some(less) => {
                // Both partners ask the same question, so that no record is lost whatever `less` answers.
                let (first, second) =
                    select(wants_greater, &(other.clone(), own.clone()), &(own.clone(), other.clone()));
                less(&second.unpack(), &first.unpack())
            }
        };
        held.set(select(swap, &other, &own));
        // With equal keys one partner takes the other's record and the other keeps its own. Neither counts.
        let moved = if less.is_none() { swap & other.key().ne(own.key()) } else { swap };
        swaps.update(|swaps| swaps | Int::from(Scalar::from(1) << dimension).only_if(moved));
    });
    swaps.get()
}

/// Carries `record` back along the swaps of [`clean`].
pub(super) fn unswap<R: Record>(level: Scalar, swaps: Int, record: &R) -> R {
    let held = Var::new(Packed::new(record));
    count_up(0, level, |dimension| {
        held.update(|own| select(swaps.bit(dimension), &exchange(dimension, &own), &own))
    });
    held.get().unpack()
}

fn sort_with<R: Record>(level: Scalar, record: &R, less: Less<'_, R>) -> R {
    let held = Var::new(pack(record, less));
    let place = index() & level.low_bits();
    count_up(1, level + 1, |stage| {
        clean(stage, &held, place.bit(stage), less);
    });
    held.get().unpack()
}

/// Sorts each block's records by their first fields, then their second, and so on; false is before true.
/// To sort by a key, put it first in a tuple.
pub fn sort<R: Record>(level: impl Into<Scalar>, record: &R) -> R {
    sort_with(level.into(), record, None)
}

/// Sorts each block's records by `less`. Equal records end in no particular order. If `less` is no order,
/// the result is still a permutation.
pub fn sort_by<R: Record>(level: impl Into<Scalar>, record: &R, less: impl Fn(&R, &R) -> Bool) -> R {
    sort_with(level.into(), record, Some(&less))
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
        let held = Var::new(Packed::new(&unswap(self.level, self.swaps, reply)));
        reverse_upper_half(self.level, &held);
        held.get().unpack()
    }
}

fn reverse_upper_half<R: Record>(level: Scalar, held: &Var<R>) {
    if_uniform(Scalar::from(1).lt(level), || {
        let (kept, mirrored) = (held.get(), Var::new(held.get()));
        count_up(0, level - 1, |dimension| mirrored.update(|own| exchange(dimension, &own)));
        held.set(select(index().overlaps((Scalar::from(1) << level) >> 1), &mirrored.get(), &kept));
    });
}

fn merge_with<R: Record>(level: Scalar, record: &R, less: Less<'_, R>) -> Merged<R> {
    let held = Var::new(pack(record, less));
    reverse_upper_half(level, &held);
    let swaps = clean(level, &held, Bool::from(false), less);
    Merged { record: held.get().unpack(), level, swaps }
}

/// Merges the two halves of each block, which are each in the order of [`sort`].
pub fn merge<R: Record>(level: impl Into<Scalar>, record: &R) -> Merged<R> {
    merge_with(level.into(), record, None)
}

/// Merges the two halves of each block, which are each in order by `less`.
pub fn merge_by<R: Record>(level: impl Into<Scalar>, record: &R, less: impl Fn(&R, &R) -> Bool) -> Merged<R> {
    merge_with(level.into(), record, Some(&less))
}

/// Merges two sequences that lie mingled in each block, and are each in order by `less`: the records where
/// `is_second` holds, and the others.
pub fn merge_mingled_by<R: Record>(
    level: impl Into<Scalar>,
    record: &R,
    is_second: Bool,
    less: impl Fn(&R, &R) -> Bool,
) -> R {
    let level = level.into();
    // The second goes to the back, end for end. Any aligned run of records then heads for consecutive places
    // round the block, so one sweep moves them all without a collision.
    let seconds = sums(level, &Int::from(is_second)).before;
    let to = select(is_second, &(Int::from(level.low_bits()) - seconds), &(offset(level) - seconds));
    let held = Var::new(pack(&concentrate(level, &Maybe::everywhere(record.clone()), to).value, Some(&less)));
    clean(level, &held, Bool::from(false), Some(&less));
    held.get().unpack()
}

//! Scans and reductions.

use super::folded::{self, is_folded, may_share_pe, seeing_fold};
use super::halves::other_half;
use crate::banks::{Way, along, can_be_step, once_per_pe};
use crate::{
    Int, Maybe, Packed, Range, Record, Scalar, Var, count_up, cycles_per_word, less, machine, record, select,
    side,
};

record! {
    /// What a scan tells each PE about its block, or its run.
    pub struct Scan<R> {
        /// The records before its own, combined.
        pub before: R,
        /// The records after its own, combined.
        pub after: R,
        /// All the records, combined.
        pub total: R,
    }
}

/// Whether the order of two records matters to how they are combined.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Operands {
    InOrder,
    EitherWay,
}

/// A scan by one exchange for each dimension.
#[track_caller]
pub(super) fn sweep<R: Record>(
    level: Scalar,
    record: &R,
    identity: &R,
    operands: Operands,
    combine: impl Fn(&R, &R) -> R,
) -> Scan<R> {
    let state = Var::new(Scan { before: identity.clone(), after: identity.clone(), total: record.clone() });
    count_up(0, level, |dimension| {
        let Scan { before, after, total } = state.get();
        let (other, upper) = (other_half(level, dimension, &total), side(dimension));
        let turned = upper & (operands == Operands::InOrder).into();
        let (low, high) = select(turned, &(other.clone(), total.clone()), &(total, other.clone()));
        state.set(Scan {
            before: select(upper, &combine(&other, &before), &before),
            after: select(upper, &after, &combine(&after, &other)),
            total: combine(&low, &high),
        });
    });
    state.get()
}

#[track_caller]
fn scan_with<R: Record>(
    level: Scalar,
    record: &R,
    identity: &R,
    operands: Operands,
    combine: impl Fn(&R, &R) -> R,
) -> Scan<R> {
    if !is_folded() || !can_be_step(|| combine(record, identity)) {
        return sweep(level, record, identity, operands, combine);
    }
    let (own, (before, so_far)) = along(Way::Up, identity, |carried| {
        let before = select(folded::starts(level, Way::Up) & may_share_pe(level).into(), identity, &carried);
        let so_far = combine(&before, record);
        (so_far.clone(), (before, so_far))
    });
    let (wired, in_any_view) = (folded::wired(level), seeing_fold(&combine));
    let across = once_per_pe(|| sweep(wired, &own, identity, operands, in_any_view));
    let (_, after) = along(Way::Down, &across.after, |carried| {
        let after = select(folded::restarts(level, Way::Down), identity, &carried);
        (combine(record, &after), after)
    });
    let total = folded::to_whole_block(level, Way::Up, &so_far, &across.total);
    Scan { before: combine(&across.before, &before), after, total }
}

/// Combines the records of each block, in order. `combine` must be associative, and leave a record as it is
/// beside `identity`.
#[track_caller]
pub fn scan<R: Record>(
    level: impl Into<Scalar>,
    record: &R,
    identity: &R,
    combine: impl Fn(&R, &R) -> R,
) -> Scan<R> {
    scan_with(level.into(), record, identity, Operands::InOrder, combine)
}

/// Gives every PE the records of its block combined in order. `combine` must be associative.
#[track_caller]
pub fn reduce<R: Record>(level: impl Into<Scalar>, record: &R, combine: impl Fn(&R, &R) -> R) -> R {
    let (level, in_any_view) = (level.into(), seeing_fold(&combine));
    let across = |level, own: &R| sweep(level, own, own, Operands::InOrder, in_any_view).total;
    if is_folded() && !can_be_step(|| combine(record, record)) {
        return across(level, record);
    }
    folded::reduce(level, record, |starts, before, own| select(starts, own, &combine(&before, own)), across)
}

/// The range of each field's sum over a block.
fn summed<R: Record>(level: Scalar, record: &R) -> Vec<Range> {
    record.fields().into_iter().map(|field| field.range().summed(1 << level.bounds().1.max(0))).collect()
}

/// Adds field by field, knowing that at most a block of records like `record` is ever summed.
pub(super) fn adder<R: Record>(level: Scalar, record: &R) -> impl Fn(&R, &R) -> R + use<R> {
    let ranges = summed(level, record);
    move |one, other| {
        let mut ranges = ranges.iter();
        one.zip(other, |a: Int, b| ranges.next().map_or(a + b, |range| (a + b).within(range)))
    }
}

/// Sums `record` by `scan`, which is given numbers and how to add them. Counts that fit one word together are added
/// as one number.
pub(super) fn side_by_side<R: Record>(
    level: Scalar,
    record: &R,
    scan: impl FnOnce(&Vec<Int>, &dyn Fn(&Vec<Int>, &Vec<Int>) -> Vec<Int>) -> Scan<Vec<Int>>,
) -> Scan<R> {
    let (ranges, mut numbers, mut places) = (summed(level, record), Vec::<(Int, Range)>::new(), Vec::new());
    for (field, range) in record.fields().into_iter().zip(&ranges) {
        let has_room = |(_, sum): &(Int, Range)| {
            !sum.is_signed() && !range.is_signed() && sum.bits() + range.bits() <= machine().word_bits
        };
        match numbers.iter().position(has_room) {
            Some(at) => {
                let (number, offset) = (numbers[at].0, numbers[at].1.bits());
                numbers[at] = (number | field << offset, Range::unsigned(offset + range.bits()));
                places.push((at, offset));
            }
            None => {
                places.push((numbers.len(), 0));
                numbers.push((field, range.clone()));
            }
        }
    }
    let (numbers, sums): (Vec<Int>, Vec<Range>) = numbers.into_iter().unzip();
    let each = |one: &Vec<Int>, other: &Vec<Int>, op: fn(Int, Int) -> Int| -> Vec<Int> {
        one.iter().zip(other).zip(&sums).map(|((&a, &b), sum)| op(a, b).narrowed(sum.clone())).collect()
    };
    // The whole range is given at once, so that the kernel need not run again to find it.
    let add = |one: &Vec<Int>, other: &Vec<Int>| {
        each(one, other, |a, b| a + b)
            .into_iter()
            .zip(&sums)
            .map(|(sum, range)| sum.widened(range.clone()))
            .collect()
    };
    let Scan { before, total, .. } = scan(&numbers, &add);
    let after = each(&each(&total, &before, |a, b| a - b), &numbers, |a, b| a - b);
    let apart = |numbers: &[Int]| {
        let mut fields = places.iter().zip(&ranges);
        record.map(&mut |old| {
            fields.next().map_or(old, |(&(at, offset), range)| {
                numbers[at].field(offset as i32, range.envelope()).narrowed(range.clone())
            })
        })
    };
    Scan { before: apart(&before), after: apart(&after), total: apart(&total) }
}

/// Prefix sums, suffix sums and totals of a record of integers, field by field.
#[track_caller]
pub fn sums<R: Record>(level: impl Into<Scalar>, record: &R) -> Scan<R> {
    let level = level.into();
    side_by_side(level, record, |numbers, add| {
        scan_with(level, numbers, &numbers.zeroed(), Operands::EitherWay, add)
    })
}

/// A [`scan`] for the greatest present record, in the order of [`less`].
#[track_caller]
pub fn greatest<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>) -> Scan<Maybe<R>> {
    let (level, record) = (level.into(), Maybe::new(record.present.unknown(), record.value.clone()));
    let most = level.bounds().1.max(0);
    let packed = Packed::ordered(&record, usize::MAX, (cycles_per_word(0, most - 1) + 4) * most as usize);
    let greater = |one: &Packed<_>, other: &Packed<_>| select(less(one, other), other, one);
    let Scan { before, after, total } =
        scan_with(level, &packed, &packed.alike(&record.filter(false.into())), Operands::EitherWay, greater);
    Scan { before: before.unpack(), after: after.unpack(), total: total.unpack() }
}

//! Scans and reductions.

use super::halves::other_half;
use crate::{Bool, Int, Record, Scalar, Var, count_up, record, select, side};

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

/// Combines the records of each block, in order. `combine` must be associative, and leave a record as it is
/// beside `identity`.
#[track_caller]
pub fn scan<R: Record>(
    level: impl Into<Scalar>,
    record: &R,
    identity: &R,
    combine: impl Fn(&R, &R) -> R,
) -> Scan<R> {
    let level = level.into();
    let state = Var::new(Scan { before: identity.clone(), after: identity.clone(), total: record.clone() });
    count_up(0, level, |dimension| {
        let Scan { before, after, total } = state.get();
        let (other, upper) = (other_half(level, dimension, &total), side(dimension));
        let (low, high) = select(upper, &(other.clone(), total.clone()), &(total, other.clone()));
        state.set(Scan {
            before: select(upper, &combine(&other, &before), &before),
            after: select(upper, &after, &combine(&after, &other)),
            total: combine(&low, &high),
        });
    });
    state.get()
}

/// Gives every PE the records of its block combined in order. `combine` must be associative.
#[track_caller]
pub fn reduce<R: Record>(level: impl Into<Scalar>, record: &R, combine: impl Fn(&R, &R) -> R) -> R {
    scan(level, record, record, combine).total
}

/// A segmented [`scan`]: within runs, which begin where `starts` holds and at the start of each block.
#[track_caller]
pub fn scan_runs<R: Record>(
    level: impl Into<Scalar>,
    starts: Bool,
    record: &R,
    identity: &R,
    combine: impl Fn(&R, &R) -> R,
) -> Scan<R> {
    let (level, nothing) = (level.into(), (Bool::from(false), identity.clone()));
    // Each stretch is summed up by whether a run starts in it, and what it gives the run that goes on past it.
    let forwards = scan(level, &(starts, record.clone()), &nothing, |(cut, low), (later_cut, high)| {
        (*cut | *later_cut, select(*later_cut, high, &combine(low, high)))
    });
    let backwards = scan(
        level,
        &(starts, select(starts, identity, record)),
        &nothing,
        |(cut, low), (later_cut, high)| (*cut | *later_cut, select(*cut, low, &combine(low, high))),
    );
    let (before, after) = (select(starts, identity, &forwards.before.1), backwards.after.1);
    Scan { total: combine(&combine(&before, record), &after), before, after }
}

/// Adds field by field, knowing that at most a block of records like `record` is ever summed.
pub(super) fn adder<R: Record>(level: Scalar, record: &R) -> impl Fn(&R, &R) -> R + use<R> {
    let count = 1 << level.bounds().1.max(0);
    let ranges: Vec<_> = record.fields().into_iter().map(|field| field.range().summed(count)).collect();
    move |one, other| {
        let mut ranges = ranges.iter();
        one.zip(other, |a: Int, b| ranges.next().map_or(a + b, |range| (a + b).within(range)))
    }
}

/// Prefix sums, suffix sums and totals of a record of integers, field by field.
#[track_caller]
pub fn sums<R: Record>(level: impl Into<Scalar>, record: &R) -> Scan<R> {
    let level = level.into();
    scan(level, record, &record.zeroed(), adder(level, record))
}

/// [`sums`] within runs, as for [`scan_runs`].
#[track_caller]
pub fn sums_in_runs<R: Record>(level: impl Into<Scalar>, starts: Bool, record: &R) -> Scan<R> {
    let level = level.into();
    scan_runs(level, starts, record, &record.zeroed(), adder(level, record))
}

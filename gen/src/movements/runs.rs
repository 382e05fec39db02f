//! Scans within runs of PEs that need not be blocks.

use super::scan::{Scan, scan, side_by_side};
use super::spread::next;
use crate::{Bool, Maybe, Record, Scalar, select};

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
    // The start of the next run has heard all of this one.
    let total = next(level, &Maybe::new(starts, forwards.before.1.clone())).unwrap_or(&forwards.total.1);
    Scan { before: select(starts, identity, &forwards.before.1), after: backwards.after.1, total }
}

/// [`sums`](super::sums) within runs, as for [`scan_runs`].
#[track_caller]
pub fn sums_in_runs<R: Record>(level: impl Into<Scalar>, starts: Bool, record: &R) -> Scan<R> {
    let level = level.into();
    side_by_side(level, record, |numbers, add| scan_runs(level, starts, numbers, &numbers.zeroed(), add))
}

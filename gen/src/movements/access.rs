//! Concurrent read and write: any PE of a block reaches any other, however many want the same one.

use meshwright_isa::Feature;

use super::halves::{can_read_together, can_use, pack_for_sweep};
use super::places::index_at;
use super::route::Routed;
use super::{compress, concentrate, distribute, latest, offset, run_starts, scan_runs, sort_by_key, sums};
use crate::banks::Way;
use crate::{Int, Maybe, Record, Scalar, fetch, store};

/// Gives each PE the `record` of the PE at place `from` in its block. It takes two sorts, or on a `pram`
/// that is not EREW one step.
pub fn read<R: Record>(level: impl Into<Scalar>, record: &R, from: Int) -> R {
    let level = level.into();
    if can_read_together() {
        return fetch(record, index_at(level, from));
    }
    let (from, asker) = sort_by_key(level, &(from & level.low_bits()), &offset(level));
    sort_by_key(level, &asker, &read_in_order(level, record, from)).1
}

/// [`read`], where `from` never falls from one PE of a block to the next. It takes no sort.
pub fn read_in_order<R: Record>(level: impl Into<Scalar>, record: &R, from: Int) -> R {
    let level = level.into();
    if can_read_together() {
        return fetch(record, index_at(level, from));
    }
    // The first of those that ask for one place goes there, and comes back the same way.
    let leads = run_starts(level, &from);
    if !can_use(Feature::Crossbar) {
        let gathered =
            Routed::new(level, &Maybe::new(leads, from), sums(level, &Int::from(leads)).before, Way::Up);
        let sent =
            Routed::new(level, &Maybe::new(gathered.record.present, ()), gathered.record.value, Way::Down);
        let answers = gathered.undo(&sent.undo(&pack_for_sweep(level, record, 4)));
        return latest(level, &Maybe::new(leads, answers)).value.unpack();
    }
    let leaders = compress(level, &Maybe::new(leads, (from, offset(level))));
    let (wanted, leader) = leaders.value;
    let asked = distribute(level, &Maybe::new(leaders.present, ()), wanted).present;
    let answers =
        concentrate(level, &Maybe::new(asked, record.clone()), sums(level, &Int::from(asked)).before);
    latest(level, &distribute(level, &answers, leader)).value
}

/// Sends each present record to place `to` in its block. Those that meet are combined, in the order of
/// their senders; `combine` must be associative. It takes one sort.
#[track_caller]
pub fn write<R: Record>(
    level: impl Into<Scalar>,
    record: &Maybe<R>,
    to: Int,
    combine: impl Fn(&R, &R) -> R,
) -> Maybe<R> {
    let level = level.into();
    let ((absent, to, _), value) =
        sort_by_key(level, &(!record.present, to & level.low_bits(), offset(level)), &record.value);
    write_in_order(level, &Maybe::new(!absent, value), Maybe::new(!absent, to), combine)
}

/// [`write()`], where the PEs with a place `to` come first in their block, and those places never fall. Not each of them
/// need have a record. It takes no sort.
#[track_caller]
pub fn write_in_order<R: Record>(
    level: impl Into<Scalar>,
    record: &Maybe<R>,
    to: Maybe<Int>,
    combine: impl Fn(&R, &R) -> R,
) -> Maybe<R> {
    let (level, own) = (level.into(), record.filter(to.present));
    let join = |low: &Maybe<R>, high: &Maybe<R>| {
        Maybe::new(low.present & high.present, combine(&low.value, &high.value)).or(&low.or(high))
    };
    let leads = run_starts(level, &to);
    let rest = scan_runs(level, leads, &own, &own.filter(false.into()), join).after;
    let joined = join(&own, &rest);
    let leaders = compress(level, &Maybe::new(leads & joined.present, (to.value, joined.value)));
    distribute(level, &Maybe::new(leaders.present, leaders.value.1), leaders.value.0)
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

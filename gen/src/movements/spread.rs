//! Broadcasts: one PE's record goes to the others of its block, or to those that follow it.

use meshwright_isa::{Axis, Feature};

use super::halves::{can_read_together, can_use, is_whole_mesh, other_half};
use super::route::index_at;
use super::{reduce, trees};
use crate::{Bool, Int, Maybe, Packed, Record, Scalar, Switches, Var};
use crate::{axis_mask, bus, count_up, equal, fetch, index, select, side, store};

/// For each PE the nearest present record before it, or after it; and the farthest that way in its block.
fn nearest<R: Record>(level: Scalar, record: &Maybe<R>, before: bool) -> (Maybe<R>, Maybe<R>) {
    // The mark goes last, into the lowest bit, where it is read in one step.
    let packed = Packed::ordered(&(record.value.clone(), record.present));
    let is_present = |packed: &Packed<(R, Bool)>| packed.unpack().1;
    let (found, edge) = (Var::new((Bool::from(false), packed.clone())), Var::new(packed));
    count_up(0, level, |dimension| {
        let other = other_half(level, dimension, &edge.get());
        let lies_that_way = if before { side(dimension) } else { !side(dimension) };
        let (has_one, nearest) = found.get();
        found.set((has_one | lies_that_way & is_present(&other), select(has_one, &nearest, &other)));
        edge.update(|own| {
            select(select(lies_that_way, &is_present(&own), &!is_present(&other)), &own, &other)
        });
    });
    let ((has_one, nearest), (value, present)) = (found.get(), edge.get().unpack());
    (Maybe::new(has_one, nearest.unpack().0), Maybe::new(present, value))
}

/// The nearest present record before the PE's own, in its block.
pub fn previous<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>) -> Maybe<R> {
    nearest(level.into(), record, true).0
}

/// The nearest present record after the PE's own, in its block.
pub fn next<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>) -> Maybe<R> {
    nearest(level.into(), record, false).0
}

/// The PE's own record if it is present, else the [`previous`]: a broadcast within intervals, each from its
/// first PE.
pub fn latest<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>) -> Maybe<R> {
    record.or(&previous(level, record))
}

/// The first present record of the block.
pub fn first<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>) -> Maybe<R> {
    nearest(level.into(), record, false).1
}

/// The last present record of the block.
pub fn last<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>) -> Maybe<R> {
    nearest(level.into(), record, true).1
}

/// Along the rows of each block, then down its columns.
fn by_buses<R: Record>(level: Scalar, record: &Maybe<R>) -> Maybe<R> {
    let along = |axis: Axis, message: &Maybe<R>| {
        let inner = index().overlaps(Scalar::from(axis_mask(axis)) & level.low_bits());
        bus(
            axis,
            if is_whole_mesh(level) { Switches::all_closed() } else { Switches::cut_before(!inner) },
            message,
        )
    };
    along(Axis::Col, &along(Axis::Row, record))
}

/// The present record of the block. There must be at most one; [`first`] takes any number.
pub fn broadcast<R: Record>(level: impl Into<Scalar>, record: &Maybe<R>) -> Maybe<R> {
    let level = level.into();
    if can_use(Feature::Switches) || can_use(Feature::Buses) && is_whole_mesh(level) {
        by_buses(level, record)
    } else if trees::has_trees() {
        trees::broadcast(level, record)
    } else if can_read_together() {
        let head = index_at(level, 0.into());
        fetch(&store(record, head), head)
    } else {
        first(level, record)
    }
}

/// Whether `condition` holds anywhere in the block.
pub fn any(level: impl Into<Scalar>, condition: Bool) -> Bool {
    if can_use(Feature::Switches) {
        by_buses(level.into(), &Maybe::new(condition, ())).present
    } else {
        union(level, condition.into()).ne(0)
    }
}

/// The bitwise OR of `value` over the block.
pub fn union(level: impl Into<Scalar>, value: Int) -> Int {
    if trees::has_trees() {
        trees::union(level.into(), &value)
    } else {
        reduce(level, &value, |one, other| *one | *other)
    }
}

/// The least present record of the block by `less`; of equals, the first.
#[track_caller]
pub fn minimum_by<R: Record>(
    level: impl Into<Scalar>,
    record: &Maybe<R>,
    less: impl Fn(&R, &R) -> Bool,
) -> Maybe<R> {
    reduce(level, record, |low, high| {
        select(high.present & (!low.present | less(&high.value, &low.value)), high, low)
    })
}

/// Whether the PE is the first of its block, or `key` differs from that of the PE before it.
pub fn run_starts<R: Record>(level: impl Into<Scalar>, key: &R) -> Bool {
    let before = previous(level, &Maybe::everywhere(key.clone()));
    !(before.present & equal(&before.value, key))
}

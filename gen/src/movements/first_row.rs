//! Movements for n records on the first row of an n x n mesh with buses (Olariu and Stojmenović 1996, section 3).
//!
//! A record belongs to a column, and every PE of the column holds it: begin with [`spread`]. Column i asks its
//! questions along row i, where the one PE that knows the answer writes it. So no bus ever has two writers, and
//! n PEs can read from each other in O(1). They take no fold.

use meshwright_isa::Axis;

use super::scan::adder;
use crate::{Bool, Direction, Int, Maybe, Record, Scalar, Switches, Var};
use crate::{bus, col, count_up, grid, less, neighbour, require, row, select};

/// How many bits a column's number has. A block of this level is the whole row.
pub fn levels() -> u32 {
    grid().1.ilog2()
}

fn down_columns<R: Record>(writes: Bool, record: &R) -> R {
    let (rows, cols) = grid();
    let help = "give --mesh two equal sides that are a power of two";
    require(rows == cols && cols.is_power_of_two(), "the first row's movements need a square mesh", help);
    bus(Axis::Col, Switches::all_closed(), &Maybe::new(writes, record.clone())).value
}

/// Gives each PE the record at the top of its column.
pub fn spread<R: Record>(record: &R) -> R {
    down_columns(row().eq(0), record)
}

/// Shows each column's `question` to all columns, and brings back the answer, in O(1). At most one column may
/// answer each. Within `answer`, [`row`] is the number of the column that asks.
pub fn ask<Q: Record, A: Record>(question: &Q, answer: impl FnOnce(Q) -> Maybe<A>) -> Maybe<A> {
    let on_diagonal = row().eq(col());
    let question = bus(Axis::Row, Switches::all_closed(), &Maybe::new(on_diagonal, question.clone())).value;
    down_columns(on_diagonal, &bus(Axis::Row, Switches::all_closed(), &answer(question)))
}

/// The record of column `from`, if there is one, in O(1).
pub fn read<R: Record>(record: &R, from: Int) -> Maybe<R> {
    ask(&from, |from| Maybe::new(col().eq(from), record.clone()))
}

/// Moves each present record to column `to`, in O(1). The columns must differ. With ranks, this compacts.
pub fn send<R: Record>(record: &Maybe<R>, to: Int) -> Maybe<R> {
    ask(&(), |()| record.filter(row().eq(to)))
}

/// The records up to the column's own, combined, in O(log n). Runs begin where `starts` holds, so the least of
/// two gives the minimum within groups. `combine` must be associative.
#[track_caller]
pub fn prefix<R: Record>(starts: Bool, record: &R, combine: impl FnOnce(&R, &R) -> R) -> R {
    let held = Var::new((starts, record.clone()));
    count_up(0, levels(), |level| {
        let (is_whole, own) = held.get();
        let earlier = send(&Maybe::everywhere((is_whole, own.clone())), col() + (Scalar::from(1) << level));
        let joins = earlier.present & !is_whole;
        held.set((is_whole | joins & earlier.value.0, select(joins, &combine(&earlier.value.1, &own), &own)));
    });
    held.get().1
}

/// The sums of a record of integers up to the column's own, field by field, in O(log n).
#[track_caller]
pub fn sums<R: Record>(record: &R) -> R {
    prefix(false.into(), record, adder(levels().into(), record))
}

/// Merges the halves of each block of level `dimension + 1`, which are each in order of `key`, in O(1). Of
/// equal keys, the left half's go first. Before a record moves, `update` sees the one that will be the next
/// from the other half.
pub fn merge<K: Record, R: Record>(
    dimension: impl Into<Scalar>,
    (key, record): (K, R),
    update: impl FnOnce(R, Maybe<R>) -> R,
) -> (K, R) {
    let dimension = dimension.into();
    let (half, within_half) = (Scalar::from(1) << dimension, dimension.low_bits());
    let (is_right, place) = (col().bit(dimension), col() & within_half);
    let following = ask(&key, |asked| {
        let is_facing = ((row() ^ col()) | within_half).eq((dimension + 1).low_bits());
        let follows = is_facing & less(&(asked, !is_right), &(key.clone(), is_right));
        Maybe::new(follows & !neighbour(Direction::West, 1, &follows), col())
    });
    let passed = select(following.present, &(following.value & within_half), &Int::from(half));
    let next = Maybe::new(following.present, read(&record, following.value).value);
    let to = col() - (col() & (dimension + 1).low_bits()) + place + passed;
    send(&Maybe::everywhere((key, update(record, next))), to).value
}

/// Sorts the records by their first fields, then their second, and so on, in O(log n).
pub fn sort<R: Record>(record: &R) -> R {
    let held = Var::new(record.clone());
    count_up(0, levels(), |dimension| held.update(|own| merge(dimension, (own, ()), |(), _| ()).0));
    held.get()
}

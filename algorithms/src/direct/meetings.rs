//! The movements that bring records together, for the direct methods.

use meshwright_gen::movements::{first, tour};
use meshwright_gen::{Bool, Int, Maybe, Record, Scalar, Var};
use meshwright_gen::{count_up, dimensions, exchange, index, machine, select, while_any};

/// The level of the block that one PE holds under a fold.
pub fn own_level() -> u32 {
    machine().fold.ilog2()
}

/// Shows each record of a block to all its PEs. `visit` is also told whether it is the PE's own.
pub fn meet_in_block<R: Record>(level: u32, record: &R, visit: impl Fn(&R, Bool)) {
    tour(level, &(record.clone(), index()), |(visitor, home)| {
        visit(&visitor, home.eq(index()));
        (visitor, home)
    });
}

/// Each block of `level` gets the records of the next, or of the one before. The two ends of the mesh are neighbours.
pub fn from_adjacent_block<R: Record>(level: u32, is_next: bool, record: &R) -> R {
    let held = Var::new(record.clone());
    // One is added to the block's number, or taken from it: a bit flips where all below it carry.
    count_up(level, dimensions(), |dimension| {
        let below = Scalar::from(u32::MAX >> 1 >> level << level) & dimension.low_bits();
        let carries = (index() & below).eq(if is_next { below.into() } else { Int::from(0) });
        held.update(|own| select(carries, &exchange(dimension, &own), &own));
    });
    held.get()
}

/// Shows each present record in turn to all PEs, in order of index.
pub fn show_in_turn<R: Record>(record: &Maybe<R>, visit: impl FnOnce(&R)) {
    let is_due = Var::new(record.present);
    while_any(
        || is_due.get(),
        || {
            let (shown, home) =
                first(dimensions(), &Maybe::new(is_due.get(), (record.value.clone(), index()))).value;
            visit(&shown);
            is_due.update(|is_due| is_due & home.ne(index()));
        },
    );
}

//! Work in batches: of more records than a step has room for, or of several small lots in one step.

use meshwright_gen::movements::{concentrate, sums};
use meshwright_gen::{Bool, Int, Maybe, Range, Record, Scalar, Var, count_up, dimensions, if_any, while_any};

/// Shows `serve` the present records of the mesh, as many at a time as fill its first block of `level`.
pub fn in_batches<R: Record>(level: u32, record: &Maybe<R>, serve: impl FnOnce(Maybe<R>)) {
    let (all, room) = (dimensions(), 1 << level);
    let turn = Var::new(Maybe::new(record.present, sums(all, &Int::from(record.present)).before));
    while_any(
        || turn.get().present,
        || {
            let Maybe { present: waits, value: place } = turn.get();
            turn.set(Maybe::new(waits & place.ge(room), (place - room).max(0)));
            serve(concentrate(all, &record.filter(waits & place.lt(room)), place));
        },
    );
}

/// Shows `serve` the records of so many `lots`, as many lots at a time as each block of `level` has room for. A PE has a
/// `record` in a lot if it `gives` one.
pub fn lots_together<R: Record>(
    level: u32,
    lots: u32,
    gives: impl FnOnce(Scalar) -> Bool,
    record: impl Fn(Scalar) -> R,
    serve: impl FnOnce(Maybe<R>),
) {
    let (room, none) = (1 << level, Maybe::new(false.into(), record(0.into()).zeroed()));
    let (held, count) = (Var::new(none.clone()), Var::new(Int::from(0)));
    // One more turn serves the rest, so that `serve` stands once in the program.
    count_up(0, lots + 1, |turn| {
        let (lot, is_over) = (turn.min(lots - 1), Int::from(turn).eq(lots));
        let gives = gives(lot) & !is_over;
        if_any(gives | is_over, || {
            let given = sums(level, &Int::from(gives));
            if_any(held.get().present & (is_over | (count.get() + given.total).gt(room)), || {
                serve(held.get());
                held.set(none);
                count.set(Int::from(0));
            });
            let added = concentrate(level, &Maybe::new(gives, record(lot)), count.get() + given.before);
            held.update(|held| held.or(&added));
            count.update(|count| (count + given.total).within(&Range::new(0, room)));
        });
    });
}

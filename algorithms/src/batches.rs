//! Work on more records than a step has room for.

use meshwright_gen::movements::{concentrate, sums};
use meshwright_gen::{Int, Maybe, Record, Var, dimensions, while_any};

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

//! Work in batches: of more records than a step has room for, or of several small lots in one step.

use meshwright_gen::movements::{concentrate, sums};
use meshwright_gen::{Bool, Int, Maybe, Range, Record, Var, dimensions, if_any, while_any};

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

/// Collects lots of records at the front of each block, so that one step can serve several. No lot is split.
pub struct Tray<R> {
    level: u32,
    held: Var<Maybe<R>>,
    count: Var<Int>,
}

impl<R: Record> Tray<R> {
    /// An empty one, for records like this.
    pub fn new(level: u32, like: &R) -> Tray<R> {
        Tray { level, held: Var::new(Maybe::new(false.into(), like.zeroed())), count: Var::new(Int::from(0)) }
    }

    /// Adds a record for each PE that `gives` one. If a block has no room for them, `serve` first gets all that is held.
    pub fn add(&self, gives: Bool, record: impl FnOnce() -> R, serve: impl FnOnce(Maybe<R>)) {
        let (lot, room) = (sums(self.level, &Int::from(gives)), 1 << self.level);
        if_any((self.count.get() + lot.total).gt(room), || serve(self.take()));
        let count = self.count.get();
        let added = concentrate(self.level, &Maybe::new(gives, record()), count + lot.before);
        self.held.update(|held| held.or(&added));
        self.count.set((count + lot.total).within(&Range::new(0, room)));
    }

    /// Empties it.
    pub fn take(&self) -> Maybe<R> {
        let held = self.held.get();
        self.held.set(held.zeroed());
        self.count.set(Int::from(0));
        held
    }
}

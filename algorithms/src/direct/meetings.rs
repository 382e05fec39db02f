//! The movements that bring records together, for the direct methods.
//!
//! Under a fold they move one record for each PE, and all the PE's banks meet it. So the links cost the same for K pairs as
//! for one. A `level` here counts the PEs that are really there.

use meshwright_gen::banks::{self, Way, along, pick, unfolded};
use meshwright_gen::movements::{broadcast, first, reduce};
use meshwright_gen::{Bool, Int, Maybe, Range, Record, Scalar, Var, record};
use meshwright_gen::{count_up, dimensions, exchange, if_uniform, index, less, select, while_any};

/// A tour takes so many dimensions in one loop.
const LOOP_DIMENSIONS: u32 = 3;

/// Up to this level a reduction gains nothing from buses or trees.
const SMALL_MESH: u32 = 8;

/// The bit that each step of a Gray code flips, two bits to a step, for rings of 2, 4 and 8.
const GRAY_STEPS: [u32; 3] = [0b00_00, 0b01_00_01_00, 0b10_00_01_00_10_00_01_00];

record! {
    /// A PE's records, which fill its first `count` banks.
    pub struct Batch<R> {
        pub count: Int,
        pub records: R,
    }
}

impl<R: Record> Batch<R> {
    /// In each PE, the present records must come first.
    pub fn of(record: &Maybe<R>) -> Batch<R> {
        let after_last = |count| (select(record.present, &(banks::number() + 1), &count), ());
        Batch { count: along(Way::Up, &Int::from(0), after_last).0, records: record.value.clone() }
    }

    fn pick(&self, bank: Scalar) -> Maybe<R> {
        Maybe::new(self.count.gt(bank), pick(&self.records, bank))
    }

    /// Shows each record in turn to all the banks of its PE.
    pub fn show(&self, visit: impl FnOnce(Maybe<R>, Scalar)) {
        banks::in_turn(|bank| visit(self.pick(bank), bank));
    }

    /// Shows each record to all the other PEs of its block, and to its own `with_own`.
    pub fn tour(&self, level: u32, with_own: bool, visit: &dyn Fn(Maybe<R>)) {
        if level > 0 || with_own {
            self.show(|record, _| {
                tour(level, Scalar::from(u32::from(with_own)), &record, &|is_due, visitor| {
                    if_uniform(Scalar::from(0).lt(is_due), || visit(visitor));
                });
            });
        }
    }
}

/// Takes `record` round its block, mostly by steps to a neighbour. `visit` is also given `start` plus a number that is 0 only
/// at home.
fn tour<R: Record>(level: u32, start: Scalar, record: &R, visit: &dyn Fn(Scalar, R)) {
    if level == 0 {
        return visit(start, record.clone());
    }
    let inner = (level - 1) / LOOP_DIMENSIONS * LOOP_DIMENSIONS;
    let (steps, held) = (Scalar::from(GRAY_STEPS[(level - inner - 1) as usize]), Var::new(record.clone()));
    count_up(0, 1 << (level - inner), |stop| {
        tour(inner, start + stop, &held.get(), visit);
        let dimension = ((steps >> (stop << 1)) & 3).between(0, (level - inner - 1).into()) + inner;
        held.update(|own| across(dimension, &own));
    });
}

/// The index of the PE that is really there.
pub fn pe() -> Int {
    unfolded(index)
}

/// The level of the whole mesh.
pub fn all_pes() -> u32 {
    dimensions() - banks::levels()
}

/// The best record of the whole mesh, with its `id`. `keys` gives a rival and the best so far a key each, and the lesser
/// wins. Only the winner need be ordered against all others.
pub fn best_of_all<R: Record, K: Record>(record: &R, id: Int, keys: impl Fn(&R, &R) -> [K; 2]) -> (R, Int) {
    let level = if all_pes() <= SMALL_MESH { banks::levels() } else { dimensions() };
    let mut best = reduce(level, &(record.clone(), id), |known, rival| {
        let [challenge, defence] = keys(&rival.0, &known.0);
        select(less(&challenge, &defence), rival, known)
    });
    // With ids to break ties both PEs of a pair agree, and neither need ask which of the two it is.
    for dimension in level..dimensions() {
        let rival = across(dimension - banks::levels(), &best);
        let [challenge, defence] = keys(&rival.0, &best.0);
        best = select(less(&(challenge, rival.1), &(defence, best.1)), &rival, &best);
    }
    best
}

/// The record of the PE across a `dimension`. One word is moved sooner than a field is packed.
fn across<R: Record>(dimension: impl Into<Scalar>, record: &R) -> R {
    let dimension = dimension.into();
    record.map(&mut |field| unfolded(|| exchange(dimension, &field)))
}

/// Each block of `level` gets the records of the next, or of the one before. The two ends of the mesh are neighbours.
pub fn from_adjacent_block<R: Record>(level: u32, is_next: bool, record: &R) -> R {
    // One is added to the block's number, or taken from it: a bit flips where all below it carry.
    let (number, mut held) =
        ((if is_next { pe() ^ ((1u32 << all_pes()) - 1) } else { pe() }) >> level, record.clone());
    for dimension in level..all_pes() {
        let stays = number.overlaps((1u32 << (dimension - level)) - 1);
        held = select(stays, &held, &across(dimension, &held));
    }
    held
}

/// Shows each record in turn to all PEs, in order of index. The present ones must come first; a few others may follow them.
pub fn show_front<R: Record>(record: &Maybe<R>, visit: impl FnOnce(Maybe<R>)) {
    let (batch, turn) = (Batch::of(record), Var::new(Int::from(0)));
    let has_turn = || pe().eq(turn.get());
    while_any(
        || has_turn() & batch.count.ne(0),
        || {
            batch.show(|own, _| {
                let written = Maybe::new(has_turn(), own);
                visit(unfolded(|| broadcast(dimensions(), &written)).value);
            });
            turn.update(|turn| (turn + 1).within(&Range::unsigned(all_pes() + 1)));
        },
    );
}

/// Shows each present record in turn to all PEs, wherever they lie.
pub fn show_in_turn<R: Record>(record: &Maybe<R>, visit: impl FnOnce(&R)) {
    let is_due: Var<Bool> = Var::new(record.present);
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

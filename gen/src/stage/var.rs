//! Variables: how a value gets into the next turn of a loop, or out of a branch.

use std::panic::Location;

use super::record::{refill, settled};
use super::tracer::{SlotKey, with};
use super::{Bool, Int, Record};
use crate::ir::{Class, Op, Value, ValueInfo};

/// A record in every PE that can be changed. Its ranges grow to hold all that the kernel puts in it; a
/// count or a sum, which would grow for ever, must be bounded with [`Int::within`].
pub struct Var<R> {
    cells: Vec<Value>,
    like: R,
    place: u64,
    /// How many `when`s were open when it was made. Those do not guard it.
    outer_conditions: usize,
    made_at: &'static Location<'static>,
}

impl<R: Record> Var<R> {
    /// A variable that holds `initial`.
    #[track_caller]
    pub fn new(initial: R) -> Var<R> {
        let (place, depth) = with(|tracer| (tracer.next_place(), tracer.depth()));
        Var::placed(initial, place, depth)
    }

    /// A variable that is seen from the scope at `depth` on.
    #[track_caller]
    pub(super) fn placed(initial: R, place: u64, depth: usize) -> Var<R> {
        let initial = settled(&initial);
        let (made_at, fields) = (Location::caller(), initial.fields());
        let (cells, outer_conditions) = with(|tracer| {
            let make = |(field, value): (usize, &Int)| {
                let range = tracer.range(value.0).clone();
                let range = tracer.widen(SlotKey { place, field }, &range, false, made_at);
                let cell = tracer.add(ValueInfo { class: Class::Pe, is_cell: true }, range);
                tracer.lift(cell, depth);
                cell
            };
            (fields.iter().enumerate().map(make).collect(), tracer.conditions.len())
        });
        let var = Var { cells, like: initial, place, outer_conditions, made_at };
        var.store(&fields, None);
        var
    }

    /// What it holds now. Later changes leave the returned record as it is.
    pub fn get(&self) -> R {
        let load = |&cell: &Value| {
            Int(with(|tracer| {
                if let Some(&known) = tracer.known.get(&cell) {
                    return known;
                }
                let loaded = tracer.compute(Op::Copy, Class::Pe, &[cell], tracer.range(cell).clone());
                tracer.known.insert(cell, loaded);
                loaded
            }))
        };
        refill(&self.like, self.cells.iter().map(load))
    }

    /// Puts `record` in it, in the PEs that the [`when`]s around this call leave active.
    pub fn set(&self, record: R) {
        let conditions =
            with(|tracer| tracer.conditions.get(self.outer_conditions..).unwrap_or_default().to_vec());
        let guard = conditions.into_iter().reduce(|outer, inner| outer & inner).map(Int::from);
        self.store(&record.fields(), guard);
    }

    /// Puts in it what `change` makes of what it holds.
    pub fn update(&self, change: impl FnOnce(R) -> R) {
        self.set(change(self.get()));
    }

    fn store(&self, fields: &[Int], guard: Option<Int>) {
        with(|tracer| {
            if fields.len() != self.cells.len() {
                return tracer
                    .misuse("a variable is set to a record of another length", "give its lists one length");
            }
            for (field, (&cell, value)) in self.cells.iter().zip(fields).enumerate() {
                let range = tracer.range(value.0).clone();
                let range = tracer.widen(SlotKey { place: self.place, field }, &range, true, self.made_at);
                tracer.program.ranges[cell.index()] = range;
                if let Some(guard) = guard {
                    tracer.push(Op::CopyWhere, &[cell], &[value.0, guard.0]);
                    tracer.known.remove(&cell);
                } else {
                    tracer.push(Op::Copy, &[cell], &[value.0]);
                    tracer.known.insert(cell, value.0);
                }
            }
        });
    }
}

/// Runs `body` with only the PEs where `condition` holds active: only they change the variables that were
/// made outside it. Every PE still computes, and takes part in data movements.
pub fn when(condition: Bool, body: impl FnOnce()) {
    with(|tracer| tracer.conditions.push(condition));
    body();
    with(|tracer| tracer.conditions.pop());
}

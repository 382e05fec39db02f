//! Variables: how a value gets into the next turn of a loop, or out of a branch.

use std::cell::Cell;

use super::record::{refill, select, settled};
use super::tracer::{FieldKey, with};
use super::{Bool, Int, Record, Scalar};
use super::{blocks::Open, origin::Origin};
use crate::ir::{Class, Op, Role, Value, ValueInfo};

/// A record in every PE that can be changed. Its ranges grow to hold all that the kernel puts in it; a
/// count or a sum, which would grow for ever, must be bounded with [`Int::within`].
pub struct Var<R> {
    cells: Vec<Value>,
    like: R,
    /// Names its ranges from one run of the kernel to the next. With none, they are final once it is read.
    place: Option<u64>,
    was_read: Cell<bool>,
    /// How many `when`s were open when it was made. Those do not guard it.
    outer_conditions: usize,
    made_at: Origin,
}

impl<R: Record> Var<R> {
    /// A variable that holds `initial`.
    #[track_caller]
    pub fn new(initial: R) -> Var<R> {
        Var::with_role(initial, Role::Variable)
    }

    #[track_caller]
    pub(super) fn with_role(initial: R, role: Role) -> Var<R> {
        let (place, depth) = with(|tracer| (tracer.next_place(), tracer.depth()));
        Var::made(initial, Some(place), depth, role)
    }

    /// One whose ranges are those of `initial`. A packed record needs that, since its fields are others in each run.
    #[track_caller]
    pub(crate) fn exact(initial: R) -> Var<R> {
        Var::carrying_out(initial, with(|tracer| tracer.depth()))
    }

    /// One that is seen from the scope at `depth` on, and is read only after all writes that widen it.
    #[track_caller]
    pub(super) fn carrying_out(initial: R, depth: usize) -> Var<R> {
        Var::made(initial, None, depth, Role::Variable)
    }

    #[track_caller]
    fn made(initial: R, place: Option<u64>, depth: usize, role: Role) -> Var<R> {
        let initial = settled(&initial);
        let (made_at, fields) = (Origin::of_caller(), initial.fields());
        let (cells, outer_conditions) = with(|tracer| {
            let make = |(field, value): (usize, &Int)| {
                let mut range = tracer.range(value.0).clone();
                if let Some(place) = place {
                    range = tracer.widen(
                        FieldKey { place, field, fields: fields.len() },
                        &range,
                        false,
                        &made_at,
                    );
                }
                let cell = tracer.add(ValueInfo::new(Class::Pe, role), range);
                tracer.lift(cell, depth);
                cell
            };
            (fields.iter().enumerate().map(make).collect(), tracer.conditions.len())
        });
        let var = Var { cells, like: initial, place, was_read: Cell::new(false), outer_conditions, made_at };
        var.store(&fields, None);
        var
    }

    /// What it holds now. Later changes leave the returned record as it is.
    pub fn get(&self) -> R {
        refill(&self.like, self.load())
    }

    pub(super) fn cells(&self) -> &[Value] {
        &self.cells
    }

    fn load(&self) -> Vec<Int> {
        self.was_read.set(true);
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
        self.cells.iter().map(load).collect()
    }

    /// Puts `record` in it, in the PEs that the [`when`]s around this call leave active.
    pub fn set(&self, record: R) {
        let conditions =
            with(|tracer| tracer.conditions.get(self.outer_conditions..).unwrap_or_default().to_vec());
        let fields = record.fields();
        match conditions.into_iter().reduce(|outer, inner| outer & inner) {
            Some(guard) if fields.len() == self.cells.len() => {
                self.store(&select(guard, &fields, &self.load()), None)
            }
            _ => self.store(&fields, None),
        }
    }

    /// Puts in it what `change` makes of what it holds.
    pub fn update(&self, change: impl FnOnce(R) -> R) {
        self.set(change(self.get()));
    }

    /// Writes in the bank that is `distance` away, or else in the current one.
    pub(super) fn store(&self, fields: &[Int], distance: Option<Scalar>) {
        with(|tracer| {
            if fields.len() != self.cells.len() {
                return tracer
                    .misuse("a variable is set to a record of another length", "give its lists one length");
            }
            for (field, (&cell, value)) in self.cells.iter().zip(fields).enumerate() {
                let (old, mut range) = (tracer.range(cell).clone(), tracer.range(value.0).clone());
                range = match self.place {
                    Some(place) => tracer.widen(
                        FieldKey { place, field, fields: fields.len() },
                        &range,
                        true,
                        &self.made_at,
                    ),
                    None => range.join(&old),
                };
                if self.place.is_none() && self.was_read.get() && range != old {
                    let message = format!("field {field} of the variable at {} outgrows {old}", self.made_at);
                    tracer.fail(crate::CompileError::Bug { pass: "trace", message });
                }
                tracer.program.ranges[cell.index()] = range;
                if let Some(distance) = distance {
                    tracer.push(Op::Put, &[cell], &[value.0, distance.0]);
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
    Open::when(condition).around(body);
}

//! The fields of a variable, whatever its record. This is not generic, so it is compiled once and not for each kind of record.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::origin::Origin;
use super::tracer::{FieldKey, with};
use super::{Int, Scalar, select};
use crate::ir::{Class, Op, Role, Value, ValueInfo};

pub(super) struct Cells {
    pub cells: Vec<Value>,
    /// Names its ranges from one run of the kernel to the next. With none, they are final once it is read.
    place: Option<u64>,
    /// Atomic only so that a `Var` stays `Sync`, as released.
    was_read: AtomicBool,
    /// How many `when`s were open when it was made. Those do not guard it.
    outer_conditions: usize,
    made_at: Origin,
}

impl Cells {
    /// They hold `fields`, and are seen from the scope at `depth` on.
    pub fn new(fields: &[Int], place: Option<u64>, depth: usize, role: Role, made_at: Origin) -> Cells {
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
        let made = Cells { cells, place, was_read: AtomicBool::new(false), outer_conditions, made_at };
        made.store(fields, None);
        made
    }

    pub fn load(&self) -> Vec<Int> {
        self.was_read.store(true, Relaxed);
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

    /// Writes in the PEs that the `when`s around this call leave active.
    pub fn set(&self, fields: Vec<Int>) {
        let conditions =
            with(|tracer| tracer.conditions.get(self.outer_conditions..).unwrap_or_default().to_vec());
        match conditions.into_iter().reduce(|outer, inner| outer & inner) {
            Some(guard) if fields.len() == self.cells.len() => {
                self.store(&select(guard, &fields, &self.load()), None)
            }
            _ => self.store(&fields, None),
        }
    }

    /// Writes in the bank that is `distance` away, or else in the current one.
    pub fn store(&self, fields: &[Int], distance: Option<Scalar>) {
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
                if self.place.is_none() && self.was_read.load(Relaxed) && range != old {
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

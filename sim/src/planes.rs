//! Planes as shared values that are computed late.
//!
//! A plane never changes: a step writes a free slot, and a register only names a slot. So a `mov`, a flag or
//! a mask costs nothing, no step's output overlaps its input, and only planes in use take memory. Steps wait
//! in a batch until a result is needed. One whose plane is dropped unread, as most carries are, never runs.

use meshwright_isa::{Axis, Machine};

use crate::batch::{Batch, Crossing, Kernel, Passage, Slot, Source, Step};
use crate::tiles::{self, Store};
use crate::{Breach, Options, SimError};

#[derive(Clone, Copy, Default)]
struct Use {
    holders: u32,
    /// The waiting step that fills the slot, until something reads it.
    unread: Option<u32>,
}

/// Why the planes can no longer be trusted.
#[derive(Clone)]
pub(crate) enum Failure {
    Breach(Breach),
    Other(SimError),
}

pub(crate) struct Planes {
    store: Box<dyn Store>,
    uses: Vec<Use>,
    free: Vec<Slot>,
    batch: Batch,
    plane_bytes: u64,
    memory_limit: u64,
    failure: Option<Failure>,
}

impl Planes {
    /// Makes room for `expected` planes, unless they would pass the memory limit.
    pub fn new(machine: &Machine, expected: usize, options: &Options) -> Result<Planes, SimError> {
        let plane_bytes = tiles::plane_bytes(machine);
        check_memory(expected, plane_bytes, options.memory_limit)?;
        Ok(Planes {
            store: tiles::store(machine, expected, options.threads),
            uses: vec![Use { holders: 1, unread: None }],
            free: Vec::new(),
            batch: Batch { axis: Axis::Row, steps: Vec::new(), crossings: Vec::new() },
            plane_bytes,
            memory_limit: options.memory_limit,
            failure: None,
        })
    }

    /// The first thing that went wrong in the work done so far. No work is done after it.
    pub fn failure(&self) -> Option<&Failure> {
        self.failure.as_ref()
    }

    #[inline]
    fn fresh(&mut self, unread: Option<u32>) -> Slot {
        let slot = self.free.pop().unwrap_or_else(|| {
            self.uses.push(Use::default());
            Slot(self.uses.len() as u16 - 1)
        });
        self.uses[slot.index()] = Use { holders: 1, unread };
        slot
    }

    /// Adds a holder of `slot`. Every slot that this type returns has one, which must be released.
    #[inline]
    pub fn share(&mut self, slot: Slot) -> Slot {
        self.uses[slot.index()].holders += 1;
        slot
    }

    #[inline]
    pub fn release(&mut self, slot: Slot) {
        let usage = &mut self.uses[slot.index()];
        usage.holders -= 1;
        if usage.holders == 0 {
            if let Some(step) = usage.unread.take() {
                self.batch.steps[step as usize].kernel = Kernel::Skip;
            }
            self.free.push(slot);
        }
    }

    #[inline]
    fn mark_read(&mut self, slot: Slot) {
        self.uses[slot.index()].unread = None;
    }

    #[inline]
    pub fn compute(&mut self, kernel: Kernel, a: Slot, b: Source, c: Slot) -> Slot {
        self.mark_read(a);
        self.mark_read(c);
        if let Source::Plane(b) = b {
            self.mark_read(b);
        }
        let out = self.fresh(Some(self.batch.steps.len() as u32));
        self.batch.steps.push(Step { kernel, out, a, b, c });
        out
    }

    pub fn cross(&mut self, axis: Axis, passage: Passage, a: Slot) -> Slot {
        if axis != self.batch.axis && !self.batch.crossings.is_empty() {
            self.flush();
        }
        self.mark_read(a);
        if let Passage::Bus(bus) = passage {
            self.mark_read(bus.writers);
            self.mark_read(bus.switches.unwrap_or(Slot::ZERO));
        }
        let out = self.fresh(None);
        self.batch.axis = axis;
        self.batch.crossings.push(Crossing { after: self.batch.steps.len(), passage, out, a });
        out
    }

    /// Does the work that waits, and says whether all is well.
    pub fn flush(&mut self) -> bool {
        for step in &self.batch.steps {
            self.uses[step.out.index()].unread = None;
        }
        self.batch.drop_skipped();
        if self.failure.is_none() {
            self.failure = match check_memory(self.uses.len(), self.plane_bytes, self.memory_limit) {
                Ok(()) => self.store.run(&self.batch, self.uses.len()).map(Failure::Breach),
                Err(error) => Some(Failure::Other(error)),
            };
        }
        self.batch.steps.clear();
        self.batch.crossings.clear();
        self.failure.is_none()
    }

    /// A plane of these words, in row-major order.
    pub fn load(&mut self, words: &[u32]) -> Slot {
        let slot = self.fresh(None);
        if self.flush() {
            self.store.load(slot, words);
        }
        slot
    }

    /// The words of a plane in row-major order; after a failure, whatever the slot last held.
    pub fn read(&mut self, slot: Slot) -> Vec<u32> {
        self.flush();
        self.store.read(slot)
    }

    /// Whether any lane is not 0.
    pub fn any(&mut self, slot: Slot) -> bool {
        self.flush() && self.store.any(slot)
    }
}

fn check_memory(planes: usize, plane_bytes: u64, limit: u64) -> Result<(), SimError> {
    let needed = planes as u64 * plane_bytes;
    if needed <= limit { Ok(()) } else { Err(SimError::Memory { needed, limit }) }
}

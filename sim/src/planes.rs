//! The planes, and the work that waits for them. Steps gather in a batch until a result is needed.

use std::sync::Arc;

use meshwright_isa::{Axis, Machine};
use rayon::ThreadPool;

use crate::batch::{Batch, Bus, BusRule, Crossing, Extent, Kernel, Passage, Segments, Slot, Step};
use crate::tiles::{self, Store, Tiling};
use crate::{Breach, Collision, Options, SimError};

/// Why the planes can no longer be trusted.
#[derive(Clone)]
pub(crate) enum Halted {
    Breach(Breach),
    Collision(Collision),
    Error(SimError),
}

pub(crate) struct Planes {
    pub tiling: Tiling,
    store: Box<dyn Store>,
    count: usize,
    batch: Batch,
    /// The step of the batch that last set the carry, unless a later one has read it.
    unread_carry: Option<usize>,
    memory_limit: u64,
    halted: Option<Halted>,
}

impl Planes {
    /// Planes of the size of `sheet`, whose first rows are `base`. Makes room for so many `registers`, unless they
    /// would pass the memory limit.
    pub fn new(
        base: &Machine,
        sheet: &Machine,
        registers: usize,
        options: &Options,
    ) -> Result<Planes, SimError> {
        let (tiling, expected) = (Tiling::of(sheet), Slot::FIXED + registers);
        check_memory(&tiling, expected, options.memory_limit)?;
        Ok(Planes {
            tiling,
            store: tiles::store(tiling, base.rows, expected, options.threads),
            count: Slot::FIXED,
            batch: Batch { block: Extent::ONE, steps: Vec::new(), crossings: Vec::new(), buses: Vec::new() },
            unread_carry: None,
            memory_limit: options.memory_limit,
            halted: None,
        })
    }

    /// The first thing that went wrong in the work done so far. No work is done after it.
    pub fn halted(&self) -> Option<&Halted> {
        self.halted.as_ref()
    }

    /// Notes a failure, unless there was one before it.
    pub fn halt(&mut self, reason: Halted) {
        self.halted.get_or_insert(reason);
    }

    /// The threads that share the work, if there are several.
    pub fn pool(&self) -> Option<Arc<ThreadPool>> {
        self.store.pool()
    }

    /// A new plane of zeros.
    #[cold]
    pub fn add(&mut self) -> Slot {
        self.count += 1;
        if let Err(error) = check_memory(&self.tiling, self.count, self.memory_limit) {
            self.halt(Halted::Error(error));
        }
        Slot(self.count as u16 - 1)
    }

    #[inline(always)]
    pub fn push(&mut self, step: Step) {
        // Most carries are never read, and a sum is quicker without.
        if step.also == Slot::CARRY {
            let earlier = self.unread_carry.replace(self.batch.steps.len());
            if let Some(earlier) = earlier.filter(|_| step.c != Slot::CARRY) {
                self.batch.steps[earlier].also = Slot::ZERO;
            }
        } else {
            let reads_carry = (step.c == Slot::CARRY) | (step.out == Slot::CARRY);
            self.unread_carry = self.unread_carry.filter(|_| !reads_carry);
        }
        self.batch.steps.push(step);
    }

    /// Has the batch run on blocks that hold aligned strips of `length` tiles along `axis`.
    fn make_room(&mut self, axis: Axis, length: usize) {
        let needed = self.tiling.extent.strip(axis, length);
        let both = needed.max(self.batch.block);
        if both != needed && both != self.batch.block && both.tiles() > self.store.largest_block() {
            self.flush();
        }
        self.batch.block = needed.max(self.batch.block);
    }

    fn cross(&mut self, axis: Axis, passage: Passage, out: Slot, a: Slot) {
        self.batch.crossings.push(Crossing { after: self.batch.steps.len(), axis, passage, out, a });
    }

    /// `out` takes `a` of the PE whose place along `axis` differs in `bit`.
    pub fn swap(&mut self, axis: Axis, bit: u32, out: Slot, a: Slot) {
        let Some(tile_bit) = bit.checked_sub(self.tiling.side_bits) else {
            let kernel = if axis == Axis::Row { Kernel::SwapCols } else { Kernel::SwapRows };
            return self.push(Step::new(kernel, out, a, bit));
        };
        self.make_room(axis, 2 << tile_bit);
        self.cross(axis, Passage::Swap(tile_bit), out, a);
    }

    /// `out` takes `a` of the PE that is `by` further along `axis`.
    pub fn shift(&mut self, axis: Axis, by: i32, out: Slot, mut a: Slot) {
        if a == out {
            self.push(Step::copy(Slot::TEMPORARY, std::mem::replace(&mut a, Slot::TEMPORARY)));
        }
        self.make_room(axis, usize::MAX);
        self.cross(axis, Passage::Shift(by), out, a);
    }

    #[inline(always)]
    pub fn carry(&mut self, bus: Bus) {
        let length = match bus.segments {
            Segments::Aligned(bits) if bus.rule != BusRule::One => {
                1 << bits.saturating_sub(self.tiling.side_bits)
            }
            _ => usize::MAX,
        };
        if length == 1 {
            self.batch.steps.push(Step::new(Kernel::Bus, bus.out, Slot::ZERO, self.batch.buses.len() as u32));
        } else {
            self.make_room(bus.axis, length);
            self.cross(bus.axis, Passage::Bus(self.batch.buses.len()), bus.out, bus.a);
        }
        self.batch.buses.push(bus);
    }

    /// Does the work that waits, and says whether all is well.
    pub fn flush(&mut self) -> bool {
        if self.halted.is_none() && self.batch.steps.len() + self.batch.crossings.len() > 0 {
            self.halted = self.store.run(&self.batch, self.count).map(Halted::Breach);
        }
        self.batch.block = Extent::ONE;
        self.batch.steps.clear();
        self.batch.crossings.clear();
        self.batch.buses.clear();
        self.unread_carry = None;
        self.halted.is_none()
    }

    /// Fills a plane in row-major order. Lanes past the words get 0.
    pub fn load(&mut self, slot: Slot, words: &[u32]) {
        if self.flush() {
            self.store.load(slot, words, self.count);
        }
    }

    /// A plane in row-major order; after a failure, zeros.
    pub fn read(&mut self, slot: Slot) -> Vec<u32> {
        let slot = if self.flush() { slot } else { Slot::ZERO };
        self.store.read(slot)
    }

    /// Whether a truth holds in any PE of the base.
    pub fn any(&mut self, slot: Slot) -> bool {
        self.flush() && self.store.any(slot)
    }

    /// How the switches in `slot` cut the buses along `axis`.
    pub fn segments(&mut self, slot: Slot, axis: Axis) -> Segments {
        let bits = self.flush().then(|| self.store.aligned_segments(slot, axis)).flatten();
        bits.map_or(Segments::Ragged(slot), Segments::Aligned)
    }
}

fn check_memory(tiling: &Tiling, planes: usize, limit: u64) -> Result<(), SimError> {
    let needed = tiling.plane_bytes() * planes as u64;
    if needed <= limit { Ok(()) } else { Err(SimError::Memory { needed, limit }) }
}

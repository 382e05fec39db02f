//! Planes that are shared, and computed late.
//!
//! A plane never changes: a step writes a free slot, and a register only names a slot. So a `mov`, a flag or
//! a mask costs nothing, no step's output overlaps its input, and only planes in use take memory. Steps wait
//! in a batch until a result is needed. One whose plane is dropped unread, as most carries are, never runs.

use std::sync::Arc;

use meshwright_isa::{Axis, Machine};
use rayon::ThreadPool;

use crate::batch::{Batch, Counts, Crossing, Extent, Kernel, Passage, Slot, Source, Step};
use crate::tiles::{self, Store};
use crate::{Breach, Collision, Options, SimError};

#[derive(Clone, Copy, Default)]
struct Use {
    holders: u32,
    /// The number of the step that last wrote or read the slot; 0 if that was no step.
    touched: u64,
}

/// Why the planes can no longer be trusted.
#[derive(Clone)]
pub(crate) enum Failure {
    Breach(Breach),
    Collision(Collision),
    Other(SimError),
}

pub(crate) struct Planes {
    machine: Machine,
    store: Box<dyn Store>,
    uses: Vec<Use>,
    counts: Counts,
    /// Slots for words, and slots for truths.
    free: [Vec<Slot>; 2],
    batch: Batch,
    /// The number of the batch's first step, counted from 1 through the whole run.
    first_step: u64,
    memory_limit: u64,
    failure: Option<Failure>,
}

impl Planes {
    /// Makes room for `expected` planes of words, unless they would pass the memory limit.
    pub fn new(machine: &Machine, expected: usize, options: &Options) -> Result<Planes, SimError> {
        check_memory(machine, Counts { words: expected, truths: 0 }, options.memory_limit)?;
        Ok(Planes {
            machine: *machine,
            store: tiles::store(machine, expected, options.threads),
            uses: vec![Use { holders: 1, touched: 0 }; 2],
            counts: Counts { words: 1, truths: 1 },
            free: Default::default(),
            batch: Batch { block: Extent::ONE, steps: Vec::new(), crossings: Vec::new() },
            first_step: 1,
            memory_limit: options.memory_limit,
            failure: None,
        })
    }

    /// The first thing that went wrong in the work done so far. No work is done after it.
    pub fn failure(&self) -> Option<&Failure> {
        self.failure.as_ref()
    }

    /// Notes a failure, unless there was one before it.
    pub fn fail(&mut self, failure: Failure) {
        self.failure.get_or_insert(failure);
    }

    /// The threads that share the work, if there are several.
    pub fn pool(&self) -> Option<Arc<ThreadPool>> {
        self.store.pool()
    }

    #[inline(always)]
    fn usage(&mut self, slot: Slot) -> &mut Use {
        &mut self.uses[usize::from(slot.0)]
    }

    #[inline(always)]
    fn fresh(&mut self, is_truth: bool, touched: u64) -> Slot {
        let slot = self.free[usize::from(is_truth)].pop().unwrap_or_else(|| self.grow(is_truth));
        *self.usage(slot) = Use { holders: 1, touched };
        slot
    }

    #[cold]
    fn grow(&mut self, is_truth: bool) -> Slot {
        let count = if is_truth { &mut self.counts.truths } else { &mut self.counts.words };
        let slot = Slot(2 * *count as u16 + u16::from(is_truth));
        *count += 1;
        self.uses.resize(2 * self.counts.words.max(self.counts.truths), Use::default());
        if self.failure.is_none() {
            self.failure =
                check_memory(&self.machine, self.counts, self.memory_limit).err().map(Failure::Other);
        }
        slot
    }

    /// Adds a holder of `slot`. Every slot that this type returns has one, which must be released.
    #[inline(always)]
    pub fn share(&mut self, slot: Slot) -> Slot {
        self.usage(slot).holders += 1;
        slot
    }

    #[inline(always)]
    pub fn release(&mut self, slot: Slot) {
        let usage = self.usage(slot);
        usage.holders -= 1;
        let Use { holders: 0, touched } = *usage else { return };
        if let Some(waiting) = touched.checked_sub(self.first_step) {
            let step = &mut self.batch.steps[waiting as usize];
            if step.out == slot {
                step.kernel = Kernel::Skip;
            }
            step.spent[0] |= step.a == slot;
            step.spent[1] |= step.b == Source::Plane(slot);
        }
        self.free[usize::from(slot.is_truth())].push(slot);
    }

    /// The words that `step` makes.
    #[inline(always)]
    pub fn words(&mut self, step: Step) -> Slot {
        self.compute(step, false)
    }

    /// The truths that `step` makes.
    #[inline(always)]
    pub fn truths(&mut self, step: Step) -> Slot {
        self.compute(step, true)
    }

    #[inline(always)]
    fn compute(&mut self, step: Step, is_truth: bool) -> Slot {
        let number = self.first_step + self.batch.steps.len() as u64;
        self.usage(step.a).touched = number;
        self.usage(step.c).touched = number;
        if let Source::Plane(b) = step.b {
            self.usage(b).touched = number;
        }
        let out = self.fresh(is_truth, number);
        self.batch.steps.push(Step { out, ..step });
        out
    }

    /// The words of `a` after a passage along `axis`.
    pub fn cross(&mut self, axis: Axis, passage: Passage, a: Slot) -> Slot {
        let needed = tiles::extent(&self.machine).block_for(axis, &passage);
        let both = needed.max(self.batch.block);
        if both != needed && both != self.batch.block && both.tiles() > self.store.largest_block() {
            self.flush();
        }
        self.batch.block = needed.max(self.batch.block);
        self.usage(a).touched = 0;
        if let Passage::Bus(bus) = passage {
            self.usage(bus.writers).touched = 0;
            self.usage(bus.switches.unwrap_or(Slot::ZERO)).touched = 0;
        }
        let out = self.fresh(false, 0);
        self.batch.crossings.push(Crossing { after: self.batch.steps.len(), axis, passage, out, a });
        out
    }

    /// Does the work that waits, and says whether all is well.
    pub fn flush(&mut self) -> bool {
        self.first_step += self.batch.steps.len() as u64;
        self.batch.drop_skipped();
        if self.failure.is_none() && self.batch.steps.len() + self.batch.crossings.len() > 0 {
            self.failure = self.store.run(&self.batch, self.counts).map(Failure::Breach);
        }
        self.batch.block = Extent::ONE;
        self.batch.steps.clear();
        self.batch.crossings.clear();
        self.failure.is_none()
    }

    /// A plane of these words, in row-major order.
    pub fn load(&mut self, words: &[u32]) -> Slot {
        let slot = self.fresh(false, 0);
        if self.flush() {
            self.store.load(slot, words, self.counts);
        }
        slot
    }

    /// A plane in row-major order; after a failure, zeros.
    pub fn read(&mut self, slot: Slot) -> Vec<u32> {
        let slot = if self.flush() { slot } else { Slot::ZERO };
        self.store.read(slot)
    }

    /// Whether a truth holds in any lane.
    pub fn any(&mut self, slot: Slot) -> bool {
        self.flush() && self.store.any(slot)
    }
}

fn check_memory(machine: &Machine, counts: Counts, limit: u64) -> Result<(), SimError> {
    let needed = tiles::bytes(machine, counts);
    if needed <= limit { Ok(()) } else { Err(SimError::Memory { needed, limit }) }
}

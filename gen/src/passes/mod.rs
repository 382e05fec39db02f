//! From a kernel's IR to an image, a pass to a file.

mod allocate;
mod bit_fields;
mod coalesce;
mod colour;
mod dead_code;
mod dead_stores;
mod encode;
mod flatten;
mod fold;
mod frequency;
mod hoist;
mod liveness;
mod lower;
mod mask_exchanges;
mod schedule;
mod select;
mod specialise;
mod truths;
mod unroll;
mod verify;

use meshwright_isa::{Image, Instruction, Machine};

pub(crate) use self::fold::banked::{is_local, stays_in_bank};
use crate::ir::{Label, PhaseId, Program};
use crate::{CompileError, Options};

/// A line of the program once registers are allocated.
#[derive(Clone, Copy, Debug)]
enum Line {
    Label(Label),
    Code(Code),
}

#[derive(Clone, Copy, Debug)]
struct Code {
    instruction: Instruction,
    target: Option<Label>,
    phase: PhaseId,
}

/// The share of the run's cycles that a program word must save, while memory is to spare.
const LEAST_PRICE: f32 = 7e-6;

/// How much dearer words get each time that the program does not fit.
const PRICE_RISE: f32 = 3.0;

/// Dearer than this, nothing is written out.
const GREATEST_PRICE: f32 = 2e-2;

/// The most words to write out, which bounds the compiler's time.
const MOST_WORDS: usize = 24_000;

struct Pipeline<'a> {
    machine: &'a Machine,
    options: &'a Options,
    observe: &'a mut dyn FnMut(&'static str, &Program),
    /// Whether the code still has its regions, and every value but a cell is defined once.
    is_structured: bool,
    /// How many arrays the last try had, and how many fit, once that is known to be fewer.
    arrays: u32,
    most_arrays: Option<u32>,
}

pub fn run(
    mut program: Program,
    machine: &Machine,
    options: &Options,
    observe: &mut dyn FnMut(&'static str, &Program),
) -> Result<Image, CompileError> {
    let mut pipeline =
        Pipeline { machine, options, observe, is_structured: true, arrays: 0, most_arrays: None };
    pipeline.pass(&mut program, "trace", |_| {})?;
    pipeline.pass(&mut program, "drop dead wide code", dead_code::run)?;
    pipeline.pass(&mut program, "lower", |program| lower::run(program, machine))?;
    pipeline.pass(&mut program, "spare picks", |program| fold::banked::run(program, machine))?;
    pipeline.simplify(&mut program)?;

    let cycles = unroll::cycles(&mut program, machine);
    let (mut price, most_words) = (LEAST_PRICE, MOST_WORDS.min(machine.program_words as usize));
    while price < GREATEST_PRICE {
        if unroll::run(&mut program, machine, price * cycles) <= most_words {
            match pipeline.fit(&program, price * cycles) {
                Err(CompileError::ProgramWords { .. }) => {}
                // Longer stretches of straight code keep more alive, but not by much.
                Err(CompileError::Registers { .. }) => break,
                other => return other,
            }
        }
        price *= PRICE_RISE;
    }
    unroll::run(&mut program, machine, f32::MAX);
    pipeline.fit(&program, f32::MAX)
}

impl Pipeline<'_> {
    fn pass(
        &mut self,
        program: &mut Program,
        pass: &'static str,
        run: impl FnOnce(&mut Program),
    ) -> Result<(), CompileError> {
        if self.options.skips(pass) {
            return Ok(());
        }
        run(program);
        if cfg!(debug_assertions) && self.is_structured {
            verify::run(program).map_err(|message| CompileError::Bug { pass, message })?;
        }
        (self.observe)(pass, program);
        Ok(())
    }

    fn specialise(&mut self, program: &mut Program) -> Result<(), CompileError> {
        let word_bits = self.machine.word_bits;
        self.pass(program, "specialise", |program| specialise::run(program, word_bits))?;
        self.pass(program, "dead stores", dead_stores::run)?;
        self.pass(program, "drop dead code", dead_code::run)
    }

    fn simplify(&mut self, program: &mut Program) -> Result<(), CompileError> {
        let word_bits = self.machine.word_bits;
        self.specialise(program)?;
        self.pass(program, "bit fields", |program| bit_fields::run(program, word_bits))?;
        self.specialise(program)
    }

    /// [`Pipeline::finish`], with fewer arrays for as long as that helps.
    fn fit(&mut self, program: &Program, price: f32) -> Result<Image, CompileError> {
        loop {
            let finished = self.finish(program.clone(), price);
            let Err(CompileError::Registers { needed, available }) = finished else { return finished };
            // Packing seldom halves them.
            let excess = (needed - available) / self.machine.fold;
            if self.most_arrays.is_some_and(|most| self.arrays > most) || 2 * excess >= self.arrays {
                return finished;
            }
            self.most_arrays = Some(self.arrays - excess);
        }
    }

    /// Takes a program that `unroll` has marked to its image. `price` is the cycles that a word must save.
    fn finish(&mut self, mut program: Program, price: f32) -> Result<Image, CompileError> {
        let (machine, program) = (self.machine, &mut program);
        self.is_structured = true;
        if price < f32::MAX {
            self.pass(program, "hoist", hoist::run)?;
        }
        if self.options.skips("unroll") {
            frequency::run(program);
            unroll::run(program, machine, f32::MAX);
        }
        self.simplify(program)?;
        self.pass(program, "truths", truths::run)?;
        self.pass(program, "mask exchanges", mask_exchanges::run)?;
        self.pass(program, "specialise", |program| specialise::run(program, machine.word_bits))?;
        self.pass(program, "drop dead code", dead_code::run)?;
        frequency::run(program);

        self.is_structured = false;
        self.pass(program, "flatten", flatten::run)?;
        let (mut arrays, most) = (0, self.most_arrays);
        if machine.fold > 1 {
            self.pass(program, "spare picks", |program| fold::banked::run(program, machine))?;
            let mut banked = fold::banked::Banked::of(program, machine);
            let price = if self.options.skips("unroll") { f32::MAX } else { price };
            self.pass(program, "form bank loops", |program| fold::form::run(program, &mut banked))?;
            self.pass(program, "give arrays", |program| {
                arrays = fold::arrays::run(program, &mut banked, machine.word_bits, most)
            })?;
            self.pass(program, "expand bank loops", |program| fold::expand::run(program, machine, price))?;
        }
        self.arrays = arrays;
        self.pass(program, "select", |program| select::run(program, machine.word_bits))?;
        self.pass(program, "coalesce", coalesce::run)?;
        self.pass(program, "schedule", |program| schedule::run(program, machine))?;
        encode::run(&allocate::run(program, machine, arrays)?, program, machine)
    }
}

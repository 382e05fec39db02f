//! The microcode compiler, and the data movements written in it.
//!
//! A kernel is Rust that runs at compile time. Its [`Int`]s stand for one exact integer in every PE, and
//! each operation on them is recorded. An `Int` carries its [`Range`] and gets as many words as that takes,
//! so nothing overflows at any word size.
//!
//! ```
//! use meshwright_gen::{Range, compile, dimensions, input, movements::sums, output};
//! use meshwright_isa::Machine;
//!
//! let image = compile(&Machine::default(), || {
//!     let x = input("x", Range::signed(40));
//!     output("squares_before", sums(dimensions(), &x.square()).before);
//! })?;
//! assert_eq!(image.outputs[0].bits, 85);
//! # Ok::<(), meshwright_gen::CompileError>(())
//! ```

mod error;
pub mod front_end;
mod ir;
pub mod movements;
mod options;
mod passes;
mod range;
mod stage;

pub use error::CompileError;
use meshwright_isa::{Image, Machine};
pub use options::{Options, range_check};
pub use range::Range;
pub use stage::*;

/// Compiles `kernel` for `machine`.
///
/// The kernel is run more than once, until the range of each [`Var`] holds all that is put in it.
pub fn compile(machine: &Machine, kernel: impl Fn()) -> Result<Image, CompileError> {
    compile_with(machine, &Options::default(), kernel)
}

/// [`compile`], with options.
pub fn compile_with(machine: &Machine, options: &Options, kernel: impl Fn()) -> Result<Image, CompileError> {
    let compile = |options: &Options| front_end::Recording::of(machine, options, &kernel)?.compile();
    match (compile(options), &front_end::shorter(options)) {
        (Err(CompileError::ProgramWords { needed, available }), Some(shorter)) => {
            compile(shorter).map_err(|error| match error {
                CompileError::ProgramWords { needed: fewer, .. } if fewer < needed => error,
                _ => CompileError::ProgramWords { needed, available },
            })
        }
        (compiled, _) => compiled,
    }
}

/// How many of each PE's registers `image` uses.
pub fn registers_used(image: &Image) -> u32 {
    let named =
        image.program.iter().flat_map(|instruction| instruction.sources().chain(instruction.destination()));
    let ports = image.inputs.iter().chain(&image.outputs).flat_map(|port| port.registers(&image.machine));
    (named.chain(ports).map(|reg| u32::from(reg.0)).max().unwrap_or(0) + 1)
        .next_multiple_of(image.machine.fold)
}

/// The fewest registers and program words, as powers of two, of a machine that runs `image`.
pub fn smallest_memories(image: &Image) -> (u32, u32) {
    let round = |count: u32| count.next_power_of_two().max(Machine::MIN_WORDS);
    (round(registers_used(image)), round(image.program.len() as u32))
}

/// The kernel's IR after each pass up to register allocation, with the pass's name: for study and for
/// snapshots. The text is no stable format.
pub fn explain(machine: &Machine, kernel: impl Fn()) -> Result<Vec<(&'static str, String)>, CompileError> {
    machine.check()?;
    let mut steps = Vec::new();
    let options = Options::default();
    let program = stage::trace(machine, &options, &kernel)?;
    passes::run(program, machine, &options, &mut |pass, program| steps.push((pass, program.to_string())))?;
    Ok(steps)
}

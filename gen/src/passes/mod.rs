//! From a kernel's IR to an image, a pass to a file.

mod allocate;
mod coalesce;
mod dead_code;
mod encode;
mod fold_constants;
mod liveness;
mod loop_banks;
mod lower;
mod schedule;
mod select;
mod share;
mod split_banks;
mod verify;

use meshwright_isa::{Image, Instruction, Machine};

use crate::CompileError;
use crate::ir::{Label, PhaseId, Program};

/// A line of the program once registers are allocated.
#[derive(Clone, Copy, Debug)]
enum Line {
    Label(Label),
    /// A loop over the banks must end here.
    Fence,
    Code(Code),
}

#[derive(Clone, Copy, Debug)]
struct Code {
    instruction: Instruction,
    target: Option<Label>,
    phase: PhaseId,
    /// Whether it must run once for each bank.
    in_each_bank: bool,
}

type Pass = (&'static str, fn(&mut Program, &Machine));

/// While these run, every value but a cell is defined once.
const OPTIMISING: &[Pass] = &[
    ("trace", |_, _| {}),
    ("share wide values", share::run),
    ("drop dead wide code", dead_code::run),
    ("lower", lower::run),
    ("fold constants", fold_constants::run),
    ("share", share::run),
    ("drop dead code", dead_code::run),
];

const TARGETING: &[Pass] =
    &[("split banks", split_banks::run), ("select", select::run), ("coalesce", coalesce::run)];

pub fn run(
    mut program: Program,
    machine: &Machine,
    observe: &mut dyn FnMut(&'static str, &Program),
) -> Result<Image, CompileError> {
    for (number, &(pass, run)) in OPTIMISING.iter().chain(TARGETING).enumerate() {
        run(&mut program, machine);
        if cfg!(debug_assertions) && number < OPTIMISING.len() {
            verify::run(&program).map_err(|message| CompileError::Bug { pass, message })?;
        }
        observe(pass, &program);
    }
    let lines = allocate::run(&mut program, machine)?;
    let mut lines = loop_banks::run(lines, &mut program.names, machine);
    schedule::run(&mut lines);
    encode::run(&lines, &program, machine)
}

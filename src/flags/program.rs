//! The flags that say what a problem is compiled for.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, TypedValueParser};
use meshwright::algorithms::{Arrangement, PROBLEMS, Request};

use super::MachineFlags;
use crate::failure::Result;

/// The program and its machine, as far as the user has chosen them.
#[derive(Clone, Debug, Default, PartialEq, clap::Args)]
#[command(next_help_heading = "Program")]
pub struct ProgramFlags {
    /// Compile for integers of B bits on the input's grid, sign included [default: what the input needs]
    #[arg(long, value_name = "B")]
    pub coord_bits: Option<u32>,
    /// The points are already in order of x, then y
    #[arg(long, conflicts_with = "layout")]
    sorted: bool,
    /// `row` puts n records on the first row of an n x n mesh [default: one to each PE]
    #[arg(long)]
    layout: Option<Layout>,
    #[command(flatten)]
    pub machine: MachineFlags,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Layout {
    Row,
}

impl ProgramFlags {
    /// The flags as the table of problems takes them.
    pub fn request(&self) -> Result<Request> {
        let MachineFlags { mesh, network, word_bits, registers, program_words, fold, erew, machine: _ } =
            self.machine.with_file()?;
        let arrangement = match self.layout {
            Some(Layout::Row) => Arrangement::Row,
            None if self.sorted => Arrangement::Sorted,
            None => Arrangement::Any,
        };
        let coord_bits = self.coord_bits;
        Ok(Request {
            mesh,
            network,
            word_bits,
            registers,
            program_words,
            fold,
            erew,
            coord_bits,
            arrangement,
        })
    }
}

/// Offers the problems' names to a shell's completion, and leaves a wrong one to the table's own message.
#[derive(Clone)]
pub struct ProblemName;

impl TypedValueParser for ProblemName {
    type Value = String;

    fn parse_ref(
        &self,
        _: &clap::Command,
        _: Option<&clap::Arg>,
        value: &OsStr,
    ) -> std::result::Result<String, clap::Error> {
        Ok(value.to_string_lossy().into())
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue>>> {
        Some(Box::new(PROBLEMS.iter().map(|problem| PossibleValue::new(problem.name))))
    }
}

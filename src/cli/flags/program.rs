//! The flags that say what a problem is compiled for.

use std::ffi::OsStr;

use clap::builder::{PossibleValue, RangedU64ValueParser, TypedValueParser};

use super::machine::MachineFlags;
use crate::Settings;
use crate::algorithms::{Arrangement, CompileOptions, PROBLEMS};
use crate::samples::Sample;

/// The program and its machine, as far as the user has chosen them.
#[derive(Clone, Debug, clap::Args)]
pub struct ProgramFlags {
    #[command(flatten)]
    method: MethodFlags,
    #[command(flatten)]
    machine: MachineFlags,
}

/// What a program may assume of its input.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Program")]
pub struct MethodFlags {
    /// `papers`, `fastest`, or a method that `meshwright list` shows [default: papers]
    #[arg(long, value_name = "NAME")]
    method: Option<String>,
    /// Compile for integers of B bits on the input's grid, sign included [default: what the input needs]
    #[arg(long, value_name = "B")]
    coord_bits: Option<u32>,
    /// `maxima`: also drop a point that another equals in some coordinates and exceeds in the rest
    #[arg(long)]
    pareto: bool,
    /// `hull`: leave out the area, the perimeter and the centroid
    #[arg(long)]
    corners_only: bool,
    /// `tangents` and `convex-distance` on `pram`: only n^(1/K) PEs compute, and the others hold the vertices
    #[arg(long, value_name = "K")]
    root: Option<u32>,
    /// Stop where a number leaves the range that the kernel claims for it; this takes more cycles
    #[arg(long)]
    check_ranges: bool,
    /// The points are already in order of x, then y
    #[arg(long, conflicts_with = "layout")]
    sorted: bool,
    /// `row` puts n records on the first row of an n x n mesh [default: one to each PE]
    #[arg(long)]
    layout: Option<Layout>,
}

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
enum Layout {
    Row,
}

impl ProgramFlags {
    /// `settings` with these flags.
    pub fn apply(&self, settings: Settings) -> Settings {
        Settings { machine: self.machine.spec(), ..self.method.apply(settings) }
    }
}

impl MethodFlags {
    /// `settings` with these flags.
    pub fn apply(&self, settings: Settings) -> Settings {
        let mut compile = CompileOptions::default();
        compile.method = self.method.clone();
        compile.pareto = self.pareto;
        compile.corners_only = self.corners_only;
        compile.check_ranges = self.check_ranges;
        compile.root = self.root;
        let arrangement = match self.layout {
            Some(Layout::Row) => Arrangement::Row,
            None if self.sorted => Arrangement::Sorted,
            None => Arrangement::Any,
        };
        Settings { compile, coord_bits: self.coord_bits, arrangement, ..settings }
    }
}

/// Reads the size of a made-up input.
pub fn record_count() -> impl TypedValueParser<Value = usize> {
    RangedU64ValueParser::new().range(*Sample::SIZES.start() as u64..=*Sample::SIZES.end() as u64)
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

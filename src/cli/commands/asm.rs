//! `meshwright asm`: assembly text to an image.

use std::path::PathBuf;

use crate::cli::flags::{EmitFlags, MachineFlags};
use crate::cli::output;
use crate::geometry::Source;
use crate::isa::assemble;
use crate::{Result, unwritten_reads};

const EXAMPLES: &str = "\
The machine flags override the source's `.machine` line.

Examples:
  meshwright asm examples/row_sums.s -o row_sums.img
  meshwright exec row_sums.img examples/values.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The assembly text; `-` is standard input
    source: PathBuf,
    /// Where to write the image
    #[arg(short, long, value_name = "IMAGE")]
    output: PathBuf,
    #[command(flatten)]
    emit: EmitFlags,
    #[command(flatten)]
    machine: MachineFlags,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let (source, machine) = (Source::open(&self.source)?, self.machine.spec().with_file()?);
        let image =
            assemble(source.name(), &source.text()?, |stated| machine.over(stated.unwrap_or_default()))?;
        let bytes = self.emit.bytes(&image)?;
        unwritten_reads(&image).iter().for_each(output::warn);
        output::write_file(&self.output, bytes)
    }
}

//! `meshwright exec`: runs an image.

use std::path::PathBuf;

use crate::cli::flags::{BackendFlags, InputFlags, ReportFlags, data};
use crate::cli::output;
use crate::{Job, Result, read_image, unwritten_reads};

const EXAMPLES: &str = "\
An image of a built-in problem takes that problem's files. Any other takes one table of integers, with a \
column for each of its inputs and a row for each PE, and prints its outputs as a table.

Examples:
  meshwright exec hull.img examples/towns.csv
  meshwright exec row_sums.img examples/values.csv --backend verilator";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The program image, from `compile` or `asm`
    image: PathBuf,
    /// Its input; `-` is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    backend: BackendFlags,
    #[command(flatten)]
    report: ReportFlags,
}

impl Args {
    pub fn run(self) -> Result<()> {
        self.report.check()?;
        let settings = self.input.apply(self.backend.settings()?);
        let job = Job::for_image(read_image(&self.image)?, data(&self.files), settings)?;
        self.report.check_suits(&job)?;
        unwritten_reads(job.image()).iter().for_each(output::warn);
        self.report.show(job.run()?)
    }
}

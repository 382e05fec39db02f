//! `meshwright exec`: runs an image.

use std::path::PathBuf;

use crate::backend::BackendFlags;
use crate::failure::Result;
use crate::flags::{InputFlags, ReportFlags};
use crate::job::{Job, read_image};
use crate::report::check_shown;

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
        let job = Job::of_image(read_image(&self.image)?, &self.files, &self.input)?;
        check_shown(&job, &self.report)?;
        crate::unwritten::warn(&job.image);
        job.report(self.backend.run(&job)?)?.show(&job, &self.report, &self.backend.run)
    }
}

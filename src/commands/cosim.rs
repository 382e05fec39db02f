//! `meshwright cosim`: a run on Verilator and the model, compared in every cycle.

use std::path::PathBuf;

use meshwright::testbenches;

use crate::failure::Result;
use crate::flags::{InputFlags, ProgramFlags, RunFlags};
use crate::job::Job;
use crate::progress::Progress;
use crate::report::{Report, ReportFlags};

const EXAMPLES: &str = "\
The first run on a machine builds its Verilog, which takes a while; later ones use that build.

Examples:
  meshwright cosim hull examples/towns.csv
  meshwright cosim row_sums.img examples/values.csv";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A problem from `meshwright list`, or a program image
    #[arg(value_name = "PROBLEM|IMAGE")]
    problem: PathBuf,
    /// Its input; `-` is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    program: ProgramFlags,
    #[command(flatten)]
    run: RunFlags,
    #[command(flatten)]
    report: ReportFlags,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let job = Job::of_either(&self.problem, &self.files, &self.input, &self.program)?;
        let outcome = {
            let progress = Progress::start("building and comparing");
            let (options, read) = (self.run.options(&progress), job.image.output_registers());
            testbenches::lockstep(&job.image, &job.inputs, &read, &options)?
        };
        Report { checked: true, ..job.report(outcome)? }.print(&self.report)
    }
}

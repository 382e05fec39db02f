//! `meshwright cosim`: a run on Verilator and the model, compared in every cycle.

use std::path::PathBuf;

use super::random::RandomFlags;
use crate::cli::flags::{JobFlags, ReportFlags, RtlFlags, TraceFlags, open_job};
use crate::{Result, Settings};

const EXAMPLES: &str = "\
The first run on a machine builds its Verilog, which takes a while; later ones use that build.

Examples:
  meshwright cosim hull examples/towns.csv
  meshwright cosim row_sums.img examples/values.csv
  meshwright cosim --random 1000 --mesh 3x5 --word-bits 8
  meshwright cosim --random 1000 --rtl edited --shard 3/8 --junit shard-3.xml";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES, group = clap::ArgGroup::new("subject").required(true))]
pub struct Args {
    /// A problem from `meshwright list`, or a program image
    #[arg(value_name = "PROBLEM|IMAGE", group = "subject")]
    problem: Option<PathBuf>,
    /// Its input; `-` is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    job: JobFlags,
    #[command(flatten)]
    random: RandomFlags,
    #[command(flatten)]
    verilog: RtlFlags,
    #[command(flatten)]
    trace: TraceFlags,
    #[command(flatten)]
    report: ReportFlags,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let settings = Settings { backend: self.verilog.backend(), ..self.job.settings() };
        let Some(problem) = &self.problem else {
            return self.random.run(&settings, &self.verilog, self.report.json);
        };
        self.report.check()?;
        let job = open_job(problem, &self.files, Settings { trace: self.trace.trace()?, ..settings })?;
        self.report.check_suits(&job)?;
        self.report.show(job.run().map_err(|error| self.verilog.with_waveform(error, "mismatch"))?)
    }
}

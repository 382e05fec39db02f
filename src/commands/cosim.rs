//! `meshwright cosim`: a run on Verilator and the model, compared in every cycle.

use std::path::PathBuf;

use meshwright::testbenches::Effort;

use super::random::RandomFlags;
use crate::failure::Result;
use crate::flags::{InputFlags, ProgramFlags, ReportFlags, RtlFlags, RunFlags, TraceFlags};
use crate::job::Job;
use crate::progress::Progress;
use crate::report::{Report, check_shown};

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
    input: InputFlags,
    #[command(flatten)]
    program: ProgramFlags,
    #[command(flatten)]
    run: RunFlags,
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
    pub fn run(mut self) -> Result<()> {
        let Some(problem) = &self.problem else {
            return self.random.run(&self.program.machine, &self.verilog, &self.run, self.report.json);
        };
        self.report.check()?;
        let trace = self.trace.trace()?;
        // An image is already compiled, so there are no flags to fill in.
        if self.verilog.rtl.is_some() && !Job::names_image(problem) {
            self.program.machine = self.verilog.narrow(&self.program.machine)?;
        }
        let job = Job::of_either(problem, &self.files, &self.input, &self.program, &self.run)?;
        check_shown(&job, &self.report)?;
        self.run.admit(&job.image)?;
        let rtl = self.verilog.build(&job.image.machine, Effort::Full)?;
        let outcome = {
            let progress = Progress::start("comparing");
            let (options, read) = (self.run.options(&progress), job.image.output_registers());
            rtl.lockstep(&job.image, &job.inputs, &read, &options, trace.as_ref())
        };
        let outcome = outcome.map_err(|error| self.verilog.failure(error, "mismatch"))?;
        Report { checked: true, ..job.report(outcome)? }.show(&job, &self.report, &self.run)
    }
}

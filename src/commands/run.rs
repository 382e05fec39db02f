//! `meshwright run`: from a file to an answer.

use std::path::PathBuf;

use crate::backend::BackendFlags;
use crate::failure::Result;
use crate::flags::{InputFlags, ProblemName, ProgramFlags, ReportFlags};
use crate::job::Job;

const EXAMPLES: &str = "\
Examples:
  meshwright run hull examples/towns.csv
  meshwright run hull examples/towns.csv --label region --json
  meshwright run mst examples/towns.csv --svg tree.svg --replay tree.html --profile
  meshwright run triangulate examples/islands.geojson --format geojson
  meshwright run min-box examples/islands.geojson --label name --mesh 2x2 --word-bits 16
  meshwright run convex-distance examples/fields.wkt --network mesh
  meshwright run lp examples/constraints.csv --maximize=70,50";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A problem from `meshwright list`
    #[arg(value_parser = ProblemName, hide_possible_values = true)]
    problem: String,
    /// Its input: a table, TSPLIB, WKT or GeoJSON; `-` is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    program: ProgramFlags,
    #[command(flatten)]
    backend: BackendFlags,
    #[command(flatten)]
    report: ReportFlags,
}

impl Args {
    pub fn run(mut self) -> Result<()> {
        self.report.check()?;
        self.program.machine = self.backend.complete(&self.program.machine)?;
        let job = Job::of_problem(&self.problem, &self.files, &self.input, &self.program, &self.backend.run)?;
        job.report(self.backend.run(&job)?)?.show(&job, &self.report, &self.backend.run)
    }
}

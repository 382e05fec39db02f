//! `meshwright run`: from a file to an answer.

use std::path::PathBuf;

use crate::cli::flags::{BackendFlags, InputFlags, ProblemName, ProgramFlags, ReportFlags, data};
use crate::{Job, Result};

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
    pub fn run(self) -> Result<()> {
        self.report.check()?;
        let settings = self.input.apply(self.program.apply(self.backend.settings()?));
        self.report.show(Job::for_problem(&self.problem, data(&self.files), settings)?.run()?)
    }
}

//! `meshwright testbench`: a machine's Verilog with a bench that checks one run.

use std::path::PathBuf;

use serde_json::json;

use crate::cli::flags::{JobFlags, PrefixFlag, open_job};
use crate::cli::{generated, output};
use crate::{Result, Settings, Stage, hdl, sim, testbenches};

const EXAMPLES: &str = "\
In DIR, `iverilog -g2005 *.v && vvp a.out` prints PASS or FAIL. The answer that it expects is printed. A DIR that \
`gen --prefix` wrote keeps its prefix.

Examples:
  meshwright testbench hull examples/towns.csv -o bench";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A problem from `meshwright list`, or a program image
    #[arg(value_name = "PROBLEM|IMAGE")]
    problem: PathBuf,
    /// Its input; `-` is standard input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// The directory for the Verilog, the bench and its memory files
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    #[command(flatten)]
    prefix: PrefixFlag,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    job: JobFlags,
}

impl Args {
    pub fn run(self) -> Result<()> {
        let (settings, earlier) = (self.job.settings(), self.output.join("machine.toml"));
        let mut names = hdl::Options::default();
        names.prefix =
            self.prefix.or_from(settings.machine.file.as_deref().into_iter().chain([&*earlier]))?;
        names.mapped_streams = self.output.join(names.prefix.apply("meshwright_mapped.v")).exists();
        let job = open_job(&self.problem, &self.files, settings)?;
        let (image, inputs, Settings { limits, monitor, .. }) = (job.image(), job.inputs(), &job.settings);
        hdl::check(&image.machine)?;
        let (bench, report) = monitor.during(Stage::Running, || {
            let (read, options) = (image.output_registers(), limits.monitored(monitor));
            let bench = testbenches::self_checking_bench(image, inputs, &read, &options)?;
            // A bench may also expect a trap, which is no answer.
            Ok((bench, job.report(sim::run(image, inputs, &read, &options)?).ok()))
        })?;
        let mut files = hdl::generate_with(&image.machine, &names);
        files.extend(bench.into_iter().map(|(name, text)| hdl::File { name, text }.renamed(&names.prefix)));
        generated::write(&self.output, &files)?;
        generated::warn_of_leftovers(&self.output, &files);
        if self.json {
            let top = names.prefix.apply("meshwright_bench");
            let names: Vec<_> = files.iter().map(|file| &file.name).collect();
            return output::print_json(
                &json!({"machine": image.machine, "top": top, "files": names, "result": report.map(|report| report.result)}),
            );
        }
        let answer = report.map(|report| report.text(false)).unwrap_or_default();
        let (machine, directory) = (image.machine, self.output.display());
        output::print(format!(
            "{answer}{machine}: a bench is in {directory}; there, run `iverilog -g2005 *.v && vvp a.out`\n"
        ))
    }
}

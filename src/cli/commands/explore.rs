//! `meshwright explore`: one problem's cycles over sizes, networks, word sizes and methods.

use std::path::PathBuf;

use crate::algorithms::Problem;
use crate::cli::flags::{self, InputFlags, MethodFlags, ProblemName, RunFlags, data, record_count};
use crate::cli::output;
use crate::isa::Network;
use crate::{Exploration, Result, Settings};

const EXAMPLES: &str = "\
Without a file it makes up inputs, as `sample` does. With one, it runs on all of it, or on a part for each of --sizes.

Examples:
  meshwright explore hull --svg hull.svg
  meshwright explore sort --sizes 64,256,1024 --networks mesh --word-bits 8,16,32 -o sort.csv
  meshwright explore all-nearest --method all --mesh 8x8 --networks reconfigurable --svg methods.svg
  meshwright explore circle-overlaps --hard --sizes 256,1024,4096 --networks mesh
  meshwright explore mst examples/towns.csv --sizes 12,24,48 --networks mesh,reconfigurable";

const METHOD_HELP: &str =
    "`papers`, `fastest`, methods that `meshwright list` shows, or `all` [default: papers]";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
#[command(mut_arg("method", |arg| arg.value_name("NAME,...").help(METHOD_HELP)))]
pub struct Args {
    /// A problem from `meshwright list`
    #[arg(value_parser = ProblemName, hide_possible_values = true)]
    problem: String,
    /// An input of your own
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Numbers of records [default: 16,64,256,1024, or all of FILE]
    #[arg(long, value_name = "N,...", value_delimiter = ',', value_parser = record_count())]
    sizes: Vec<usize>,
    /// Networks [default: all that the problem runs on]
    #[arg(long, alias = "network", value_name = "NETWORK,...", value_delimiter = ',', value_parser = flags::network())]
    networks: Vec<Network>,
    /// Word sizes
    #[arg(long, value_name = "BITS,...", value_delimiter = ',', default_value = "32")]
    word_bits: Vec<u32>,
    /// Fold every input onto this mesh [default: the smallest that fits each]
    #[arg(long, value_name = "RxC", value_parser = flags::mesh)]
    mesh: Option<(u32, u32)>,
    /// The same seed gives the same inputs
    #[arg(long, value_name = "S", default_value_t = 1, conflicts_with = "files")]
    seed: u64,
    /// Make up the inputs that are hardest for the default method
    #[arg(long, conflicts_with = "files")]
    hard: bool,
    /// Where to write the table
    #[arg(short, long, value_name = "FILE.csv", default_value = "-")]
    output: PathBuf,
    /// Plot cycles against records
    #[arg(long, value_name = "FILE.svg")]
    svg: Option<PathBuf>,
    /// Print one JSON object in place of the table
    #[arg(long, conflicts_with = "output")]
    json: bool,
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    method: MethodFlags,
    #[command(flatten)]
    run: RunFlags,
}

impl Args {
    /// The flags as the library takes them.
    pub fn plan(&self) -> (Exploration, Settings) {
        let mut settings = self.input.apply(self.method.apply(self.run.settings()));
        settings.machine.mesh = self.mesh;
        let methods =
            settings.compile.method.iter().flat_map(|names| names.split(',')).map(String::from).collect();
        let (sizes, networks, word_bits) =
            (self.sizes.clone(), self.networks.clone(), self.word_bits.clone());
        (Exploration { sizes, networks, word_bits, methods, seed: self.seed, hard: self.hard }, settings)
    }

    pub fn run(self) -> Result<()> {
        let problem = Problem::named(&self.problem)?;
        output::check_writable(&self.output)?;
        self.svg.iter().try_for_each(|path| output::check_target("--svg", path, "svg"))?;
        let (exploration, settings) = self.plan();
        let measured = exploration.run(problem.name, data(&self.files), &settings)?;

        // What was measured is written even if a run failed.
        self.svg.iter().try_for_each(|path| output::write_file(path, measured.plot()))?;
        match self.json {
            true => output::print_json(&measured.json())?,
            false => output::write_file(&self.output, measured.csv())?,
        }
        measured.failure.map_or(Ok(()), Err)
    }
}

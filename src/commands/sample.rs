//! `meshwright sample`: an input to try a problem on.

use std::path::PathBuf;

use meshwright::algorithms::{Arrangement, Problem};

use crate::failure::Result;
use crate::flags::{ProblemName, record_count};
use crate::output::{self, shell_word};
use crate::views::{Hard, Sample};

const EXAMPLES: &str = "\
It prints the command that solves it. `explore` makes the same inputs.

Examples:
  meshwright sample triangulate -o demo
  meshwright sample locate --records 200 --seed 7 -o demo
  meshwright sample circle-overlaps --hard --records 1000 -o demo";

#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A problem from `meshwright list`
    #[arg(value_parser = ProblemName, hide_possible_values = true)]
    problem: String,
    /// The directory for the files, which are named after the problem
    #[arg(short, long, value_name = "DIR")]
    output: PathBuf,
    /// About how many records to make
    #[arg(long, value_name = "N", default_value_t = 64, value_parser = record_count())]
    records: usize,
    /// The same seed gives the same input
    #[arg(long, value_name = "S", default_value_t = 1)]
    seed: u64,
    /// Make the input that is hardest for the default method
    #[arg(long)]
    hard: bool,
}

pub fn warn_of_no_hard_input(problem: &Problem) {
    output::warn(format!("`{}` takes the same cycles on any data, so --hard changes nothing", problem.name));
}

impl Args {
    pub fn run(self) -> Result<()> {
        let problem = Problem::named(&self.problem)?;
        let make = if self.hard { Sample::hard } else { Sample::made_up };
        if self.hard && Hard::of(problem).is_none() {
            warn_of_no_hard_input(problem);
        }
        let Sample { files, flag } = make(problem, Arrangement::Any, self.records, self.seed);
        let names: Vec<_> = files.iter().map(|(name, _)| format!("{}.{name}", problem.name)).collect();
        output::write_files(&self.output, names.iter().zip(files.iter().map(|(_, text)| text)))?;
        let mut words: Vec<_> = names.iter().map(|name| shell_word(&self.output.join(name))).collect();
        words.extend(problem.flag.zip(flag).map(|(flag, text)| format!("{}={text}", flag.name)));
        output::print(format!("meshwright run {} {}\n", problem.name, words.join(" ")))
    }
}

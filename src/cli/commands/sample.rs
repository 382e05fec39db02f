//! `meshwright sample`: an input to try a problem on.

use std::path::PathBuf;

use crate::Result;
use crate::algorithms::{Arrangement, Problem};
use crate::cli::flags::{ProblemName, record_count};
use crate::cli::output::{self, shell_word};
use crate::explore::no_hard_input;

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

impl Args {
    pub fn run(self) -> Result<()> {
        let problem = Problem::named(&self.problem)?;
        let make = if self.hard { Problem::hard_sample } else { Problem::sample };
        no_hard_input(problem).filter(|_| self.hard).iter().for_each(output::warn);
        let sample = make(problem, Arrangement::Any, self.records, self.seed);
        let names: Vec<_> = sample.files().map(|(name, _)| format!("{}.{name}", problem.name)).collect();
        output::write_files(&self.output, names.iter().zip(sample.files().map(|(_, text)| text)))?;
        let mut words: Vec<_> = names.iter().map(|name| shell_word(&self.output.join(name))).collect();
        words.extend(problem.flag.zip(sample.flag()).map(|(flag, text)| format!("{}={text}", flag.name)));
        output::print(format!("meshwright run {} {}\n", problem.name, words.join(" ")))
    }
}

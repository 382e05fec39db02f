//! `meshwright debug`: steps a program on the model.

use std::io::{self, BufRead, IsTerminal};
use std::path::{Path, PathBuf};

use crate::cli::debugger::{Debugger, HELP};
use crate::cli::flags::{JobFlags, open_job};
use crate::cli::output;
use crate::{Error, Result, unwritten_reads};

const EXAMPLES: &str = "\
Examples:
  meshwright debug sums.img examples/values.csv
  printf 'break sort\\ncontinue\\nprint x\\n' | meshwright debug hull examples/towns.csv";

#[derive(clap::Args)]
#[command(after_help = format!("It reads these commands from standard input:\n{HELP}\n{EXAMPLES}"))]
pub struct Args {
    /// A program image, or a problem from `meshwright list`
    #[arg(value_name = "IMAGE|PROBLEM")]
    image: PathBuf,
    /// Its input
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    #[command(flatten)]
    job: JobFlags,
}

impl Args {
    pub fn run(self) -> Result<()> {
        if self.files.iter().chain([&self.image]).any(|file| file == Path::new("-")) {
            return Err(Error::bad_input("standard input is for the commands", "give each file by its path"));
        }
        let job = open_job(&self.image, &self.files, self.job.settings())?;
        unwritten_reads(job.image()).iter().for_each(output::warn);
        let mut debugger = Debugger::new(&job, job.settings.limits.options())?;
        let is_interactive = io::stdin().is_terminal();
        let prompt = if is_interactive { "(debug) " } else { "" };
        let greeting = if is_interactive { "`help` lists the commands.\n" } else { "" };
        output::print(format!("{greeting}{}{prompt}", debugger.position()))?;

        let mut last = String::new();
        for (number, line) in (1..).zip(io::stdin().lock().split(b'\n')) {
            let line = line.map_err(|error| Error::bad_input(error, "give commands on standard input"))?;
            let line = String::from_utf8_lossy(&line).trim().to_string();
            last = if line.is_empty() && is_interactive { last } else { line };
            match debugger.obey(&last) {
                Ok(Some(reply)) => output::print(reply)?,
                Ok(None) => break,
                // A script stops at its first mistake, and a person tries again.
                Err(error) if !is_interactive => return Err(error.at(format!("command {number}"))),
                Err(error) => output::error(&error),
            }
            output::print(prompt)?;
        }
        Ok(())
    }
}

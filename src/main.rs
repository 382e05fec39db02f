//! The `meshwright` command.

mod backend;
mod commands;
mod debugger;
mod failure;
mod fastest;
mod flags;
mod generated;
mod job;
mod memory;
mod output;
mod overwrite;
mod picture;
mod profile;
mod progress;
mod render;
mod replay;
mod report;
mod serial;
mod unwritten;
mod views;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};

const EXAMPLES: &str = "\
Examples:
  meshwright list
  meshwright run hull examples/towns.csv
  meshwright run hull examples/towns.csv --svg hull.svg --replay hull.html --profile
  meshwright cosim hull examples/towns.csv
  meshwright gen --mesh 8x8 --word-bits 16 -o rtl

Exit status: 0 done; 1 model and RTL differ, or the run failed; 2 bad flags or input; 3 an outside tool is missing.";

/// Generates Verilog for a SIMD mesh, compiles parallel geometry to its microcode, and runs it on a
/// cycle-level model that is checked against Verilator.
#[derive(Parser)]
#[command(name = "meshwright", version, max_term_width = 110, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    let matches = Cli::command().get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let checked = matches.subcommand().map_or(Ok(()), |(_, arguments)| overwrite::check(arguments));
    match checked.and_then(|()| cli.command.run()) {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

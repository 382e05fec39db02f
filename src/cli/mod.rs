//! The `meshwright` command: flags in, text out. The rest of the library does not use it.

mod commands;
mod debugger;
mod flags;
#[doc(hidden)]
pub mod front_end;
mod generated;
mod output;
mod overwrite;
mod progress;
mod python;

use std::ffi::OsString;

use clap::{CommandFactory, FromArgMatches, Parser};

use crate::ErrorKind;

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

/// Runs the command with these arguments, of which the first is the program's name, and gives its exit status.
pub fn main(arguments: impl IntoIterator<Item = impl Into<OsString>>) -> u8 {
    run(arguments.into_iter().map(Into::into).collect())
}

fn run(arguments: Vec<OsString>) -> u8 {
    let matches = Cli::command().try_get_matches_from(arguments);
    let (cli, matches) = match matches.and_then(|matches| Ok((Cli::from_arg_matches(&matches)?, matches))) {
        Ok(parsed) => parsed,
        // Help and the version come this way too.
        Err(usage) => {
            // With the stream gone there is nobody left to tell.
            let _ = usage.print();
            return if usage.use_stderr() { 2 } else { 0 };
        }
    };
    let checked = matches.subcommand().map_or(Ok(()), |(_, arguments)| overwrite::check(arguments));
    let Err(error) = checked.and_then(|()| cli.command.run(Cli::command)) else { return 0 };
    output::error(&error);
    match error.kind() {
        ErrorKind::Failed | ErrorKind::Cancelled => 1,
        ErrorKind::BadInput => 2,
        ErrorKind::MissingTool => 3,
    }
}

//! The command's flags for the Python package, whose keywords stand for them. It is no stable interface.

use std::ffi::OsString;

use clap::{Args, Command, FromArgMatches};

use super::commands::explore;
use super::flags::{BackendFlags, InputFlags, ProgramFlags, RtlFlags};
pub use super::output::write_file;
use crate::{Error, Exploration, Monitor, Result, Settings};

/// The flags of `run` and `cosim` that say nothing of what is printed.
#[derive(clap::Args)]
pub struct RunOptions {
    #[command(flatten)]
    input: InputFlags,
    #[command(flatten)]
    program: ProgramFlags,
    #[command(flatten)]
    backend: BackendFlags,
    #[command(flatten)]
    verilog: RtlFlags,
    #[arg(long, conflicts_with_all = ["backend", "port"])]
    lockstep: bool,
}

fn parsed<T: Args + FromArgMatches>(flags: impl IntoIterator<Item = OsString>) -> Result<T> {
    let command = T::augment_args(Command::new("meshwright")).no_binary_name(true).disable_help_flag(true);
    command.try_get_matches_from(flags).and_then(|matches| T::from_arg_matches(&matches)).map_err(|error| {
        // What follows the first paragraph is the usage of a command line.
        let text = error.render().to_string();
        let first = text.split("\n\n").next().unwrap_or_default().trim_start_matches("error: ");
        let message = first.lines().map(str::trim).collect::<Vec<_>>().join(" ");
        Error::bad_input(message, "`meshwright COMMAND --help` describes each option")
    })
}

impl RunOptions {
    /// Reads flags such as `--mesh=4x4`.
    pub fn parse(flags: Vec<OsString>) -> Result<Self> {
        parsed(flags)
    }

    /// The flags as the library takes them. Nothing is printed under these settings.
    pub fn settings(&self) -> Result<Settings> {
        if self.verilog.rtl.is_some() && !self.lockstep {
            return Err(Error::bad_input("--rtl is only for lockstep", "add --lockstep"));
        }
        let settings = self.input.apply(self.program.apply(self.backend.settings()?));
        let backend = if self.lockstep { self.verilog.backend() } else { settings.backend };
        Ok(Settings { backend, monitor: Monitor::default(), ..settings })
    }

    /// If `error` is a difference in lockstep, writes the cycles around it as `cosim` does, and says so.
    pub fn with_evidence(&self, error: Error) -> Error {
        self.verilog.with_waveform(error, "mismatch")
    }
}

/// Reads the flags of `explore`. Some are only for made-up input, and so are refused if it `has_data`.
pub fn exploration(flags: Vec<OsString>, has_data: bool) -> Result<(Exploration, Settings)> {
    let positional = ["PROBLEM"].into_iter().chain(has_data.then_some("FILE")).map(OsString::from);
    let (exploration, settings) = parsed::<explore::Args>(positional.chain(flags))?.plan();
    Ok((exploration, Settings { monitor: Monitor::default(), ..settings }))
}

//! The flags that say which Verilog is checked, and where the evidence of a fault goes.

use std::fs;
use std::path::{Path, PathBuf};

use crate::backend::build_rtl;
use crate::cli::output;
use crate::isa::Machine;
use crate::testbenches::{Effort, Rtl, View};
use crate::{Backend, Error, Monitor, Result};

/// The Verilog under test.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Verilog")]
pub struct RtlFlags {
    /// Check the Verilog in DIR, as `gen` wrote it or as you edited it, by DIR/meshwright.f and DIR/machine.toml
    #[arg(long, value_name = "DIR")]
    pub rtl: Option<PathBuf>,
    /// Where the waveform around a difference, and a failing random program, are written
    #[arg(long, value_name = "DIR", default_value = ".")]
    save: PathBuf,
}

impl RtlFlags {
    /// Lockstep with this Verilog.
    pub fn backend(&self) -> Backend {
        Backend::Lockstep { verilog: self.rtl.clone() }
    }

    /// Builds it for lockstep on `machine`.
    pub fn build(&self, machine: &Machine, effort: Effort, monitor: &Monitor) -> Result<Rtl> {
        build_rtl(machine, self.rtl.as_deref(), View::Probe, effort, monitor, &mut Vec::new())
    }

    /// Writes a piece of evidence, and gives its path. Failing to must not hide the fault, so that only warns.
    pub fn keep(&self, name: &str, write: impl FnOnce(&Path) -> Result<()>) -> Option<PathBuf> {
        let path = if self.save == Path::new(".") { name.into() } else { self.save.join(name) };
        let written = fs::create_dir_all(&self.save).is_ok() && write(&path).is_ok();
        if !written {
            output::warn(format!("cannot write {}; give --save another directory", path.display()));
        }
        written.then_some(path)
    }

    /// If `error` is a difference, writes the cycles around it to `NAME.vcd`, and says so.
    pub fn with_waveform(&self, error: Error, name: &str) -> Error {
        let waveform = error.mismatch().and_then(|mismatch| {
            self.keep(&format!("{name}.vcd"), |path| Ok(mismatch.write_waveform(path)?))
        });
        let notes = waveform.map(|path| format!("the cycles around it are in {}", path.display()));
        notes.into_iter().fold(error, Error::with_help)
    }
}

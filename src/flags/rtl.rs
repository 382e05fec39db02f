//! The flags that say which Verilog is checked, and where the evidence of a fault goes.

use std::fs;
use std::path::{Path, PathBuf};

use meshwright::isa::Machine;
use meshwright::testbenches::{Design, Effort, Folder, Rtl, RtlError, View};

use crate::failure::{Failure, Result};
use crate::flags::MachineFlags;
use crate::output;
use crate::progress::Progress;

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

/// Past this many PEs, Verilator needs many minutes and gigabytes.
const SLOW_TO_BUILD: usize = 2048;

/// Builds what `gen` would write for `machine`, or finds it in the cache.
pub fn build(machine: &Machine, view: View, effort: Effort) -> Result<Rtl> {
    let design = Design::generated(machine)?;
    let _progress = announce(machine);
    Ok(Rtl::build(&design, view, effort)?)
}

fn announce(machine: &Machine) -> Progress {
    if machine.all_pes() > SLOW_TO_BUILD {
        output::warn(format!("Verilator's first build of {} PEs takes many minutes", machine.all_pes()));
    }
    Progress::start("building the Verilog")
}

impl RtlFlags {
    fn given(&self) -> Result<Option<Folder>> {
        Ok(self.rtl.as_deref().map(Folder::open).transpose()?)
    }

    /// `flags`, with all that they leave open taken from the machine of `--rtl`.
    pub fn narrow(&self, flags: &MachineFlags) -> Result<MachineFlags> {
        let flags = flags.with_file()?;
        Ok(self.given()?.map_or(flags.clone(), |folder| flags.filled_from(*folder.machine())))
    }

    /// Builds the Verilog of `--rtl`, which must be that of `machine`, or else what `gen` would write, for lockstep.
    pub fn build(&self, machine: &Machine, effort: Effort) -> Result<Rtl> {
        let Some(folder) = self.given()? else { return build(machine, View::Probe, effort) };
        folder.check_runs(machine)?;
        folder.warnings().iter().for_each(output::warn);
        let _progress = announce(machine);
        Ok(Rtl::build_folder(&folder, View::Probe, effort)?)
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

    /// The failure for `error`. The cycles around a difference are written to `NAME.vcd`.
    pub fn failure(&self, error: RtlError, name: &str) -> Failure {
        let waveform = match &error {
            RtlError::Mismatch(mismatch) => {
                self.keep(&format!("{name}.vcd"), |path| Ok(mismatch.write_waveform(path)?))
            }
            _ => None,
        };
        let notes = waveform.map(|path| format!("the cycles around it are in {}", path.display()));
        notes.into_iter().fold(error.into(), Failure::with_help)
    }
}

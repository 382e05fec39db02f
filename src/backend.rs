//! What runs a program.

use std::path::{Path, PathBuf};

use meshwright_fpga::Connection;
use meshwright_isa::{Image, Machine, Outcome, Plane};
use meshwright_testbenches::{Design, Effort, Folder, Rtl, Trace, View, trace_model};

use crate::error::{Error, Result};
use crate::limits::Limits;
use crate::monitor::{Monitor, Stage};

/// Past this many PEs, Verilator needs many minutes and gigabytes.
const SLOW_TO_BUILD: usize = 2048;

/// What runs a job. Each gives the same answer and the same cycles.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backend {
    /// The cycle-level model.
    #[default]
    Model,
    /// The RTL alone, on Verilator.
    Verilator,
    /// The RTL on Verilator and the model, compared in every cycle.
    Lockstep {
        /// A directory of Verilog that was generated and perhaps edited. If none, the Verilog is generated.
        verilog: Option<PathBuf>,
    },
    /// A board that holds a bitstream.
    Serial {
        /// Its serial port.
        port: PathBuf,
        /// Its baud rate, which is usually [`DEFAULT_BAUD`](meshwright_fpga::DEFAULT_BAUD).
        baud: u32,
    },
}

impl Backend {
    /// The machine on the board or in the directory. The other backends become any machine.
    pub fn machine(&self) -> Result<Option<Machine>> {
        Ok(match self {
            Self::Lockstep { verilog: Some(directory) } => Some(*Folder::open(directory)?.machine()),
            Self::Serial { port, baud } => Some(Connection::open(port, *baud)?.machine()),
            _ => None,
        })
    }

    /// Runs `image` until it halts or traps, and reads its outputs.
    pub(crate) fn run(
        &self,
        (image, inputs): (&Image, &[Plane]),
        limits: &Limits,
        trace: Option<&Trace>,
        monitor: &Monitor,
        warnings: &mut Vec<String>,
    ) -> Result<Outcome> {
        let (read, options) = (&image.output_registers(), || limits.monitored(monitor));
        let mut build = |verilog, view| {
            limits.admit(image)?;
            build_rtl(&image.machine, verilog, view, Effort::Full, monitor, warnings)
        };
        match (self, trace) {
            (Self::Model, None) => {
                monitor.during(Stage::Running, || Ok(meshwright_sim::run(image, inputs, read, &options())?))
            }
            (Self::Model, Some(trace)) => {
                monitor.during(Stage::Running, || Ok(trace_model(image, inputs, read, &options(), trace)?))
            }
            (Self::Verilator, _) => {
                let rtl = build(None, if trace.is_some() { View::Signals } else { View::Ports })?;
                monitor.during(Stage::Running, || Ok(rtl.run(image, inputs, read, &options(), trace)?))
            }
            (Self::Lockstep { verilog }, _) => {
                let rtl = build(verilog.as_deref(), View::Probe)?;
                monitor
                    .during(Stage::Comparing, || Ok(rtl.lockstep(image, inputs, read, &options(), trace)?))
            }
            (Self::Serial { port, baud }, None) => monitor.during(Stage::Running, || {
                let mut board = Connection::open(port, *baud)?;
                Ok(board.run(image, inputs, read, limits.max_cycles, &*monitor.cycle_counter())?)
            }),
            (Self::Serial { .. }, Some(_)) => {
                Err(Error::bad_input("a board gives no waveform", "trace with another --backend"))
            }
        }
    }
}

/// Builds the directory `verilog`, which must be that of `machine`, or else generated Verilog; or finds it in the cache.
pub(crate) fn build_rtl(
    machine: &Machine,
    verilog: Option<&Path>,
    view: View,
    effort: Effort,
    monitor: &Monitor,
    warnings: &mut Vec<String>,
) -> Result<Rtl> {
    let pes = machine.all_pes();
    let slow =
        (pes > SLOW_TO_BUILD).then(|| format!("Verilator's first build of {pes} PEs takes many minutes"));
    if let Some(directory) = verilog {
        let folder = Folder::open(directory)?;
        folder.check_runs(machine)?;
        monitor.warn(warnings, folder.warnings().iter().cloned().chain(slow));
        return monitor.during(Stage::Building, || Ok(Rtl::build_folder(&folder, view, effort)?));
    }
    let design = Design::generated(machine)?;
    monitor.warn(warnings, slow);
    monitor.during(Stage::Building, || Ok(Rtl::build(&design, view, effort)?))
}

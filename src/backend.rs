//! What runs a job.

use meshwright::isa::Outcome;
use meshwright::sim;
use meshwright::testbenches::{Effort, View, trace_model};

use crate::failure::{Failure, Result};
use crate::flags::{MachineFlags, RunFlags, TraceFlags, build};
use crate::job::Job;
use crate::progress::Progress;
use crate::serial::SerialFlags;

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum Backend {
    /// The cycle-level model
    Model,
    /// The RTL alone, on Verilator
    Verilator,
    /// A board on --port, with a bitstream from `synth`
    Serial,
}

/// The choice of a backend, and the limits of its run.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Run")]
pub struct BackendFlags {
    /// What runs the program
    #[arg(long, default_value = "model")]
    backend: Backend,
    #[command(flatten)]
    serial: SerialFlags,
    #[command(flatten)]
    pub run: RunFlags,
    #[command(flatten)]
    trace: TraceFlags,
}

impl BackendFlags {
    /// `flags`, with what they leave open filled in from the machine on the board, if that is the backend.
    pub fn complete(&self, flags: &MachineFlags) -> Result<MachineFlags> {
        match self.backend {
            Backend::Serial => Ok(flags.with_file()?.filled_from(self.serial.connect()?.machine())),
            _ => Ok(flags.clone()),
        }
    }

    /// Runs `job` until it halts or traps, and reads its outputs.
    pub fn run(&self, job: &Job) -> Result<Outcome> {
        if self.serial.port.is_some() && !matches!(self.backend, Backend::Serial) {
            return Err(Failure::bad_input("--port is only for a board", "add --backend serial"));
        }
        let (Job { image, inputs, .. }, trace) = (job, self.trace.trace()?);
        let read = image.output_registers();
        let progress = || Progress::start("running");
        Ok(match (self.backend, &trace) {
            (Backend::Model, None) => sim::run(image, inputs, &read, &self.run.options(&progress()))?,
            (Backend::Model, Some(trace)) => {
                trace_model(image, inputs, &read, &self.run.options(&progress()), trace)?
            }
            (Backend::Verilator, trace) => {
                self.run.admit(image)?;
                let view = if trace.is_some() { View::Signals } else { View::Ports };
                let rtl = build(&image.machine, view, Effort::Full)?;
                rtl.run(image, inputs, &read, &self.run.options(&progress()), trace.as_ref())?
            }
            (Backend::Serial, None) => {
                let (mut board, progress) = (self.serial.connect()?, progress());
                board.run(image, inputs, &read, self.run.max_cycles, &*progress.cycle_counter())?
            }
            (Backend::Serial, Some(_)) => {
                return Err(Failure::bad_input("a board gives no waveform", "trace with another --backend"));
            }
        })
    }
}

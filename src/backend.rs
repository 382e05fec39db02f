//! What runs a job.

use meshwright::isa::Outcome;
use meshwright::{sim, testbenches};

use crate::failure::{Failure, Result};
use crate::flags::{MachineFlags, RunFlags};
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
    run: RunFlags,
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
        let progress = Progress::start("running");
        let (options, read) = (self.run.options(&progress), job.image.output_registers());
        match self.backend {
            Backend::Model => Ok(sim::run(&job.image, &job.inputs, &read, &options)?),
            Backend::Verilator => Ok(testbenches::run(&job.image, &job.inputs, &read, &options)?),
            Backend::Serial => {
                let (mut board, counter) = (self.serial.connect()?, progress.cycle_counter());
                Ok(board.run(&job.image, &job.inputs, &read, self.run.max_cycles, &*counter)?)
            }
        }
    }
}

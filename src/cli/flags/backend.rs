//! The flags that say what runs a job.

use std::path::PathBuf;

use super::run::RunFlags;
use super::trace::TraceFlags;
use crate::fpga::DEFAULT_BAUD;
use crate::{Backend, Error, Result, Settings};

#[derive(Clone, Copy, Debug, clap::ValueEnum)]
enum BackendName {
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
    backend: BackendName,
    /// The board's serial port, for `--backend serial`
    #[arg(long, value_name = "DEVICE", required_if_eq("backend", "serial"))]
    port: Option<PathBuf>,
    /// Its baud rate, as in the board's file
    #[arg(long, default_value_t = DEFAULT_BAUD, requires = "port")]
    baud: u32,
    #[command(flatten)]
    run: RunFlags,
    #[command(flatten)]
    trace: TraceFlags,
}

impl BackendFlags {
    /// The flags as the library takes them.
    pub fn settings(&self) -> Result<Settings> {
        let backend = match (self.backend, self.port.clone()) {
            (BackendName::Model, None) => Backend::Model,
            (BackendName::Verilator, None) => Backend::Verilator,
            (BackendName::Serial, Some(port)) => Backend::Serial { port, baud: self.baud },
            _ => return Err(Error::bad_input("--port is only for a board", "add --backend serial")),
        };
        Ok(Settings { backend, trace: self.trace.trace()?, ..self.run.settings() })
    }
}

//! The serial backend: a board that holds a bitstream from `synth`.

use std::path::PathBuf;

use meshwright::fpga::{self, Connection, DEFAULT_BAUD, ErrorKind};

use crate::failure::{Failure, Result, Status};

/// The way to a board.
#[derive(Clone, Debug, clap::Args)]
#[command(next_help_heading = "Run")]
pub struct SerialFlags {
    /// The board's serial port, for `--backend serial`
    #[arg(long, value_name = "DEVICE", required_if_eq("backend", "serial"))]
    pub port: Option<PathBuf>,
    /// Its baud rate, as in the board's file
    #[arg(long, default_value_t = DEFAULT_BAUD, requires = "port")]
    baud: u32,
}

impl SerialFlags {
    /// Opens the line and asks what machine is there.
    pub fn connect(&self) -> Result<Connection> {
        let missing = || Failure::bad_input("the serial backend needs a port", "add --port DEVICE");
        Ok(Connection::open(self.port.as_ref().ok_or_else(missing)?, self.baud)?)
    }
}

impl From<fpga::Error> for Failure {
    fn from(error: fpga::Error) -> Self {
        let status = match error.kind {
            ErrorKind::BadInput => Status::BadInput,
            ErrorKind::MissingTool => Status::MissingTool,
            ErrorKind::Failed => Status::Failed,
        };
        Self::of(status, &error)
    }
}

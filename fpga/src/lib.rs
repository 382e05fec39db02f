//! Takes a Meshwright machine to an FPGA board, and talks to it there.
//!
//! A [`Project`] is a machine on a [`Board`]. Write its [files](Project::files) into a directory, and
//! [`Tools::build`] makes the bitstream there. A [`Connection`] then runs programs over the serial port.
//!
//! ```
//! use meshwright_fpga::{Board, Project};
//! use meshwright_isa::Machine;
//!
//! let board = Board::built_in("ulx3s-85f").unwrap();
//! let machine = Machine { word_bits: 16, ..Machine::default() };
//! assert!(Project::new(&board, machine, None).is_ok());
//! assert!(Project::new(&board, Machine { rows: 32, ..machine }, None).is_err());
//! ```

mod board;
mod error;
mod estimate;
mod fit;
mod floorplan;
mod pll;
mod progress;
mod project;
mod report;
mod serial;
mod tools;

pub use board::Board;
pub use error::{Error, ErrorKind};
pub use estimate::{Area, Estimate, Estimator, Family, ModuleArea};
pub use project::Project;
pub use report::Report;
pub use serial::{Connection, DEFAULT_BAUD};
pub use tools::Tools;

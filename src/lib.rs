//! A SIMD mesh in Verilog, a compiler for it, and a fast model of it.
//!
//! # Solving a problem
//!
//! A [`Job`] is one of the [problems](algorithms::PROBLEMS) with its [`Data`], compiled for a machine. Running it gives a
//! [`Report`], which holds the answer and the cycles, and can be drawn, exported, profiled and replayed.
//!
//! ```
//! use meshwright::{Data, Job, Settings};
//!
//! let mut settings = Settings::default();
//! settings.machine.mesh = Some((2, 2));
//! let points = Data::text("points", "x,y\n0,0\n4,0\n1,1\n0,3\n");
//! let report = Job::for_problem("hull", vec![points], settings)?.run()?;
//! assert_eq!(report.result["hulls"][0]["area"], 6);
//! assert!(report.picture()?.contains("<svg"));
//! # Ok::<(), meshwright::Error>(())
//! ```
//!
//! [`Settings`] also choose the method and the [`Backend`]: the model, Verilator, both in lockstep, or a board. An
//! [`Exploration`] measures many sizes and networks. Nothing here prints: a [`Monitor`] hears of progress, and cancels.
//!
//! # Writing a kernel
//!
//! A kernel is Rust that records what every PE is to do. The [`compiler`] turns it into an image, and a job runs that
//! on columns of integers. The [guide] has the rest of the language.
//!
//! ```
//! use meshwright::compiler::{Range, compile, input, output};
//! use meshwright::isa::Machine;
//! use meshwright::{BigInt, Job, Settings};
//!
//! let image = compile(&Machine::default(), || {
//!     let x = input("x", Range::signed(40));
//!     output("square", x * x);
//! })?;
//! let x = vec![BigInt::from(-3), BigInt::from(1i64 << 38)];
//! let report = Job::for_columns(image, &[("x".into(), x)], Settings::default())?.run()?;
//! assert_eq!(report.outputs()[0].1, [BigInt::from(9), BigInt::from(1) << 76]);
//! # Ok::<(), meshwright::Error>(())
//! ```
//!
//! # The stages
//!
//! Each is a crate of its own, and a module of this one:
//!
//! ```text
//! algorithms --compiler--> program image --+--> sim: cycle-level model --+
//!                                          |                             +--> testbenches: compared every cycle
//! machine (isa) ----hdl--> Verilog --------+--> Verilator / fpga --------+
//! ```

mod backend;
pub mod cli;
mod compile;
mod data;
mod error;
mod explore;
mod fastest;
mod job;
mod limits;
mod machine_spec;
mod measurements;
mod memory;
mod monitor;
mod ports;
mod report;
mod settings;

pub use meshwright_algorithms as algorithms;
pub use meshwright_fpga as fpga;
pub use meshwright_gen as compiler;
pub use meshwright_geometry as geometry;
pub use meshwright_hdl as hdl;
pub use meshwright_isa as isa;
pub use meshwright_samples as samples;
pub use meshwright_sim as sim;
pub use meshwright_testbenches as testbenches;
pub use meshwright_views as views;
pub use num_bigint::BigInt;

pub use backend::Backend;
pub use compile::compile;
pub use data::{Data, read_image};
pub use error::{Error, ErrorKind, Result};
pub use explore::Exploration;
pub use job::Job;
pub use limits::Limits;
pub use machine_spec::MachineSpec;
pub use measurements::{Measurement, Measurements};
pub use meshwright_sim::unwritten_reads;
pub use monitor::{Event, Monitor, Stage};
pub use report::Report;
pub use settings::Settings;

// A link's first definition holds, so these stand in for those to other pages of the manual.
/// [commands]: crate::cli
/// [networks]: crate::isa::Network
/// [valiant]: crate::compiler::movements
///
#[cfg(any(doc, doctest))]
#[doc = include_str!("../docs/kernels.md")]
pub mod guide {}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

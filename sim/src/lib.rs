//! The cycle-level model of a Meshwright machine. [`run`] runs a program as fast as it can, a [`Model`]
//! steps through one a cycle at a time, and a [`Walk`] an instruction at a time.
//!
//! ```
//! use meshwright_isa::{Plane, Reg, assemble};
//!
//! let source = ".machine rows=1, cols=4\n get.w r1, r0, 1\n add r1, r1, r0\n halt";
//! let image = assemble("pairs.s", source, |stated| Ok(stated.unwrap_or_default()))?;
//! let input = Plane { register: Reg(0), words: vec![1, 2, 3, 4] };
//! let outcome = meshwright_sim::run(&image, &[input], &[Reg(1)], &Default::default())?;
//! assert_eq!((outcome.cycles, &outcome.planes[0].words[..]), (9, &[1, 3, 5, 7][..]));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! All go through the same three layers. The sequencer follows the program and counts cycles. The mesh turns
//! each PE instruction into steps on planes. The tiles hold the planes, and run the steps in batches, with vector
//! code.

mod batch;
mod error;
mod mesh;
mod model;
mod options;
mod planes;
mod run;
mod sequencer;
mod state;
mod tiles;
mod timing;
mod unwritten;
mod walk;

pub use error::{Breach, Collision, SimError, Writer};
pub use model::{Cycle, Model, Retired};
pub use options::{Options, Progress, noise};
pub use run::run;
pub use state::State;
pub use timing::fixed_cycles;
pub use unwritten::unwritten_reads;
pub use walk::{Upcoming, Walk};

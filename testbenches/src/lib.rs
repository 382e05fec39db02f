//! Runs Meshwright's Verilog on Verilator, alone or in lockstep with the model.
//!
//! [`run`] and [`lockstep`](lockstep()) take what [`meshwright_sim::run`] takes. For edited Verilog, waveforms
//! and [`random`] programs, build an [`Rtl`] from a [`Design`] or a [`Folder`].
//!
//! ```no_run
//! use meshwright_isa::{Reg, assemble};
//!
//! let image = assemble("index.s", "index r0, 0\n halt", |_| Ok(Default::default()))?;
//! let outcome = meshwright_testbenches::lockstep(&image, &[], &[Reg(0)], &Default::default())?;
//! assert_eq!(outcome.planes[0].words[..4], [0, 1, 4, 5]);
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod bench;
mod build;
mod cache;
mod design;
mod error;
mod folder;
mod frame;
mod harness;
mod host;
mod lockstep;
mod mismatch;
mod port;
pub mod random;
mod rtl;
mod waveform;

use meshwright_isa::{Image, Machine, Network, Outcome, Plane, Reg};
use meshwright_sim::Options;

pub use bench::self_checking_bench;
pub use build::{Effort, View};
pub use cache::cache;
pub use design::Design;
pub use error::RtlError;
pub use folder::Folder;
pub use mismatch::Mismatch;
pub use rtl::Rtl;
pub use waveform::{Trace, trace_model};

/// Runs `image` on the RTL alone, through its host port. The hardware ORs the writers of a bus, so
/// [`Options::check_buses`] has no effect.
pub fn run(image: &Image, inputs: &[Plane], read: &[Reg], options: &Options) -> Result<Outcome, RtlError> {
    built_for(image, View::Ports)?.run(image, inputs, read, options, None)
}

/// Runs `image` on the model and the RTL. In every cycle it compares the address in the issue stage and each
/// PE's register write, carry, flag, activity, switches and bus value; at the end, the stop, the cycle count and
/// every register.
pub fn lockstep(
    image: &Image,
    inputs: &[Plane],
    read: &[Reg],
    options: &Options,
) -> Result<Outcome, RtlError> {
    built_for(image, View::Probe)?.lockstep(image, inputs, read, options, None)
}

fn built_for(image: &Image, view: View) -> Result<Rtl, RtlError> {
    Rtl::build(&Design::generated(&image.machine)?, view, Effort::Full)
}

/// A 4x4 machine with room for any program. Each machine costs a Verilator build, so tests that compile for
/// this one, at any fold, share one build for each network.
pub fn shared_machine(network: Network) -> Machine {
    Machine {
        network,
        rows: 4,
        cols: 4,
        word_bits: 32,
        registers: 2048,
        program_words: 1 << 17,
        fold: 1,
        erew: false,
    }
}

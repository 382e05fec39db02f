//! A SIMD mesh in Verilog, a compiler for it, and a fast model of it.
//!
//! Each stage is a crate of its own, and this one gathers them:
//!
//! ```text
//! algorithms --compiler--> program image --+--> sim: cycle-level model --+
//!                                          |                             +--> testbenches: compared every cycle
//! machine (isa) ----hdl--> Verilog --------+--> Verilator / fpga --------+
//! ```

pub use meshwright_algorithms as algorithms;
pub use meshwright_fpga as fpga;
pub use meshwright_gen as compiler;
pub use meshwright_geometry as geometry;
pub use meshwright_hdl as hdl;
pub use meshwright_isa as isa;
pub use meshwright_sim as sim;
pub use meshwright_testbenches as testbenches;

#[cfg(doctest)]
#[doc = include_str!("../docs/kernels.md")]
struct WritingKernels;
